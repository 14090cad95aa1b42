import pytest

from stimuli.errors import InputError
from stimuli.filters.methods import parse_method


@pytest.mark.parametrize(
    ("typed", "name", "penalty", "robust"),
    [
        ("raw", "RAW", "", False),
        ("MWF", "MWF", "", False),
        ("MWF-ITF", "MWF-ITF", "itf", False),
        (" mwf-ic-r ", "MWF-IC-R", "ic", True),
        ("MWF-ITD+ILD-R", "MWF-ILD+ITD-R", "ild+itd", True),
        ("mwf-cl", "MWF-CL", "", False),
        ("bmvdr-n", "BMVDR-N", "", False),
        ("MWF-N", "MWF-N", "", False),
    ],
)
def test_names_are_read_and_spelt_one_way(typed, name, penalty, robust):
    method = parse_method(typed)
    assert (method.name, method.penalty, method.robust) == (name, penalty, robust)


@pytest.mark.parametrize(
    "name", ["", "MWF-R", "MWF-", "RAW-R", "MWF-ITF+ITF", "MWF-IPD", "ITF", "MWF-CL-R"]
)
def test_other_names_are_refused(name):
    with pytest.raises(InputError, match="unknown method"):
        parse_method(name)

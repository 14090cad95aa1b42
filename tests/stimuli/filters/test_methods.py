import pytest

from stimuli.errors import InputError
from stimuli.filters._registry import METHODS, OFFERED
from stimuli.filters.methods import NAMED_METHODS, parse_method
from stimuli.filters.penalties import PENALTIES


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


def test_every_listed_method_has_a_line_of_its_own():
    assert OFFERED[:4] == ["RAW", "MWF", "MWF-ITF", "MWF-ITF-R"]
    assert {*NAMED_METHODS, *(f"MWF-{cue.upper()}" for cue in PENALTIES)} < set(OFFERED)
    assert [parse_method(name).name for name in METHODS] == list(METHODS)
    assert len({entry.description for entry in METHODS.values()}) == len(METHODS)


def test_a_sum_that_is_not_listed_is_described_too():
    assert METHODS[parse_method("mwf-ic+ild-r").name].description == (
        "Wiener filter with a robust weight on the noise’s interaural "
        "level difference and coherence"
    )

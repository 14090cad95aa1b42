import random

import pytest

from app.admin.typed_lists import as_typed, read_numbers
from stimuli.errors import InputError


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("-22,5, 45", [-22.5, 45]),
        ("−22,5° 22,5°", [-22.5, 22.5]),
        ("0; 22,25;", [0, 22.25]),
        ("-60,30,90", [-60, 30, 90]),
        ("−60°, 30°,90", [-60, 30, 90]),
        ("-60, 30,90", [-60, 30, 90]),
        ("0,5,10, 15", [0, 5, 10, 15]),
        ("0 dB, 7,5dB", [0, 7.5]),
        ("-22.5,45", [-22.5, 45]),
        (" , ", []),
    ],
)
def test_a_list_is_read_as_it_was_meant(text, meant):
    assert read_numbers(text, "azimuth") == meant


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("-22,5", r"-22\.5 for one azimuth, or -22, 5 for two"),
        ("0-30", "'0-30' is not a number. Separate azimuths with commas"),
        ("0, nan", "'nan' is not a number"),
    ],
)
def test_a_list_in_doubt_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read_numbers(text, "azimuth")


def test_what_a_form_shows_reads_back_exactly():
    draw = random.Random(0)
    for _ in range(300):
        numbers = [
            round(draw.uniform(-180, 180), draw.choice([0, 1, 12])) * draw.choice([1, 1e-7])
            for _ in range(draw.randrange(5))
        ]
        assert read_numbers(as_typed(numbers), "azimuth") == numbers

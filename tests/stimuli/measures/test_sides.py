import numpy as np
import pytest

from stimuli.measures.sides import sides_swapped
from tests.support.acoustics import lateral_noise
from tests.support.ears import (
    HEADS,
    RATE,
    cafeteria_response,
    head_response,
    sentence,
    through,
    white_noise,
)


def exchanged(examples):
    return [(azimuth_deg, audio[:, ::-1]) for azimuth_deg, audio in examples]


@pytest.mark.parametrize("head", HEADS)
def test_measured_heads_are_swapped_only_with_their_ears_exchanged(test_data, head):
    for source in (white_noise(0.3), sentence(test_data)):
        examples = [(a, through(source, head_response(test_data, head, a))) for a in (-90, 0, 15)]
        for some in (examples, examples[:1], examples[2:]):
            assert not sides_swapped(some, RATE)
            assert sides_swapped(exchanged(some), RATE)


@pytest.mark.parametrize(("seat", "azimuth_deg"), [("B", -30), ("C", -90), ("D", 90)])
def test_a_room_does_not_hide_the_side(test_data, seat, azimuth_deg):
    examples = [(azimuth_deg, through(sentence(test_data), cafeteria_response(test_data, seat)))]
    assert not sides_swapped(examples, RATE)
    assert sides_swapped(exchanged(examples), RATE)


@pytest.mark.parametrize("rate", [8_000, 44_100])
@pytest.mark.parametrize(("right_lag_ms", "right_gain_db"), [(0.4, 0), (0, -8)])
def test_either_cue_is_enough_and_behind_counts_as_its_side(rate, right_lag_ms, right_gain_db):
    on_the_left = lateral_noise(right_lag_ms, right_gain_db, rate)
    verdicts = [sides_swapped([(a, on_the_left)], rate) for a in (-45, -135, 315, 45, 135)]
    assert verdicts == [False, False, False, True, True]


def test_undecided_is_not_swapped():
    tone = np.sin(2 * np.pi * 1000 * (np.arange(RATE)[:, None] / RATE - [0, 0.0006]))
    unrelated = np.column_stack([white_noise(seed=1), white_noise(seed=2)])
    opposed = lateral_noise(0.4, 8)
    for audio in (np.zeros((100, 2)), lateral_noise(0), tone, unrelated, opposed):
        assert not any(sides_swapped([(azimuth_deg, audio)], RATE) for azimuth_deg in (-60, 60))
    assert not sides_swapped([], RATE)
    assert not sides_swapped([(0, lateral_noise(0.4)), (180, lateral_noise(0.4))], RATE)


def test_one_method_that_moves_a_sound_across_does_not_condemn_a_set():
    left, ahead, right = (lateral_noise(lag_ms) for lag_ms in (0.4, 0, -0.4))
    assert not sides_swapped([(-60, left), (-60, ahead), (-60, right)], RATE)
    assert sides_swapped([(-60, right), (-60, ahead), (-60, ahead)], RATE)

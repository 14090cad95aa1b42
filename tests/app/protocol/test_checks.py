from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocol.route import CHECKS, EXERCISES

KEY = ["left", "right", "right", "left"]
SIDES, _, ANTIPHASE = CHECKS


def taker(seed, attempt, four_sides=False):
    return SimpleNamespace(seed=seed, attempt=attempt, four_sides=four_sides)


@pytest.mark.parametrize(
    ("answers", "fault"),
    [
        (KEY, None),
        (["right", "left", "left", "right"], "swapped"),
        (["both"] * 4, "mono"),
        (["both", "right", "both", "both"], "mono"),
        (["left"] * 4, "unclear"),
    ],
)
def test_swapped_headphones_are_told_from_mono(answers, fault):
    assert SIDES.score(answers, KEY).fault == fault


@pytest.mark.parametrize(
    ("stage", "right", "passes"),
    [("huggins", 6, True), ("huggins", 5, False), ("antiphase", 5, True), ("antiphase", 4, False)],
)
def test_the_published_pass_marks(stage, right, passes):
    score = EXERCISES[stage].score([0] * right + [1] * (6 - right), [0] * 6)
    assert (score.correct, score.fault is None) == (right, passes)


@given(st.integers(0, 2**63 - 1), st.integers(1, 2))
def test_the_inverted_tone_is_never_the_quiet_one(seed, attempt):
    for trial, quiet in enumerate(ANTIPHASE.key(taker(seed, attempt), None), start=1):
        assert ANTIPHASE.decoy(taker(seed, attempt), trial, quiet) in {0, 1, 2} - {quiet}


@pytest.mark.parametrize("pattern", [["left", "right"], ["left", "left", "right", "right"]])
def test_guessing_rarely_passes_ten_attempts_at_the_sides(pattern):
    """1 - (49/50)(1001/1002)^9 is 2.9%: 29 of 1,000, with a standard deviation of 5."""

    def passes(seed):
        keys = (SIDES.key(taker(seed, attempt), None) for attempt in range(1, 11))
        return any(key == (pattern * 5)[: len(key)] for key in keys)

    assert 13 <= sum(map(passes, range(1_000))) <= 45


@given(st.integers(0, 2**63 - 1), st.integers(1, 10))
def test_each_ear_is_tried_twice(seed, attempt):
    key = SIDES.key(taker(seed, attempt), None)
    assert min(key.count("left"), key.count("right")) >= 2


def test_a_check_of_four_sounds_keeps_its_ears():
    ears = [
        "".join(ear[0] for ear in SIDES.key(taker(7, n, four_sides=True), None))
        for n in range(1, 5)
    ]
    assert ears == ["rllr", "lrlr", "rlrl", "lrlr"]

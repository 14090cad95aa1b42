import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocol import scoring
from app.protocol.refusals import Refusal
from app.protocol.stages import Stage

KEY = ["left", "right", "right", "left"]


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
    assert scoring.score_sides(answers, KEY).fault == fault


@pytest.mark.parametrize(
    ("stage", "right", "passes"),
    [("huggins", 6, True), ("huggins", 5, False), ("antiphase", 5, True), ("antiphase", 4, False)],
)
def test_the_published_pass_marks(stage, right, passes):
    score = scoring.score_headphones(Stage(stage), [0] * right + [1] * (6 - right), [0] * 6)
    assert (score.correct, score.fault is None) == (right, passes)


@given(st.integers(0, 2**63 - 1), st.integers(1, 2))
def test_the_inverted_tone_is_never_the_quiet_one(seed, attempt):
    for trial, quiet in enumerate(scoring.headphone_key(Stage.ANTIPHASE, seed, attempt)):
        assert scoring.antiphase_decoy(seed, attempt, trial) in {0, 1, 2} - {quiet}


def test_training_counts_the_sounds_in_their_place():
    assert scoring.score_training([0, -30, 30], [-30, 0, 30]) == scoring.Score(1, "missed")


@pytest.mark.parametrize("answers", [[0, 0, 30], [0, 30], [-30, 0, 31]])
def test_training_must_use_each_position_once(answers):
    with pytest.raises(Refusal, match="exactly one"):
        scoring.score_training(answers, [-30, 0, 30])


@pytest.mark.parametrize("pattern", [["left", "right"], ["left", "left", "right", "right"]])
def test_guessing_rarely_passes_ten_attempts_at_the_sides(pattern):
    """1 - (49/50)(1001/1002)^9 is 2.9%: 29 of 1,000, with a standard deviation of 5."""

    def passes(seed):
        keys = (scoring.sides_key(seed, attempt) for attempt in range(1, 11))
        return any(key == (pattern * 5)[: len(key)] for key in keys)

    assert 13 <= sum(map(passes, range(1_000))) <= 45


@given(st.integers(0, 2**63 - 1), st.integers(1, 10))
def test_each_ear_is_tried_twice(seed, attempt):
    key = scoring.sides_key(seed, attempt)
    assert min(key.count("left"), key.count("right")) >= 2


def test_a_check_of_four_sounds_keeps_its_ears():
    ears = ["".join(ear[0] for ear in scoring.four_sides_key(7, n)) for n in range(1, 5)]
    assert ears == ["rllr", "lrlr", "rlrl", "lrlr"]

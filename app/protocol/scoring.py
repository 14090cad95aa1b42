"""The right answers to the checks and the training, and what an attempt at them earns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal

from app.protocol.order import draw, permutation
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage

Side = Literal["left", "right"]

CHECK_TRIALS = 6
CHECK_INTERVALS = 3
HUGGINS_EXAMPLE_INTERVAL = 1
# Milne et al. (2021) and Woods et al. (2017).
PASS_MARK = {Stage.HUGGINS: 6, Stage.ANTIPHASE: 5}
SIDES_SOUNDS, SIDES_SOUNDS_ON_RETRY = 6, 10
"""A guess passes the first attempt once in 50, and a later one once in 1,002."""
_EARS: tuple[Side, ...] = ("left", "right")


@dataclass(frozen=True)
class Score:
    correct: int
    fault: str | None
    """None for a pass; otherwise the word by which the page chooses its advice."""


def sides_key(seed: int, attempt: int) -> list[Side]:
    """The ear in which each sound of the left-right check plays. Each ear gets two or more."""
    sounds = range(SIDES_SOUNDS if attempt == 1 else SIDES_SOUNDS_ON_RETRY)
    draws = (draw(seed, Stage.SIDES, attempt, "ears", again) for again in count())
    keys = ([_EARS[bits >> sound & 1] for sound in sounds] for bits in draws)
    return next(key for key in keys if min(map(key.count, _EARS)) >= 2)


def four_sides_key(seed: int, attempt: int) -> list[Side]:
    """The key of sessions that began under schema 0001: two sounds in each ear."""
    return [_EARS[index // 2] for index in permutation(4, seed, Stage.SIDES, attempt)]


def headphone_key(stage: Stage, seed: int, attempt: int) -> list[int]:
    """For each trial of a headphone check, the interval to choose."""
    return [draw(seed, stage, attempt, trial) % CHECK_INTERVALS for trial in range(CHECK_TRIALS)]


def antiphase_decoy(seed: int, attempt: int, trial: int) -> int:
    """The interval with one ear inverted, which loudspeakers make the quietest."""
    quiet = headphone_key(Stage.ANTIPHASE, seed, attempt)[trial]
    return (quiet + 1 + draw(seed, "decoy", attempt, trial) % 2) % CHECK_INTERVALS


def score_sides(answers: Sequence[str], key: Sequence[str]) -> Score:
    """Tell swapped headphones (every sound opposite) from mono output (no sound at a side)."""
    correct = _count_correct(answers, key)
    if correct == len(key):
        return Score(correct, None)
    if correct == 0 and "both" not in answers:
        return Score(correct, "swapped")
    return Score(correct, "mono" if 2 * answers.count("both") >= len(key) else "unclear")


def score_headphones(stage: Stage, answers: Sequence[int], key: Sequence[int]) -> Score:
    correct = _count_correct(answers, key)
    return Score(correct, None if correct >= PASS_MARK[stage] else "failed")


def score_training(answers_deg: Sequence[float], key_deg: Sequence[float]) -> Score:
    if sorted(answers_deg) != sorted(key_deg):
        raise Refusal(Reason.INVALID, "Each position must be given to exactly one sound.")
    correct = _count_correct(answers_deg, key_deg)
    return Score(correct, None if correct == len(key_deg) else "missed")


def score_learning(plays: Sequence[int], sounds: int) -> Score:
    """Learning cannot be failed, only left unfinished."""
    if len(plays) != sounds or min(plays) < 1:
        raise Refusal(Reason.INVALID, f"Each of the {sounds} sounds must be heard at least once.")
    return Score(sounds, None)


def _count_correct(answers: Sequence[object], key: Sequence[object]) -> int:
    if len(answers) != len(key):
        raise Refusal(Reason.INVALID, f"There must be {len(key)} answers, not {len(answers)}.")
    return sum(answer == right for answer, right in zip(answers, key, strict=True))

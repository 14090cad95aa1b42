"""The checks of sides and headphones: their sounds, their keys, and what an attempt earns."""

from collections.abc import Sequence
from itertools import count
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from app.protocol.catalogue import Catalogue
from app.protocol.columns import Cells, Column
from app.protocol.exercises import (
    EXAMPLE_NUMBER,
    AttemptTable,
    Body,
    Exercise,
    MadeSound,
    Score,
    Taker,
    count_correct,
)
from app.protocol.options import StudyOptions
from app.protocol.order import draw, permutation
from app.protocol.stages import Stage
from stimuli import headphones
from stimuli.filters.arrays import Real

Ear = Literal["left", "right"]
Interval = Annotated[int, Field(ge=0, le=2)]

CHECK_TRIALS = 6
CHECK_INTERVALS = 3
HUGGINS_EXAMPLE_INTERVAL = 1
SIDES_SOUNDS, SIDES_SOUNDS_ON_RETRY = 6, 10
"""A guess passes the first attempt once in 50, and a later one once in 1,002."""
_EARS: tuple[Ear, ...] = ("left", "right")


class Sides(Body):
    answers: list[Literal["left", "right", "both"]]


class Intervals(Body):
    answers: list[Interval]


def no_louder_than(catalogue: Catalogue, audio: Real) -> MadeSound:
    """The volume was set on the study's sounds: if those are faint, a check must not blast."""
    gain_db = min(0.0, catalogue.level_dbfs - headphones.LEVEL_DBFS)
    return MadeSound(audio * 10 ** (gain_db / 20), headphones.SAMPLE_RATE_HZ)


class _Check(Exercise):
    table = AttemptTable(
        "checks",
        "Listening checks of the headphones and of their sides.",
        (
            Column("check", "sides (left and right), huggins or antiphase.", after="kind"),
            Column("expected", "The right answer: a side, or an interval from 1.", after="sound"),
            Column("answer", "The answer given.", after="expected"),
        ),
    )

    def cells(self, right: object, answer: object) -> Cells:
        return {"check": str(self.name)} | super().cells(right, answer)

    def _noise(self, taker: Taker, number: int) -> np.random.Generator:
        return np.random.default_rng(draw(taker.seed, "noise", self.name, taker.attempt, number))


class SidesCheck(_Check):
    name, title, body, attempts = Stage.SIDES, "Left and right", Sides, 10

    def key(self, taker: Taker, catalogue: Catalogue) -> list[Ear]:
        """Each ear gets two sounds or more. A visit that began under schema 0001 has four."""
        seed, attempt = taker.seed, taker.attempt
        if taker.four_sides:
            return [_EARS[index // 2] for index in permutation(4, seed, self.name, attempt)]
        sounds = range(SIDES_SOUNDS if attempt == 1 else SIDES_SOUNDS_ON_RETRY)
        draws = (draw(seed, self.name, attempt, "ears", again) for again in count())
        keys = ([_EARS[bits >> sound & 1] for sound in sounds] for bits in draws)
        return next(key for key in keys if min(map(key.count, _EARS)) >= 2)

    def sound(self, taker: Taker, catalogue: Catalogue, number: int) -> MadeSound:
        ear = self.key(taker, catalogue)[number - 1]
        return no_louder_than(catalogue, headphones.one_ear_noise(ear, self._noise(taker, number)))

    def score(self, answers: Sequence[str], key: Sequence[str]) -> Score:
        """Tell swapped headphones (every sound opposite) from mono output (no sound at a side)."""
        correct = count_correct(answers, key)
        if correct == len(key):
            return Score(correct, None)
        if correct == 0 and "both" not in answers:
            return Score(correct, "swapped")
        return Score(correct, "mono" if 2 * answers.count("both") >= len(key) else "unclear")

    def screens_out(self, options: StudyOptions) -> bool:
        """Answers given with the sides swapped, or in mono, are worthless in any study."""
        return True


class _HeadphoneCheck(_Check):
    body, attempts = Intervals, 2
    pass_mark: int
    intervals_s: Sequence[tuple[float, float]]

    def key(self, taker: Taker, catalogue: Catalogue) -> list[int]:
        draws = (draw(taker.seed, self.name, taker.attempt, n) for n in range(CHECK_TRIALS))
        return [each % CHECK_INTERVALS for each in draws]

    def score(self, answers: Sequence[int], key: Sequence[int]) -> Score:
        correct = count_correct(answers, key)
        return Score(correct, None if correct >= self.pass_mark else "failed")

    def applies(self, options: StudyOptions, catalogue: Catalogue) -> bool:
        return self.name in options.headphone_check.stages

    def screens_out(self, options: StudyOptions) -> bool:
        return options.stop_on_failed_check

    def told(self, key: Sequence[int]) -> dict[str, Any]:
        return {"intervals_s": list(self.intervals_s)}

    def cells(self, right: Any, answer: Any) -> Cells:
        """Volunteers see the intervals numbered from 1."""
        return super().cells(str(right + 1), str(answer + 1))


class HugginsCheck(_HeadphoneCheck):
    """Milne et al. (2021)."""

    name, title, flag = Stage.HUGGINS, "Huggins check", "failed the Huggins check"
    pass_mark, intervals_s, has_example = 6, headphones.HUGGINS_INTERVALS_S, True

    def sound(self, taker: Taker, catalogue: Catalogue, number: int) -> MadeSound:
        is_example = number == EXAMPLE_NUMBER
        tone = HUGGINS_EXAMPLE_INTERVAL if is_example else self.key(taker, catalogue)[number - 1]
        return no_louder_than(catalogue, headphones.huggins_trial(tone, self._noise(taker, number)))


class AntiphaseCheck(_HeadphoneCheck):
    """Woods et al. (2017)."""

    name, title, flag = Stage.ANTIPHASE, "Antiphase check", "failed the Antiphase check"
    pass_mark, intervals_s = 5, headphones.ANTIPHASE_INTERVALS_S

    def sound(self, taker: Taker, catalogue: Catalogue, number: int) -> MadeSound:
        quiet = self.key(taker, catalogue)[number - 1]
        decoy = self.decoy(taker, number, quiet)
        audio = headphones.antiphase_trial(quiet, decoy, self._noise(taker, number))
        return no_louder_than(catalogue, audio)

    def decoy(self, taker: Taker, number: int, quiet: int) -> int:
        """The interval with one ear inverted, which loudspeakers make the quietest."""
        step = 1 + draw(taker.seed, "decoy", taker.attempt, number - 1) % 2
        return (quiet + step) % CHECK_INTERVALS

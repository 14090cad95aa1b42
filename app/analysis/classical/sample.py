"""Which answers a comparison of methods may rest on.

A mean over only some conditions is biased wherever the conditions matter. So the tests leave out
whoever stopped early, and the levels and sources that not every method has.
"""

from dataclasses import dataclass
from statistics import median_high
from typing import Self

import numpy as np

from app.analysis.model.design import StudyDesign
from app.analysis.model.grouping import combine, members
from app.analysis.model.outcomes import LEVEL, SOURCE, Unit
from app.analysis.responses import UNKNOWN, VISIT, Floats, Integers, Mask
from app.analysis.wording import short

ENOUGH = 0.8
"""The share of the usual number of answers that makes a visit complete."""
STRAY = 3
"""Up to this many answers to one condition may all be missing by accident."""


@dataclass(frozen=True)
class Incomplete:
    """A volunteer, or one visit of theirs, that lacks too many answers."""

    volunteer: str
    visit: str | None
    answers: int

    def __str__(self) -> str:
        visit = f"visit {self.visit}, " if self.visit else ""
        return f"{self.volunteer} ({visit}{self.answers:,} answer{'s' * (self.answers != 1)})"


@dataclass(frozen=True, eq=False)
class Sample:
    """Masks are over the design's answers."""

    complete: Mask
    """The answers of those who count, to any method."""
    tested: Mask
    """Of those, the answers to the compared methods in the conditions that these share."""
    incomplete: list[Incomplete]
    provisional: bool
    """Whether the incomplete count after all, because fewer than two are complete."""
    unshared: list[str]
    """The conditions that some method lacks."""
    own_sources: bool
    own_levels: bool
    """Whether each method has one level, and not the same one."""

    @classmethod
    def of(cls, design: StudyDesign) -> Self:
        answers = design.answers
        measured = ~np.isnan(design.values)
        compared = measured & np.isin(answers.method_index, design.compared)
        complete, incomplete = _complete(design, compared)
        provisional = int(np.count_nonzero(np.bincount(answers.volunteer_index[complete]))) < 2
        complete = measured if provisional else complete & measured
        tested = compared & complete

        sources = _varieties(design, tested, answers.source, design.source_index)
        levels = _varieties(design, tested, answers.level_db, design.level_index)
        with_source, with_level = (count[answers.method_index] > 0 for count in (sources, levels))
        common = shared(design, tested & with_source, design.source_index)
        # A source or two in common is chance: such methods were not meant to be heard alike.
        in_common = np.count_nonzero(np.bincount(design.source_index[common]))
        own_sources = sources.any() and in_common <= sources[sources > 0].min() / 2
        own_levels = levels.max(initial=0) == 1 and not (
            shared(design, tested & with_level, design.level_index).any()
        )
        with_source &= not own_sources
        with_level &= not own_levels

        level = (design.level_index, answers.level_db, LEVEL.unit)
        source = (design.source_index, answers.source, SOURCE.unit)
        unshared = []
        steps = [(with_level, [level]), (with_source, [source])]
        if min(sources.max(initial=0), levels.max(initial=0)) > 1:
            steps.append((with_level & with_source, [level, source]))
        for applies, columns in steps:
            condition, example = combine(*(index for index, _, _ in columns))
            lacking = tested & applies & ~shared(design, tested & applies, condition)
            tested &= ~lacking
            unshared += [
                " at ".join(_setting(unit, values[entry]) for _, values, unit in columns)
                for entry in example[np.flatnonzero(np.bincount(condition[lacking]))]
            ]
        return cls(
            complete, tested, incomplete, provisional, unshared, bool(own_sources), bool(own_levels)
        )


def shared(design: StudyDesign, among: Mask, condition: Integers) -> Mask:
    """Those of the answers `among` whose condition all the methods among them have.

    A method has a condition if at least half as many volunteers heard it there as heard any other.
    """
    method, volunteer = design.answers.method_index[among], design.answers.volunteer_index[among]
    methods, conditions = np.count_nonzero(np.bincount(method)), condition.max(initial=0) + 1
    if conditions == 1:
        return among
    cell, example = combine(condition[among], method)
    listeners = np.bincount(cell[combine(cell, volunteer)[1]])
    of_cell, most = condition[among][example], np.zeros(conditions, np.int64)
    np.maximum.at(most, of_cell, listeners)
    having = np.bincount(of_cell[2 * listeners >= most[of_cell]], minlength=conditions)
    return np.asarray(among & (having == methods)[condition])


def _setting(unit: Unit, value: float) -> str:
    return "an unstated value" if np.isnan(value) else unit.after(short(value))


def _varieties(design: StudyDesign, among: Mask, values: Floats, index: Integers) -> Integers:
    """How many different known values each method has."""
    given = among & ~np.isnan(values)
    method = design.answers.method_index[given]
    examples = combine(method, index[given])[1]
    return np.bincount(method[examples], minlength=len(design.answers.methods))


def _complete(design: StudyDesign, compared: Mask) -> tuple[Mask, list[Incomplete]]:
    """The answers of the complete visits, and the visits that are not."""
    answers = design.answers
    visits = answers.columns.get(VISIT)
    number = visits.index.astype(np.int64) - UNKNOWN if visits else np.zeros(len(answers), np.int64)
    visit, example = combine(answers.volunteer_index, number)
    cell = combine(answers.method_index, design.level_index, design.source_index)[0]
    counts = np.bincount(visit[compared], minlength=len(example))
    heard = visit[compared][combine(visit[compared], cell[compared])[1]]
    variety = np.bincount(heard, minlength=len(example))
    unfinished = np.bincount(visit, answers.unfinished) > 0

    # The usual number of answers is that of those who got round to nearly every condition.
    enough = np.zeros(len(example), bool)
    for alike in members(number[example]):
        if len(finished := alike[~unfinished[alike]]):
            thorough = finished[variety[finished] >= ENOUGH * variety[finished].max()]
            enough[alike] = counts[alike] >= ENOUGH * median_high(counts[thorough].tolist())
    volunteer = answers.volunteer_index[example]
    stopped = np.bincount(volunteer[unfinished & enough], minlength=len(answers.volunteers)) > 0
    enough &= ~_with_gaps(design, compared & enough[visit], cell, stopped)[volunteer]

    totals, named = np.bincount(visit), visits.levels if visits and visits.varies else ()
    incomplete = [
        Incomplete(
            answers.volunteers[volunteer[each]],
            (None, *named)[number[example[each]]] if named else None,
            int(totals[each]),
        )
        for each in np.flatnonzero(~enough)
    ]
    return enough[visit], incomplete


def _with_gaps(design: StudyDesign, among: Mask, cell: Integers, stopped: Mask) -> Mask:
    """The volunteers who lack a whole method, or a condition that most others have.

    A condition of a few answers may be missed by accident, but not by one known to have `stopped`.
    """
    volunteer, method = design.answers.volunteer_index[among], design.answers.method_index[among]
    cell, everyone = cell[among], len(stopped)
    pairs = combine(volunteer, cell)[1]
    listeners = np.bincount(cell[pairs])
    usual = 2 * listeners > np.count_nonzero(np.bincount(volunteer))
    large = usual & (np.bincount(cell) > (STRAY + 0.5) * listeners)

    def lacks(required: Mask) -> Mask:
        have = np.bincount(volunteer[pairs], required[cell[pairs]], everyone)
        return np.asarray(have < required.sum())

    methods = np.bincount(volunteer[combine(volunteer, method)[1]], minlength=everyone)
    return np.asarray((methods < len(design.compared)) | lacks(large) | (stopped & lacks(usual)))

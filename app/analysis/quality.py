"""Flags: the reasons to doubt a volunteer's data. They exclude nobody.

A flag belongs to a visit, and a volunteer has those of all their visits. Some are on record, such
as a failed check. The others come from the answers: hurrying, and whatever their task measures.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import isnan
from typing import Self

import numpy as np

from app.analysis.model.grouping import combine, group_means
from app.analysis.responses import UNKNOWN, VISIT, Floats, Integers, Responses

_FAST_ANSWER_S = 0.3
_FAST_SHARE_LIMIT = 0.25
FIRST_VISIT = "1"

VisitKey = tuple[str, str]
"""A volunteer's label, and the number of their visit."""


@dataclass(frozen=True)
class QualityMeasure:
    name: str
    """Its key in `statistics.json`, and its column if it is exported."""
    of: Callable[[Responses, Integers, int], tuple[Floats, Integers]]
    """From each answer's unit and the number of units: each unit's value, and its evidence."""
    flag: str
    limit: float
    evidence: int
    """A flag waits for this much, so that one slip early in a session does not raise it."""
    heading: str
    rule: str
    """The limit in words."""
    needs: str
    scale: float = 1
    decimals: int = 1


@dataclass(frozen=True)
class Quality:
    """Of a visit or a volunteer."""

    measures: Mapping[str, float | None] = field(default_factory=dict, metadata={"inline": True})
    """By name; None where the answers so far cannot give one."""
    flags: tuple[str, ...] = ()

    def __or__(self, other: "Quality") -> "Quality":
        return Quality({**self.measures, **other.measures}, _flags_of([self, other]))


@dataclass(frozen=True)
class Assessment:
    volunteers: dict[str, Quality]
    """Of those who have answers. The measures pool their visits."""
    visits: dict[str, dict[str, Quality]]
    """Of the same volunteers, visit by visit."""
    flagged_elsewhere: dict[str, tuple[str, ...]]
    """The flags of those who have no answers here, such as the excluded."""

    @classmethod
    def of(cls, responses: Responses) -> Self:
        visits: dict[str, dict[str, Quality]] = defaultdict(dict)
        for (name, visit), quality in assess_visits(responses).items():
            visits[name][visit] = quality
        flags = {name: _flags_of(own.values()) for name, own in visits.items()}
        present, volunteer = np.unique(responses.volunteer_index, return_inverse=True)
        names = [responses.volunteers[index] for index in present]
        pooled = zip(names, _judge(responses, volunteer, len(names)), strict=True)
        volunteers = {name: replace(quality, flags=flags[name]) for name, quality in pooled}
        return cls(
            volunteers,
            {name: visits[name] for name in names},
            {name: own for name, own in flags.items() if own and name not in volunteers},
        )


def assess_visits(responses: Responses) -> dict[VisitKey, Quality]:
    """Each visit that has answers or a flag on record, with all its flags."""
    visits, visit = visits_in(responses)
    judged = dict(zip(visits, _judge(responses, visit, len(visits)), strict=True))
    for key, recorded in (responses.flags or {}).items():
        if recorded:
            judged[key] = Quality(flags=tuple(recorded)) | judged.get(key, Quality())
    return judged


def _flags_of(visits: Iterable[Quality]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(flag for visit in visits for flag in visit.flags))


def visits_in(responses: Responses) -> tuple[list[VisitKey], Integers]:
    """The visits that have answers, and each answer's place among them."""
    numbers, number = [FIRST_VISIT], np.zeros(len(responses), np.int64)
    if column := responses.columns.get(VISIT):
        numbers = list(dict.fromkeys([FIRST_VISIT, *column.levels]))
        places = np.array([0, *map(numbers.index, column.levels)])
        number = places[column.index.astype(np.int64) - UNKNOWN]
    visit, examples = combine(responses.volunteer_index, number)
    pairs = zip(responses.volunteer_index[examples], number[examples], strict=True)
    return [(responses.volunteers[who], numbers[which]) for who, which in pairs], visit


def _judge(responses: Responses, unit: Integers, units: int) -> list[Quality]:
    """What the answers alone say of each unit, a visit or a volunteer."""
    values, raised = {}, {}
    for measure in measures_of(responses):
        value, evidence = measure.of(responses, unit, units)
        values[measure.name] = [None if isnan(each) else each for each in value.tolist()]
        raised[measure.flag] = (value > measure.limit) & (evidence >= measure.evidence)
    return [
        Quality(
            {name: each[index] for name, each in values.items()},
            tuple(flag for flag, each in raised.items() if each[index]),
        )
        for index in range(units)
    ]


def measures_of(responses: Responses) -> list[QualityMeasure]:
    return [*responses.task.measures, _HASTE]


def known_means(unit: Integers, values: Floats, units: int) -> tuple[Floats, Integers]:
    """Each unit's mean of the known `values`, and how many those are."""
    known = ~np.isnan(values)
    return group_means(unit[known], values[known], units), np.bincount(unit[known], minlength=units)


def _fast_share(responses: Responses, unit: Integers, units: int) -> tuple[Floats, Integers]:
    time_s = responses.decision_time_s.round(6)
    return known_means(unit, np.where(np.isnan(time_s), np.nan, time_s < _FAST_ANSWER_S), units)


_HASTE = QualityMeasure(
    "fast_share",
    _fast_share,
    flag="very fast answers",
    limit=_FAST_SHARE_LIMIT,
    evidence=10,
    heading="Very fast (%)",
    rule=f"{100 * _FAST_SHARE_LIMIT:g} % of answers within {_FAST_ANSWER_S} s of the sound's end",
    needs="response times",
    scale=100,
    decimals=0,
)

"""Flags: the reasons to doubt a volunteer's data. They exclude nobody.

A flag belongs to a visit, and a volunteer has those of all their visits. Some are on record, such
as a failed check. The others come from the answers: signs of guessing, hurrying or not hearing
directions.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.analysis.angles import folded
from app.analysis.grouping import combine, encode, group_means
from app.analysis.responses import UNKNOWN, VISIT, Floats, Integers, Responses
from stimuli.manifest import ANCHOR

# Guessing at random gives an anchor error of 65° and a spread of 52°; always pointing ahead gives
# an anchor error of 48°.
ANCHOR_ERROR_LIMIT_DEG = 30.0
REPEAT_SPREAD_LIMIT_DEG = 25.0
FAST_ANSWER_S = 0.3
FAST_SHARE_LIMIT = 0.25

# A flag waits for this much evidence, so that one slip early in a session does not raise it.
_ANCHORS_TO_FLAG = 3
_REPEATS_TO_FLAG = 5
_ANSWERS_TO_FLAG = 10

_FAR_OFF, _INCONSISTENT, _HASTY = _OF_ANSWERS = (
    "far off on the anchors",
    "inconsistent on repeats",
    "very fast answers",
)
FIRST_VISIT = "1"

Visit = tuple[str, str]
"""A volunteer's label, and the number of their visit."""


@dataclass(frozen=True)
class Quality:
    """The measures of a visit or a volunteer; None where the answers so far cannot give one."""

    anchor_error_deg: float | None = None
    """Mean absolute error on the anchors."""
    repeat_spread_deg: float | None = None
    """Standard deviation of the answers to RAW, pooled over its source azimuths."""
    fast_share: float | None = None
    """Share of the answers confirmed within `FAST_ANSWER_S` of the sound's first end."""
    flags: tuple[str, ...] = ()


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


def assess_visits(responses: Responses) -> dict[Visit, Quality]:
    """Each visit that has answers or a flag on record, with all its flags."""
    visits, visit = _visits(responses)
    judged = dict(zip(visits, _judge(responses, visit, len(visits)), strict=True))
    for key, recorded in (responses.flags or {}).items():
        if quality := judged.get(key):
            # An export lists the flags of the answers too, but those may since have been edited.
            others = (flag for flag in recorded if flag not in _OF_ANSWERS)
            judged[key] = replace(quality, flags=(*others, *quality.flags))
        elif recorded:
            judged[key] = Quality(flags=tuple(recorded))
    return judged


def _flags_of(visits: Iterable[Quality]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(flag for visit in visits for flag in visit.flags))


def _visits(responses: Responses) -> tuple[list[Visit], Integers]:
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
    anchor_error_deg, anchors = _anchor_error(responses, unit, units)
    repeat_spread_deg, repeats = _repeat_spread(responses, unit, units)
    fast_share, timed = _fast_share(responses, unit, units)
    raised = {
        _FAR_OFF: (anchor_error_deg > ANCHOR_ERROR_LIMIT_DEG) & (anchors >= _ANCHORS_TO_FLAG),
        _INCONSISTENT: (repeat_spread_deg > REPEAT_SPREAD_LIMIT_DEG)
        & (repeats >= _REPEATS_TO_FLAG),
        _HASTY: (fast_share > FAST_SHARE_LIMIT) & (timed >= _ANSWERS_TO_FLAG),
    }
    measures = np.stack([anchor_error_deg, repeat_spread_deg, fast_share], axis=1)
    known = np.where(np.isnan(measures), None, measures).tolist()  # type: ignore[call-overload]
    return [
        Quality(error, spread, share, tuple(flag for flag in raised if raised[flag][index]))
        for index, (error, spread, share) in enumerate(known)
    ]


def _known_means(unit: Integers, values: Floats, units: int) -> tuple[Floats, Integers]:
    """Each unit's mean of the known `values`, and how many those are."""
    known = ~np.isnan(values)
    return group_means(unit[known], values[known], units), np.bincount(unit[known], minlength=units)


def _anchor_error(responses: Responses, unit: Integers, units: int) -> tuple[Floats, Integers]:
    anchor = responses.of_method(ANCHOR)
    error_deg = np.abs(
        folded(responses.response_deg[anchor]) - folded(responses.azimuth_deg[anchor])
    )
    return _known_means(unit[anchor], error_deg, units)


def _fast_share(responses: Responses, unit: Integers, units: int) -> tuple[Floats, Integers]:
    time_s = responses.decision_time_s.round(6)
    return _known_means(unit, np.where(np.isnan(time_s), np.nan, time_s < FAST_ANSWER_S), units)


def _repeat_spread(responses: Responses, unit: Integers, units: int) -> tuple[Floats, Integers]:
    """The pooled standard deviation, and its degrees of freedom."""
    raw = responses.of_method("RAW")
    unit, response_deg = unit[raw], folded(responses.response_deg[raw])
    _, source = encode(responses.azimuth_deg[raw])
    cells, cell = np.unique(source * units + unit, return_inverse=True)
    deviation_deg = response_deg - group_means(cell, response_deg, len(cells))[cell]
    squares = np.bincount(unit, deviation_deg**2, minlength=units)
    freedom = np.bincount(unit, minlength=units) - np.bincount(cells % units, minlength=units)
    return np.sqrt(squares / np.where(freedom > 0, freedom, np.nan)), freedom

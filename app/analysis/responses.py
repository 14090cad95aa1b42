"""Test answers as columns: the one input of every analysis."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import nan
from typing import Self

import numpy as np
from numpy.typing import NDArray

from stimuli._labels import Labels, label_order, looks_missing, numbers_among, tidy

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

Answer = tuple[str, str, float | None, float | None, float | None, float, float | None]
"""volunteer, method, level_db, run, azimuth_deg, response_deg, decision_time_s"""

UNKNOWN = -1
VISIT, IMAGE = "visit", "image"


@dataclass(frozen=True, eq=False)
class Factor:
    """A column of categories. Each entry's `index` points into `levels`, or is `UNKNOWN`."""

    levels: tuple[str, ...]
    index: NDArray[np.signedinteger]

    @classmethod
    def of(cls, texts: Iterable[str | None]) -> Self:
        """`NH` and `nh` are one level, and `1.1` and `1.10` two. Numbers come first, rising."""
        distinct: dict[str | None, int] = {}
        entries = np.fromiter((distinct.setdefault(text, len(distinct)) for text in texts), int)
        level_of = _levels([text for text in distinct if text and tidy(text)])
        levels = tuple(sorted(set(level_of.values()), key=label_order))
        places = {level: place for place, level in enumerate(levels)}
        index = [places[level_of[text]] if text in level_of else UNKNOWN for text in distinct]
        return cls(levels, np.array(index, np.min_scalar_type(-len(levels) - 1))[entries])

    def at(self, entries: Mask | Integers) -> Self:
        return type(self)(self.levels, self.index[entries])

    @property
    def varies(self) -> bool:
        known = self.index[self.index != UNKNOWN]
        return bool(len(known) and known.min() < known.max())


def _levels(texts: Sequence[str]) -> dict[str, str]:
    """Each text's level, spelt as an export spells it. `NA` is none in a column of numbers."""
    numbers, labels = numbers_among(texts), Labels()
    if all(text in numbers or looks_missing(text) for text in texts):
        texts = list(numbers)
    return {
        text: labels.spell(f"{numbers[text]:z}".removesuffix(".0") if text in numbers else text)
        for text in texts
    }


@dataclass(frozen=True, eq=False)
class Responses:
    """One entry per answer, anchors included, in arrays of one length.

    The indices point into `volunteers` and `methods`; all visits of a person are one volunteer.
    Azimuths lie in -180..180, negative left. NaN stands for unknown, which `response_deg` never is.
    """

    volunteers: tuple[str, ...]
    methods: tuple[str, ...]
    volunteer_index: Integers
    method_index: Integers
    level_db: Floats
    run: Floats
    azimuth_deg: Floats
    response_deg: Floats
    decision_time_s: Floats
    """From the end of the sound's first play to the answer."""
    unfinished: Mask
    """The answers of visits that are known not to have reached their last trial."""
    columns: Mapping[str, Factor] = field(default_factory=dict)
    """Whatever else is known of each answer, such as `VISIT`, `IMAGE` or a group."""
    flags: Mapping[tuple[str, str], Sequence[str]] | None = None
    """By volunteer and visit, flags such as a failed check. None where there is no record."""
    foreign: bool = False
    """From another lab's table, where a column's name says nothing of what it holds."""

    @classmethod
    def from_answers(cls, answers: Iterable[Answer]) -> Self:
        """Gather answers into columns, without keeping an object for each."""
        volunteers: dict[str, int] = {}
        methods: dict[str, int] = {}
        indices, numbers = array("q"), array("d")
        for volunteer, method, *values in answers:
            indices.append(volunteers.setdefault(volunteer, len(volunteers)))
            indices.append(methods.setdefault(method, len(methods)))
            numbers.extend([nan if value is None else value for value in values])
        volunteer_index, method_index = np.asarray(indices, np.int64).reshape(-1, 2).T
        level_db, run, azimuth_deg, response_deg, time_s = np.asarray(numbers).reshape(-1, 5).T
        return cls(
            *(tuple(volunteers), tuple(methods), volunteer_index, method_index),
            *(level_db, run, azimuth_deg, response_deg, time_s),
            unfinished=np.zeros(len(response_deg), bool),
        )

    def __len__(self) -> int:
        return len(self.response_deg)

    def of_method(self, method: str) -> Mask:
        """Which answers were given to this method."""
        index = self.methods.index(method) if method in self.methods else UNKNOWN
        return np.equal(self.method_index, index)

    def select(self, chosen: Mask, first_methods: Sequence[str] = ()) -> Self:
        """The chosen answers, naming only their volunteers and methods, `first_methods` first."""
        volunteers, volunteer_index = _compact(self.volunteers, self.volunteer_index[chosen], ())
        methods, method_index = _compact(self.methods, self.method_index[chosen], first_methods)
        return type(self)(
            volunteers,
            methods,
            volunteer_index,
            method_index,
            self.level_db[chosen],
            self.run[chosen],
            self.azimuth_deg[chosen],
            self.response_deg[chosen],
            self.decision_time_s[chosen],
            self.unfinished[chosen],
            {name: column.at(chosen) for name, column in self.columns.items()},
            self.flags,
            self.foreign,
        )


def _compact(
    names: Sequence[str], index: Integers, first: Sequence[str]
) -> tuple[tuple[str, ...], Integers]:
    """The names that `index` points at, and the index into those."""
    used = np.flatnonzero(np.bincount(index)).tolist()
    used.sort(key=lambda old: first.index(names[old]) if names[old] in first else len(first))
    renumbered = np.zeros(len(names), np.int64)
    renumbered[used] = np.arange(len(used))
    return tuple(names[old] for old in used), renumbered[index]

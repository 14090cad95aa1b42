"""Test answers as columns: the one input of every analysis."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import nan
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from app.analysis.model.outcomes import LEVEL, SOURCE
from stimuli._labels import Labels, label_order, looks_missing, numbers_among, tidy
from stimuli.manifest import ANCHOR, PAPER_METHODS

if TYPE_CHECKING:
    from app.analysis.contract import TaskAnalysis

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

AnswerRow = tuple[str, str, float | None, float | None, float | None, float, float | None]
"""volunteer, method, level_db, run, source, response, decision_time_s"""

UNKNOWN = -1
VISIT = "visit"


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
    """One entry per answer to one task, anchors included, in arrays of one length.

    The indices point into `volunteers` and `methods`; all visits of a person are one volunteer.
    NaN stands for unknown.
    """

    task: "TaskAnalysis"
    volunteers: tuple[str, ...]
    methods: tuple[str, ...]
    volunteer_index: Integers
    method_index: Integers
    level_db: Floats
    run: Floats
    source: Floats
    """The condition `SOURCE`."""
    response: Floats
    """The number in the task's `response_column`."""
    decision_time_s: Floats
    """From the end of the sound's first play to the answer."""
    unfinished: Mask
    """The answers of visits that are known not to have reached their last trial."""
    columns: Mapping[str, Factor] = field(default_factory=dict)
    """Whatever else is known of each answer, such as `VISIT` or a group."""
    flags: Mapping[tuple[str, str], Sequence[str]] | None = None
    """By volunteer and visit, flags such as a failed check. None where there is no record."""
    foreign: bool = False
    """From another lab's table, where a column's name says nothing of what it holds."""

    @classmethod
    def from_answers(cls, task: "TaskAnalysis", answers: Iterable[AnswerRow]) -> Self:
        """Gather answers into columns, without keeping an object for each."""
        volunteers: dict[str, int] = {}
        methods: dict[str, int] = {}
        indices, numbers = array("q"), array("d")
        for volunteer, method, *values in answers:
            indices.append(volunteers.setdefault(volunteer, len(volunteers)))
            indices.append(methods.setdefault(method, len(methods)))
            numbers.extend([nan if value is None else value for value in values])
        volunteer_index, method_index = np.asarray(indices, np.int64).reshape(-1, 2).T
        level_db, run, source, response, time_s = np.asarray(numbers).reshape(-1, 5).T
        return cls(
            *(task, tuple(volunteers), tuple(methods), volunteer_index, method_index),
            *(level_db, run, source, response, time_s),
            unfinished=np.zeros(len(response), bool),
        )

    def __len__(self) -> int:
        return len(self.response)

    @property
    def conditions(self) -> dict[str, Floats]:
        return {LEVEL.column: self.level_db, SOURCE.column: self.source, "run": self.run}

    def of_method(self, method: str) -> Mask:
        """Which answers were given to this method."""
        index = self.methods.index(method) if method in self.methods else UNKNOWN
        return np.equal(self.method_index, index)

    def without_anchors(self) -> Self:
        """The paper's methods come first."""
        return self.select(~self.of_method(ANCHOR), first=PAPER_METHODS)

    def select(self, chosen: Mask, first: Sequence[str] = ()) -> Self:
        """The chosen answers, naming only their volunteers and methods. Methods in `first` lead."""
        arrays: dict[str, Any] = {
            name: value[chosen] for name, value in vars(self).items() if type(value) is np.ndarray
        }
        volunteers, arrays["volunteer_index"] = compact(self.volunteers, arrays["volunteer_index"])
        methods, arrays["method_index"] = compact(self.methods, arrays["method_index"], first)
        columns = {name: column.at(chosen) for name, column in self.columns.items()}
        return replace(self, volunteers=volunteers, methods=methods, columns=columns, **arrays)


def compact(
    names: Sequence[str], index: NDArray[np.signedinteger], first: Sequence[str] = ()
) -> tuple[tuple[str, ...], Integers]:
    """The names that `index` points at, and the index into those."""
    used = np.flatnonzero(np.bincount(index)).tolist()
    used.sort(key=lambda old: first.index(names[old]) if names[old] in first else len(first))
    renumbered = np.zeros(len(names), np.int64)
    renumbered[used] = np.arange(len(used))
    return tuple(names[old] for old in used), renumbered[index]

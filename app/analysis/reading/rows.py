"""Read responses: this program's own exports, or another lab's table of one row per answer.

One analysis takes one study, and either real volunteers or simulated listeners, never both.
"""

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import TypeVar

import numpy as np

from app.analysis.contract import TaskAnalysis
from app.analysis.model.outcomes import LEVEL, SOURCE
from app.analysis.reading.files import AnswerFiles
from app.analysis.reading.records import with_records
from app.analysis.responses import VISIT, AnswerRow, Factor, Responses
from app.analysis.study import StudyInfo
from app.analysis.wording import counted, listed
from app.exports import columns as exported
from app.exports.cells import unguard
from stimuli._labels import Labels, fold, label_key, looks_missing
from stimuli.errors import InputError
from stimuli.manifest import ANCHOR, MethodNames, lookalikes
from stimuli.tables import Row, Table

_BOOKKEEPING = {"participant_id", "plays", "answered_at", "file"}
# In another lab's table, a column such as `language` or `volume_db` may be part of the design.
_OUR_BOOKKEEPING = {
    column.name
    for column in (
        *exported.RESPONSES,
        *exported.VOLUNTEERS,
        *exported.RECRUITING,
        *exported.VISITS,
        exported.VOLUME_CHANGES,
    )
} - {VISIT, "group"}
_SIGNS_OF_AN_EXPORT = {"study", "kind", "answered_at"}
_BIDS_TIMES = {"onset", "duration"}
_OF_A_VISIT = {"volunteer", VISIT, "finished", "study", "kind", "excluded", "exclusion_reason"}
_OF_A_SOUND = {"method", LEVEL.column, "run", SOURCE.column}
_MOST_REMEMBERED = 5_000
_MOST_CATEGORIES = 2_000
_METHOD_LIMIT_CHARACTERS = 300
_LOOKALIKES_SHOWN = 5
# Excel writes truth values in the language of its menus.
_TRUE = {"true", "yes", "y", "1", "wahr", "verdadeiro", "verdadero", "vrai", "vero"}
_FALSE = {"false", "no", "n", "0", "falsch", "falso", "faux"}

T = TypeVar("T")


@dataclass(frozen=True)
class Layout:
    """How a file differs from this program's own."""

    headings: Mapping[str, str] = field(default_factory=dict)
    """The file's heading for a column of ours."""
    positive_left: bool = False
    encoding: str | None = None


@dataclass
class _StudyRows:
    """The rows of one study and one kind of listener."""

    code: int
    durations_s: set[float] = field(default_factory=set)
    exclusions: dict[str, str] = field(default_factory=dict)
    unanswered: int = 0
    first_unanswered: str = ""
    trials: "array[int]" = field(default_factory=lambda: array("q"))


@dataclass
class _Category:
    """A further column while it is read: its different texts, and each answer's place in them."""

    texts: dict[str, int] = field(default_factory=lambda: {"": 0})
    index: "array[int]" = field(default_factory=lambda: array("i"))
    levels: set[str] = field(default_factory=set)

    def add(self, text: str) -> None:
        if text not in self.texts:
            self.texts[text] = len(self.texts)
            if not looks_missing(text):
                self.levels.add(label_key(text))
        self.index.append(self.texts[text])

    def factor(self, of_answers: bool) -> Factor:
        # A group may be called NA, but an answer is not.
        texts = (None if of_answers and looks_missing(t) else unguard(t) for t in self.texts)
        return Factor.of(texts).at(np.asarray(self.index, np.int64))

    def notes(self, name: str) -> list[str]:
        labels = Labels()
        for text in self.texts:
            labels.spell(unguard(text))
        return labels.notes(f"values of {name}")


def own_columns(task: TaskAnalysis) -> tuple[str, ...]:
    """Those with a meaning of their own. Any other is kept as a possible factor."""
    return (
        *("volunteer", "method", task.response_column, SOURCE.column, LEVEL.column, "run"),
        *("response_time_s", "duration_s", "trial", "finished"),
        *("study", "kind", "excluded", "exclusion_reason"),
    )


def read_responses(
    path: Path,
    task: TaskAnalysis,
    layout: Layout | None = None,
    *,
    factors: Sequence[str] = (),
    study: str | None = None,
    simulated: bool = False,
) -> tuple[Responses, StudyInfo]:
    """The answers to analyse, and what the file says about them.

    `factors` are columns that will be asked for. `study` chooses among several. `simulated` takes
    the simulated listeners of a file that also holds real volunteers.
    """
    reader = _Reader(path, task, layout or Layout(), factors)
    everything = reader.read()
    name = _choose_study(path, list(dict.fromkeys(name for name, _ in reader.groups)), study)
    kinds = {kind: group for (of_study, kind), group in reader.groups.items() if of_study == name}
    if simulated and "simulated" not in kinds:
        raise InputError(f"{path} has no rows whose kind is simulated.")
    simulated = simulated or ("simulated" in kinds and "real" not in kinds)
    group = kinds.pop("simulated" if simulated else "real", _StudyRows(code=-1))
    # An exclusion marked on any of a volunteer's rows holds for them all.
    excluded = np.array([name in group.exclusions for name in everything.volunteers], bool)
    responses = everything.select(
        np.equal(reader.group_codes, group.code) & ~excluded[everything.volunteer_index]
    )
    experiment = task.recognise(name, responses)
    info = StudyInfo(
        name=name or path.resolve().stem,
        experiment=experiment,
        recognised=experiment is not None,
        simulated=simulated,
        exclusions=list(group.exclusions.items()),
        durations_s=sorted(group.durations_s),
        notes=[*reader.notes, *_notes(responses, group, other_kinds=list(kinds))],
        unread_columns=list(reader.unread),
    )
    return with_records(responses, info, reader.files.people, path)


class _Reader:
    """Goes once through the rows, keeping numbers and codes only."""

    def __init__(
        self, path: Path, task: TaskAnalysis, layout: Layout, factors: Sequence[str]
    ) -> None:
        names = {ours: [theirs] for ours, theirs in layout.headings.items()}
        required = ("volunteer", "method", task.response_column)
        self.files = AnswerFiles(path, required, task.bids_label, names, layout.encoding)
        self._task, self._layout = task, layout
        self._factors = set(factors) - {*required, SOURCE.column, LEVEL.column, "run"}
        self._methods, self._unfinished = MethodNames(_METHOD_LIMIT_CHARACTERS), array("b")
        self._foreign = False
        self._categories: dict[str, _Category] = {}
        self.groups: dict[tuple[str, str], _StudyRows] = {}
        self.group_codes = array("l")
        self.notes: dict[str, None] = {}
        self.unread: dict[str, None] = {}

    def read(self) -> Responses:
        answers = chain.from_iterable(map(self._answers, self.files.tables()))
        found = Responses.from_answers(self._task, answers)
        if not len(found):
            column = self._task.response_column
            raise InputError(f"{self.files.path} holds no answers: {column} is never given.")
        notes = [*self.files.notes, *self.files.volunteers.notes("volunteers")]
        notes += self._methods._notes()
        for name in filter(self._factors.__contains__, self._categories):
            notes += self._categories[name].notes(name)
        self.notes |= dict.fromkeys(notes)
        return replace(
            self._task.normalised(found, self._layout.positive_left),
            unfinished=np.asarray(self._unfinished, bool),
            columns={
                name: category.factor(name in self._task.further_columns)
                for name, category in self._categories.items()
            },
            foreign=self._foreign,
        )

    def _take_header(self, table: Table) -> None:
        self.notes |= dict.fromkeys(table.notes)
        about_people = next((row.columns for row in self.files.people.values()), {})
        for ours, theirs in self._layout.headings.items():
            if ours not in table.columns and ours not in about_people:
                raise InputError(f"{table.source} has no column {theirs}.")
        self._foreign |= not table.columns.keys() >= _SIGNS_OF_AN_EXPORT
        task, own = self._task, own_columns(self._task)
        bookkeeping = {*own, *_BOOKKEEPING, *(column.name for column in task.columns)}
        bookkeeping -= set(task.further_columns)
        if not self._foreign:
            bookkeeping |= _OUR_BOOKKEEPING | {measure.name for measure in task.measures}
        if table.columns.keys() >= _BIDS_TIMES:
            bookkeeping |= _BIDS_TIMES
        for name in (*table.columns, *about_people):
            if name in self._categories or name in self.unread:
                continue
            if name in self._factors or name not in bookkeeping:
                self._categories[name] = _Category(index=array("i", [0]) * len(self.group_codes))
            elif name in table.columns and name not in own:
                self.unread[name] = None

    def _answers(self, table: Table) -> Iterator[AnswerRow]:
        self._take_header(table)
        visit_of = _remembering(self._visit, table, _OF_A_VISIT)
        sound_of = _remembering(self._sound, table, _OF_A_SOUND)
        column, limit = self._task.response_column, self._task.response_limit
        of_table = "" if table.source == str(self.files.path) else f" of {table.source}"
        for row in table:
            group, volunteer, visit, unfinished = visit_of(row)
            if (response := row.number(column, -limit, limit)) is None:
                group.first_unanswered = group.first_unanswered or f"row {row.position}{of_table}"
                group.unanswered += 1
                continue
            if trial := row.text("trial"):
                group.trials.append(hash((volunteer, visit, trial)))
            if duration_s := row.number("duration_s", 0):
                group.durations_s.add(duration_s)
            time_s = row.number("response_time_s", 0)
            decision_time_s = None if time_s is None else time_s - (duration_s or 0)
            self.group_codes.append(group.code)
            self._unfinished.append(unfinished)
            if self._categories:
                self._categorise(row, self.files.person(volunteer, visit))
            yield volunteer, *sound_of(row), response, decision_time_s

    def _visit(self, row: Row) -> tuple[_StudyRows, str, str, bool]:
        """Its group, volunteer and number, and whether it is unfinished. Notes an exclusion."""
        kind = fold(row.text("kind"))
        key = (fold(row.text("study")), kind if kind in ("simulated", "preview") else "real")
        group = self.groups.get(key) or self.groups.setdefault(key, _StudyRows(len(self.groups)))
        volunteer = self.files.volunteer(row)
        if _is_excluded(row):
            group.exclusions.setdefault(volunteer, unguard(row.text("exclusion_reason")))
        return group, volunteer, row.text(VISIT), fold(row.text("finished")) in _FALSE

    def _sound(self, row: Row) -> tuple[str, float | None, int | None, float | None]:
        return (
            unguard(self._methods.read(row)),
            row.number(LEVEL.column, -1000, 1000),
            row.whole_number("run"),
            row.number(SOURCE.column, -360, 360),
        )

    def _categorise(self, row: Row, person: Row | None) -> None:
        for name, category in list(self._categories.items()):
            category.add((person if person and name not in row.columns else row).text(name))
            if len(category.levels) > _MOST_CATEGORIES:
                if name in self._factors:
                    raise InputError(
                        f"{name} has more than {_MOST_CATEGORIES:,} values, too many for a factor."
                    )
                del self._categories[name]
                self.unread[name] = None


def _remembering(read: Callable[[Row], T], table: Table, columns: Set[str]) -> Callable[[Row], T]:
    """`read`, which may need only these columns, and is not asked again when their cells recur."""
    places = {name: place for name, place in table.columns.items() if name in columns}
    found: dict[tuple[str, ...], T] = {}

    def remembered(row: Row) -> T:
        if len(found) == _MOST_REMEMBERED:  # They hardly recur, as with a roved level.
            return read(row)
        cells = tuple(map(row.cells.__getitem__, places.values()))
        if cells not in found:
            found[cells] = read(Row(row.source, row.position, places, row.cells))
        return found[cells]

    return remembered


def _is_excluded(row: Row) -> bool:
    mark = fold(row.text("excluded"))
    if mark and mark not in _FALSE and mark not in _TRUE and not looks_missing(mark):
        raise row.error("excluded", "is neither true nor false")
    return mark in _TRUE


def _choose_study(path: Path, names: list[str], wanted: str | None) -> str:
    choices = listed(repr(name) for name in names[:10])
    if wanted is None:
        if len(names) > 1:
            raise InputError(f"{path} holds several studies: {choices}. Choose one with --study.")
        return names[0]
    wanted = fold(wanted)
    if wanted not in names:
        found = f"It holds {choices}." if any(names) else "It names no study."
        raise InputError(f"{path} has no rows of the study {wanted!r}. {found}")
    return wanted


def _notes(responses: Responses, group: _StudyRows, other_kinds: list[str]) -> Iterator[str]:
    if other_kinds:
        yield f"The file's {listed(other_kinds)} rows are left out."
    if group.unanswered:
        yield (
            f"Left out: {counted(group.unanswered, 'row')} with no answer, "
            f"the first at {group.first_unanswered}, column {responses.task.response_column}."
        )
    no_level = np.isnan(responses.level_db[~responses.of_method(ANCHOR)])
    if no_level.any() and not no_level.all():
        yield f"Not in the curves and slopes: {counted(no_level.sum(), 'row')} with no level_db."
    if repeats := len(group.trials) - len(np.unique(group.trials)):
        yield (
            f"A volunteer's trial number is repeated in {counted(repeats, 'row')}. "
            "All are counted: check that no answers were pasted twice."
        )
    yield from lookalikes(responses.methods)
    yield from lookalikes(responses.volunteers, "volunteers")[:_LOOKALIKES_SHOWN]

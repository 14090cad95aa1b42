"""Read responses: this program's own exports, or another lab's table of one row per answer.

One analysis takes one study, and either real volunteers or simulated listeners, never both.
"""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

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
_MOST_CATEGORIES = 2_000
_METHOD_LIMIT_CHARACTERS = 300
_LOOKALIKES_SHOWN = 5
# Excel writes truth values in the language of its menus.
_TRUE = {"true", "yes", "y", "1", "wahr", "verdadeiro", "verdadero", "vrai", "vero"}
_FALSE = {"false", "no", "n", "0", "falsch", "falso", "faux"}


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
        found = Responses.from_answers(self._task, self._answers())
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

    def _answers(self) -> Iterator[AnswerRow]:
        for table in self.files.tables():
            self._take_header(table)
            for row in table:
                if answer := self._answer(row):
                    yield answer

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

    def _answer(self, row: Row) -> AnswerRow | None:
        kind = fold(row.text("kind"))
        key = (fold(row.text("study")), kind if kind in ("simulated", "preview") else "real")
        group = self.groups.get(key) or self.groups.setdefault(key, _StudyRows(len(self.groups)))
        volunteer = self.files.volunteer(row)
        if _is_excluded(row):
            group.exclusions.setdefault(volunteer, unguard(row.text("exclusion_reason")))
        limit = self._task.response_limit
        response = row.number(self._task.response_column, -limit, limit)
        if response is None:
            if not group.unanswered:
                is_only_table = row.source == str(self.files.path)
                group.first_unanswered = f"row {row.position}" + (
                    "" if is_only_table else f" of {row.source}"
                )
            group.unanswered += 1
            return None
        visit = row.text(VISIT)
        if trial := row.text("trial"):
            group.trials.append(hash((volunteer, visit, trial)))
        if duration_s := row.number("duration_s", 0):
            group.durations_s.add(duration_s)
        time_s = row.number("response_time_s", 0)
        self.group_codes.append(group.code)
        self._unfinished.append(fold(row.text("finished")) in _FALSE)
        if self._categories:
            self._categorise(row, self.files.person(volunteer, visit))
        return (
            volunteer,
            unguard(self._methods.read(row)),
            row.number(LEVEL.column, -1000, 1000),
            row.whole_number("run"),
            row.number(SOURCE.column, -360, 360),
            response,
            None if time_s is None else time_s - (duration_s or 0),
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

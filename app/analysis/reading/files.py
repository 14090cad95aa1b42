"""The tables in a CSV file, a workbook, a BIDS data set or a folder of tables."""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from warnings import catch_warnings
from zipfile import BadZipFile, ZipFile

from app.analysis.reading import listener_files
from app.analysis.wording import listed, some
from app.exports.cells import unguard
from stimuli._labels import Labels
from stimuli.errors import InputError
from stimuli.folders import find_files
from stimuli.tables import Row, Table, _NoHeaderError, read_table, table_of

LIMIT_MB = 400
_UNPACKED_LIMIT_MB = 2_000
_OUR_SHEETS = re.compile(r"responses( \d+)?", re.IGNORECASE)
_WORKBOOKS = (".xlsx", ".xlsm")
# Excel keeps a file called ~$NAME beside a workbook that is open.
_TABLE_FILE = re.compile(r"(?!~\$).*\.(csv|tsv|txt|xlsx|xlsm)", re.IGNORECASE)
_PEOPLE_FILE = re.compile(r"(.*[-_])?(participants|volunteers)\.(csv|tsv|txt)", re.IGNORECASE)
# What openpyxl and zipfile raise for a damaged file. XML's errors are SyntaxErrors.
_DAMAGE = (
    BadZipFile,
    EOFError,
    LookupError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
    zlib.error,
)


@dataclass
class AnswerFiles:
    """`names` gives, for a column of ours, the headings to look under."""

    path: Path
    required: Sequence[str]
    """The columns that a table of answers must have, `volunteer` first."""
    bids_label: str
    names: Mapping[str, Sequence[str]]
    encoding: str | None = None
    people: dict[tuple[str, str], Row] = field(default_factory=dict)
    """The table of volunteers, if there is one, by label and visit. `tables` fills it first."""
    volunteers: Labels = field(default_factory=Labels)
    notes: list[str] = field(default_factory=list)

    def tables(self) -> Iterator[Table]:
        """The tables of answers. Each must be read before the next is asked for."""
        if self.path.is_dir():
            tasks = _bids_tasks(self.path)
            return self._bids(tasks) if tasks else self._folder()
        if self.path.suffix.lower() == ".zip":
            raise InputError(f"{self.path} is an archive. Unpack it, and name the folder.")
        return self._file(self.path, self.required)

    def volunteer(self, row: Row) -> str:
        """The row's volunteer, spelt alike in every table."""
        return self.volunteers.spell(unguard(row.required_text("volunteer")))

    def person(self, volunteer: str, visit: str) -> Row | None:
        return self.people.get((volunteer, visit)) or self.people.get((volunteer, ""))

    def _file(self, path: Path, required: Sequence[str]) -> Iterator[Table]:
        if path.suffix.lower() in _WORKBOOKS and path.is_file():
            yield from self._workbook(path, required)
        else:
            yield self._text(path, required, self.names, may_be_empty=path != self.path)

    def _text(
        self,
        path: Path,
        required: Sequence[str],
        names: Mapping[str, Sequence[str]],
        may_be_empty: bool = True,
    ) -> Table:
        table = read_table(
            path,
            required,
            limit_mb=LIMIT_MB,
            encoding=self.encoding,
            names=names,
            may_be_empty=may_be_empty,
        )
        if path.suffix.lower() == ".tsv":
            return replace(table, rows=map(_without_bids_blanks, table))
        return table

    def _note_people(self, table: Table) -> None:
        for row in table:
            if row.text("volunteer"):
                label = self.volunteer(row)
            else:
                label = self.volunteers.spell(row.text("participant_id").removeprefix("sub-"))
            self.people.setdefault((label, ""), row)
            self.people[label, row.text("visit")] = row

    def _bids(self, tasks: Mapping[str, list[Path]]) -> Iterator[Table]:
        if self.bids_label not in tasks and len(tasks) != 1:
            raise InputError(
                f"{self.path} is no BIDS data set of answers: it holds the tasks "
                f"{', '.join(tasks)}, but not {self.bids_label}."
            )
        if (participants := self.path / "participants.tsv").is_file():
            self._note_people(self._text(participants, ["participant_id"], self.names))
        names = {"response_time_s": ["response_time_s", "response_time"], **self.names}
        for path in tasks.get(self.bids_label) or next(iter(tasks.values())):
            table = self._text(path, self.required[1:], names)
            yield _with_defaults(table, volunteer=_entity("sub", path), visit=_entity("ses", path))

    def _folder(self) -> Iterator[Table]:
        """Every table of answers, at any depth. One that names no volunteer is its file's."""
        required = self.required if "volunteer" in self.names else self.required[1:]
        paths, nameless = self._survey(required)
        relative = [path.relative_to(self.path) for path in nameless]
        cells = dict(zip(nameless, listener_files.cells_of(relative), strict=True))
        if cells:
            labels = (self.volunteers.spell(each["volunteer"]) for each in cells.values())
            self.notes += listener_files.notes_on(list(dict.fromkeys(labels)))
        for path in paths:
            for table in self._file(path, required):
                yield _with_defaults(table, **cells.get(path, {}))

    def _survey(self, required: Sequence[str]) -> tuple[list[Path], list[Path]]:
        """The folder's files of answers, and those of them that have no column of volunteers."""
        paths, nameless, faults = [], [], {}
        for path in find_files(self.path, _TABLE_FILE):
            try:
                table = next(self._file(path, required))
            except _NoHeaderError as error:
                faults[path] = error
                continue
            if next(table.rows, None) is None:
                self.notes.append(f"{path} has a header, but no rows under it.")
                continue
            paths.append(path)
            nameless += [] if "volunteer" in table.columns else [path]
        if not paths:
            cause = next(iter(faults.values()), "It has no CSV, TSV or XLSX file with rows.")
            raise InputError(f"{self.path} holds no table of answers. {cause}")
        if sum(path.stat().st_size for path in paths) > LIMIT_MB * 1_000_000:
            raise InputError(f"The tables in {self.path} exceed the limit of {LIMIT_MB} MB.")
        lists = [path for path in faults if _PEOPLE_FILE.fullmatch(path.name)]
        if len(lists) == 1:
            names = {"volunteer": ["volunteer", "participant", "participant_id"], **self.names}
            with suppress(_NoHeaderError):
                self._note_people(self._text(lists[0], ["volunteer"], names))
                del faults[lists[0]]
        if faults:
            files = some([path.relative_to(self.path).as_posix() for path in faults], 20)
            self.notes.append(f"Not read, for lack of the columns {listed(required)}: {files}.")
        return paths, nameless

    def _workbook(self, path: Path, required: Sequence[str]) -> Iterator[Table]:
        def table(title: str, required: Sequence[str]) -> Table:
            cells, source = _cells(sheets[title], path), f"{path}, sheet {title}"
            return table_of(cells, required, source=source, names=self.names)

        with closing(_open_workbook(path)) as workbook:
            sheets = {sheet.title: sheet for sheet in workbook.worksheets}
            if "volunteers" in sheets:
                self._note_people(table("volunteers", ["volunteer"]))
            if ours := list(filter(_OUR_SHEETS.fullmatch, sheets)):
                yield from (table(title, required) for title in ours)
                return
            tables, faults = [], []
            for title in sheets:
                try:
                    tables.append(table(title, required))
                except InputError as error:
                    faults.append(error)
            if not tables:
                raise faults[0] if faults else InputError(f"{path} has no sheet of cells.")
            tables[0].notes += [
                f"Only the first sheet of answers was read, not {t.source}." for t in tables[1:]
            ]
            yield tables[0]


def _open_workbook(path: Path) -> Any:
    from openpyxl import load_workbook

    with _unless_damaged(path), ZipFile(path) as archive:
        unpacked_mb = sum(entry.file_size for entry in archive.infolist()) / 1e6
    if unpacked_mb > _UNPACKED_LIMIT_MB:
        raise InputError(f"{path} unpacks to more than the limit of {_UNPACKED_LIMIT_MB:,} MB.")
    with _unless_damaged(path), catch_warnings(action="ignore"):  # Of styles, which do not matter.
        return load_workbook(path, read_only=True, data_only=True)


def _cells(sheet: Any, path: Path) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    with _unless_damaged(path):
        for row in sheet.iter_rows(values_only=True):
            yield ["" if cell is None else str(cell) for cell in row]


@contextmanager
def _unless_damaged(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise InputError(f"{path} is damaged, encrypted, or not an XLSX workbook.") from None


def _bids_tasks(folder: Path) -> dict[str, list[Path]]:
    """The tables of each task. BIDS calls one `events` if it has onsets, and `beh` if not.

    Where there are `beh` tables, `events` only fill the gaps in their tasks.
    """
    events, beh = (
        {
            path.with_name(path.name.removesuffix(ending)): path
            for pattern in ("sub-*/*/sub-*", "sub-*/ses-*/*/sub-*")
            for path in sorted(folder.glob(pattern + ending))
        }
        for ending in ("_events.tsv", "_beh.tsv")
    )
    tasks: dict[str, list[Path]] = {_entity("task", path): [] for path in (beh or events).values()}
    for path in (events | beh).values():
        tasks.get(_entity("task", path), []).append(path)
    return tasks


def _without_bids_blanks(row: Row) -> Row:
    row.cells = ["" if cell == "n/a" else cell for cell in row.cells]
    return row


def _entity(key: str, path: Path) -> str:
    """A part of a BIDS file's name, such as the 2 of `ses-2`."""
    found = re.search(f"(?:^|_){key}-([^_]+)", path.name)
    return found[1] if found else ""


def _with_defaults(table: Table, **cells: str) -> Table:
    """The table with a constant column for each of `cells` that it lacks."""
    added = {name: cell for name, cell in cells.items() if cell and name not in table.columns}
    if not added:
        return table
    width = max(table.columns.values()) + 1
    columns = table.columns | {name: width + place for place, name in enumerate(added)}
    rows = (
        Row(row.source, row.position, columns, [*row.cells[:width], *added.values()])
        for row in table
    )
    return Table(table.source, columns, table.renamed, rows, table.notes)

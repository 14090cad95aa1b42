"""The tables in a CSV file, a workbook or a BIDS folder."""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from warnings import catch_warnings
from zipfile import BadZipFile, ZipFile

from app.exports.cells import unguard
from stimuli.errors import InputError
from stimuli.tables import Row, Table, read_table, table_of

LIMIT_MB = 400
_UNPACKED_LIMIT_MB = 2_000
REQUIRED = ("volunteer", "method", "response_deg")
_OUR_SHEETS = re.compile(r"responses( \d+)?", re.IGNORECASE)
_OUR_TASK = "lateralization"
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
class Source:
    """`names` gives, for a column of ours, the headings to look under."""

    path: Path
    names: Mapping[str, Sequence[str]]
    encoding: str | None = None
    people: dict[tuple[str, str], Row] = field(default_factory=dict)
    """The table of volunteers, if there is one, by label and visit. `tables` fills it first."""

    def tables(self) -> Iterator[Table]:
        """The tables of answers. Each must be read before the next is asked for."""
        if self.path.is_dir():
            return self._bids()
        if self.path.suffix.lower() in (".xlsx", ".xlsm") and self.path.is_file():
            return self._workbook()
        if self.path.suffix.lower() == ".zip":
            raise InputError(f"{self.path} is an archive. Unpack it, and name the BIDS folder.")
        return iter([self._text(self.path, REQUIRED, self.names)])

    def person(self, volunteer: str, visit: str) -> Row | None:
        return self.people.get((volunteer, visit)) or self.people.get((volunteer, ""))

    def _text(
        self,
        path: Path,
        required: Sequence[str],
        names: Mapping[str, Sequence[str]],
        may_be_empty: bool = False,
    ) -> Table:
        return read_table(
            path,
            required,
            limit_mb=LIMIT_MB,
            encoding=self.encoding,
            names=names,
            may_be_empty=may_be_empty,
        )

    def _note_people(self, table: Table) -> None:
        for row in table:
            if row.text("volunteer"):
                label = unguard(row.name("volunteer"))
            else:
                label = row.text("participant_id").removeprefix("sub-")
            self.people.setdefault((label, ""), row)
            self.people[label, row.text("visit")] = row

    def _bids(self) -> Iterator[Table]:
        tasks: dict[str, list[Path]] = {}
        for pattern in ("sub-*/beh/sub-*_beh.tsv", "sub-*/ses-*/beh/sub-*_beh.tsv"):
            for path in sorted(self.path.glob(pattern)):
                tasks.setdefault(_entity("task", path), []).append(path)
        if _OUR_TASK not in tasks and len(tasks) != 1:
            found = (
                f"the tasks {', '.join(tasks)}, but not {_OUR_TASK}"
                if tasks
                else "no sub-*/beh/*_beh.tsv"
            )
            raise InputError(f"{self.path} is no BIDS data set of answers: it holds {found}.")
        if (participants := self.path / "participants.tsv").is_file():
            self._note_people(self._text(participants, ["participant_id"], self.names, True))
        names = {"response_time_s": ["response_time_s", "response_time"], **self.names}
        for path in tasks.get(_OUR_TASK) or next(iter(tasks.values())):
            table = self._text(path, REQUIRED[1:], names, True)
            yield _with_defaults(table, volunteer=_entity("sub", path), visit=_entity("ses", path))

    def _workbook(self) -> Iterator[Table]:
        with closing(self._open_workbook()) as workbook:
            sheets = {sheet.title: sheet for sheet in workbook.worksheets}
            if "volunteers" in sheets:
                self._note_people(self._sheet(sheets["volunteers"], ["volunteer"]))
            if ours := [sheets[title] for title in sheets if _OUR_SHEETS.fullmatch(title)]:
                yield from (self._sheet(sheet, REQUIRED) for sheet in ours)
                return
            tables, faults = [], []
            for sheet in sheets.values():
                try:
                    tables.append(self._sheet(sheet, REQUIRED))
                except InputError as error:
                    faults.append(error)
            if not tables:
                raise faults[0] if faults else InputError(f"{self.path} has no sheet of cells.")
            tables[0].notes += [
                f"Only the first sheet of answers was read, not {t.source}." for t in tables[1:]
            ]
            yield tables[0]

    def _open_workbook(self) -> Any:
        from openpyxl import load_workbook

        try:
            with ZipFile(self.path) as archive:
                unpacked_mb = sum(entry.file_size for entry in archive.infolist()) / 1e6
            if unpacked_mb <= _UNPACKED_LIMIT_MB:
                with catch_warnings(action="ignore"):  # Of styles, which do not matter here.
                    return load_workbook(self.path, read_only=True, data_only=True)
        except _DAMAGE:
            raise self._damaged() from None
        raise InputError(
            f"{self.path} unpacks to more than the limit of {_UNPACKED_LIMIT_MB:,} MB."
        )

    def _sheet(self, sheet: Any, required: Sequence[str]) -> Table:
        def cells() -> Iterator[list[str]]:
            sheet.reset_dimensions()  # Some programs state them wrongly.
            try:
                for row in sheet.iter_rows(values_only=True):
                    yield ["" if cell is None else str(cell) for cell in row]
            except _DAMAGE:
                raise self._damaged() from None

        return table_of(
            cells(), required, source=f"{self.path}, sheet {sheet.title}", names=self.names
        )

    def _damaged(self) -> InputError:
        return InputError(f"{self.path} is damaged, encrypted, or not an XLSX workbook.")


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

"""Read a table as a spreadsheet saves it, row by row.

Taken as they come: any encoding; commas, semicolons, tabs or bars; decimal commas; title lines
above the header; blank rows; column names in any letter case. Rows are numbered as a spreadsheet
shows them, so that a message can point at the cell.
"""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO
from unicodedata import normalize

from stimuli.errors import InputError
from stimuli.text import find_encoding

Names = Mapping[str, Sequence[str]]
"""For a column of ours, the headings under which to look for it, the best first."""

_SEPARATORS = ",;\t|"
_HEADER_WITHIN_LINES = 50
_NO_VALUE = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none"})
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
# A sign alone is the decimal sign: 1,234 is not a plausible number of degrees or decibels.
_GROUPED = re.compile(r"[+-]?\d{1,3}([., '])\d{3}(\1\d{3})*(?!\1)[.,]\d+")
_PLAIN_SIGNS = str.maketrans({",": ".", "−": "-", "–": "-"})


class _NoHeaderError(InputError):
    """The file is empty, or is a table of something else."""


@dataclass(slots=True)
class Row:
    """One row. A column that the table lacks reads as empty."""

    source: str
    position: int
    columns: dict[str, int]
    cells: list[str]

    def text(self, column: str) -> str:
        """The cell without surrounding blanks."""
        index = self.columns.get(column)
        return "" if index is None else self.cells[index].strip()

    def name(self, column: str) -> str:
        """The cell, which must not be empty, with its accents composed one way for comparing."""
        return normalize("NFC", self.required_text(column))

    def required_text(self, column: str) -> str:
        """The cell, which must not be empty."""
        if text := self.text(column):
            return text
        raise self.error(column, "is empty")

    def number(self, column: str, low: float = -math.inf, high: float = math.inf) -> float | None:
        """The cell's number, which must lie in `low..high`; None where it is empty or `n/a`."""
        text = self.text(column)
        value = parse_number(text)
        if value is None:
            if text.casefold() in _NO_VALUE:
                return None
            raise self.error(column, "is not a number")
        if not low <= value <= high:
            bounds = f"below {low:g}" if value < low else f"above {high:g}"
            raise self.error(column, f"is {bounds}")
        return value

    def whole_number(self, column: str) -> int | None:
        """The cell's whole number; None where it is empty or `n/a`."""
        value = self.number(column, -1e9, 1e9)
        if value is not None and not value.is_integer():
            raise self.error(column, "is not a whole number")
        return None if value is None else int(value)

    def error(self, column: str, fault: str) -> InputError:
        """An error that names this cell; `fault` completes a sentence about its content."""
        text = self.text(column)
        content = repr(text[:60]) if text else "the cell"
        return InputError(
            f"{self.source}, row {self.position}, column {column}: {content} {fault}."
        )


@lru_cache(maxsize=4096)
def parse_number(text: str) -> float | None:
    """The finite number that a cell such as `-7,5` or `60°` holds, or None."""
    plain = normalize("NFKC", text.rstrip("°º")).strip()
    if grouped := _GROUPED.fullmatch(plain):
        plain = plain.replace(grouped[1], "")
    plain = plain.translate(_PLAIN_SIGNS)
    if _NUMBER.fullmatch(plain) and math.isfinite(value := float(plain)):
        return value
    return None


@dataclass
class Table:
    """A table whose header has been read. Iterating yields its rows, once.

    `columns` are known by their `column_name`. `renamed` gives the table's own heading of each
    column that was found under another name, and `notes` what the user should be told.
    """

    source: str
    columns: dict[str, int]
    renamed: dict[str, str]
    rows: Iterator[Row]
    notes: list[str] = field(default_factory=list)

    def __iter__(self) -> Iterator[Row]:
        return self.rows


def read_table(
    file: Path | bytes,
    required: Sequence[str],
    *,
    limit_mb: int,
    encoding: str | None = None,
    names: Names | None = None,
    source: str | None = None,
    may_be_empty: bool = False,
) -> Table:
    """The table under the header that names all `required` columns. `source` is for messages."""
    source = source or (str(file) if isinstance(file, Path) else "The table")
    if isinstance(file, Path) and not file.is_file():
        raise InputError(f"{source} {'is not a file' if file.exists() else 'does not exist'}.")
    if (file.stat().st_size if isinstance(file, Path) else len(file)) > limit_mb * 1_000_000:
        raise InputError(f"{source} is larger than the limit of {limit_mb} MB.")
    with _open(file) as stream:
        found = find_encoding(stream, source, encoding)

    def lines() -> Iterator[str]:
        with io.TextIOWrapper(_open(file), found.codec) as text:
            yield from text

    head = list(islice(lines(), _HEADER_WITHIN_LINES))
    splits = [line.split(separator) for line in head for separator in _SEPARATORS]
    titles, choice = divmod(_find_header(splits, required, names, source), len(_SEPARATORS))
    separator = _SEPARATORS[choice]
    records = _records(islice(lines(), titles, None), separator, titles + 1, source)
    table = _table(records, names, source, may_be_empty, separator)
    table.notes += [found.doubt] if found.doubt else []
    return table


def table_of(
    cells: Iterable[Sequence[str]],
    required: Sequence[str],
    *,
    source: str,
    names: Names | None = None,
) -> Table:
    """As `read_table`, for rows that are already cells, such as those of a workbook's sheet."""
    rows = map(list, cells)
    head = list(islice(rows, _HEADER_WITHIN_LINES))
    titles = _find_header(head, required, names, source)
    numbered = enumerate(chain(head[titles:], rows), start=titles + 1)
    return _table((row for row in numbered if any(map(str.strip, row[1]))), names, source)


def read_rows(
    path: Path, required: Sequence[str], *, limit_mb: int, encoding: str | None = None
) -> Iterator[Row]:
    """Yield the rows of `read_table`, of which there may be none."""
    yield from read_table(path, required, limit_mb=limit_mb, encoding=encoding, may_be_empty=True)


def column_name(heading: str) -> str:
    """A heading in lower case, its words joined by `_`: `Level (dB)` is `level_db`."""
    return "_".join(re.findall(r"[^\W_]+", normalize("NFC", heading).casefold()))


def _open(file: Path | bytes) -> BinaryIO:
    return file.open("rb") if isinstance(file, Path) else io.BytesIO(file)


def _find_header(
    candidates: Sequence[Sequence[str]], required: Sequence[str], names: Names | None, source: str
) -> int:
    """The index of the first row that has the required columns."""
    if not any(cell.strip() for cells in candidates for cell in cells):
        raise _NoHeaderError(f"{source} is empty.")
    wanted = [(names or {}).get(column, [column]) for column in required]
    fewest_missing = wanted
    for index, cells in enumerate(candidates):
        present = set(map(column_name, cells))
        missing = [any_of for any_of in wanted if present.isdisjoint(map(column_name, any_of))]
        if not missing:
            return index
        fewest_missing = min(fewest_missing, missing, key=len)
    raise _NoHeaderError(
        f"{source} has no column {' or '.join(any_of[0] for any_of in fewest_missing)}. "
        f"A row near the top must name the columns {', '.join(any_of[0] for any_of in wanted)}."
    )


def _table(
    records: Iterator[tuple[int, list[str]]],
    names: Names | None,
    source: str,
    may_be_empty: bool = False,
    separator: str | None = None,
) -> Table:
    _, header = next(records)
    columns, renamed = _columns(header, names or {}, source)
    width = max(columns.values()) + 1

    def rows() -> Iterator[Row]:
        for position, cells in records:
            if cells == header:  # Two files, one pasted under the other.
                continue
            if separator and len(cells) > len(header) and any(map(str.strip, cells[len(header) :])):
                raise InputError(
                    f"{source}, row {position}: {len(cells)} cells under {len(header)} column "
                    f"names. Put quotes round any cell that holds {separator!r}."
                )
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            yield Row(source, position, columns, cells)

    remaining = rows()
    first = list(islice(remaining, 1))
    if not first and not may_be_empty:
        raise InputError(f"{source} has a header, but no rows under it.")
    return Table(source, columns, renamed, chain(first, remaining))


def _columns(
    header: Sequence[str], names: Names, source: str
) -> tuple[dict[str, int], dict[str, str]]:
    """Each column's index, and the headings of those that `names` found under another name."""
    theirs: dict[str, int] = {}
    for index, name in enumerate(map(column_name, header)):
        if name in theirs:
            raise InputError(f"{source} has two columns named {name}.")
        if name:
            theirs[name] = index
    ours = {}
    for column, headings in names.items():
        if found := [theirs[name] for name in map(column_name, headings) if name in theirs]:
            ours[column] = found[0]
    others = {
        f"original_{name}" if name in ours else name: index
        for name, index in theirs.items()
        if index not in ours.values()
    }
    renamed = {name: header[at].strip() for name, at in ours.items() if theirs.get(name) != at}
    return dict(sorted((ours | others).items(), key=lambda column: column[1])), renamed


def _records(
    lines: Iterable[str], separator: str, position: int, source: str
) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank, each with its number, counted from `position`."""
    try:
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            if any(map(str.strip, cells)):
                yield position, cells
            position += 1
    except csv.Error as error:
        raise InputError(
            f"{source}, row {position}: a quotation mark is unclosed or misplaced ({error})."
        ) from None

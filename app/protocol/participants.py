"""A lab's list of participants, pasted or saved from a spreadsheet: a code and a group each."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from stimuli.errors import InputError
from stimuli.tables import Row, Table, column_name, read_table
from stimuli.text import decode_text, find_encoding

MAX_LIST_MB = 1
MAX_PARTICIPANTS = 2_000
_MAX_CHARACTERS = 64
_HEADINGS = {
    "participant": [
        *("participant", "participant_code", "participant_id", "code", "id"),
        *("subject", "subject_code", "subject_id", "listener", "volunteer"),
    ],
    "group": ["group", "cohort", "arm", "condition"],
}


@dataclass(frozen=True)
class Participant:
    code: str
    group: str | None = None


def read_participants(
    data: bytes, source: str, encoding: str | None = None
) -> tuple[list[Participant], list[str]]:
    """The participants, and what their lab should know of how the list was read."""
    if len(data) > MAX_LIST_MB * 1_000_000:
        raise InputError(f"{source} is larger than the limit of {MAX_LIST_MB} MB.")
    guess = find_encoding(io.BytesIO(data), source, encoding)
    table = _table(decode_text(data, source, guess.codec), source)
    rows = list(islice(table, MAX_PARTICIPANTS + 1))
    if not rows:
        raise InputError(f"{source} is empty.")
    if len(rows) > MAX_PARTICIPANTS:
        raise InputError(f"{source} has more than {MAX_PARTICIPANTS:,} people. Add them in parts.")
    found: dict[str, Participant] = {}
    spellings: dict[str, str] = {}
    for row in rows:
        code = _cell(row, "participant")
        if code.casefold() in found:
            raise row.error("participant", "is in the list twice")
        group = _cell(row, "group") if row.text("group") else None
        # "NH" and "nh" would be two groups to the analysis.
        group = group and spellings.setdefault(group.casefold(), group)
        found[code.casefold()] = Participant(code, group)
    notes = [guess.doubt] if guess.doubt else []
    if unread := [column for column in table.columns if column not in _HEADINGS]:
        notes.append(f"These columns were not read, and are not stored: {', '.join(unread)}.")
    if spellings and (without := sum(each.group is None for each in found.values())):
        notes.append(f"{without} of the {len(found)} have no group.")
    return list(found.values()), notes


def _table(text: str, source: str) -> Table:
    """A list without a header has the code first, and then the group."""
    cells = {column_name(cell) for cell in re.split(r"[,;\t|\n]", text[:10_000])}
    if not cells.isdisjoint(_HEADINGS["participant"]):
        data, limit_mb = text.encode(), 4 * MAX_LIST_MB  # UTF-8 can be that much longer.
        return read_table(data, ["participant"], limit_mb=limit_mb, names=_HEADINGS, source=source)
    if not cells.isdisjoint(_HEADINGS["group"]):
        raise InputError(f"{source} has no column of codes. Head that column participant.")
    columns = {"participant": 0, "group": 1}
    return Table(source, columns, {}, _headless_rows(text, columns, source))


def _headless_rows(text: str, columns: dict[str, int], source: str) -> Iterator[Row]:
    separator = next((each for each in "\t;|" if each in text), ",")
    lines = csv.reader(text.splitlines(), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for cells in lines:
            if any(map(str.strip, cells[len(columns) :])):
                raise csv.Error("more than a code and a group; a wider list needs a header")
            if any(map(str.strip, cells)):
                yield Row(source, lines.line_num, columns, [*cells, ""])
    except csv.Error as error:
        raise InputError(f"{source}, row {lines.line_num}: {error}.") from None


def _cell(row: Row, column: str) -> str:
    text = " ".join(row.name(column).split())
    if len(text) > _MAX_CHARACTERS or re.search(r"[\x00-\x1f\x7f-\x9f]", text):
        raise row.error(column, f"is not a plain text of at most {_MAX_CHARACTERS} characters")
    if column == "participant" and not any(map(str.isalnum, text)):
        raise row.error(column, "has no letter or digit")
    if re.search(r"\S@\S+\.\w", text):
        raise row.error(column, "is an e-mail address. Keep addresses out of the study's data")
    return text

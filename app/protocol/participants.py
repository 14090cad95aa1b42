"""A lab's list of participants, pasted or saved from a spreadsheet: a code and a group each."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, takewhile

from stimuli._labels import Labels, label_key, tidy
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
        *("participante", "código", "codigo", "sujeito", "sujeto", "voluntário", "voluntario"),
        *("teilnehmer", "proband", "versuchsperson", "vp", "sujet", "partecipante", "soggetto"),
        *("codice", "deelnemer", "proefpersoon"),
    ],
    "group": [
        *("group", "cohort", "arm", "condition"),
        *("grupo", "gruppe", "groupe", "gruppo", "groep"),
    ],
}
_MOST_LINES_ABOVE = 3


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
    text = decode_text(data, source, guess.codec)
    table = _table(text, source)
    rows = list(islice(table, MAX_PARTICIPANTS + 1))
    if not rows:
        raise InputError(f"{source} is empty.")
    if len(rows) > MAX_PARTICIPANTS:
        raise InputError(f"{source} has more than {MAX_PARTICIPANTS:,} people. Add them in parts.")
    found: dict[str, Participant] = {}
    groups = Labels()
    for row in rows:
        code = _cell(row, "participant")
        if label_key(code) in found:
            raise row.error("participant", "is in the list twice")
        group = groups.spell(_cell(row, "group")) if row.text("group") else None
        found[label_key(code)] = Participant(code, group)
    if "group" in table.columns:
        _require_parted(rows, text)
    notes = [*filter(None, [guess.doubt]), *table.notes]
    if unread := [column for column in table.columns if column not in _HEADINGS]:
        notes.append(f"These columns were not read, and are not stored: {', '.join(unread)}.")
    if 0 < (without := sum(each.group is None for each in found.values())) < len(found):
        notes.append(f"{without} of the {len(found)} have no group.")
    return list(found.values()), [*notes, *groups.notes("groups")]


def _table(text: str, source: str) -> Table:
    """A list without a header has the code first, and then the group."""
    lines = (re.split(r"[,;\t|]", line) for line in text[:10_000].splitlines())
    # In `P01, volunteer` the word is a group, and no heading.
    cells = {column_name(cell) for line in lines if not _has_digit(line[0]) for cell in line}
    if not cells.isdisjoint(_HEADINGS["participant"]):
        data, limit_mb = text.encode(), 4 * MAX_LIST_MB  # UTF-8 can be that much longer.
        return read_table(data, ["participant"], limit_mb=limit_mb, names=_HEADINGS, source=source)
    if not cells.isdisjoint(_HEADINGS["group"]):
        raise InputError(f"{source} has no column of codes. Head that column participant.")
    columns = {"participant": 0, "group": 1}
    rows = _headless_rows(text, columns, source)
    first = list(islice(rows, MAX_PARTICIPANTS))
    skipped, notes = _headings_above(first)
    return Table(source, columns, {}, chain(first[skipped:], rows), notes)


def _headings_above(rows: list[Row]) -> tuple[int, list[str]]:
    """How many rows are headings in unknown words, and a note if that is in doubt.

    They have no digit where every code below has one, and no group that anyone below has.
    """
    above = list(takewhile(lambda row: not _has_digit(row.text("participant")), rows))
    below = rows[len(above) :]
    coded = below and all(_has_digit(row.text("participant")) for row in below)
    if not (coded and 0 < len(above) <= _MOST_LINES_ABOVE):
        return 0, []
    words = ", ".join(f"“{tidy(cell)}”" for row in above for cell in row.cells if cell.strip())
    groups = _groups(below)
    if groups and groups.isdisjoint(_groups(above)):
        return len(above), [
            f"Taken as headings, and given no link: {words}. To have such a row read as a person, "
            "put the headings participant and group above it."
        ]
    return 0, [f"Taken as a person, and not as a heading: {words}."]


def _require_parted(rows: list[Row], text: str) -> None:
    """Ask about a line that has one cell, but looks like two."""
    lines, groups = set(map(tidy, text.splitlines())), _groups(rows)
    for row in rows:
        line = tidy(row.text("participant"))
        if row.text("group") or line not in lines:
            continue
        for gap in re.finditer(r"[ ,;|]+", line):
            code, group = line[: gap.start()], line[gap.end() :]
            if group and (_has_digit(code) or label_key(group) in groups):
                raise InputError(
                    f"{row.source}, row {row.position}: is “{line}” one code, or the code "
                    f"“{code}” and the group “{group}”? Put one code in quotation marks. Part a "
                    "code from its group with a comma or a tab, the same in every row."
                )


def _groups(rows: list[Row]) -> set[str]:
    return {label_key(row.text("group")) for row in rows} - {""}


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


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
    text = tidy(row.required_text(column))
    if len(text) > _MAX_CHARACTERS or re.search(r"[\x00-\x1f\x7f-\x9f]", text):
        raise row.error(column, f"is not a plain text of at most {_MAX_CHARACTERS} characters")
    if column == "participant" and not any(map(str.isalnum, text)):
        raise row.error(column, "has no letter or digit")
    if re.search(r"\S@\S+\.\w", text):
        raise row.error(column, "is an e-mail address. Keep addresses out of the study's data")
    return text

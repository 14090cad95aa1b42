"""A manifest guessed from names: a table of text, which is nobody's word until it is confirmed."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from app.exports.cells import guard
from app.protocol.catalogue import LEARNING, TESTING
from app.sets.archive import name_doubts
from app.sets.copying import MAX_SOUNDS, sound_files
from app.sets.naming import free_column, guess_rows
from app.sets.sides import UNPROCESSED
from stimuli._labels import fold
from stimuli.errors import InputError
from stimuli.manifest import ANCHOR, STAGES, Manifest, _role_of, load_manifest
from stimuli.tables import column_name, parse_number

FIXED_COLUMNS = ("file", "stage", "method", "azimuth_deg")
LEFT_OUT = "left out"
"""The stage of a file that is not to be used."""
ROLES = {
    "method": "Method",
    "azimuth_deg": "Azimuth (°)",
    "level_db": "Level (dB)",
    "run": "Run",
    "stage": "Stage",
}
"""The columns that mean something to a study, in words. Any column can become one of them."""
_RAW = "RAW"

DraftRow = dict[str, str]


@dataclass(frozen=True)
class Draft:
    """Every row has every column. `notes` say which reading was taken where a name has two."""

    columns: list[str]
    rows: list[DraftRow]
    notes: list[str] = field(default_factory=list)

    @classmethod
    def guess(cls, source: Path) -> Self:
        paths = sound_files(source)
        if len(paths) > MAX_SOUNDS:
            raise InputError(
                f"{source.name} holds {len(paths):,} sounds; the limit is {MAX_SOUNDS:,}."
            )
        rows, notes = guess_rows(sorted(paths))
        return cls.of(sorted(rows, key=_in_order), [*name_doubts(source), *notes])

    @classmethod
    def of(cls, rows: Sequence[DraftRow], notes: Sequence[str] = ()) -> Self:
        columns = list(dict.fromkeys([*FIXED_COLUMNS, *(name for row in rows for name in row)]))
        return cls(columns, [dict.fromkeys(columns, "") | row for row in rows], list(notes))

    @property
    def testing(self) -> list[DraftRow]:
        return [row for row in self.rows if row["stage"] == TESTING]

    @property
    def methods(self) -> Counter[str]:
        """The number of test sounds of each."""
        return Counter(row["method"] for row in self.testing)

    @property
    def offered_names(self) -> dict[str, str]:
        """For each method, the name to suggest: RAW for the unprocessed one, if none has it yet."""
        names = {method: method for method in self.methods}
        unprocessed = [method for method in names if fold(method) in UNPROCESSED]
        if unprocessed and fold(_RAW) not in map(fold, names):
            # Beside "unprocessed", a "reference" is more often the clean speech.
            names[min(unprocessed, key=lambda method: fold(method).startswith("ref"))] = _RAW
        return names

    @property
    def azimuths_deg(self) -> list[float]:
        numbers = {parse_number(row["azimuth_deg"]) for row in self.testing}
        return sorted(number for number in numbers if number is not None)

    @property
    def teachers(self) -> list[DraftRow]:
        """If there are no learning sounds, an unprocessed one from each azimuth in front."""
        if any(row["stage"] == LEARNING for row in self.rows):
            return []
        found: dict[float, DraftRow] = {}
        for row in self.testing:
            azimuth_deg = parse_number(row["azimuth_deg"])
            unprocessed = row["method"] == ANCHOR or fold(row["method"]) in UNPROCESSED
            if unprocessed and azimuth_deg is not None and not 90 < azimuth_deg % 360 < 270:
                found.setdefault(azimuth_deg, row)
        return list(found.values()) if len(found) > 1 else []

    def doubts(self) -> Iterator[str]:
        """What to look at before confirming."""
        if unplaced := sum(not row["azimuth_deg"] for row in self.testing):
            yield (
                f"No azimuth was found for {unplaced} of the {len(self.testing)} test sounds. "
                "Without one, the report cannot give a sound's error."
            )
        elif len(self.azimuths_deg) > 1 and all(deg % 360 <= 180 for deg in self.azimuths_deg):
            yield "No azimuth is on the left. Those on the left must be negative."
        if len(self.methods) == 1:
            yield "Only one method was found, so there is nothing to compare."
        elif len(self.methods) == len(self.testing) > 2:
            yield "Every test sound has a method of its own. Give those of one method one name."
        elif len({n for method, n in self.methods.items() if method != ANCHOR}) > 1:
            yield "The methods have different numbers of sounds."
        for method, name in self.offered_names.items():
            if name != method:
                yield (
                    f"The method “{method}” seems to be the unprocessed sound. If so, name it "
                    f"{name}, since a volunteer's consistency is checked on the answers to {name}."
                )
        yield from self.notes

    def renamed(self, methods: Mapping[str, str], columns: Mapping[str, str]) -> Self:
        """With other names for the methods as guessed, and then for any column but the file.

        A name that a manifest understands gives the column that role. An empty one drops it.
        """
        names = self._new_names(columns)
        rows = []
        for row in self.rows:
            cells = row | {"method": methods.get(row["method"]) or row["method"]}
            new = {"file": row["file"], "stage": TESTING}
            new |= {name: cells[old] for old, name in names.items()}
            rows.append(new | {"stage": LEFT_OUT} if row["stage"] == LEFT_OUT else new)
        return self.of(rows)

    def _new_names(self, typed: Mapping[str, str]) -> dict[str, str]:
        """Of the columns that are kept. One whose name is given to another steps aside."""
        names = {old: _understood(typed.get(old, old)) for old in self.columns[1:]}
        given = Counter(new for old, new in names.items() if new and new != old)
        if twice := [name for name, times in given.items() if times > 1 or name == "file"]:
            raise InputError(f"Two columns are named {twice[0]}. Rename one, or empty its name.")
        for old in [old for old in given if names.get(old) == old]:
            is_filled = any(row[old] for row in self.rows)
            names[old] = free_column(f"former_{old}", {*names.values()}) if is_filled else ""
        return {old: new for old, new in names.items() if new}

    def extended(self, *, repeats: int, teachers: bool) -> Self:
        """With each test sound played `repeats` times, and the `teachers` as learning sounds."""
        often = {"repeats": str(repeats)} if repeats > 1 else {}
        return self.of(
            [
                *(row | often if row["stage"] == TESTING else row for row in self.rows),
                *(row | {"stage": LEARNING} for row in self.teachers if teachers),
            ]
        )

    def manifest(self) -> Manifest:
        """Checked as any manifest is. A message counts rows as a spreadsheet does, from 2."""
        blank = dict.fromkeys(self.columns, "")
        rows = [blank if row["stage"] == LEFT_OUT else row for row in self.rows]
        return load_manifest(self._csv(rows), source="The table")

    def csv(self) -> bytes:
        """A manifest.csv, in which no cell would run as a formula."""
        return self._csv(
            [
                {name: _inert(name, cell) for name, cell in row.items()}
                for row in self.rows
                if row["stage"] != LEFT_OUT
            ]
        )

    def _csv(self, rows: Sequence[DraftRow]) -> bytes:
        text = io.StringIO()
        writer = csv.DictWriter(text, self.columns)
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue().encode("utf-8-sig")


def _understood(heading: str) -> str:
    role = _role_of(heading)
    return role if role in ROLES else column_name(heading)


def _in_order(row: DraftRow) -> tuple[object, ...]:
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(9), row["file"])
    azimuth_deg = parse_number(row.get("azimuth_deg", "")) or 0
    return STAGES.index(row["stage"]), fold(row.get("method", "")), azimuth_deg, padded


def _inert(column: str, cell: str) -> str:
    if guard(cell) == cell or parse_number(cell) is not None:
        return cell
    return f"./{cell}" if column == "file" else guard(cell)

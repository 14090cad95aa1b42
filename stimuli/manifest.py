"""`manifest.csv`: the list of a stimulus set's sounds, and all that the server knows of them.

A lab's own manifest needs only `file` and `method`, and `azimuth_deg` on the rows whose direction
is shown or scored: learning, training and anchors. Without `stage`, all sounds are test sounds.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath
from string import hexdigits

from stimuli._labels import Labels, alike, fold, tidy
from stimuli.errors import InputError
from stimuli.folders import _write_csv
from stimuli.tables import Names, Row, Table, column_name, parse_number, read_table

MANIFEST = "manifest.csv"
PROVENANCE = "provenance.json"
STAGES = ("learning", "training", "testing")
ANCHOR = "ANCHOR"
"""The method of unprocessed sounds at known azimuths."""
PAPER_METHODS = ("RAW", "MWF", "MWF-ITF", "MWF-ITF-R")
MANIFEST_LIMIT_MB = 5
METHOD_LIMIT_CHARACTERS = 64
METHOD_LIMIT = 100
"""The most methods in a study: as many as the analysis takes."""
REPEATS_LIMIT = 100
MEASUREMENTS = ("itd_ms", "ild_db", "coherence", "speech_azimuth_deg", "level_dbfs")
"""With those that start with `predicted_`, the columns that the generator measures."""

_COLUMNS = ("file", "stage", "method", "level_db", "run", "azimuth_deg", "sha256")
_NEAR_NAMES = {
    "file": ("filename", "file_name", "path", "wav", "sound", "stimulus"),
    "stage": ("phase",),
    "method": ("algorithm", "algo", "processing", "condition"),
    "level_db": ("level",),
    "run": ("rep", "repetition", "take"),
    "azimuth_deg": ("azimuth", "azimuth_degrees", "az", "az_deg", "azi", "angle", "angle_deg"),
    "repeats": ("repetitions", "presentations"),
}
_STAGE_WORDS = {"learn": "learning", "train": "training", "test": "testing"}


@dataclass(frozen=True)
class Stimulus:
    """One sound. `file` is relative to the manifest, with `/` between folders.

    `measured` has the numbers in the further columns. `extra` has the text of those that describe
    the design, which is all but the generator's measurements. A test sound is played `repeats`
    times.
    """

    file: str
    stage: str
    method: str
    level_db: float | None = None
    run: int | None = None
    azimuth_deg: float | None = None
    sha256: str | None = None
    measured: dict[str, float] = field(default_factory=dict, hash=False)
    extra: dict[str, str] = field(default_factory=dict, compare=False)
    repeats: int = 1


@dataclass(frozen=True)
class Manifest:
    """`notes` say how the table was understood, wherever it might have been meant otherwise."""

    stimuli: list[Stimulus]
    notes: list[str]


class MethodNames:
    """Reads a table's method column, so that `mwf` and `MWF` are one method.

    The paper's names and `ANCHOR` come out in capitals; any other as it was first spelt.
    """

    def __init__(self, limit_characters: int = METHOD_LIMIT_CHARACTERS) -> None:
        self._labels = Labels((*PAPER_METHODS, ANCHOR))
        self._limit_characters = limit_characters

    def read(self, row: Row) -> str:
        text = row.required_text("method")
        name = self._labels.spell(text)
        if not 0 < len(name) <= self._limit_characters or not name.isprintable() or "\n" in text:
            raise row.error(
                "method", f"must be one line of at most {self._limit_characters} characters"
            )
        return name

    def _notes(self) -> list[str]:
        return self._labels.notes("methods")


def lookalikes(methods: Iterable[str], kind: str = "methods") -> list[str]:
    """Warnings of labels that may be meant as one, as `RAW.` and `RAW`, or `S01` and `S1`."""
    return [
        f"The {kind} {' and '.join(f'“{name}”' for name in names)} differ only in spaces, "
        f"punctuation or zeros, but count as different {kind}. If they are one, spell them alike."
        for names in alike(methods)
    ]


def read_manifest(path: Path, encoding: str | None = None) -> list[Stimulus]:
    """Read and check a manifest's table. The sounds themselves are not opened."""
    return load_manifest(path, encoding).stimuli


def load_manifest(
    file: Path | bytes, encoding: str | None = None, source: str | None = None
) -> Manifest:
    """As `read_manifest`, with the notes. `source` is the file's name in messages."""
    table, rows = _table(file, encoding, source, _NEAR_NAMES)
    if misfits := {ours for ours in table.renamed if not _fits(ours, rows)}:
        near = {ours: names for ours, names in _NEAR_NAMES.items() if ours not in misfits}
        table, rows = _table(file, encoding, source, near)
    if not rows:
        raise InputError(f"{table.source} lists no sounds.")
    methods = MethodNames()
    stimuli = [_stimulus(row, methods) for row in rows]
    _require_consistent(rows, stimuli)
    for ours, theirs in table.renamed.items():
        for stimulus, row in zip(stimuli, rows, strict=True):
            if (number := parse_number(row.text(ours))) is not None:
                stimulus.measured[column_name(theirs)] = number
    return Manifest(
        stimuli, [*table.notes, *_notes(table, rows), *methods._notes(), *_merged_values(stimuli)]
    )


def write_manifest(path: Path, stimuli: Iterable[Stimulus]) -> None:
    """Write a manifest, in the same bytes on every platform. Numbers are not rounded."""
    rows = list(map(_cells, stimuli))
    columns = list(dict.fromkeys([*_COLUMNS, *(name for row in rows for name in row)]))
    _write_csv(path, columns, ([_whole(row.get(name)) for name in columns] for row in rows))


def is_measurement(column: str) -> bool:
    return column in MEASUREMENTS or column.startswith("predicted_")


def _role_of(heading: str) -> str | None:
    """The column of ours that a heading is understood as."""
    name = column_name(heading)
    return next((ours for ours, near in _NEAR_NAMES.items() if name in (ours, *near)), None)


def _cells(stimulus: Stimulus) -> dict[str, object]:
    cells = {column: getattr(stimulus, column) for column in _COLUMNS}
    if stimulus.repeats != 1:
        cells["repeats"] = stimulus.repeats
    # A column that is both keeps its spelling, as in 007, unless its number has been changed.
    numbers = {
        name: number
        for name, number in stimulus.measured.items()
        if parse_number(stimulus.extra.get(name, "")) != number
    }
    return cells | stimulus.extra | numbers


def _whole(cell: object) -> object:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def _table(
    file: Path | bytes, encoding: str | None, source: str | None, near_names: Names
) -> tuple[Table, list[Row]]:
    table = read_table(
        file,
        ("file", "method"),
        limit_mb=MANIFEST_LIMIT_MB,
        encoding=encoding,
        names={ours: (ours, *near) for ours, near in near_names.items()},
        source=source,
        may_be_empty=True,
    )
    return table, list(table)


def _fits(column: str, rows: list[Row]) -> bool:
    """Whether a column of a near name holds what ours does: a `level` of "loud" is another."""
    try:
        for row in rows:
            match column:
                case "stage":
                    _stage(row)
                case "run" | "repeats":
                    row.whole_number(column)
                case "level_db" | "azimuth_deg":
                    row.number(column)
    except InputError:
        return False
    return True


def _notes(table: Table, rows: list[Row]) -> Iterator[str]:
    for ours, theirs in table.renamed.items():
        yield f"The column “{theirs}” was read as {ours}."
    if "stage" not in table.columns:
        yield "There is no column stage, so all sounds are test sounds."
    if "azimuth_deg" not in table.columns:
        like = [name for name in table.columns if re.search("azim|angle|direction", name)]
        if like := [name for name in like if not is_measurement(name)]:
            yield (
                f"The column “{like[0]}” is kept, but not as the source's direction. If it is "
                "that, name it azimuth_deg, and give it in degrees."
            )
    elif any((row.number("azimuth_deg") or 0) > 180 for row in rows):
        yield "Azimuths above 180° were read as negative: 270° is −90°, on the left."


def _merged_values(stimuli: list[Stimulus]) -> Iterator[str]:
    """Further columns keep their spellings, but the analysis does not tell all of them apart."""
    columns: dict[str, Labels] = defaultdict(Labels)
    for stimulus in stimuli:
        for name, text in stimulus.extra.items():
            columns[name].spell(text)
    for name, labels in columns.items():
        yield from labels.notes(f"values of {name}")


def _stimulus(row: Row, methods: MethodNames) -> Stimulus:
    stage = _stage(row)
    # Learning and training sounds are unprocessed, so their method may go without saying.
    method = methods.read(row) if stage == "testing" or row.text("method") else ANCHOR
    sha256 = row.text("sha256").lower()
    if sha256 and (len(sha256) != 64 or sha256.strip(hexdigits)):
        raise row.error("sha256", "is not 64 hexadecimal digits")
    further = {
        name: text
        for name in row.columns
        if name not in _COLUMNS and name != "repeats" and (text := row.text(name))
    }
    numbers = {name: parse_number(text) for name, text in further.items()}
    # Only in a generated set are these measurements: a lab's own itd_ms is part of its design.
    generated = "predicted_azimuth_deg" in row.columns
    return Stimulus(
        file=_relative_file(row),
        stage=stage,
        method=method,
        level_db=row.number("level_db", -1000, 1000),
        run=row.whole_number("run"),
        azimuth_deg=_azimuth_deg(row, needed=stage != "testing" or method == ANCHOR),
        sha256=sha256 or None,
        measured={name: value for name, value in numbers.items() if value is not None},
        extra={
            name: "\n".join(map(tidy, text.splitlines()))
            for name, text in further.items()
            if not (generated and is_measurement(name))
        },
        repeats=_repeats(row, stage),
    )


def _stage(row: Row) -> str:
    word = fold(row.required_text("stage")) if "stage" in row.columns else "testing"
    stage = _STAGE_WORDS.get(word, word)
    if stage not in STAGES:
        raise row.error("stage", "is not learning, training or testing")
    return stage


def _azimuth_deg(row: Row, needed: bool) -> float | None:
    azimuth_deg = row.number("azimuth_deg", -180, 360)
    if azimuth_deg is None:
        if needed:
            raise row.error(
                "azimuth_deg", "must give the direction of a learning, training or anchor sound"
            )
        return None
    if azimuth_deg > 180:
        azimuth_deg = round(azimuth_deg - 360, 9)
    if needed and abs(azimuth_deg) > 90:
        raise row.error(
            "azimuth_deg", "is behind the head: learning, training and anchors lie within ±90°"
        )
    return azimuth_deg


def _repeats(row: Row, stage: str) -> int:
    repeats = row.whole_number("repeats")
    if repeats is None:
        return 1
    if not 1 <= repeats <= REPEATS_LIMIT:
        raise row.error("repeats", f"is not between 1 and {REPEATS_LIMIT}")
    return repeats if stage == "testing" else 1


def _require_consistent(rows: list[Row], stimuli: list[Stimulus]) -> None:
    """A test sound may be listed again, but not as another condition: that is a slip."""
    firsts: dict[tuple[str, str], tuple[Row, Stimulus]] = {}
    for row, stimulus in zip(rows, stimuli, strict=True):
        first_row, first = firsts.setdefault((stimulus.stage, stimulus.file), (row, stimulus))
        if first_row is row:
            continue
        listed = f"is already listed for {stimulus.stage} in row {first_row.position}"
        if stimulus.stage != "testing":
            raise row.error("file", listed)
        for column in ("method", "level_db", "azimuth_deg"):
            if getattr(first, column) != getattr(stimulus, column):
                raise row.error("file", f"{listed}, with another {column}")


def _relative_file(row: Row) -> str:
    """The file as a path that stays inside the set's folder, on Windows too."""
    file = PureWindowsPath(row.required_text("file"))
    if file.anchor or not file.parts or ".." in file.parts or ":" in str(file):
        raise row.error("file", "must be a path inside the set's folder")
    return str(PurePosixPath(*file.parts))

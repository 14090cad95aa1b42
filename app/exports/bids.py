"""A BIDS data set of behavioural data.

The table `volunteers` becomes `participants.tsv`. Every other table becomes a task, with a file
`sub-X/beh/sub-X_task-Y_beh.tsv` and its sidecar for each volunteer who has rows in it.
"""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from operator import itemgetter
from pathlib import Path

from app.exports.cells import cell_text
from app.exports.table import Column, Table
from stimuli.errors import InputError
from stimuli.version import __version__

BIDS_VERSION = "1.10.0"

_TASKS = {
    "responses": (
        "lateralization",
        "Say where a noise is heard over headphones, from -90° (left) to 90° (right).",
    ),
    "training": ("training", "Match unlabelled sounds to their positions."),
    "checks": ("checks", "Listening checks of the headphones and of their sides."),
}
_BIDS_NAMES = {"response_time_s": "response_time"}
_BIDS_UNITS = {"age": "year", "response_time": "s"}
_OLDEST_AGE = 89
_LINE_BREAKS_AND_TABS = re.compile(r"\r\n|[\t\r\n]")
_README = """\
{name}

A headphone experiment on where a noise is heard after binaural noise reduction, exported by
Lateralize {version}. Azimuths are in degrees: negative is left, 0 is ahead, positive is right.

participants.tsv lists the volunteers; ages above {oldest} are given as {oldest}. Each
sub-*/beh/ folder holds one volunteer's tasks, and the JSON file beside a table explains it.
"""


def write_bids(tables: Sequence[Table], folder: Path, study_name: str) -> None:
    """Write the data set into `folder`, which must be new or empty.

    Files left from an earlier export could belong to a volunteer who has since withdrawn.
    """
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} already exists. Choose a new or empty folder for BIDS.")
    folder.mkdir(parents=True, exist_ok=True)
    description = {
        "Name": study_name,
        "BIDSVersion": BIDS_VERSION,
        "DatasetType": "raw",
        "GeneratedBy": [{"Name": "Lateralize", "Version": __version__}],
    }
    _write_json(folder / "dataset_description.json", description)
    readme = _README.format(name=study_name, version=__version__, oldest=_OLDEST_AGE)
    (folder / "README").write_bytes(readme.encode())
    tasks = {table.name: table for table in tables}
    subjects = _write_participants(tasks.pop("volunteers"), folder)
    for table in tasks.values():
        _write_task(table, folder, subjects)


def _write_participants(table: Table, folder: Path) -> dict[object, str]:
    """Write `participants.tsv`, and return each volunteer's `sub-` label."""
    subjects: dict[object, str] = {}
    taken: set[str] = set()
    header = table.header

    def rows() -> Iterator[list[object]]:
        for row in table.rows():
            cells = dict(zip(header, row, strict=True))
            if isinstance(age := cells.get("age"), int):
                cells["age"] = min(age, _OLDEST_AGE)
            subject = subjects[cells["volunteer"]] = _new_subject(str(cells["volunteer"]), taken)
            yield [subject, *cells.values()]

    _write_tsv(folder / "participants.tsv", ["participant_id", *header], rows())
    if subjects:
        _write_json(folder / "participants.json", _describe(table.columns))
    else:  # The validator refuses a list of nobody.
        (folder / "participants.tsv").unlink()
    return subjects


def _new_subject(volunteer: str, taken: set[str]) -> str:
    """A label of letters and digits that differs from those `taken` by more than letter case."""
    stem = re.sub("[^A-Za-z0-9]", "", volunteer) or "x"
    candidates = (f"{stem}x{number}" if number > 1 else stem for number in count(1))
    label = next(label for label in candidates if label.lower() not in taken)
    taken.add(label.lower())
    return f"sub-{label}"


def _write_task(table: Table, folder: Path, subjects: dict[object, str]) -> None:
    task, description = _TASKS[table.name]
    sidecar = {"TaskName": task, "TaskDescription": description, **_describe(table.columns)}
    header = [_BIDS_NAMES.get(name, name) for name in table.header]
    for volunteer, rows in groupby(table.rows(), itemgetter(header.index("volunteer"))):
        if subject := subjects.get(volunteer):  # Else they started while this was being written.
            path = folder / subject / "beh" / f"{subject}_task-{task}_beh.tsv"
            path.parent.mkdir(parents=True, exist_ok=True)
            _write_tsv(path, header, rows)
            _write_json(path.with_suffix(".json"), sidecar)


def _describe(columns: Iterable[Column]) -> dict[str, object]:
    described: dict[str, object] = {}
    for column in columns:
        name = _BIDS_NAMES.get(column.name, column.name)
        entry = described[name] = {"Description": column.description}
        if column.units == "UTC":  # To BIDS, a column with units holds numbers.
            entry["Format"] = "datetime"
        elif units := _BIDS_UNITS.get(name, column.units):
            entry["Units"] = units
    return described


def _write_tsv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """BIDS tools split at every tab and line break, quoted or not, so those become spaces."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, delimiter="\t", lineterminator="\n")
        writer.writerow(header)
        for row in rows:
            writer.writerow(
                _LINE_BREAKS_AND_TABS.sub(" ", cell_text(cell)) or "n/a" for cell in row
            )


def _write_json(path: Path, content: object) -> None:
    path.write_bytes((json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode())

"""A BIDS data set of behavioural data.

The table `volunteers` becomes `participants.tsv`. Every other table holds tasks, with a file
`sub-X/beh/sub-X_task-Y_beh.tsv` and its sidecar for each volunteer who has rows in it. In a study
of several visits each is a session, `sub-X/ses-N/beh/`, listed in `sub-X/sub-X_sessions.tsv`.
"""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, groupby
from pathlib import Path

from app.exports.cells import cell_text
from app.exports.table import ExportTable
from app.protocol.columns import Cells, Column
from stimuli.version import __version__

BIDS_VERSION = "1.10.0"

_BIDS_NAMES = {"response_time_s": "response_time"}
_BIDS_UNITS = {"age": "year", "response_time": "s"}
_OLDEST_AGE = 89
_LINE_BREAKS_AND_TABS = re.compile(r"\r\n|[\t\r\n]")
_README = """\
{name}

A headphone experiment on {subject}, exported by Lateralize {version}.
{notes}

participants.tsv lists the volunteers; ages above {oldest} are given as {oldest}. Each
beh/ folder holds the tasks of one volunteer's visit, and the JSON file beside a table explains it.
"""


def write_bids(tables: Sequence[ExportTable], folder: Path, study_name: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    description = {
        "Name": study_name,
        "BIDSVersion": BIDS_VERSION,
        "DatasetType": "raw",
        "GeneratedBy": [{"Name": "Lateralize", "Version": __version__}],
    }
    _write_json(folder / "dataset_description.json", description)
    described = [task for table in tables for task in table.tasks.values()]
    readme = _README.format(
        name=study_name,
        subject=" and ".join(task.subject for task in described if task.subject) or "hearing",
        version=__version__,
        notes="\n".join(task.note for task in described if task.note),
        oldest=_OLDEST_AGE,
    )
    (folder / "README").write_bytes(readme.encode())
    tasks = {table.name: table for table in tables}
    subjects = _write_participants(tasks.pop("volunteers"), folder)
    for table in tasks.values():
        _write_task(table, folder, subjects)


def _write_participants(table: ExportTable, folder: Path) -> dict[object, str]:
    """Write `participants.tsv` and any lists of sessions; return each volunteer's `sub-` label."""
    header = table.header
    visits: dict[object, list[Cells]] = defaultdict(list)
    for row in table.rows():
        cells = dict(zip(header, row, strict=True))
        if isinstance(age := cells.get("age"), int):
            cells["age"] = min(age, _OLDEST_AGE)
        visits[cells["volunteer"]].append(cells)
    if not visits:  # The validator refuses a list of nobody.
        return {}
    taken: set[str] = set()
    subjects = {volunteer: _new_subject(str(volunteer), taken) for volunteer in visits}
    of_person = [column for column in table.columns if column.of_person or not table.by_visit]
    people = {subjects[volunteer]: rows[0] for volunteer, rows in visits.items()}
    _write_list(folder / "participants.tsv", "participant_id", of_person, people)
    if table.by_visit:
        of_visit = [column for column in table.columns if not column.of_person]
        for volunteer, subject in subjects.items():
            sessions = {f"ses-{cells['visit']}": cells for cells in visits[volunteer]}
            path = folder / subject / f"{subject}_sessions.tsv"
            _write_list(path, "session_id", of_visit, sessions)
    return subjects


def _write_list(path: Path, key: str, columns: Sequence[Column], rows: dict[str, Cells]) -> None:
    names = [column.name for column in columns]
    _write_tsv(path, [key, *names], ([label, *map(row.get, names)] for label, row in rows.items()))
    _write_json(path.with_suffix(".json"), _describe(columns))


def _new_subject(volunteer: str, taken: set[str]) -> str:
    """A label of letters and digits that differs from those `taken` by more than letter case."""
    stem = re.sub("[^A-Za-z0-9]", "", volunteer) or "x"
    candidates = (f"{stem}x{number}" if number > 1 else stem for number in count(1))
    label = next(label for label in candidates if label.lower() not in taken)
    taken.add(label.lower())
    return f"sub-{label}"


def _write_task(table: ExportTable, folder: Path, subjects: dict[object, str]) -> None:
    header = [_BIDS_NAMES.get(name, name) for name in table.header]
    keys = ["volunteer", *["visit"] * table.by_visit, *["task"] * (len(table.tasks) > 1)]
    places = {key: header.index(key) for key in keys}
    for cells, rows in groupby(table.rows(), lambda row: {k: row[at] for k, at in places.items()}):
        task = table.tasks[str(cells.get("task") or next(iter(table.tasks)))]
        if subject := subjects.get(cells["volunteer"]):  # Else they started during this export.
            labels = [subject, *([f"ses-{cells['visit']}"] if table.by_visit else [])]
            path = folder.joinpath(*labels, "beh", f"{'_'.join(labels)}_task-{task.label}_beh.tsv")
            sidecar = {"TaskName": task.label, "TaskDescription": task.description}
            _write_tsv(path, header, rows)
            _write_json(path.with_suffix(".json"), sidecar | _describe(table.columns))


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
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, delimiter="\t", lineterminator="\n")
        writer.writerow(header)
        for row in rows:
            writer.writerow(map(_field, row))


def _field(cell: object) -> str:
    """BIDS keeps `n/a` for an empty cell, so a label that reads so is written in capitals."""
    text = _LINE_BREAKS_AND_TABS.sub(" ", cell_text(cell))
    return "N/A" if text == "n/a" else text or "n/a"


def _write_json(path: Path, content: object) -> None:
    path.write_bytes((json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode())

import csv
import io
import json
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest

from app.lab import exporting
from app.store.models import Answer, StoredSound, Study
from tests.support.snapshot import stored
from tests.support.volunteer import ABOUT

NOTE = '=HYPERLINK("x") R&B, 007; Müller'
FIXED_COLUMNS = (
    "study volunteer trial method level_db run azimuth_deg response_deg plays response_time_s "
    "answered_at"
)


def rows_of(contents):
    return list(csv.DictReader(io.StringIO(contents.decode("utf-8-sig"))))


@pytest.fixture
def export(lab, volunteer, lateralize, tmp_path, monkeypatch):
    """Two volunteers, one of them unfinished; a simulated listener; and a preview."""
    monkeypatch.setattr(exporting, "_VOLUNTEERS_AT_A_TIME", 1)
    first = volunteer().reach("about", link={"PROLIFIC_PID": "secret007"})
    first.send("PUT", "session/about", ABOUT | {"hearing_note": NOTE})
    first.reach("done")
    volunteer().reach("testing").answer(1, -33, plays=2, response_time_s=5.5)
    volunteer().reach("done", simulated=True)
    volunteer().reach("done", link={"preview": stored(lab, Study)[0].preview_key})

    def run(name, *options):
        out = tmp_path / "out" / name
        ran = lateralize(
            "export", "--study", "small", "--out", out, *options, settings=lab.settings
        )
        assert ran.status == 0, ran.err
        return out

    return run


def test_the_csv_has_each_real_answer_beside_its_condition(export, lab, experimenter):
    file = export("r.csv", "--format", "csv")
    rows = rows_of(file.read_bytes())
    assert list(rows[0])[:11] == FIXED_COLUMNS.split()
    sounds = {sound.id: sound for sound in stored(lab, StoredSound)}
    for row, answer in zip(rows, stored(lab, Answer)[:15], strict=True):
        sound = sounds[answer.stimulus_id]
        assert (row["method"], row["file"]) == (sound.method, sound.file)
        assert float(row["azimuth_deg"]) == sound.azimuth_deg
        assert (int(row["trial"]), int(row["response_deg"])) == (
            answer.trial,
            answer.response["response_deg"],
        )
    last = [rows[-1][key] for key in ("volunteer", "plays", "response_time_s", "finished")]
    assert last == ["v002", "2", "5.5", "false"]
    described = [row["column"] for row in rows_of(file.with_name("r-codebook.csv").read_bytes())]
    assert described == list(rows[0])
    assert experimenter.get("/studies/small/export/responses.csv").content == file.read_bytes()


def test_simulated_listeners_and_ids_come_only_when_asked_for(export):
    plain = export("v.csv", "--table", "volunteers").read_bytes()
    assert [row["volunteer"] for row in rows_of(plain)] == ["v001", "v002"]
    assert rows_of(plain)[0]["hearing_note"] == f"'{NOTE}"
    assert b"secret007" not in plain
    full = export("v.csv", "--table", "volunteers", "--include-simulated", "--include-ids")
    assert [(row["kind"], row["recruit_id"]) for row in rows_of(full.read_bytes())] == [
        ("real", "secret007"),
        ("real", ""),
        ("simulated", ""),
    ]


def test_the_workbook_has_every_table_and_no_formula(export):
    workbook = openpyxl.load_workbook(export("all.xlsx", "--format", "xlsx"))
    sizes = {name: workbook[name].max_row - 1 for name in workbook.sheetnames if name != "codebook"}
    assert sizes == {"responses": 15, "volunteers": 2, "training": 2 * 7, "checks": 2 * (6 + 6)}
    [note] = [cell for row in workbook["volunteers"] for cell in row if cell.value == NOTE]
    assert note.data_type == "s"


@pytest.mark.slow
def test_the_bids_download_passes_the_official_validator(export, experimenter, tmp_path):
    with ZipFile(io.BytesIO(experimenter.get("/studies/small/export/bids").content)) as archive:
        archive.extractall(tmp_path)
    validator = Path(sys.executable).with_name("bids-validator-deno")
    for folder in (tmp_path / "small-bids", export("bids", "--format", "bids")):
        assert len(list(folder.glob("sub-*/beh/*_beh.tsv"))) == 2 * 3
        ran = subprocess.run([validator, folder, "--json"], capture_output=True, check=False)
        issues = json.loads(ran.stdout)["issues"]["issues"]
        assert [issue for issue in issues if issue["severity"] == "error"] == []


@pytest.mark.slow
def test_analyze_reads_the_export(export, lateralize, tmp_path):
    ran = lateralize("analyze", export("r.csv", "--include-simulated"), "--out", tmp_path / "a")
    assert ran.status == 0
    assert json.loads((tmp_path / "a/statistics.json").read_text("utf-8"))["answers"] == 15

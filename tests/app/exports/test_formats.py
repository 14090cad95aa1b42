import csv
import io
import json
import shutil
import subprocess
import sys
import sysconfig
from datetime import UTC, datetime, timedelta, timezone
from itertools import count

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.exports import xlsx
from app.exports.bids import write_bids
from app.exports.cells import guard, unguard
from app.exports.delimited import stream_csv
from app.exports.files import write_export
from app.exports.formats import ExportFormat
from app.exports.table import ExportTable, codebook
from app.exports.xlsx import write_xlsx
from app.lab.exporting import study_tables
from app.protocol.columns import BidsTask, Column
from app.tasks.localisation.columns import BIDS
from stimuli.errors import InputError
from tests.support.needs import unavailable
from tests.support.volunteer import ABOUT, ScriptedVolunteer

TYPED = ["007", "R&B", "Jürgen hört", 'a "b", c', "two\nlines\tapart", "<r>&</r>", "http://x.test"]
FORMULAS = ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "\t=1"]
NOON = datetime(2026, 5, 1, 14, 0, 0, 250_000, timezone(timedelta(hours=2)))


def table(name, header, rows):
    columns = [Column(column, f"The {column}.") for column in header.split()]
    task = BIDS if name == "responses" else BidsTask(name, f"The {name}.")
    return ExportTable(name, columns, lambda: rows, tasks={"only": task})


def read_csv(source):
    text = b"".join(stream_csv(source)).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.fixture
def tables():
    notes = TYPED + FORMULAS
    labels = ["V-1", "V1", "v1", *(f"W{index:02}" for index in range(len(notes) - 3))]
    volunteers = [(label, 95, None, note) for label, note in zip(labels, notes, strict=True)]
    answers = [(label, -60, -2.5, 1.25, True, NOON) for label in labels[:3] for _ in range(2)]
    return [
        table(
            "responses", "volunteer response_deg level_db response_time_s ok answered_at", answers
        ),
        table("volunteers", "volunteer age sex note", volunteers),
        table("training", "volunteer attempt", [("V1", 1)]),
        table("checks", "volunteer passed", [("V1", False)]),
    ]


def test_csv_keeps_numbers_and_gives_times_in_utc(tables):
    assert read_csv(tables[0])[1] == [
        "V-1",
        "-60",
        "-2.5",
        "1.25",
        "true",
        "2026-05-01T12:00:00.250Z",
    ]


def test_csv_keeps_text_and_disarms_formulas(tables):
    notes = [row[3] for row in read_csv(tables[1])[1:]]
    assert notes == TYPED + [f"'{formula}" for formula in FORMULAS]


@given(st.text("'=-@ \ta", max_size=4))
def test_the_guard_can_be_undone(text):
    assert not guard(text).strip().startswith(("=", "-", "@"))
    assert unguard(guard(text)) == text


def test_csv_starts_with_a_mark_and_before_the_rows_end():
    chunks = stream_csv(table("endless", "number", ((number,) for number in count())))
    assert next(chunks) == b"\xef\xbb\xbfnumber\r\n"
    assert next(chunks).startswith(b"0\r\n1\r\n")


def test_the_codebook_explains_every_column(tables):
    rows = read_csv(codebook(tables))
    assert len(rows) == 1 + 6 + 4 + 2 + 2
    assert ["volunteers", "age", "The age.", ""] in rows


def test_xlsx_keeps_every_type(tables, tmp_path):
    write_xlsx(tables, tmp_path / "study.xlsx")
    book = openpyxl.load_workbook(tmp_path / "study.xlsx")
    assert book.sheetnames == ["responses", "volunteers", "training", "checks", "codebook"]
    noon = NOON.astimezone(UTC).replace(tzinfo=None)
    assert list(book["responses"].values)[1] == ("V-1", -60, -2.5, 1.25, True, noon)
    notes = book["volunteers"]["D"][1:]
    assert [cell.value for cell in notes] == TYPED + FORMULAS
    assert {cell.data_type for cell in notes} == {"s"}


def test_xlsx_continues_on_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "ROWS_PER_SHEET", 2)
    write_xlsx([table("responses", "trial", [(1,), (2,), (3,), (4,)])], tmp_path / "long.xlsx")
    book = openpyxl.load_workbook(tmp_path / "long.xlsx")
    assert book.sheetnames == ["responses", "responses 2", "codebook"]
    assert list(book["responses 2"].values) == [("trial",), (3,), (4,)]


def test_bids_gives_each_volunteer_a_folder_of_their_own(tables, tmp_path):
    write_bids(tables, tmp_path, "lombard")
    participants = (tmp_path / "participants.tsv").read_text("utf-8").splitlines()
    assert participants[:4] == [
        "participant_id\tvolunteer\tage\tsex\tnote",
        "sub-V1\tV-1\t89\tn/a\t007",
        "sub-V1x2\tV1\t89\tn/a\tR&B",
        "sub-v1x3\tv1\t89\tn/a\tJürgen hört",
    ]
    answers = tmp_path / "sub-V1x2/beh/sub-V1x2_task-lateralization_beh.tsv"
    with answers.open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    assert [(row["volunteer"], row["response_time"]) for row in rows] == [("V1", "1.25")] * 2
    assert json.loads(answers.with_suffix(".json").read_bytes())["response_time"]["Units"] == "s"


@pytest.fixture
def stored_tables(client, lab):
    """One volunteer who finished, one with awkward text who did not, and one who only consented."""
    ScriptedVolunteer(client, lab).reach("done")
    about = ABOUT | {"age": 95, "sex": None, "hearing_note": " ".join(FORMULAS + TYPED)}
    ScriptedVolunteer(client, lab).reach("about").send(
        "PUT", "session/about", about
    ).raise_for_status()
    ScriptedVolunteer(client, lab).reach("about")
    return list(study_tables(lab, "small", include_ids=True).values())


def validated_subjects(tables, folder):
    validator = shutil.which("bids-validator-deno", path=sysconfig.get_path("scripts"))
    if not validator:
        unavailable("bids-validator-deno is not installed")
    write_bids(tables, folder, "small")
    run = subprocess.run([validator, "--json", folder], capture_output=True, timeout=120)
    report = json.loads(run.stdout)
    assert [issue for issue in report["issues"]["issues"] if issue["severity"] == "error"] == []
    return report["summary"]["subjects"]


@pytest.mark.slow
def test_a_stored_study_passes_the_official_bids_validator(stored_tables, tmp_path):
    assert validated_subjects(stored_tables, tmp_path / "bids") == ["v001"]


@pytest.mark.slow
def test_so_does_a_study_without_volunteers(tmp_path):
    assert validated_subjects([table("volunteers", "volunteer", [])], tmp_path) == []


def test_bids_will_not_mix_with_an_earlier_export(tables, tmp_path):
    write_bids(tables, tmp_path, "lombard")
    with pytest.raises(InputError, match="new or empty folder"):
        write_export({each.name: each for each in tables}, "lombard", ExportFormat.BIDS, tmp_path)


FULL_DISK = """
import gc, resource, sys
from pathlib import Path
from app.exports.files import write_export
from app.exports.formats import ExportFormat
from app.exports.table import ExportTable
from app.protocol.columns import Column

rows = [(number,) for number in range(500)]
tables = {"responses": ExportTable("responses", [Column("trial", "")], lambda: rows)}
for limit in range(100, 30_000, 1_500):
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))
    try:
        write_export(tables, "small", ExportFormat.XLSX, Path(sys.argv[1]))
    except OSError as error:
        print(Path(error.filename).name, len(list(Path(sys.argv[1]).parent.iterdir())))
    gc.collect()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot limit a file's size")
def test_a_disk_that_fills_at_any_point_is_one_error_and_leaves_nothing(tmp_path):
    command = [sys.executable, "-B", "-c", FULL_DISK, tmp_path / "a.xlsx"]
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stderr, set(ran.stdout.splitlines())) == (0, "", {"a.xlsx 0"})

"""Exports of a study with its own columns, questions, groups and visits."""

import io
import json
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from fastapi.testclient import TestClient

from app.exports.cells import typed
from app.exports.columns import extra_names
from app.exports.files import write_export
from app.exports.formats import ExportFormat
from app.factory import create_app
from app.lab.exporting import study_tables
from app.lab.installation import open_lab
from app.settings import Settings
from tests.support.analyses import Analysis
from tests.support.dashboard import Experimenter
from tests.support.labs import configure, open_studies
from tests.support.own_sounds import heard_from, write_sound
from tests.support.protocols import BOXES, QUESTIONS, personal_link
from tests.support.volunteer import ABOUT, ScriptedVolunteer

MANIFEST = """file,method,azimuth_deg,repeats,Talker,SNR,group,stim_file
a.wav,A,-45,2,007,"-7,5",=x,a
b.wav,B,45,,12,5,,b
"""
RELEASED_RESPONSES = (
    "study volunteer trial method level_db run azimuth_deg response_deg plays response_time_s "
    "answered_at kind excluded exclusion_reason finished file duration_s predicted_azimuth_deg"
)
RELEASED_VOLUNTEERS = (
    "study volunteer kind stage trials_answered excluded exclusion_reason flags anchor_error_deg "
    "repeat_spread_deg age sex hearing_loss hearing_note language sample_rate_hz consent_version "
    "consented_at finished_at order_seed recruit_source recruit_id platform_study platform_session"
)


@pytest.fixture(scope="module")
def clinic(tmp_path_factory):
    """P01 has made both visits. P02 has made one, between those, and has begun the second."""
    folder = tmp_path_factory.mktemp("clinic")
    write_sound(folder / "own/a.wav", heard_from(-45, duration_s=0.2))
    write_sound(folder / "own/b.wav", heard_from(45, duration_s=0.25))
    (folder / "own/manifest.csv").write_text(MANIFEST)
    with (
        open_lab(Settings(data=folder / "data", database_url=None), create=True) as lab,
        TestClient(create_app(lab.settings), follow_redirects=False) as client,
    ):
        open_studies(lab, small=folder / "own")
        protocol = {"questions": QUESTIONS, "consent_boxes": BOXES, "ask_image": True}
        visits = {"recruiting": "personal", "visits": 2, "hours_between_visits": 0}
        configure(lab, "small", headphone_check="none", **protocol, **visits)
        links = [personal_link(lab, "P01", "NH"), personal_link(lab, "P02", "HI")]
        for link in links:
            first = ScriptedVolunteer(client, lab).reach("about", link=link, engine="gecko")
            first.send("PUT", "session/about", ABOUT | {"hearing_note": "Dr Secret"})
            first.reply(aid="hearing aid", sleep=7.5)
            first.send("PUT", "session/volume", {"sample_rate_hz": 48_000, "volume_db": -12.5})
            first.reach("questions_after").reply(effort=4, remarks="Ask Secret")
        ScriptedVolunteer(client, lab).reach("done", link=links[0], ticks=["adult", "recontact"])
        ScriptedVolunteer(client, lab).start(link=links[1]).raise_for_status()
        yield lab, client


def records(table):
    return [dict(zip(table.header, row, strict=True)) for row in table.rows()]


def picked(rows, names):
    return [tuple(row[name] for name in names.split()) for row in rows]


def test_responses_gain_the_design_after_the_released_columns(clinic):
    table = study_tables(clinic[0], "small")["responses"]
    further = "visit group image talker snr sound_group sound_stim_file q_aid q_sleep q_effort"
    assert table.header == f"{RELEASED_RESPONSES} {further} volume_db".split()
    rows = records(table)
    assert sorted(picked(rows[:3], "file duration_s talker snr sound_group")) == [
        *[("a.wav", 0.2, "007", -7.5, "=x")] * 2,
        ("b.wav", 0.25, "12", 5, None),
    ]
    assert [row["image"] for row in rows[:3]] == ["spread", "two", "one"]
    assert picked(rows[::3], "volunteer visit group finished q_aid q_sleep q_effort") == [
        ("v001", 1, "NH", True, "hearing aid", 7.5, 4),
        ("v002", 1, "HI", True, "hearing aid", 7.5, 4),
        ("v001", 2, "NH", True, "hearing aid", 0, 1),
    ]


def test_each_visit_is_a_row_of_the_volunteers(clinic):
    table = study_tables(clinic[0], "small", include_ids=True)["volunteers"]
    assert table.header[:24] == RELEASED_VOLUNTEERS.split()
    rows = records(table)
    assert picked(
        rows[::2], "participant_code visit q_remarks consent_adult consent_recontact"
    ) == [
        ("P01", 1, "Ask Secret", True, False),
        ("P01", 2, "No comment.", True, True),
    ]
    assert picked(rows[:1], "engine volume_db") == [("gecko", -12.5)]
    assert "participant_code" not in study_tables(clinic[0], "small")["volunteers"].header


def test_a_viewer_s_downloads_hold_no_ids_or_free_text(clinic):
    lab, client = clinic
    owner = Experimenter(client, lab)
    owner.post("/studies/small/volunteers/v002/exclude", {"reason": "Secret's twin"})

    def everything(person):
        def get(name):
            return person.get(f"/studies/small/export/{name}", ids=1).raise_for_status().content

        parts = [get(f"{name}.csv") for name in ("responses", "volunteers", "training", "checks")]
        for name in ("xlsx", "bids"):
            with ZipFile(io.BytesIO(get(name))) as archive:
                parts += map(archive.read, archive.namelist())
        return b"".join(parts)

    private = (b"Dr Secret", b"Ask Secret", b"s twin", b"P01", b"recruit_id")
    seen = everything(owner)
    assert [text for text in private if text not in seen] == []
    seen = everything(Experimenter(TestClient(client.app, follow_redirects=False), lab, "viewer"))
    assert [text for text in private if text in seen] == []
    assert b"hearing aid" in seen


def test_the_workbook_keeps_codes_as_text_and_numbers_as_numbers(clinic, tmp_path):
    write_export(study_tables(clinic[0], "small"), "small", ExportFormat.XLSX, tmp_path / "a.xlsx")
    header, *rows = openpyxl.load_workbook(tmp_path / "a.xlsx")["responses"].values
    cells = {row[header.index("talker") :][:2] for row in rows}
    assert cells == {("007", -7.5), ("12", 5)}


@pytest.mark.slow
def test_visits_are_bids_sessions_that_pass_the_validator(clinic, tmp_path):
    out = tmp_path / "bids"
    write_export(
        study_tables(clinic[0], "small", include_ids=True), "small", ExportFormat.BIDS, out
    )
    assert sorted(path.relative_to(out).as_posix() for path in out.rglob("*lateral*.tsv")) == [
        f"sub-{who}/ses-{visit}/beh/sub-{who}_ses-{visit}_task-lateralization_beh.tsv"
        for who, visit in (("v001", 1), ("v001", 2), ("v002", 1))
    ]
    people, sessions = (
        [line.split("\t") for line in (out / name).read_text("utf-8").splitlines()]
        for name in ("participants.tsv", "sub-v001/sub-v001_sessions.tsv")
    )
    assert [row[0] for row in people] == ["participant_id", "sub-v001", "sub-v002"]
    assert [row[0] for row in sessions] == ["session_id", "ses-1", "ses-2"]
    assert {"group", "age", "q_aid"} <= set(people[0]) - set(sessions[0])
    assert {"stage", "q_sleep", "consent_adult"} <= set(sessions[0]) - set(people[0])
    validator = Path(sys.executable).with_name("bids-validator-deno")
    ran = subprocess.run([validator, out, "--json"], capture_output=True, check=False)
    report = json.loads(ran.stdout)
    assert [issue for issue in report["issues"]["issues"] if issue["severity"] == "error"] == []
    assert sorted(report["summary"]["sessions"]) == ["1", "2"]


@pytest.mark.parametrize(
    ("format", "name"), [(ExportFormat.XLSX, "a.xlsx"), (ExportFormat.BIDS, "bids")]
)
def test_a_workbook_and_a_bids_folder_are_analysed_as_the_csv_is(clinic, tmp_path, format, name):
    tables = study_tables(clinic[0], "small")
    write_export(tables, "small", ExportFormat.CSV, tmp_path / "a.csv")
    write_export(tables, "small", format, tmp_path / name)
    plain, other = (Analysis(tmp_path / each, between=["group"]) for each in ("a.csv", name))
    assert plain.statistics["answers"] >= 6
    for key in ("volunteers", "answers", "errors", "images", "by_volunteer", "quality", "missing"):
        assert other.statistics[key] == plain.statistics[key], key
    assert "NH" in other.results.design.between["group"].levels
    assert other.results.design.answers.columns["visit"].levels == ("1", "2")


def test_an_export_never_replaces_the_database(clinic, lateralize):
    lab, _ = clinic
    ran = lateralize(
        "export", "--study", "small", "--out", lab.database.file, settings=lab.settings
    )
    assert (ran.status, "own database" in ran.err) == (1, True)
    assert lab.database.file.read_bytes().startswith(b"SQLite")


@pytest.mark.parametrize(
    ("texts", "cells"),
    [
        (["-60", "1,5", "diffuse"], [-60, 1.5, "diffuse"]),
        *((codes, codes) for codes in (["1.1", "1.10"], ["01", "10"], ["12e3"], ["1" * 17])),
    ],
)
def test_a_column_is_numbers_unless_that_loses_something(texts, cells):
    assert list(typed(texts).values()) == cells


def test_a_manifest_s_column_gives_way_to_an_exported_one():
    assert extra_names(["talker", "group", "sound_group", "q_aid"], []) == {
        "talker": "talker",
        "group": "sound_sound_group",
        "sound_group": "sound_group",
        "q_aid": "sound_q_aid",
    }

import json

import pytest

from app.store.models import Study, Visit
from tests.support.snapshot import stored


@pytest.fixture
def study(lateralize, lab):
    return lambda *arguments: lateralize("study", *arguments, settings=lab.settings)


@pytest.mark.slow
def test_a_study_from_draft_to_results(study, volunteer, lab, small_set, tmp_path):
    consent = tmp_path / "consent.txt"
    consent.write_bytes(
        "Grüße aus dem Hörlabor.\r\n\r\nSie können jederzeit aufhören.".encode("cp1252")
    )
    study("create", "ours", "--from", small_set)
    study("edit", "ours", f"consent=@{consent}", "answer-step-deg=15", "recruiting=personal")
    study("state", "ours", "open")
    assert stored(lab, Study)[-1].options.consent.startswith("Grüße aus dem Hörlabor.\n\nSie")

    links = study("links", "ours", "--add", "2", "--qr", tmp_path / "qr.png").out
    assert (tmp_path / "qr.png").read_bytes().startswith(b"\x89PNG")
    for link in (word for word in links.split() if "invite=" in word):
        volunteer("ours").reach("done", link={"invite": link.partition("=")[2]})
    assert "unused" not in study("links", "ours").out
    assert "ours open 0 0 2 0 0" in " ".join(study("list").out.split())
    assert "match their hashes" in study("stimuli", "ours").out
    assert study("volunteer", "ours", "v001").out.count("MWF-ITF-R") == 3

    study("exclude", "ours", "V002", "--reason", "[bold]loudspeakers")
    assert "excluded" in study("status", "ours").out
    assert "[bold]loudspeakers" in study("record", "ours").out
    study("results", "ours", "--out", tmp_path / "results")
    assert json.loads((tmp_path / "results/statistics.json").read_bytes())["volunteers"] == 1
    assert "[bold]loudspeakers" in (tmp_path / "results/report.html").read_text("utf-8")
    study("include", "ours", "v002")
    assert [row.exclusion_reason for row in stored(lab, Visit)] == [None, None]

    study("duplicate", "ours", "again")
    assert study("replace-stimuli", "again", "--from", small_set).status == 0
    study("delete", "again")
    assert [row.name for row in stored(lab, Study)] == ["small", "ours"]


def test_mistakes_are_named(study):
    for arguments, message in {
        ("status", "smal"): "The studies: small.",
        ("edit", "small", "colour=red"): "one of these settings: title",
        ("edit", "small", "answer_step_deg=7"): "answer_step_deg: must be one of 1, 2, 3, 5",
        ("edit", "small", "consent=@nowhere.txt"): "nowhere.txt",
        ("exclude", "small", "v001", "--reason", "x"): "no such volunteer",
        ("create", "new", "--from", "nowhere"): "does not exist",
        ("create", "small"): "already a study",
    }.items():
        ran = study(*arguments)
        assert (ran.status, message in ran.err) == (1, True), ran.err


def test_a_wrong_data_folder_is_not_created(lateralize, tmp_path):
    ran = lateralize("study", "list", "--data", tmp_path / "typo")
    assert "There is no database" in ran.err
    assert not (tmp_path / "typo").exists()

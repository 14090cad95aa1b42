import threading
from zipfile import ZipFile

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import select

from app.factory import create_app
from app.lab.backup import write_backup
from app.lab.installation import open_lab
from app.lab.studies import delete_study
from app.settings import Settings
from app.store.models import Answer, StimulusSet, Visit
from tests.support.snapshot import snapshot, stored


def files_in(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize("onto", ["sqlite", "postgresql"])
def test_a_round_trip_keeps_everything_and_the_study_goes_on(
    lab, volunteer, lateralize, tmp_path, onto, request
):
    volunteer().reach("done")
    midway = volunteer().reach("testing")
    midway.answer(1, -12)
    assert lateralize("backup", "--out", tmp_path / "b.zip", settings=lab.settings).status == 0

    url = request.getfixturevalue("postgres").new_database() if onto == "postgresql" else None
    settings = Settings(data=tmp_path / "elsewhere", database_url=url)
    assert lateralize("restore", tmp_path / "b.zip", settings=settings).status == 0
    assert files_in(settings.stimulus_folder) == files_in(lab.settings.stimulus_folder)
    with open_lab(settings) as restored, TestClient(create_app(settings)) as client:
        assert snapshot(restored) == snapshot(lab)
        midway.client, midway.lab = client, restored
        assert midway.state["next_trial"] == 2
        assert midway.send("GET", midway.state["sounds"][1]).is_success
        midway.reach("done")
        assert type(midway)(client, restored).start().json()["volunteer"] == "v003"


def test_a_backup_while_serving_is_of_one_moment(lab, volunteer, lateralize, tmp_path):
    listeners = [volunteer().reach("testing") for _ in range(4)]
    answering = threading.Thread(target=lambda: [each.reach("done") for each in listeners])
    answering.start()
    lateralize("backup", "--out", tmp_path / "b.zip", settings=lab.settings)
    answering.join()
    settings = Settings(data=tmp_path / "elsewhere", database_url=None)
    lateralize("restore", tmp_path / "b.zip", settings=settings)
    with open_lab(settings) as restored:
        counted = sum(row.answered for row in stored(restored, Visit))
        assert len(stored(restored, Answer)) == counted
    assert len(stored(lab, Answer)) == 4 * 14


def test_neither_command_overwrites(lab, lateralize, tmp_path):
    before, backup = snapshot(lab), tmp_path / "b.zip"
    lateralize("backup", "--out", backup, settings=lab.settings)
    assert "exists" in lateralize("backup", "--out", backup, settings=lab.settings).err
    assert "in use" in lateralize("restore", backup, settings=lab.settings).err
    assert snapshot(lab) == before


@pytest.mark.parametrize("damage", ["cut", "flipped", "foreign", "escaping"])
def test_a_bad_backup_is_named_and_leaves_nothing(lab, lateralize, tmp_path, damage):
    good, bad = tmp_path / "good.zip", tmp_path / "bad.zip"
    lateralize("backup", "--out", good, settings=lab.settings)
    contents = bytearray(good.read_bytes())
    contents[len(contents) // 2] ^= damage == "flipped"
    bad.write_bytes({"cut": contents[:-100], "foreign": b""}.get(damage, contents))
    if damage in ("foreign", "escaping"):
        with ZipFile(bad, "a") as archive:
            archive.writestr("stimuli/../../escaped", "x")

    settings = Settings(data=tmp_path / "elsewhere", database_url=None)
    ran = lateralize("restore", bad, settings=settings)
    assert ran.status == 1
    assert ("outside its folder" if damage == "escaping" else "bad.zip is not") in ran.err
    assert files_in(settings.stimulus_folder) == {}
    assert not (tmp_path / "escaped").exists()
    assert lateralize("restore", good, settings=settings).status == 0


def test_damaged_sounds_are_named_and_the_answers_saved_all_the_same(
    lab, volunteer, lateralize, tmp_path
):
    volunteer().reach("done")
    gone, altered = sorted(lab.settings.stimulus_folder.glob("*/testing/RAW*"))[:2]
    gone.unlink()
    altered.write_bytes(altered.read_bytes()[:-2])
    ran = lateralize("backup", "--out", tmp_path / "b.zip", settings=lab.settings)
    assert ran.status == 1
    assert f"missing: testing/{gone.name}." in ran.err
    assert f"altered: testing/{altered.name}." in ran.err

    settings = Settings(data=tmp_path / "elsewhere", database_url=None)
    assert gone.name in lateralize("restore", tmp_path / "b.zip", settings=settings).err
    with open_lab(settings) as restored:
        assert snapshot(restored) == snapshot(lab)


def test_a_set_deleted_during_a_backup_is_named(lab, tmp_path):
    with lab.database.read() as session:
        folder = session.scalar(select(StimulusSet.folder))
        delete_study(lab, "small")
        [damage] = write_backup(
            session.connection(), lab.settings.stimulus_folder, tmp_path / "b.zip"
        )
    assert f"stimuli/{folder} are missing" in damage

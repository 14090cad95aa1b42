"""What was stored with a release opens whole, and those in the middle of a study go on."""

import csv
import io
import json
import signal
import subprocess
import sys
from datetime import datetime
from hashlib import sha256
from zipfile import ZipFile

import pytest
from fastapi.testclient import TestClient
from markupsafe import escape
from sqlalchemy import MetaData, select

from app.factory import create_app
from app.lab.installation import open_lab
from app.settings import Settings
from app.store.migrate import revision_of, revisions
from tests.support.dashboard import PASSWORD, csrf_of
from tests.support.released import EXPECTED, RELEASE, lay_out_release
from tests.support.server import clean_environment
from tests.support.volunteer import ScriptedVolunteer

KILLED_MIGRATION = """
import os, signal, sys
from sqlalchemy import Engine, event
from app.lab.installation import open_lab
from app.settings import Settings

@event.listens_for(Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if sys.argv[1] in " ".join(statement.split()):
        os.kill(os.getpid(), signal.SIGKILL)

with open_lab(Settings()):
    pass
"""


@pytest.fixture(params=["in place", "from its backup"])
def upgraded(request, database_url, tmp_path, lateralize):
    """A client of the present version, signed in with the released password and no name."""
    if request.param == "in place":
        settings = lay_out_release(tmp_path / "data", database_url)
    else:
        settings = Settings(data=tmp_path / "data", database_url=database_url)
        assert lateralize("restore", RELEASE / "backup.zip", settings=settings).status == 0
    with TestClient(create_app(settings), follow_redirects=False) as client:
        fields = {"csrf": csrf_of(client.get("/admin/sign-in")), "password": PASSWORD}
        assert client.post("/admin/sign-in", data=fields).status_code == 303
        yield client


def released_rows():
    with ZipFile(RELEASE / "backup.zip") as backup:
        for table, columns in json.loads(backup.read("backup.json"))["columns"].items():
            lines = backup.read(f"tables/{table}.jsonl").splitlines()
            yield table, columns, [json.loads(line) for line in lines]


def assert_holds_the_released_rows(lab, but=()):
    with lab.database.read() as session:
        schema = MetaData()
        schema.reflect(session.connection())
        for name, columns, rows in released_rows():
            if name in but:
                continue
            table = schema.tables[name]
            found = session.execute(select(*(table.c[column] for column in columns))).all()
            plain = json.loads(json.dumps(list(map(list, found)), default=datetime.isoformat))
            assert sorted(plain, key=str) == sorted(rows, key=str), name


def rows_of(text):
    return list(csv.reader(io.StringIO(text.lstrip("\ufeff"))))


def test_everything_is_there_and_exported_as_it_was(upgraded):
    # The password has moved from the facts to its account, and signing in has added a token.
    assert_holds_the_released_rows(upgraded.app.state.lab, but=("facts", "admin_tokens"))
    for path, text in EXPECTED["exports"].items():
        before, after = rows_of(text), rows_of(upgraded.get(f"/admin{path}").text)
        assert [row[: len(before[0])] for row in after] == before, path
    for study in ("small", "own"):
        for tab in ("", "/stimuli", "/links", "/settings", "/record", "/volunteers/v001"):
            assert upgraded.get(f"/admin/studies/{study}{tab}").status_code == 200, tab


def test_a_consent_written_before_markdown_reads_as_it_did(upgraded):
    page = upgraded.get("/s/own?PROLIFIC_PID=new").text
    for paragraph in EXPECTED["consent"].split("\n\n"):
        assert f"{escape(paragraph.strip())}</p>" in page


@pytest.mark.slow
def test_everyone_goes_on_where_they_were_and_in_their_own_order(upgraded):
    for name, was in EXPECTED["volunteers"].items():
        volunteer = ScriptedVolunteer(upgraded, upgraded.app.state.lab, was["study"])
        volunteer.token = was["token"]
        state = volunteer.state
        assert {key: state[key] for key in was["state"]} == was["state"], name
        sounds = [volunteer.send("GET", sound).content for sound in state["sounds"]]
        assert [sha256(sound).hexdigest() for sound in sounds] == was["sounds_sha256"], name
        if was["key"]:
            answers = [1] * len(sounds) if state["stage"] == "learning" else was["key"]
            assert volunteer.attempt(answers).json()["stage"] != state["stage"], name
        if state["stage"] != "screened_out":
            volunteer.reach("done")

    for study in ("small", "own"):
        export = upgraded.get(f"/admin/studies/{study}/export/responses.csv").text
        answers = list(csv.DictReader(io.StringIO(export.lstrip("\ufeff"))))
        for name, was in EXPECTED["volunteers"].items():
            if was["study"] == study and name not in ("screened out", "simulated"):
                label = was["state"]["volunteer"]
                assert [a["file"] for a in answers if a["volunteer"] == label] == was["order"]


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
@pytest.mark.slow
def test_a_kill_during_the_migration_loses_nothing(database_url, tmp_path):
    settings = lay_out_release(tmp_path / "data", database_url)
    # With a table half rebuilt; with the password between its two homes; just before the commit.
    rebuilding = "ALTER TABLE volunteers" if database_url else "DROP TABLE volunteers"
    for statement in (rebuilding, "DELETE FROM facts", f"SET version_num='{revisions()[-1]}'"):
        killed = subprocess.run(
            [sys.executable, "-c", KILLED_MIGRATION, statement],
            env=clean_environment() | settings.as_variables(),
            check=False,
        )
        assert killed.returncode == -signal.SIGKILL, statement
        with open_lab(settings, upgrade=False) as lab, lab.database.read() as session:
            assert revision_of(session.connection()) == "0001"
            assert_holds_the_released_rows(lab)
    with open_lab(settings) as lab:
        assert_holds_the_released_rows(lab, but=("facts",))

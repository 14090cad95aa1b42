"""What was stored with a release opens whole, and those in the middle of a study go on.

These tests name no table, column or internal module, so they hold for any later migration.
"""

import json
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path
from zipfile import ZipFile

import pytest
from alembic import command
from alembic.config import Config
from fastapi.testclient import TestClient
from markupsafe import escape
from sqlalchemy import MetaData, NullPool, create_engine, select

from app.factory import create_app
from app.settings import Settings
from tests.support.forms import forms_of
from tests.support.released import SECOND, assert_kept, each_release
from tests.support.server import clean_environment
from tests.upgrade import outputs
from tests.upgrade.outputs import lateralize, sign_in, without_times

MIGRATIONS = Path(__file__).parents[2] / "alembic"
KILLED_COMMAND = """
import os, re, signal, sys
from sqlalchemy import Engine, event
from app.cli import main

left = int(sys.argv.pop(1))

@event.listens_for(Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    global left
    left -= bool(re.search(r"DROP (TABLE|COLUMN)|DELETE FROM|UPDATE alembic_version", statement))
    if not left:
        os.kill(os.getpid(), signal.SIGKILL)

main()
"""


@contextmanager
def connected(settings):
    url = settings.database_url or f"sqlite:///{settings.data}/lateralize.sqlite3"
    engine = create_engine(url.replace("postgresql:", "postgresql+psycopg:"), poolclass=NullPool)
    with engine.begin() as connection:
        yield connection


def contents(settings):
    """Every table, whatever the schema, with its values as a backup writes them."""
    with connected(settings) as connection:
        schema = MetaData()
        schema.reflect(connection)
        tables = {
            name: sorted((row._asdict() for row in connection.execute(select(table))), key=str)
            for name, table in schema.tables.items()
        }
    return json.loads(json.dumps(tables, default=datetime.isoformat))


def values_in(data):
    if isinstance(data, dict | list):
        return set().union(*map(values_in, data.values() if isinstance(data, dict) else data))
    return {data}


def released_values(release):
    with ZipFile(release.folder / "backup.zip") as backup:
        tables = (backup.read(name) for name in backup.namelist() if name.startswith("tables/"))
        return values_in([json.loads(line) for table in tables for line in table.splitlines()])


@contextmanager
def signed_in(release, settings):
    """A client of the present version, signed in with the released password."""
    with TestClient(create_app(settings), follow_redirects=False) as client:
        sign_in(client, release.outputs["owner"])
        yield client


def assert_holds_every_value(release, settings):
    """A migration may move a value to another table or into JSON, but not lose it."""
    lost = released_values(release) - values_in(contents(settings))
    # The name of the fact that held the one password, before there were accounts.
    assert lost <= {"password hash"}


def assert_lists_the_same(release, settings):
    """Settings, links, accounts, the record and the sounds. Later versions may say more."""
    for line, printed in release.outputs["listings"].items():
        present = outputs.listing(settings, line)
        words = iter(present.split())
        # A study's plain link is no longer shown where it admits nobody.
        wanted = re.sub(r"^Link .*", "", printed).split()
        lost = next((word for word in wanted if word not in words), None)
        assert lost is None, f"{line} printed:\n{printed}\nIt now prints:\n{present}"


def assert_exports_the_same(release, client):
    released = release.outputs["exports"]
    assert_kept(released, {study: outputs.exports(client, study) for study in released})


def assert_everyone_goes_on(release, client):
    """The requests that took each to the end in the release get the same replies and sounds."""
    for name, volunteer in release.outputs["onward"].items():
        for *request, released in volunteer["requests"]:
            present = outputs.exchange(client, volunteer["study"], volunteer["token"], *request)
            place = f"{name}: {request[0]} {request[1]}"
            assert_kept({place: released}, {place: present})
    released = release.outputs["exports at the end"]
    present = {study: without_times(outputs.csv_tables(client, study)) for study in released}
    assert_kept(released, present)
    for name, was in release.expected["volunteers"].items():
        if was["state"] and was["state"]["kind"] == "real" and "screened out" not in name:
            answers = present[was["study"]]["responses"]["columns"]
            who = (was["state"]["volunteer"], str(was["state"].get("visit", 1)))
            rows = zip(answers["volunteer"], answers["visit"], answers["file"], strict=True)
            assert [row[2] for row in rows if row[:2] == who] == was["order"], name


def assert_opens_whole(release, settings):
    assert_lists_the_same(release, settings)
    assert_holds_every_value(release, settings)
    with signed_in(release, settings) as client:
        assert_exports_the_same(release, client)
        assert_everyone_goes_on(release, client)


@each_release
def test_the_tables_and_the_sessions_are_as_they_were(release, tmp_path):
    """The quick part of what the slow tests below check."""
    settings = release.lay_out(tmp_path / "data", None)
    lateralize(settings, "study", "list")
    assert_holds_every_value(release, settings)
    with signed_in(release, settings) as client:
        for name, was in release.expected["volunteers"].items():
            _, state = outputs.exchange(client, was["study"], was["token"], "GET", "session", None)
            assert_kept({name: was["state"] or {"code": "unknown_session"}}, {name: state})
        for path, text in release.expected["exports"].items():
            present = outputs.delimited(client.get(f"/admin{path}").text)
            assert_kept({path: outputs.delimited(text)}, {path: present})
        page = client.get("/s/own?PROLIFIC_PID=new").text
    if release is not SECOND:  # This consent was written before there was Markdown.
        for paragraph in release.expected["consent"].split("\n\n"):
            assert f"{escape(paragraph.strip())}</p>" in page


@pytest.mark.slow
@each_release
def test_an_installation_opens_whole(release, database_url, tmp_path):
    assert_opens_whole(release, release.lay_out(tmp_path / "data", database_url))


@pytest.mark.slow
@each_release
def test_a_backup_restores_whole(release, database_url, tmp_path):
    settings = Settings(data=tmp_path / "data", database_url=database_url)
    lateralize(settings, "restore", release.folder / "backup.zip")
    assert_opens_whole(release, settings)


@pytest.mark.slow
def test_an_installation_at_schema_0006_opens_whole(database_url, tmp_path):
    settings = SECOND.lay_out(tmp_path / "data", database_url)
    with connected(settings) as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(MIGRATIONS))
        command.upgrade(config, "0006")
    assert contents(settings)["alembic_version"] == [{"version_num": "0006"}]
    assert_opens_whole(SECOND, settings)


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
@pytest.mark.slow
@each_release
def test_a_kill_during_the_migration_loses_nothing(release, database_url, tmp_path):
    """Killed after each statement that destroys something, and at the end of each migration."""
    settings = release.lay_out(tmp_path / "data", database_url)
    before = contents(settings)
    for kills in count():
        status = subprocess.run(
            [sys.executable, "-c", KILLED_COMMAND, str(kills + 1), "study", "list"],
            env=clean_environment() | settings.as_variables(),
            check=False,
        ).returncode
        if status != -signal.SIGKILL:
            break
        assert contents(settings) == before, f"after kill {kills + 1}"
    assert status == 0
    old, new = (
        tables["alembic_version"][0]["version_num"] for tables in (before, contents(settings))
    )
    assert kills >= int(new) - int(old) > 0
    assert_opens_whole(release, settings)


@pytest.mark.slow
@each_release
def test_every_form_has_its_fields_and_shows_what_was_stored(release, tmp_path):
    released = release.outputs["forms"]
    with signed_in(release, release.lay_out(tmp_path / "data", None)) as client:
        pages = {page: client.get(f"/admin{page}").raise_for_status() for page in released}
        for study in release.outputs["exports"]:
            assert client.get(f"/admin/studies/{study}/record").status_code == 200
    assert_kept(released, {page: outputs.fields_of(page, forms_of(pages[page])) for page in pages})


@pytest.mark.slow
def test_roles_links_and_withdrawal_codes_still_hold(database_url, tmp_path):
    volunteers = SECOND.expected["volunteers"]
    with signed_in(SECOND, SECOND.lay_out(tmp_path / "data", database_url)) as client:
        assert client.get("/admin/people").status_code == 200
        sign_in(client, "the viewer")
        seen = outputs.csv_tables(client, "clinic", ids=True)
        assert_kept(SECOND.outputs["viewer's exports"], seen)
        assert "participant_code" not in seen["volunteers"]["columns"]
        sign_in(client, "the editor")
        assert client.get("/admin/people").status_code == 403
        assert "P17" in outputs.download(client, "clinic", "links/personal.csv").text

        was = volunteers["between visits"]
        state = outputs.start(client, "clinic", was["link"])
        assert (state["volunteer"], state["visit"]) == (was["state"]["volunteer"], 2)
        assert [question["name"] for question in state["questions"]] == ["sleep"]

        leaving = volunteers["both visits 0"]["state"]
        code = {"code": leaving["withdrawal_code"]}
        client.post("/s/clinic/api/withdrawal", json=code).raise_for_status()
        left = outputs.csv_tables(client, "clinic")["responses"]["columns"]["volunteer"]
    before = seen["responses"]["columns"]["volunteer"]
    assert left == [label for label in before if label != leaving["volunteer"]] != before

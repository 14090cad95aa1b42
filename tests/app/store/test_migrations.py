import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect, text

from app.lab.backup import restore_backup
from app.lab.installation import open_lab
from app.resources import MIGRATIONS
from app.settings import Settings
from app.store import migrate
from app.store.models import Base
from stimuli.errors import InputError
from tests.support.server import COMMAND, clean_environment
from tests.support.snapshot import snapshot

LATER_MIGRATION = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "9000", {head!r}
def upgrade():
    sqlite = op.get_bind().dialect.name == "sqlite"
    with op.batch_alter_table("volunteers", recreate="always" if sqlite else "auto") as table:
        table.add_column(sa.Column("handedness", sa.Text()))
    {ending}
"""


@pytest.fixture
def release_later_schema(lab, tmp_path, monkeypatch):
    """Stands in for a later release, whose migration rebuilds the table that all else hangs on."""

    def release(ending=""):
        with lab.database.read() as session:
            head = migrate.revision_of(session.connection())
        scripts = shutil.copytree(MIGRATIONS, tmp_path / "alembic")
        (scripts / "versions/9000_later.py").write_text(
            LATER_MIGRATION.format(head=head, ending=ending)
        )
        monkeypatch.setattr(migrate, "MIGRATIONS", scripts)

    return release


def columns_of_volunteers(lab):
    return [column["name"] for column in inspect(lab.database.engine).get_columns("volunteers")]


def test_models_and_migrations_agree(lab):
    with lab.database.read() as session:
        context = MigrationContext.configure(session.connection(), opts={"compare_type": True})
        assert compare_metadata(context, Base.metadata) == []


def test_migrations_are_named_after_their_revisions():
    newest_first = [script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()]
    assert migrate.revisions() == newest_first[::-1]


def test_sqlite_is_set_up_to_lose_nothing(tmp_path):
    settings = Settings(data=tmp_path, database_url=None)
    with open_lab(settings, create=True) as lab, lab.database.write() as session:
        pragmas = ("journal_mode", "synchronous", "foreign_keys")
        assert [session.scalar(text(f"PRAGMA {name}")) for name in pragmas] == ["wal", 2, 1]


@pytest.mark.slow
def test_simultaneous_first_starts_all_succeed(database_url, tmp_path):
    variables = Settings(data=tmp_path, database_url=database_url).as_variables()
    script = (
        "from app.lab.installation import open_lab; from app.settings import Settings\n"
        "print(flush=True); input()\n"
        "with open_lab(Settings(), create=True): pass"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = clean_environment() | variables
    starts = [
        subprocess.Popen([COMMAND[0], "-c", script], env=environment, **pipes) for _ in range(3)
    ]
    for start in starts:
        start.stdout.readline()
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda start: start.communicate(b"\n"), starts))
    assert [start.returncode for start in starts] == [0, 0, 0]


def test_an_upgrade_runs_once_after_a_backup_and_keeps_every_row(
    lab, volunteer, release_later_schema, tmp_path
):
    volunteer().reach("done")
    before = snapshot(lab)
    release_later_schema()

    def start(_):
        with open_lab(lab.settings):
            pass

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(start, range(3)))
    assert "handedness" in columns_of_volunteers(lab)
    assert snapshot(lab) == before

    [backup] = (lab.settings.data / "backups").iterdir()
    with ZipFile(backup) as archive:
        assert b"handedness" not in archive.read("backup.json")
    elsewhere = Settings(data=tmp_path / "restored", database_url=None)
    with open_lab(elsewhere, create=True, upgrade=False) as restored:
        restore_backup(backup, restored.database, elsewhere.stimulus_folder)
        assert "handedness" in columns_of_volunteers(restored)
        assert snapshot(restored) == before


def test_a_failed_upgrade_changes_nothing(lab, release_later_schema):
    release_later_schema('op.execute("SELECT * FROM nowhere")')
    with pytest.raises(InputError, match="nowhere"), open_lab(lab.settings):
        pass
    assert "handedness" not in columns_of_volunteers(lab)


def test_a_newer_database_is_refused_untouched(lab):
    with lab.database.write() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    before = snapshot(lab)
    lab.database.close()
    files = {path: path.read_bytes() for path in lab.settings.data.glob("*.sqlite3*")}
    with pytest.raises(InputError, match="newer Lateralize"), open_lab(lab.settings):
        pass
    assert {path: path.read_bytes() for path in lab.settings.data.glob("*.sqlite3*")} == files
    assert snapshot(lab) == before

import sqlite3
import threading
import time
from contextlib import closing

import pytest
from sqlalchemy import event

from tests.support.volunteer import ABOUT

NOTE = "tinnitus since the concert"


def on_disk(lab):
    return b"".join(path.read_bytes() for path in lab.settings.data.glob("lateralize.sqlite3*"))


@pytest.mark.parametrize("database_url", [None])
def test_a_withdrawal_during_a_long_read_holds_up_nobody_and_is_purged_after_it(lab, volunteer):
    staying, leaving = volunteer().reach("testing"), volunteer().reach("about")
    leaving.send("PUT", "session/about", ABOUT | {"hearing_note": NOTE})
    with closing(sqlite3.connect(lab.database.file)) as backup:
        backup.execute("BEGIN")
        assert backup.execute("SELECT count(*) FROM volunteers").fetchone() == (2,)
        assert leaving.send("DELETE", "session").status_code == 204
        assert staying.answer(1, 0).is_success
        assert NOTE.encode() in on_disk(lab)
        backup.rollback()
        deadline = time.monotonic() + 60
        while lab.database.file.with_name("lateralize.sqlite3-wal").stat().st_size:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert NOTE.encode() not in on_disk(lab)


@pytest.mark.parametrize("database_url", [None])
@pytest.mark.parametrize(
    ("command", "simulated"), [("discard-empty", False), ("remove-simulated", True)]
)
def test_a_visit_that_a_command_erases_leaves_the_log_of_a_running_server(
    lab, volunteer, lateralize, command, simulated
):
    code = volunteer().start(simulated=simulated).json()["withdrawal_code"].encode()
    assert code in on_disk(lab)
    assert lateralize("study", command, "small", settings=lab.settings).status == 0
    assert code not in on_disk(lab)


@pytest.mark.parametrize("database_url", [None])
@pytest.mark.parametrize("whole_study", [False, True])
@pytest.mark.usefixtures("client")
def test_so_does_a_participant_s_code(lab, lateralize, tmp_path, whole_study):
    def study(*arguments):
        return lateralize("study", *arguments, settings=lab.settings)

    (tmp_path / "people.csv").write_text("participant\nclinic-4711\n")
    *_, link, _, _ = study("links", "small", "--participants", tmp_path / "people.csv").out.split()
    assert b"clinic-4711" in on_disk(lab)
    ran = study("delete", "small") if whole_study else study("links", "small", "--remove", link)
    assert (ran.status, b"clinic-4711" in on_disk(lab)) == (0, False)


@pytest.mark.slow
@pytest.mark.parametrize("database_url", [None])
def test_a_command_outwaits_a_read_that_holds_up_its_purge(lab, volunteer, lateralize):
    code = volunteer().start().json()["withdrawal_code"].encode()
    with closing(sqlite3.connect(lab.database.file, check_same_thread=False)) as report:
        report.execute("BEGIN")
        report.execute("SELECT count(*) FROM volunteers").fetchone()
        finish = threading.Timer(2, report.rollback)
        finish.start()
        assert lateralize("study", "discard-empty", "small", settings=lab.settings).status == 0
        finish.join()
    assert code not in on_disk(lab)


@pytest.mark.parametrize("database_url", [None])
def test_no_other_process_can_commit_beside_the_purge_s_checkpoint(lab):
    """That is SQLite's "WAL-reset" corruption, mended only in 3.51.3."""
    refusals = []

    @event.listens_for(lab.database.engine, "before_cursor_execute", named=True)
    def write_beside(statement, **_):
        if "PASSIVE" in statement:
            with closing(sqlite3.connect(lab.database.file, timeout=0)) as other:
                with pytest.raises(sqlite3.OperationalError) as refused:
                    other.execute("BEGIN IMMEDIATE")
                refusals.append(str(refused.value))

    lab.database.purge_deleted()
    assert refusals == ["database is locked"]


@pytest.mark.parametrize("database_url", [None])
def test_a_commit_is_flushed_from_the_drive_s_cache_on_macos_too(lab):
    with lab.database.write_connection() as connection:
        assert connection.exec_driver_sql("PRAGMA fullfsync").scalar() == 1

"""A real PostgreSQL with locked rows, dropped connections and the wrong encoding."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest
from sqlalchemy import exc, select, text

from app.lab.installation import Lab, open_lab
from app.settings import Settings
from app.store import group_commit, postgresql
from app.store.answers import Given
from app.store.migrate import migrate
from app.store.models import Answer, Study, Visit
from app.store.seats import find_seat
from tests.support.labs import configure, open_studies
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import pointed

on_postgresql = pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)


def id_of(listener):
    with listener.lab.database.look_up() as connection:
        return find_seat(connection, "small", listener.token).visit_id


@contextmanager
def row_locked(listener):
    """As by a stalled worker, or by a transaction left open in psql."""
    with psycopg.connect(listener.lab.settings.database_url) as other:
        other.execute("SELECT FROM volunteers WHERE id = %s FOR UPDATE", [id_of(listener)])
        yield


def ask(lab, query):
    with psycopg.connect(lab.settings.database_url, autocommit=True) as connection:
        return connection.execute(query).fetchall()


def answers(lab):
    return [
        (each.visit_id, each.trial, each.response["response_deg"]) for each in stored(lab, Answer)
    ]


@pytest.fixture
def patient(monkeypatch):
    """No time-out comes to the rescue of a save that waits. Ask for it before `lab`."""
    for module in (postgresql, group_commit):
        monkeypatch.setattr(module, "WAIT_FOR_LOCK_S", 600)


@pytest.fixture
def impatient(monkeypatch):
    for module in (postgresql, group_commit):
        monkeypatch.setattr(module, "WAIT_FOR_LOCK_S", 0.2)


@on_postgresql
def test_a_locked_row_delays_only_its_own_answers_and_keeps_their_order(patient, lab, volunteer):
    held, free = volunteer().reach("testing"), volunteer().reach("testing")
    with row_locked(held):
        waiting = [lab.saves.submit(Given("small", held.token, n, pointed(10))) for n in (1, 1, 2)]
        assert lab.saves.submit(Given("small", free.token, 1, pointed(20))).result(60) == 2
        assert not any(each.done() for each in waiting)
    assert [each.result(60) for each in waiting] == [2, 2, 3]
    assert answers(lab) == [(id_of(held), 1, 10), (id_of(held), 2, 10), (id_of(free), 1, 20)]


@on_postgresql
def test_requests_that_wait_for_a_row_leave_connections_for_the_others(patient, lab, volunteer):
    held, free = volunteer().reach("testing"), volunteer().reach("testing")
    waiters = "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
    with ThreadPoolExecutor(20) as tabs, row_locked(held):
        for _ in range(20):
            tabs.submit(held.send, "PUT", "session/volume", {"sample_rate_hz": 48_000})
        while len(ask(lab, waiters)) < 10:
            time.sleep(0.05)
        assert free.fetch(1).is_success
        assert free.answer(1, 20).is_success
        assert len(ask(lab, waiters)) == 10


@on_postgresql
def test_a_row_that_stays_locked_means_try_again(impatient, lab, volunteer):
    held = volunteer().reach("testing")
    with row_locked(held):
        for reply in (held.answer(1, 10), held.send("DELETE", "session")):
            assert (reply.status_code, reply.json()["code"]) == (503, "unavailable")
    assert answers(lab) == []
    assert held.answer(1, 10).is_success
    assert answers(lab) == [(id_of(held), 1, 10)]


@on_postgresql
def test_the_mark_of_a_locked_row_is_stored_later_and_the_others_now(patient, lab, volunteer):
    held, free = volunteer().reach("testing"), volunteer().reach("testing")
    with row_locked(held):
        lab.sent.note(id_of(held), 2)
        lab.sent.note(id_of(free), 3)
        lab.sent.store()
        assert [each.last_sent for each in stored(lab, Visit)] == [0, 3]
        assert (lab.sent.unstored(id_of(held)), lab.sent.unstored(id_of(free))) == (2, 0)
    deadline = time.monotonic() + 60
    while [each.last_sent for each in stored(lab, Visit)] != [2, 3]:
        assert time.monotonic() < deadline
        time.sleep(0.05)


@on_postgresql
def test_only_a_writer_is_ended_for_idling(lab, monkeypatch):
    monkeypatch.setattr(postgresql, "IDLE_TRANSACTION_S", 0.3)
    lab.database.engine.dispose()

    def idle_in(transaction):
        with transaction() as session:
            session.execute(select(Study.id))
            time.sleep(0.8)
            return session.scalar(select(Study.name))

    assert idle_in(lab.database.read) == idle_in(lab.database.change_schema) == "small"
    with pytest.raises(exc.DBAPIError):
        idle_in(lab.database.write)


@on_postgresql
def test_a_start_waits_out_a_long_migration(impatient, lab):
    with ThreadPoolExecutor() as other:
        with lab.database.change_schema():
            start = other.submit(migrate, lab.database, print)
            time.sleep(0.8)
            assert not start.done()
        assert start.exception() is None


@on_postgresql
def test_health_fails_while_no_answer_could_be_saved(impatient, lab, client):
    with psycopg.connect(lab.settings.database_url) as other:
        other.execute("LOCK TABLE answers IN SHARE MODE")
        assert client.get("/health").status_code == 503
    assert client.get("/health").status_code == 200


@on_postgresql
@pytest.mark.parametrize("trusted_for_s", [0, 600], ids=["idle", "busy"])
def test_dropped_connections_cost_no_request(lab, client, volunteer, monkeypatch, trusted_for_s):
    monkeypatch.setattr(postgresql, "_TRUSTED_FOR_S", trusted_for_s)
    listener = volunteer().reach("testing")
    others = "datname = current_database() AND pid <> pg_backend_pid()"
    for request in (
        lambda: listener.answer(1, 10),
        lambda: client.get("/health"),
        lambda: listener.fetch(2),
    ):
        ask(lab, f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE {others}")
        assert request().status_code == 200


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_new_database_must_be_in_utf8(postgres, lateralize, tmp_path, encoding):
    settings = Settings(data=tmp_path, database_url=postgres.new_database(encoding), port=0)
    for command in (["serve"], ["study", "list"], ["restore", "all.zip"], ["reset-password"]):
        ran = lateralize(*command, settings=settings)
        assert (ran.status, f"is in {encoding}" in ran.err) == (1, True)
        assert "createdb --encoding UTF8" in ran.err
    with psycopg.connect(settings.database_url) as connection:
        assert not connection.execute("SELECT FROM pg_stat_user_tables").fetchall()


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_an_installation_in_another_encoding_can_be_moved(
    postgres, lateralize, small_set, tmp_path, encoding
):
    old = Settings(data=tmp_path / "data", database_url=postgres.new_database(encoding), port=0)
    new = old.model_copy(update={"database_url": postgres.new_database()})
    lab = Lab(old)
    migrate(lab.database, print)
    lab.database.close()
    with open_lab(old, create=True) as lab:
        open_studies(lab, small=small_set)
        configure(lab, "small", consent="Redução de ruído")
        before = snapshot(lab)

    assert "lateralize backup" in lateralize("serve", settings=old).err
    if encoding == "LATIN1":
        ran = lateralize("people", "invite", "O’Brien", "viewer", settings=old)
        assert "createdb --encoding UTF8" in ran.err
    export = ("export", "--study", "small", "--out", tmp_path / "answers.csv")
    assert lateralize(*export, settings=old).status == 0
    assert lateralize("backup", "--out", tmp_path / "all.zip", settings=old).status == 0
    assert lateralize("restore", tmp_path / "all.zip", settings=new).status == 0
    with open_lab(new, serving=True) as lab:
        assert snapshot(lab) == before
        with lab.database.read() as session:
            consent = session.scalar(text("SELECT options ->> 'consent' FROM studies"))
            assert consent == "Redução de ruído"

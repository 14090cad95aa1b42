"""A real server process, while the things around it break."""

import socket
import time
from contextlib import ExitStack, suppress

import httpx
import psutil
import pytest

from app.settings import Settings
from app.store.models import Answer
from tests.support.crashes import confirmed_answers, pilot_through_kills
from tests.support.labs import SMALL_TRIALS
from tests.support.server import running_server
from tests.support.snapshot import stored
from tests.support.volunteer import ScriptedVolunteer


def listener_in_the_test(server):
    client = httpx.Client(base_url=server.url, timeout=60)
    listener = ScriptedVolunteer(client, server.lab).reach("testing")
    listener.answer(1, 10).raise_for_status()
    return listener


def assert_retryable(reply):
    assert (reply.status_code, reply.json()["code"]) == (503, "unavailable")
    assert "retry-after" in reply.headers


def test_kills_lose_and_double_nothing(database_url, small_set, tmp_path):
    """The same trial at full size is tests/benchmarks/crashes.py."""
    settings = Settings(data=tmp_path / "data", database_url=database_url)
    with running_server(settings, small=small_set) as server:
        outcome, kills, answers = pilot_through_kills(server, "small", volunteers=10, kills=4)
    assert (outcome.finished, len(answers)) == (10, 10 * SMALL_TRIALS)
    assert answers == confirmed_answers(outcome)
    assert kills > 0
    assert outcome.retries > 0


@pytest.mark.skipif(not psutil.LINUX, reason="needs Linux's limits on another process")
def test_a_disk_that_takes_no_more_is_never_called_saved(server):
    listener, process = listener_in_the_test(server), psutil.Process(server.process.pid)
    limits = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (0, limits[1]))
    assert_retryable(listener.answer(2, 20))
    assert_retryable(httpx.get(f"{server.url}/health"))
    assert len(stored(server.lab, Answer)) == 1
    process.rlimit(psutil.RLIMIT_FSIZE, limits)
    assert httpx.get(f"{server.url}/health").is_success
    assert listener.answer(2, 20).is_success
    assert [answer.response["response_deg"] for answer in stored(server.lab, Answer)] == [10, 20]


@pytest.mark.skipif(psutil.WINDOWS, reason="Windows lets nobody move an open file")
def test_a_lost_sqlite_file_is_never_called_saved(server):
    listener, file = listener_in_the_test(server), server.lab.database.file
    moved = file.rename(file.with_name("elsewhere"))
    assert_retryable(listener.answer(2, 20))
    assert_retryable(httpx.get(f"{server.url}/health"))
    assert not file.exists()
    moved.rename(file)
    assert listener.answer(2, 20).is_success


def test_a_crash_of_postgresql_is_ridden_out(postgres, small_set, tmp_path):
    settings = Settings(data=tmp_path / "data", database_url=postgres.new_database())
    with running_server(settings, small=small_set) as server:
        listener = listener_in_the_test(server)
        postgres.stop()
        try:
            assert_retryable(listener.answer(2, 20))
            assert httpx.get(f"{server.url}/s/small").status_code == 503
        finally:
            postgres.start()
            server.lab.database.close()  # The test's own connections died too.
        assert listener.answer(2, 20).is_success
        assert [answer.response["response_deg"] for answer in stored(server.lab, Answer)] == [
            10,
            20,
        ]


@pytest.mark.skipif(not psutil.LINUX, reason="needs Linux's limits on another process")
def test_a_limit_of_256_open_files_is_raised_and_running_out_alters_no_sound(server):
    server.stop()
    limits = psutil.Process().rlimit(psutil.RLIMIT_NOFILE)
    psutil.Process().rlimit(psutil.RLIMIT_NOFILE, (256, limits[1]))
    try:
        server.start(wait=False)
    finally:
        psutil.Process().rlimit(psutil.RLIMIT_NOFILE, limits)
    server.wait_until_up()
    with ExitStack() as crowd:
        for _ in range(400):
            crowd.enter_context(socket.create_connection(("127.0.0.1", server.settings.port)))
        listener = listener_in_the_test(server)
        listener.fetch(2)

    process = psutil.Process(server.process.pid)
    process.rlimit(psutil.RLIMIT_NOFILE, (3, limits[1]))
    assert_retryable(listener.send("GET", "session/sounds/testing/1/2"))
    process.rlimit(psutil.RLIMIT_NOFILE, limits)
    assert "Too many open files" in server.output
    assert listener.fetch(2).is_success


def test_workers_end_when_their_parent_is_killed(small_set, tmp_path):
    settings = Settings(data=tmp_path / "data", database_url=None, workers=2)
    with running_server(settings, small=small_set) as server:
        workers = psutil.Process(server.process.pid).children(recursive=True)
        assert len(workers) >= 2
        try:
            server.process.kill()
            wait_until_ended(workers)
        finally:
            for worker in workers:
                with suppress(psutil.NoSuchProcess):
                    worker.kill()
        server.start()  # On the same port.


def wait_until_ended(processes):
    """In a container nobody may reap an orphan, so a zombie counts."""
    deadline = time.monotonic() + 90
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            while process.status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < deadline
                time.sleep(0.05)

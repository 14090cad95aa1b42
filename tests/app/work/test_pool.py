import asyncio
import os
from functools import partial

import psutil
import pytest

from app.lab.installation import Lab
from app.protocol.refusals import Reason, Refusal
from app.settings import Settings
from app.store.actor import acting_as
from app.work import pool as pools
from app.work import process
from app.work.pool import AT_ONCE, Lane, Pool
from app.work.process import WorkLost
from tests.support import work

pytestmark = pytest.mark.slow


@pytest.fixture
def with_pool(tmp_path):
    """Runs `scenario(pool, told)`, where `told` is the queue of what work tells."""

    async def run(scenario):
        pool = Pool(Lab(Settings(data=tmp_path, database_url=None)))
        try:
            async with asyncio.timeout(240):
                await scenario(pool, asyncio.Queue())
        finally:
            await pool.close()

    return lambda scenario: asyncio.run(run(scenario))


def test_work_runs_elsewhere_in_its_senders_name_and_its_errors_come_back(with_pool):
    async def scenario(pool, told):
        with acting_as("Ana"):
            await pool.run(Lane.PAGE, work.tell_who, told.put)
        with pytest.raises(Refusal, match="No such thing") as refused:
            await pool.run(Lane.PAGE, work.refuse, told.put)
        await pool.run(Lane.JOB, work.tell_who, told.put)
        (first, name), (second, _) = told.get_nowait(), told.get_nowait()
        assert refused.value.reason is Reason.UNKNOWN_STUDY
        assert name == "Ana"
        assert os.getpid() != first == second

    with_pool(scenario)


def test_death_and_too_much_memory_are_named_and_the_next_work_is_done(with_pool, monkeypatch):
    monkeypatch.setattr(process, "MEMORY_LIMIT_MB", 450)

    async def scenario(pool, told):
        with pytest.raises(WorkLost, match="signal 9"):
            await pool.run(Lane.JOB, work.be_killed, told.put)
        with pytest.raises(WorkLost, match="more than 450 MB"):
            await pool.run(Lane.JOB, partial(work.take_memory, 450), told.put)
        await pool.run(Lane.JOB, work.tell_who, told.put)
        assert told.qsize() == 1

    with_pool(scenario)


def test_a_few_run_at_once_and_abandoned_work_stops_without_leftovers(
    with_pool, tmp_path, monkeypatch
):
    monkeypatch.setattr(pools, "GRACE_S", 0.1)

    async def scenario(pool, told):
        endless = partial(pool.run, Lane.JOB, work.go_on_for_ever, told.put)
        jobs = [asyncio.create_task(endless()) for _ in range(20)]
        running = [await told.get() for _ in range(AT_ONCE)]
        await pool.run(Lane.PAGE, work.tell_who, told.put)  # Another lane is not held up.
        assert told.qsize() == 1
        assert len(list(tmp_path.rglob("half-written"))) == AT_ONCE

        for job in jobs:
            job.cancel()
        await asyncio.wait(jobs)
        while any(map(psutil.pid_exists, running)) or list(tmp_path.rglob("half-written")):
            await asyncio.sleep(0.05)
        await pool.run(Lane.JOB, work.tell_who, told.put)
        assert told.qsize() == 2  # Those that were waiting never began.

    with_pool(scenario)

"""Jobs: slow work that outlasts its request, with its progress in the database for all to see."""

import asyncio
import logging
from collections.abc import Callable
from functools import partial

from anyio import from_thread
from fastapi import Request, Response

from app.admin.pages import redirect
from app.admin.slow import pool_of
from app.lab.installation import Lab
from app.lab.studies import Progress
from app.protocol.refusals import Refusal
from app.store import jobs
from app.store.database import STORAGE_FAULTS
from app.store.models import JobState
from app.web.dependencies import lab_of
from app.work.messages import Tell
from app.work.pool import Lane, Pool
from app.work.process import WorkLost
from stimuli.errors import InputError

_log = logging.getLogger("lateralize")
_REPORT_EVERY_S = 0.5
_TRIES_AT_THE_END = 120
JobWork = Callable[[Lab, Progress], None]
"""A module's function, or a `partial` of one, since it runs in another process."""


def start_job(
    request: Request, title: str, destination: str, work: JobWork, *, retry: str = ""
) -> Response:
    """Redirects at once to its page, which leads to `destination`, or on failure to `retry`."""
    lab, pool = lab_of(request), pool_of(request)
    with lab.database.write() as session:
        job_id = jobs.add_job(session, title, retry)
    job = _Job(lab, job_id).supervise(pool, work, destination)
    from_thread.run_sync(pool.in_background, job)
    return redirect(request, f"/jobs/{job_id}")


class _Job:
    """The server reports for the work process, so that a long quiet step is not taken for death."""

    def __init__(self, lab: Lab, job_id: int) -> None:
        self._lab, self._id = lab, job_id
        self._standing: dict[str, object] = {"message": jobs.WAITING}

    async def supervise(self, pool: Pool, work: JobWork, destination: str) -> None:
        running = asyncio.create_task(pool.run(Lane.JOB, partial(_do, work), self._move_on))
        try:
            while not (await asyncio.wait([running], timeout=_REPORT_EVERY_S))[0]:
                await self._report(**self._standing)
        except asyncio.CancelledError:
            running.cancel()
            await asyncio.wait([running])
            await self._report(state=JobState.FAILED, message=jobs.INTERRUPTED)
            raise
        error = running.exception()
        outcome = (
            {"state": JobState.FAILED, "message": _reason(error)}
            if error
            else {"state": JobState.DONE, "message": "", "destination": destination}
        )
        for _ in range(_TRIES_AT_THE_END):
            if await self._report(**outcome):
                return
            await asyncio.sleep(_REPORT_EVERY_S)

    async def _move_on(self, progress: float) -> None:
        self._standing = {"message": "", "progress": progress}

    async def _report(self, **values: object) -> bool:
        def write() -> None:
            with self._lab.database.write() as session:
                jobs.report(session, self._id, **values)

        try:
            await asyncio.to_thread(write)
        except STORAGE_FAULTS:
            return False
        return True


def _do(work: JobWork, lab: Lab, tell: Tell) -> None:
    """In the work process. It tells its progress in whole per cent."""
    told = 0.0
    tell(told)

    def progress(done: int, total: int) -> None:
        nonlocal told
        if (share := round(done / max(total, 1), 2)) != told:
            tell(told := share)

    work(lab, progress)


def _reason(error: BaseException) -> str:
    if isinstance(error, InputError | Refusal | WorkLost):
        return str(error)
    if isinstance(error, OSError):
        return f"A file could not be read or written: {error.strerror or error}."
    if isinstance(error, MemoryError):
        return "The computer ran out of memory."
    if isinstance(error, STORAGE_FAULTS):
        return "The database could not be reached, or its disk is full."
    _log.error("A job failed", exc_info=error)
    return "An unexpected error; the server's output has the details."

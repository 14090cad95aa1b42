"""Running slow work beside the server, with its progress in the database for any worker to show."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context

from fastapi import Request

from app.lab.installation import Lab
from app.lab.studies import Progress
from app.store import jobs
from app.store.database import STORAGE_FAULTS
from app.store.models import JobState
from app.web.dependencies import lab_of
from stimuli.errors import InputError

_log = logging.getLogger("lateralize")
_REPORT_EVERY_S = 0.5
Work = Callable[[Lab, Progress], None]


def start_job(request: Request, title: str, destination: str, work: Work) -> int:
    """Returns the job's id at once."""
    lab = lab_of(request)
    with lab.database.write() as session:
        job_id = jobs.add_job(session, title, destination)
    threading.Thread(target=_Run(lab, job_id, work).supervise, daemon=True).start()
    return job_id


class _Run:
    """One thread works; another reports, so that a long quiet step is not taken for death."""

    def __init__(self, lab: Lab, job_id: int, work: Work) -> None:
        self._lab, self._job_id, self._work = lab, job_id, work
        self._context = copy_context()  # It says who acts.
        self._progress = 0.0
        self._outcome = (
            JobState.FAILED,
            "An unexpected error; the server's output has the details.",
        )

    def supervise(self) -> None:
        worker = threading.Thread(target=self._do_work, daemon=True)
        worker.start()
        while worker.is_alive():
            self._report(JobState.RUNNING, "")
            worker.join(_REPORT_EVERY_S)
        self._report(*self._outcome)

    def _do_work(self) -> None:
        try:
            self._context.run(self._work, self._lab, self._move_on)
            self._outcome = (JobState.DONE, "")
        except (InputError, OSError) as error:
            self._outcome = (JobState.FAILED, str(error))
        except Exception:
            _log.exception("Job %d failed", self._job_id)

    def _move_on(self, done: int, total: int) -> None:
        self._progress = done / max(total, 1)

    def _report(self, state: JobState, message: str) -> None:
        with suppress(*STORAGE_FAULTS), self._lab.database.write() as session:
            jobs.report(session, self._job_id, state, self._progress, message)

"""A background job's page, and the job that runs simulated listeners."""

import asyncio
from functools import partial
from typing import Annotated

from fastapi import APIRouter, FastAPI, HTTPException, Path, Request, Response

from app.admin.background import start_job
from app.admin.forms import whole_number_of
from app.admin.guard import Form
from app.admin.pages import changing, page, redirect
from app.lab.installation import Lab
from app.lab.links import StudyLinks
from app.lab.studies import Progress
from app.store.jobs import failure
from app.store.models import Job, JobState
from app.store.studies import record
from app.volunteer import sessions, steps
from app.web.dependencies import TheLab
from app.web.errors import handle_errors
from stimuli.errors import InputError

MAX_PILOT_LISTENERS = 100
router = APIRouter()
JobId = Annotated[int, Path(ge=1, lt=2**31)]


@router.get("/jobs/{job_id}")
def job_page(job_id: JobId, request: Request, lab: TheLab) -> Response:
    with lab.database.read() as session:
        job = session.get(Job, job_id)
    if job is None:
        raise HTTPException(404, "There is no such job.")
    if job.state is JobState.DONE:
        return redirect(request, job.destination)
    return page(request, "job.html", job=job, error=failure(job))


@router.post("/jobs/{job_id}/dismiss")
def dismiss(job_id: JobId, request: Request, lab: TheLab) -> Response:
    """Take a failed job off the list of studies."""
    with lab.database.write() as session:
        if (job := session.get(Job, job_id)) and failure(job):
            session.delete(job)
    return redirect(request)


@router.post("/studies/{name}/pilot")
def pilot(name: str, request: Request, form: Form) -> Response:
    listeners = whole_number_of(form, "listeners", 1, MAX_PILOT_LISTENERS)
    with changing(request, name) as (session, study):
        record(session, study, "pilot started", f"{listeners} simulated listeners")
        url, here = StudyLinks.of(study, "http://localhost").preview, f"/studies/{study.name}"
        title = f"The pilot of {study.name} with simulated listeners"
        work = partial(_run_pilot, url, listeners, study.others_started)
    return start_job(request, title, f"{here}/results?kind=simulated", work, retry=here)


def _run_pilot(url: str, listeners: int, seed: int, lab: Lab, progress: Progress) -> None:
    """Through the volunteer's routes, but the job's own copy of them, and no socket."""
    import httpx

    from app.pilot import run_pilot

    api = FastAPI()
    api.state.lab = lab
    handle_errors(api)
    for routes in (steps.router, sessions.router):
        api.include_router(routes, prefix="/s/{name}/api")
    transport = httpx.ASGITransport(api)
    # One at a time. While this process holds SQLite's write lock, real volunteers wait, and it
    # would hold it far longer if other listeners kept the interpreter busy meanwhile.
    outcome = asyncio.run(
        run_pilot(url, listeners, seed=seed, at_once=1, transport=transport, progress=progress)
    )
    if outcome.failures:
        reasons = " ".join(outcome.failures)
        raise InputError(f"Only {outcome.finished} of {listeners} finished. {reasons}")

"""A background job's page, and the job that runs simulated listeners."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Request, Response

from app.admin.background import start_job
from app.admin.forms import whole_number_of
from app.admin.guard import Form
from app.admin.pages import changing, page, redirect
from app.lab.installation import Lab
from app.lab.links import StudyLinks
from app.lab.studies import Progress
from app.store.jobs import was_interrupted
from app.store.models import Job, JobState
from app.store.studies import record
from app.web.dependencies import TheLab
from stimuli.errors import InputError

MAX_PILOT_LISTENERS = 100
router = APIRouter()


@router.get("/jobs/{job_id}")
def job_page(
    job_id: Annotated[int, Path(ge=1, lt=2**31)], request: Request, lab: TheLab
) -> Response:
    with lab.database.read() as session:
        job = session.get(Job, job_id)
    if job is None:
        raise HTTPException(404, "There is no such job.")
    if job.state is JobState.DONE:
        return redirect(request, job.destination)
    interrupted = "The server stopped before this was finished." if was_interrupted(job) else None
    return page(request, "job.html", job=job, error=job.message or interrupted)


@router.post("/studies/{name}/pilot")
def pilot(name: str, request: Request, lab: TheLab, form: Form) -> Response:
    listeners = whole_number_of(form, "listeners", 1, MAX_PILOT_LISTENERS)
    with changing(request, name) as (session, study):
        record(session, study, "pilot started", f"{listeners} simulated listeners")
        name, seed = study.name, study.others_started
        url = StudyLinks.of(study, "http://localhost").preview

    def work(lab: Lab, progress: Progress) -> None:
        import httpx

        from app.pilot import run_pilot

        # Through the application's own routes, but no socket: a proxy may hide our address.
        transport = httpx.ASGITransport(request.app)
        outcome = asyncio.run(
            run_pilot(url, listeners, seed=seed, transport=transport, progress=progress)
        )
        if outcome.failures:
            reasons = " ".join(outcome.failures)
            raise InputError(f"Only {outcome.finished} of {listeners} finished. {reasons}")

    title = f"Simulated listeners are taking {name}"
    job_id = start_job(request, title, f"/studies/{name}/results?kind=simulated", work)
    return redirect(request, f"/jobs/{job_id}")

"""The rows of background jobs. Until one is done, its `destination` leads back to its form."""

from datetime import timedelta

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.store.columns import now
from app.store.models import Job, JobState

PRESUMED_DEAD_AFTER = timedelta(seconds=30)
WAITING = "Waiting to start."
INTERRUPTED = "The server stopped before this was finished."
_KEPT_FOR = timedelta(days=7)


def add_job(session: Session, title: str, destination: str) -> int:
    """It takes the place of an earlier try at the same that failed."""
    session.execute(delete(Job).where(Job.updated_at < now() - _KEPT_FOR))
    job = Job(title=title, destination=destination)
    session.add(job)
    session.flush()
    for earlier in unfinished_jobs(session):
        if earlier.title == title and failure(earlier):
            session.delete(earlier)
    return job.id


def report(session: Session, job_id: int, **values: object) -> None:
    session.execute(update(Job).filter_by(id=job_id).values(updated_at=now(), **values))


def unfinished_jobs(session: Session) -> list[Job]:
    """Those that run, and those that failed in the last week."""
    recent = Job.updated_at >= now() - _KEPT_FOR
    query = select(Job).where(Job.state != JobState.DONE, recent).order_by(Job.id)
    return list(session.scalars(query))


def failure(job: Job) -> str | None:
    """Why it failed. A running job reports twice a second; a silent one died with its server."""
    if job.state is JobState.FAILED:
        return job.message
    silent = job.state is JobState.RUNNING and job.updated_at < now() - PRESUMED_DEAD_AFTER
    return INTERRUPTED if silent else None

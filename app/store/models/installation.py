"""The experimenters' side: who may sign in, what they did, and what runs for them."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import (
    ForeignKey,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.store.models.base import Base, Id, Stamp, StudyId
from app.store.models.volunteers import Volunteer

__all__ = ["AdminToken", "Event", "Fact", "Job", "JobState"]


class JobState(StrEnum):
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class Event(Base):
    """The record of what was done to a study and its volunteers."""

    __tablename__ = "events"

    id: Mapped[Id]
    study_id: Mapped[StudyId] = mapped_column(index=True)
    volunteer_id: Mapped[int | None] = mapped_column(
        ForeignKey("volunteers.id", ondelete="CASCADE"), index=True
    )
    action: Mapped[str]
    detail: Mapped[str]
    happened_at: Mapped[Stamp]

    volunteer: Mapped[Volunteer | None] = relationship(lazy="joined")


class Job(Base):
    """Background work, kept here so that every worker can show its progress."""

    __tablename__ = "jobs"

    id: Mapped[Id]
    title: Mapped[str]
    destination: Mapped[str]
    """The dashboard page that shows the outcome."""
    state: Mapped[JobState] = mapped_column(default=JobState.RUNNING)
    progress: Mapped[float] = mapped_column(default=0.0)
    message: Mapped[str] = mapped_column(default="")
    updated_at: Mapped[Stamp]


class Fact(Base):
    """Single values of the installation, such as the password's hash."""

    __tablename__ = "facts"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class AdminToken(Base):
    """A signed-in browser, a link to choose the password, or one counted sign-in attempt."""

    __tablename__ = "admin_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    purpose: Mapped[str]
    expires_at: Mapped[datetime]

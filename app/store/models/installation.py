"""The experimenters' side: who may sign in, what they did, and what runs for them."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.store.actor import actor
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, Stamp, visit_column
from app.store.models.volunteers import Visit

__all__ = ["Account", "AdminToken", "Event", "Fact", "Job", "JobState", "Role", "Submission"]


class Role(StrEnum):
    OWNER = "owner"
    EDITOR = "editor"
    VIEWER = "viewer"


class JobState(StrEnum):
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class Event(Base):
    """The record of what was done to a study and its volunteers, or to the accounts."""

    __tablename__ = "events"

    id: Mapped[Id]
    study_id: Mapped[int | None] = mapped_column(
        ForeignKey("studies.id", ondelete="CASCADE"), index=True
    )
    visit_id: Mapped[int | None] = visit_column(index=True)
    action: Mapped[str]
    detail: Mapped[str]
    happened_at: Mapped[Stamp]
    actor: Mapped[str] = mapped_column(default=actor, server_default="")
    """A name and not a key, so that it outlasts the account."""

    visit: Mapped[Visit | None] = relationship(lazy="joined")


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


class Submission(Base):
    """A form of the dashboard that has been sent."""

    __tablename__ = "submissions"

    key: Mapped[str] = mapped_column(primary_key=True)
    sent_at: Mapped[Stamp]
    outcome: Mapped[str | None]
    """The reply, sealed so that only its sender can read it. None while the work goes on."""


class Fact(Base):
    """Single values of the installation, such as that a first study was made."""

    __tablename__ = "facts"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Account(Base):
    __tablename__ = "accounts"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    name: Mapped[str] = mapped_column(unique=True)
    role: Mapped[Role]
    password_hash: Mapped[str | None]


class AdminToken(Base):
    """A signed-in browser, a link to choose a password, or one counted sign-in attempt."""

    __tablename__ = "admin_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    purpose: Mapped[str]
    expires_at: Mapped[datetime]
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id", ondelete="CASCADE"))

    account: Mapped[Account | None] = relationship(lazy="joined")

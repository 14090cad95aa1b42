"""Volunteers' visits, and what they did in them.

Everything about a volunteer hangs on their rows by ON DELETE CASCADE: withdrawal is one DELETE.
The tables keep their released names, so a visit is a row of `volunteers`.
"""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    ForeignKey,
    Index,
    UniqueConstraint,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.protocol.recruiting import Recruiting
from app.protocol.stages import Stage, Step
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, StageName, Stamp, StudyId, visit_column
from app.store.models.studies import Study

__all__ = [
    "Answer",
    "Attempt",
    "ChangeReason",
    "DeviceChange",
    "Kind",
    "Visit",
    "VisitToken",
]


class Kind(StrEnum):
    """Only real volunteers count as results."""

    REAL = "real"
    SIMULATED = "simulated"
    PREVIEW = "preview"


class Visit(Base):
    """One sitting of one volunteer. A volunteer's visits share their label and withdrawal code."""

    __tablename__ = "volunteers"
    __table_args__ = (
        UniqueConstraint("study_id", "label", "number"),
        UniqueConstraint("withdrawal_code", "number"),
        UniqueConstraint("study_id", "recruit_id", "recruit_source", "kind", "number"),
        Index(None, "study_id", "consented_at"),
        NEVER_REUSE_IDS,
    )

    id: Mapped[Id]
    study_id: Mapped[StudyId]
    label: Mapped[str]
    number: Mapped[int] = mapped_column("visit", key="number", default=1)
    kind: Mapped[Kind]
    seed: Mapped[int] = mapped_column(BigInteger)
    withdrawal_code: Mapped[str]
    language: Mapped[str]
    consent_version: Mapped[str]
    ticks: Mapped[dict[str, Any]] = mapped_column(default=dict)
    consented_at: Mapped[Stamp]
    last_seen_at: Mapped[Stamp]
    finished_at: Mapped[datetime | None]
    exclusion_reason: Mapped[str | None]

    stage: Mapped[StageName] = mapped_column(default=Stage.ABOUT)
    attempt: Mapped[int] = mapped_column(default=1)
    feedback: Mapped[str | None]
    answered: Mapped[int] = mapped_column(default=0)
    last_sent: Mapped[int] = mapped_column(default=0)
    """The last trial whose sound has left the server."""
    four_sides: Mapped[bool] = mapped_column(default=False)
    """Began under schema 0001, and keeps its left-right check."""
    check_trials: Mapped[dict[str, Any]] = mapped_column(default=dict)
    """By number, the played trials of the headphone check under way: an answer, or None."""

    age: Mapped[int | None]
    sex: Mapped[str | None]
    hearing_loss: Mapped[str | None]
    hearing_note: Mapped[str | None]
    replies: Mapped[dict[str, Any]] = mapped_column(default=dict)
    """To the experimenter's questions, by name."""
    sample_rate_hz: Mapped[int | None]
    engine: Mapped[str | None]
    volume_db: Mapped[float | None]

    recruit_source: Mapped[Recruiting | None]
    recruit_id: Mapped[str | None]
    platform_study: Mapped[str | None]
    platform_session: Mapped[str | None]
    participant: Mapped[str | None]
    group: Mapped[str | None]

    study: Mapped[Study] = relationship()
    changes: Mapped[list["DeviceChange"]] = relationship(
        order_by="DeviceChange.answered, DeviceChange.changed_at", viewonly=True
    )

    def volume_db_at(self, trial: int) -> float | None:
        """The page's volume in a test trial; None if the page did not report it."""
        earlier = [change for change in self.changes if change.answered < trial]
        return earlier[-1].volume_db if earlier else self.volume_db

    @property
    def last_number(self) -> int:
        """That of this person's last visit. Coming back takes a personal link."""
        return self.study.options.visits if self.recruit_source is Recruiting.PERSONAL else 1

    @property
    def title(self) -> str:
        return f"{self.label}, visit {self.number}" if self.last_number > 1 else self.label

    @property
    def step(self) -> Step:
        return Step(self.stage, self.attempt, self.feedback)


class VisitToken(Base):
    """The secret of one browser. A volunteer who resumed on another device has several."""

    __tablename__ = "volunteer_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    visit_id: Mapped[int] = visit_column(index=True)


class Attempt(Base):
    """One pass through an `Exercise`."""

    __tablename__ = "attempts"

    visit_id: Mapped[int] = visit_column(primary_key=True)
    stage: Mapped[StageName] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    answers: Mapped[list[Any]]
    expected: Mapped[list[Any]]
    correct: Mapped[int]
    fault: Mapped[str | None]
    made_at: Mapped[Stamp]


class Answer(Base):
    """One test trial. The key makes a second answer to it impossible."""

    __tablename__ = "answers"
    __table_args__ = (UniqueConstraint("visit_id", "stimulus_id"),)

    visit_id: Mapped[int] = visit_column(primary_key=True)
    trial: Mapped[int] = mapped_column(primary_key=True)
    stimulus_id: Mapped[int] = mapped_column(ForeignKey("stimuli.id"))
    """The first of the trial's sounds, in the order in which they were offered."""
    further_sounds: Mapped[list[int] | None] = mapped_column(JSON(none_as_null=True))
    response: Mapped[dict[str, Any]]
    """What the page sent. Only the trial's task knows what it means."""
    plays: Mapped[int]
    response_time_s: Mapped[float]
    answered_at: Mapped[Stamp]


class ChangeReason(StrEnum):
    RESUMED = "resumed"
    """The session went on in another browser."""
    CHANGED = "changed"
    """The browser has another audio device."""
    VOLUME = "volume"
    """The volunteer asked for a sound check, and changed the volume."""
    CHECKED = "checked"
    """The volunteer asked for a sound check, and changed nothing."""


class DeviceChange(Base):
    """The sound was checked again, after the stage that sets the volume."""

    __tablename__ = "device_changes"

    visit_id: Mapped[int] = visit_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    reason: Mapped[str]
    """A `ChangeReason`."""
    sample_rate_hz: Mapped[int]
    engine: Mapped[str | None]
    volume_db: Mapped[float | None]
    answered: Mapped[int]
    """How many trials had been answered before it."""
    changed_at: Mapped[Stamp]

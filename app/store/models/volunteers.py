"""Volunteers and what they did.

Everything about a volunteer hangs on their row by ON DELETE CASCADE: withdrawal is one DELETE.
"""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import (
    BigInteger,
    ForeignKey,
    Index,
    UniqueConstraint,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.protocol.recruiting import Recruiting
from app.protocol.stages import Position, Stage
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, Stamp, StudyId, VolunteerId
from app.store.models.studies import Study

__all__ = ["Answer", "Attempt", "DeviceChange", "Kind", "Volunteer", "VolunteerToken"]


class Kind(StrEnum):
    """Only real volunteers count as results."""

    REAL = "real"
    SIMULATED = "simulated"
    PREVIEW = "preview"


class Volunteer(Base):
    __tablename__ = "volunteers"
    __table_args__ = (
        UniqueConstraint("study_id", "label"),
        UniqueConstraint("study_id", "recruit_source", "recruit_id"),
        Index(None, "study_id", "consented_at"),
        NEVER_REUSE_IDS,
    )

    id: Mapped[Id]
    study_id: Mapped[StudyId]
    label: Mapped[str]
    kind: Mapped[Kind]
    seed: Mapped[int] = mapped_column(BigInteger)
    withdrawal_code: Mapped[str] = mapped_column(unique=True)
    language: Mapped[str]
    consent_version: Mapped[str]
    consented_at: Mapped[Stamp]
    last_seen_at: Mapped[Stamp]
    finished_at: Mapped[datetime | None]
    exclusion_reason: Mapped[str | None]

    stage: Mapped[Stage] = mapped_column(default=Stage.ABOUT)
    attempt: Mapped[int] = mapped_column(default=1)
    feedback: Mapped[str | None]
    answered: Mapped[int] = mapped_column(default=0)

    age: Mapped[int | None]
    sex: Mapped[str | None]
    hearing_loss: Mapped[str | None]
    hearing_note: Mapped[str | None]
    sample_rate_hz: Mapped[int | None]

    recruit_source: Mapped[Recruiting | None]
    recruit_id: Mapped[str | None]
    platform_study: Mapped[str | None]
    platform_session: Mapped[str | None]

    study: Mapped[Study] = relationship()

    @property
    def position(self) -> Position:
        return Position(self.stage, self.attempt, self.feedback)


class VolunteerToken(Base):
    """The secret of one browser. A volunteer who resumed on another device has several."""

    __tablename__ = "volunteer_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    volunteer_id: Mapped[VolunteerId] = mapped_column(index=True)


class Attempt(Base):
    """One pass through a check, the learning or the training."""

    __tablename__ = "attempts"

    volunteer_id: Mapped[VolunteerId] = mapped_column(primary_key=True)
    stage: Mapped[Stage] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    answers: Mapped[list[Any]]
    """For the learning, how often each sound was played."""
    expected: Mapped[list[Any]]
    correct: Mapped[int]
    fault: Mapped[str | None]
    made_at: Mapped[Stamp]


class Answer(Base):
    """One test trial. The key makes a second answer to it impossible."""

    __tablename__ = "answers"
    __table_args__ = (UniqueConstraint("volunteer_id", "stimulus_id"),)

    volunteer_id: Mapped[VolunteerId] = mapped_column(primary_key=True)
    trial: Mapped[int] = mapped_column(primary_key=True)
    stimulus_id: Mapped[int] = mapped_column(ForeignKey("stimuli.id"))
    response_deg: Mapped[int]
    plays: Mapped[int]
    response_time_s: Mapped[float]
    answered_at: Mapped[Stamp]


class DeviceChange(Base):
    """A session went on in another browser, or with another audio device."""

    __tablename__ = "device_changes"

    volunteer_id: Mapped[VolunteerId] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    reason: Mapped[str]
    sample_rate_hz: Mapped[int]
    answered: Mapped[int]
    changed_at: Mapped[Stamp]

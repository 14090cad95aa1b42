"""Studies and their personal links."""

from datetime import datetime

from sqlalchemy import (
    ForeignKey,
)
from sqlalchemy.orm import Mapped, mapped_column

from app.protocol.options import StudyState
from app.protocol.recruiting import Recruiting
from app.protocol.stages import HeadphoneCheck
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, Stamp, StudyId

__all__ = ["Invitation", "Study"]


class Study(Base):
    __tablename__ = "studies"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    name: Mapped[str] = mapped_column(unique=True)
    set_id: Mapped[int] = mapped_column(ForeignKey("stimulus_sets.id"))
    state: Mapped[StudyState]
    preview_key: Mapped[str]
    created_at: Mapped[Stamp]
    frozen_at: Mapped[datetime | None]
    # Counters, so that a label is not given out again after a withdrawal.
    real_started: Mapped[int] = mapped_column(default=0)
    others_started: Mapped[int] = mapped_column(default=0)

    # The fields of StudyOptions.
    title: Mapped[str]
    consent: Mapped[str]
    instructions: Mapped[str]
    contact: Mapped[str]
    answer_step_deg: Mapped[int]
    rest_every: Mapped[int]
    volunteers_wanted: Mapped[int | None]
    headphone_check: Mapped[HeadphoneCheck]
    stop_on_failed_check: Mapped[bool]
    recruiting: Mapped[Recruiting]
    sona_parameter: Mapped[str]
    completion_url: Mapped[str]
    screened_out_url: Mapped[str]


class Invitation(Base):
    """A personal link. The volunteer who uses it has its code as their recruiting id."""

    __tablename__ = "invitations"

    id: Mapped[Id]
    study_id: Mapped[StudyId] = mapped_column(index=True)
    code: Mapped[str] = mapped_column(unique=True)

"""Studies and their links."""

from datetime import datetime
from typing import Any

from sqlalchemy import (
    ForeignKey,
)
from sqlalchemy.orm import Mapped, mapped_column

from app.protocol.markup import TextFormat
from app.protocol.options import StudyOptions, StudyState
from app.protocol.questions import ConsentBox, Question
from app.protocol.recruiting import Recruiting
from app.protocol.stages import HeadphoneCheck, Stage
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, Stamp, StudyId

__all__ = ["Invitation", "SpentLink", "Study"]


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
    one_play_in_checks: Mapped[bool] = mapped_column(default=True)
    """False in studies from before schema 0005 and in their duplicates, which allow replays."""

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
    text_format: Mapped[TextFormat]
    consent_boxes: Mapped[list[Any]]
    questions: Mapped[list[Any]]
    translations: Mapped[dict[str, Any]]
    trial_question: Mapped[str]
    sound_word: Mapped[str]
    ask_image: Mapped[bool]
    fixed_volume_db: Mapped[float | None]
    visits: Mapped[int]
    hours_between_visits: Mapped[int]

    @property
    def options(self) -> StudyOptions:
        return StudyOptions.model_validate(self)

    @property
    def all_boxes(self) -> list[ConsentBox]:
        return [ConsentBox.model_validate(box) for box in self.consent_boxes]

    @property
    def all_questions(self) -> list[Question]:
        return [Question.model_validate(question) for question in self.questions]

    def questions_at(self, stage: Stage, visit: int) -> list[Question]:
        return [q for q in self.all_questions if q.stage is stage and (visit == 1 or not q.once)]


class Invitation(Base):
    """A personal link. The volunteer who uses it has its code as their recruiting id."""

    __tablename__ = "invitations"

    id: Mapped[Id]
    study_id: Mapped[StudyId] = mapped_column(index=True)
    code: Mapped[str] = mapped_column(unique=True)
    participant: Mapped[str | None]
    """The lab's own code for the person."""
    group: Mapped[str | None]


class SpentLink(Base):
    """All that is left of someone who was screened out or excluded, and then withdrew."""

    __tablename__ = "spent_links"

    study_id: Mapped[StudyId] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(primary_key=True)

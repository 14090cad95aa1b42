"""Studies and their links."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Dialect, ForeignKey, TypeDecorator, text
from sqlalchemy.orm import Mapped, mapped_column

from app.protocol.options import StudyOptions, StudyState
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, Stamp, StudyId
from stimuli.errors import InputError

__all__ = ["Invitation", "SpentLink", "Study"]


class _StoredOptions(TypeDecorator[StudyOptions]):
    """Defaults are stored too, so that a later default changes no study."""

    impl = JSON
    cache_ok = True

    def process_bind_param(self, value: StudyOptions | None, dialect: Dialect) -> Any:
        return value and value.model_dump(mode="json")

    def process_result_value(self, value: Any, dialect: Dialect) -> StudyOptions:
        if unknown := value.keys() - StudyOptions.model_fields.keys():
            raise InputError(
                f"A study has the setting {min(unknown)}, of a newer Lateralize. "
                "Nothing has been changed. Upgrade Lateralize to open it."
            )
        return StudyOptions.model_validate(value)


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
    options: Mapped[StudyOptions] = mapped_column(_StoredOptions, server_default="{}")
    edition: Mapped[int] = mapped_column(server_default="0", onupdate=text("edition + 1"))
    """Counts the row's changes, so that saving an answer need not read the options each time."""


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

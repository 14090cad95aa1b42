"""Stimulus sets and their sounds."""

from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.protocol.tasks import DEFAULT_TASK
from app.store.models.base import NEVER_REUSE_IDS, Base, Id, StageName, Stamp

__all__ = ["StimulusSet", "StoredSound"]


class StimulusSet(Base):
    """A folder of sounds as it was when taken in. Never updated; studies may share one."""

    __tablename__ = "stimulus_sets"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    folder: Mapped[str] = mapped_column(unique=True)
    sample_rate_hz: Mapped[int]
    duration_s: Mapped[float]
    bit_depth: Mapped[int]
    level_dbfs: Mapped[float]
    provenance: Mapped[dict[str, Any]]
    created_at: Mapped[Stamp]
    findings: Mapped[list[Any]] = mapped_column(default=list, server_default="[]")

    stimuli: Mapped[list["StoredSound"]] = relationship(
        order_by="StoredSound.id", cascade="all, delete-orphan", passive_deletes=True
    )


class StoredSound(Base):
    """One row of a manifest, or one of its repeats."""

    __tablename__ = "stimuli"

    id: Mapped[Id]
    set_id: Mapped[int] = mapped_column(
        ForeignKey("stimulus_sets.id", ondelete="CASCADE"), index=True
    )
    file: Mapped[str]
    stage: Mapped[StageName]
    method: Mapped[str]
    level_db: Mapped[float | None]
    run: Mapped[int | None]
    azimuth_deg: Mapped[float | None]
    sha256: Mapped[str]
    measured: Mapped[dict[str, Any]]
    duration_s: Mapped[float] = mapped_column(server_default="0")
    extra: Mapped[dict[str, Any]] = mapped_column(default=dict, server_default="{}")
    task: Mapped[str] = mapped_column(server_default=DEFAULT_TASK)

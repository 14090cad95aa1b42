"""Uploads whose draft manifest awaits confirmation."""

import shutil
from datetime import UTC, datetime
from pathlib import Path

from pydantic import Field

from app.lab.preparing import SoundOrder
from app.lab.uploads import Uploads
from app.lab.waiting import Waiting
from app.sets.copying import has_manifest
from app.sets.draft import Draft
from app.settings import Settings
from stimuli.errors import InputError


class PendingSet(Waiting, frozen=True):
    """The sounds at `source`, for the study `name`. `typed` is the form as it was last sent."""

    PLACE, RECORD = "drafts", "draft.json"

    name: str
    replacing: bool
    source: Path
    draft: Draft
    typed: dict[str, str] = Field(default_factory=dict)

    @property
    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.folder.stat().st_mtime, UTC)


def draft_for(sounds: Path) -> Draft | None:
    """None if they have a manifest. Those that cannot be read go on to the job, which says why."""
    try:
        listed = has_manifest(sounds)
    except InputError:
        return None
    return None if listed else Draft.guess(sounds)


def keep_pending(settings: Settings, order: SoundOrder, sounds: Path, draft: Draft) -> PendingSet:
    """Sounds that were uploaded move in with the draft."""
    folder, uploads = PendingSet.new_folder(settings), order.source.uploads
    source = sounds.resolve()
    try:
        folder.mkdir(parents=True)
        if uploads and sounds.is_relative_to(uploads.folder):
            source = Uploads.within(folder).folder / sounds.relative_to(uploads.folder)
            shutil.move(uploads.folder, Uploads.within(folder).folder)
        pending = PendingSet(
            folder=folder, name=order.name, replacing=order.replacing, source=source, draft=draft
        )
        pending.save()
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise InputError(f"{sounds.name} cannot be saved: {error.strerror or error}.") from None
    return pending

"""Uploads whose draft manifest awaits confirmation. They are on disk, for any worker to find."""

import json
import re
import secrets
import shutil
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

from app.lab.preparing import Order
from app.lab.uploads import discard_older
from app.sets.copying import has_manifest
from app.sets.draft import Draft
from app.settings import Settings
from stimuli.errors import InputError

_STATE = "draft.json"


@dataclass(frozen=True)
class PendingSet:
    """The sounds at `source`, for the study `name`. `typed` is the form as it was last sent."""

    folder: Path
    name: str
    replacing: bool
    source: Path
    draft: Draft
    typed: dict[str, str] = field(default_factory=dict)

    @property
    def token(self) -> str:
        return self.folder.name

    @property
    def uploads(self) -> Path:
        return self.folder / "uploads"

    @property
    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.folder.stat().st_mtime, UTC)

    def save(self) -> None:
        state = asdict(self)
        del state["folder"]
        unfinished = self.folder / secrets.token_hex(8)
        unfinished.write_text(json.dumps(state, default=str), "utf-8")
        unfinished.replace(self.folder / _STATE)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def draft_for(sounds: Path) -> Draft | None:
    """None if they have a manifest. Those that cannot be read go on to the job, which says why."""
    try:
        listed = has_manifest(sounds)
    except InputError:
        return None
    return None if listed else Draft.guess(sounds)


def keep_pending(settings: Settings, order: Order, sounds: Path, draft: Draft) -> PendingSet:
    """Sounds that were uploaded move in with the draft."""
    discard_stale_drafts(settings)
    folder, uploads = _drafts(settings) / secrets.token_hex(16), order.source.uploads
    pending = PendingSet(folder, order.name, order.replacing, sounds.resolve(), draft)
    try:
        folder.mkdir(parents=True)
        if uploads and sounds.is_relative_to(uploads.folder):
            pending = replace(pending, source=pending.uploads / sounds.relative_to(uploads.folder))
            shutil.move(uploads.folder, pending.uploads)
        pending.save()
    except OSError as error:
        pending.discard()
        raise InputError(f"{sounds.name} cannot be saved: {error.strerror or error}.") from None
    return pending


def find_pending(settings: Settings, token: str) -> PendingSet | None:
    folder = _drafts(settings) / token
    if not re.fullmatch("[0-9a-f]{32}", token) or not (folder / _STATE).is_file():
        return None
    state = json.loads((folder / _STATE).read_text("utf-8"))
    return PendingSet(
        folder, **state | {"source": Path(state["source"]), "draft": Draft(**state["draft"])}
    )


def all_pending(settings: Settings) -> list[PendingSet]:
    discard_stale_drafts(settings)
    found = (find_pending(settings, folder.name) for folder in _drafts(settings).glob("*"))
    return list(filter(None, found))


def _drafts(settings: Settings) -> Path:
    return settings.data.resolve() / "drafts"


def discard_stale_drafts(settings: Settings) -> None:
    discard_older(_drafts(settings))

"""Uploads whose draft manifest awaits confirmation. They are on disk, for any worker to find."""

import json
import re
import secrets
import shutil
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from app.sets.draft import Draft
from app.settings import Settings
from stimuli.errors import InputError

KEPT_HOURS = 24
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


def keep_pending(
    settings: Settings, name: str, source: Path, uploads: Path, *, replacing: bool
) -> PendingSet:
    """Guess a manifest. A source among the `uploads` is moved to where it will last."""
    draft = Draft.guess(source)
    discard_stale_drafts(settings)
    folder = _drafts(settings) / secrets.token_hex(16)
    kept = folder / "uploads" / source.relative_to(uploads) if uploads in source.parents else None
    pending = PendingSet(folder, name, replacing, kept or source.resolve(), draft)
    try:
        (kept.parent if kept else folder).mkdir(parents=True)
        if kept:
            shutil.move(source, kept)
        pending.save()
    except OSError as error:
        pending.discard()
        raise InputError(f"{source.name} cannot be saved: {error.strerror or error}.") from None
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
    for folder in _drafts(settings).glob("*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > KEPT_HOURS * 3600:
                shutil.rmtree(folder)

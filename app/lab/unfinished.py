"""Studies that were begun and wait for the experimenter: drafts to confirm, and scenes."""

from dataclasses import dataclass
from datetime import datetime

from app.lab.drafts import all_pending, discard_stale_drafts
from app.lab.scenes import SceneStore
from app.lab.uploads import KEPT_HOURS, discard_stale_uploads
from app.settings import Settings


@dataclass(frozen=True)
class Unfinished:
    study: str
    waits_for: str
    address: str
    """Of the page that goes on with it, below /admin."""
    since: datetime


def discard_stale(settings: Settings) -> None:
    """Clear away the uploads, drafts and half-written scenes that nobody came back to."""
    discard_stale_uploads(settings)
    discard_stale_drafts(settings)
    SceneStore(settings).discard_stale()


def unfinished_studies(settings: Settings) -> list[Unfinished]:
    """The newest first."""
    confirm = f"Its sounds wait for you to confirm them, and are kept for {KEPT_HOURS} hours."
    outputs = "Its scenes wait for your algorithm’s outputs."
    drafts = [
        Unfinished(pending.name, confirm, f"/drafts/{pending.token}", pending.saved_at)
        for pending in all_pending(settings)
    ]
    store = SceneStore(settings)
    scenes = [
        Unfinished(lot.study, outputs, f"/scenes/{lot.id}", lot.written_at)
        for lot in store.newest_first()
        if not store.is_used(lot.id)
    ]
    return sorted([*drafts, *scenes], key=lambda unfinished: unfinished.since, reverse=True)

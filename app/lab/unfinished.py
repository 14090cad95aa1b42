"""Studies that were begun and wait for the experimenter: drafts to confirm, and scenes."""

from dataclasses import dataclass
from datetime import datetime

from app.lab.drafts import PendingSet
from app.lab.scenes import WrittenScenes
from app.lab.uploads import Uploads
from app.settings import Settings


@dataclass(frozen=True)
class Unfinished:
    study: str
    waits_for: str
    address: str
    since: datetime


def discard_stale(settings: Settings) -> None:
    """Clear away the uploads, drafts and half-written scenes that nobody came back to."""
    Uploads.discard_stale(settings)
    PendingSet.discard_stale(settings)
    WrittenScenes.discard_unfinished(settings)


def unfinished_studies(settings: Settings) -> list[Unfinished]:
    """The newest first."""
    hours = PendingSet.KEPT_HOURS
    confirm = f"Its sounds wait for you to confirm them, and are kept for {hours} hours."
    outputs = "Its scenes wait for your algorithm’s outputs."
    drafts = [
        Unfinished(pending.name, confirm, pending.address, pending.saved_at)
        for pending in PendingSet.find_all(settings)
    ]
    scenes = [
        Unfinished(lot.study, outputs, lot.address, lot.written_at)
        for lot in WrittenScenes.find_all(settings)
        if not lot.is_used
    ]
    return sorted([*drafts, *scenes], key=lambda unfinished: unfinished.since, reverse=True)

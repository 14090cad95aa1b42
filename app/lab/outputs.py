"""No output of a command may replace an installation's own files."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from stimuli.errors import InputError

if TYPE_CHECKING:
    from app.settings import Settings

_DATABASE = "lateralize.sqlite3"
_SOUNDS = ("stimuli", "drafts", "scenes", "uploads")
_BESIDE_A_DATABASE = ("", "-wal", "-shm", "-journal")


def require_safe_output(path: Path, settings: "Settings | None" = None) -> None:
    """Refuse a database, a path among the studies' sounds, or a backup, by whatever link.

    Besides the installation of `settings`, any that keeps its SQLite file above `path` counts.
    """
    target = Path(os.path.realpath(path))
    named = settings.data if settings else os.environ.get("LATERALIZE_DATA")
    found = [folder for folder in target.parents if os.path.isfile(folder / _DATABASE)]  # noqa: PTH113 (never raises)
    folders = [*found, Path(named)] if named else found
    databases = [folder / _DATABASE for folder in folders]
    if settings:
        from app.store.database import database_url

        url = database_url(settings)
        databases += [Path(url.database or "")] if url.get_backend_name() == "sqlite" else []

    def refuse(what: str) -> InputError:
        return InputError(f"{path} is {what}. Nothing was written: name another place.")

    for database in databases:
        if any(_same(target, Path(f"{database}{ending}")) for ending in _BESIDE_A_DATABASE):
            raise refuse("Lateralize's own database")
    for folder in folders:
        if any(
            _same(place, folder / kept) for place in (target, *target.parents) for kept in _SOUNDS
        ):
            raise refuse("in the folder where Lateralize keeps the studies' sounds")
        if _same(target.parent, folder / "backups") and target.is_file():
            raise refuse("a backup")


def _same(one: Path, other: Path) -> bool:
    """By the file itself where both exist, which sees through hard links and letter case."""
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)

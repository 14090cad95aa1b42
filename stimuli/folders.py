"""Finding and hashing inputs, writing tables, and making a folder appear whole or not at all."""

import csv
import hashlib
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from stimuli._scratch import scratch_folder, take_permissions
from stimuli.errors import InputError

SEARCH_LIMIT_ENTRIES = 50_000

_SOUND_FILE = re.compile(r".*\.(wav|flac)", re.IGNORECASE)
# Left by file managers, and no loss.
_CLUTTER = {".ds_store", "thumbs.db", "desktop.ini"}


def find_files(folder: Path, name: re.Pattern[str]) -> list[Path]:
    """The files of this name at any depth, hidden ones aside, in one order on every platform."""
    found = []
    seen = 0
    for parent, folders, files in os.walk(folder, followlinks=True):
        seen += len(folders) + len(files)
        if seen > SEARCH_LIMIT_ENTRIES:
            raise InputError(
                f"{folder} holds more than {SEARCH_LIMIT_ENTRIES:,} files and folders. "
                "Name a folder further down."
            )
        folders[:] = [child for child in folders if not child.startswith(".")]
        found += [Path(parent, file) for file in files if file[0] != "." and name.fullmatch(file)]
    return sorted(found, key=Path.as_posix)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _write_csv(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """In the same bytes on every platform."""
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def require_only(folder: Path, ours: Collection[str], what: str) -> None:
    """Refuse to replace a folder that holds any file but `ours`, named relative to it."""
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if not (path.is_dir() or name in ours or path.name.lower() in _CLUTTER):
            raise InputError(
                f"{path} is not part of {what}, and would be lost. "
                "Move it away, or name a new folder."
            )


@contextmanager
def staged_folder(out: Path, check_replaceable: Callable[[Path], None]) -> Iterator[Path]:
    """Yield a hidden folder near `out` to fill, and rename it to `out` if all goes well.

    If `out` holds anything, `check_replaceable` may raise to protect it. It is asked before the
    work starts, and again just before the exchange.
    """

    def check() -> None:
        if out.exists() and not out.is_dir():
            raise InputError(f"{out} is a file. Name a new folder.")
        if out.exists() and any(out.iterdir()):
            check_replaceable(out)

    check()
    target = out.resolve()
    if Path.cwd().resolve().is_relative_to(target):
        raise InputError(f"{out} is the folder you are working in. Name a new folder inside it.")
    with scratch_folder(target.parent) as scratch:
        staging, retired = scratch / "new", scratch / "old"
        staging.mkdir()
        yield staging
        check()
        try:
            if target.exists():
                take_permissions(staging, target)
                target.rename(retired)
            staging.rename(target)
        finally:
            if retired.exists() and staging.exists():
                retired.rename(target)

"""Unfinished work on disk, and clearing it away once its process has died.

A process holds a path by locking a file beside it. The system releases the lock however the process
ends. Unlike a process id, a lock is never reused, and it is seen from other containers and from
other hosts that share the folder.
"""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_PREFIX, _HELD = ".lateralize-", ".held"
_SCRATCH = _PREFIX + "[0-9a-f]" * 12
_LOCK_TRIES = 20

if sys.platform == "win32":
    import msvcrt

    def _lock(file: BinaryIO) -> None:
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
else:
    import fcntl

    def _lock(file: BinaryIO) -> None:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def scratch_folder(parent: Path, *, private: bool = False) -> Iterator[Path]:
    """A new hidden folder in `parent`, removed after the block. Abandoned ones are cleared first.

    On Windows a file keeps the permissions of the folder in which it was made. There the folder
    inherits those of `parent`, unless it is `private`.
    """
    clear_abandoned(parent)
    parent.mkdir(parents=True, exist_ok=True)
    folder, lock = _reserve(parent)
    try:
        folder.mkdir(mode=0o700 if private or sys.platform != "win32" else 0o777)
        yield folder
    finally:
        _remove(folder)
        lock.close()
        _remove(_lock_file(folder))


def clear_abandoned(parent: Path, pattern: str = _SCRATCH) -> None:
    """Remove what matches in `parent`, unless a living process holds it.

    It never fails: whatever is in doubt, or cannot be removed, stays.
    """
    with suppress(OSError):
        found = [*parent.glob(pattern), *parent.glob(pattern + _HELD)]
        for path in {each.with_name(each.name.removesuffix(_HELD)) for each in found}:
            with suppress(OSError), _taken_over(_lock_file(path)):
                _remove(path)


def put_in_place(draft: Path, out: Path) -> Path:
    """Rename a finished file or folder to `out`, with the permissions of what it replaces."""
    take_permissions(draft, out)
    if draft.is_dir() and out.is_dir():
        out.rmdir()  # Windows renames nothing onto a folder, even an empty one.
    return draft.replace(out)


def take_permissions(draft: Path, replaced: Path) -> None:
    """Its group and mode, as far as it exists and the file system has any."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(draft, -1, replaced.stat().st_gid)
        with suppress(OSError):
            shutil.copymode(replaced, draft)


def _lock_file(path: Path) -> Path:
    return path.with_name(path.name + _HELD)


def _reserve(parent: Path) -> tuple[Path, BinaryIO]:
    """A new name and its lock. Until that is locked it looks abandoned, and may be taken away."""
    tries = 0
    while True:
        tries += 1
        folder = parent / f"{_PREFIX}{secrets.token_hex(6)}"
        lock = _lock_file(folder).open("xb")
        with suppress(OSError):
            _lock(lock)
            if _lock_file(folder).exists():
                return folder, lock
        if tries == _LOCK_TRIES:  # This file system has no locks, so nobody can take it either.
            return folder, lock
        lock.close()
        _remove(_lock_file(folder))


@contextmanager
def _taken_over(lock_file: Path) -> Iterator[None]:
    """Raises OSError if it is held. It is made before its path, so a path without one is free."""
    if not lock_file.exists():
        yield
        return
    with lock_file.open("r+b") as file:
        _lock(file)
        yield
        if sys.platform != "win32":
            lock_file.unlink()  # While locked, or a process that has just made it would not notice.
            return
    lock_file.unlink()  # Windows removes no open file, ours or another's.


def _remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()

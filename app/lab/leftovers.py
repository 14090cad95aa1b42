"""Where an installation keeps unfinished work, and clearing what killed processes left there.

No finished set is ever cleared, even one that the database does not name: another database may,
or a backup of one that was lost.
"""

import os
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path

from app.settings import Settings
from stimuli._scratch import clear_abandoned, scratch_folder

_ELSEWHERE = ".elsewhere"


def scratch(settings: Settings) -> AbstractContextManager[Path]:
    """An empty folder in the data folder, which lasts as long as the block and its process."""
    return scratch_folder(settings.data / "scratch")


@contextmanager
def writing_in(settings: Settings, folder: Path) -> Iterator[None]:
    """Note a user's folder, so that `clear_leftovers` looks there too if this process is killed."""
    with ExitStack() as stack:
        with suppress(OSError):  # Data can still be saved from a full or read-only disk.
            if settings.data.is_dir():
                note = stack.enter_context(scratch(settings)) / _ELSEWHERE
                note.write_bytes(os.fsencode(folder.resolve()))
        yield


def clear_leftovers(settings: Settings) -> None:
    """It is safe at any time and in any process, and never fails."""
    backups, sets = settings.data / "backups", settings.stimulus_folder
    with suppress(OSError):
        for note in list(settings.data.glob(f"scratch/*/{_ELSEWHERE}")):
            with suppress(OSError, ValueError):
                clear_abandoned(Path(os.fsdecode(note.read_bytes())))
    for folder in (settings.data / "scratch", settings.data / "scenes", backups, sets):
        clear_abandoned(folder)
    with suppress(OSError):
        clear_abandoned(Path(tempfile.gettempdir()))  # Where a compressed sound is decoded.
    # As earlier versions named theirs.
    clear_abandoned(backups, ".backup-*")
    clear_abandoned(sets, ".*.partial")

"""Files sent with a form. They wait in the data folder, for any process and for a second try."""

import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp

from app.sets.archive import unpack
from app.settings import Settings
from stimuli.errors import InputError

KEPT_HOURS = 24


def new_uploads(settings: Settings) -> Path:
    """An empty folder for one form's files."""
    discard_stale_uploads(settings)
    folder = _uploads(settings) / secrets.token_hex(16)
    folder.mkdir(parents=True)
    return folder


def discard_stale_uploads(settings: Settings) -> None:
    for folder in _uploads(settings).glob("*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > KEPT_HOURS * 3600:
                shutil.rmtree(folder)


def unzipped(path: Path, uploads: Path) -> Path:
    """A zip's contents, in a folder of its name among the uploads. Anything else stays as it is."""
    if path.suffix.lower() != ".zip" or not os.path.isfile(path):  # noqa: PTH113 (never raises)
        return path
    folder = Path(mkdtemp(dir=uploads), path.name)
    unpack(path, folder)
    return folder


@contextmanager
def named_as_uploaded(*uploads: Path) -> Iterator[None]:
    """Let errors name uploaded files as their owner knows them, without our folder."""
    try:
        yield
    except InputError as error:
        ours = "|".join(re.escape(f"{folder}{os.sep}") for folder in uploads)
        message = re.sub(rf"(?:{ours})[\w.]+[\\/]", "", str(error))
        raise InputError(re.sub(rf"(?:{ours})[\w.]*\w", "the upload", message)) from None


def _uploads(settings: Settings) -> Path:
    return settings.data.resolve() / "uploads"

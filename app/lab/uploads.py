"""Files sent with a form. They wait in the data folder, for any process and for a second try."""

import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from app.lab.leftovers import scratch
from app.sets.archive import unpack
from app.settings import Settings
from stimuli.errors import InputError

KEPT_HOURS = 24
_TYPED = "typed.json"


@dataclass(frozen=True)
class Uploads:
    """What one submission of a form brought: a folder for each of its file fields, and its text."""

    folder: Path

    @classmethod
    def new(cls, settings: Settings) -> Self:
        """Its folder is made when something is first put in it."""
        discard_stale_uploads(settings)
        return cls(_uploads(settings) / secrets.token_hex(16))

    @classmethod
    def find(cls, settings: Settings, token: str) -> Self | None:
        folder = _uploads(settings) / token
        return cls(folder) if re.fullmatch("[0-9a-f]{32}", token) and folder.is_dir() else None

    @property
    def token(self) -> str:
        return self.folder.name

    def files(self, field: str) -> list[Path]:
        return sorted(path for path in (self.folder / field).rglob("*") if path.is_file())

    def path(self, field: str) -> Path | None:
        """A field's one file, or the folder of its several."""
        files = self.files(field)
        return Path(os.path.commonpath(files)) if files else None

    def name(self, field: str) -> str:
        """What a field holds, as the person who chose it knows it. Empty if it holds nothing."""
        path = self.path(field)
        if path == self.folder / field:
            first, *others = self.files(field)
            return f"{first.name} and {len(others):,} more"
        return path.name if path else ""

    def take(self, field: str, other: "Uploads") -> None:
        """Have another's files too, so that either can be discarded without harming the other."""
        for file in other.files(field):
            target = self.folder / file.relative_to(other.folder)
            target.parent.mkdir(parents=True, exist_ok=True)
            try:
                target.hardlink_to(file)
            except OSError:
                shutil.copyfile(file, target)

    def remember(self, typed: Mapping[str, str]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / _TYPED).write_text(json.dumps(typed), "utf-8")

    def typed(self) -> dict[str, str]:
        with suppress(OSError, ValueError):
            return dict(json.loads((self.folder / _TYPED).read_bytes()))
        return {}


def discard_stale_uploads(settings: Settings) -> None:
    discard_older(_uploads(settings))


def discard_older(parent: Path) -> None:
    """Remove the folders in `parent` that nobody has touched for `KEPT_HOURS`."""
    for folder in parent.glob("*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > KEPT_HOURS * 3600:
                shutil.rmtree(folder)


@contextmanager
def named_as_uploaded(*folders: Path) -> Iterator[None]:
    """Let errors name uploaded files as their owner knows them, without our folders."""
    try:
        yield
    except InputError as error:
        ours = "|".join(re.escape(f"{folder}{os.sep}") for folder in folders)
        message = re.sub(rf"(?:{ours})[\w.]+[\\/]", "", str(error))
        raise InputError(re.sub(rf"(?:{ours})[\w.]*\w", "the upload", message)) from None


@contextmanager
def unzipping(settings: Settings) -> Iterator[Callable[[Path], Path]]:
    """Gives a function from a zip to its contents, which last as long as the block.

    They lie in a folder of the zip's name. Any other path is returned as it is.
    """
    with scratch(settings) as parent, named_as_uploaded(parent):

        def unzipped(path: Path) -> Path:
            if path.suffix.lower() != ".zip" or not os.path.isfile(path):  # noqa: PTH113 (never raises)
                return path
            folder = parent / secrets.token_hex(4) / path.name
            unpack(path, folder)
            return folder

        yield unzipped


def _uploads(settings: Settings) -> Path:
    return settings.data.resolve() / "uploads"

"""Files sent with a form. They wait in the data folder, for any process and for a second try."""

import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from app.lab.leftovers import scratch
from app.lab.waiting import Waiting
from app.sets.archive import unpack
from app.settings import Settings
from stimuli.errors import InputError


class Uploads(Waiting, frozen=True):
    """What one submission of a form brought: a folder for each of its file fields, and its text."""

    PLACE, RECORD = "uploads", "typed.json"

    @classmethod
    def within(cls, folder: Path) -> Self:
        """Those that have moved in with a draft or with scenes."""
        return cls(folder=folder / cls.PLACE)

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

    def typed(self) -> dict[str, str]:
        return self.read_record(self.folder)


@contextmanager
def named_as_uploaded(*folders: Path) -> Iterator[None]:
    """Let errors name uploaded files as their owner knows them, without our folders."""
    try:
        yield
    except InputError as error:
        if not folders:
            raise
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

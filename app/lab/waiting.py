"""What waits in the data folder for the experimenter to go on: uploads, drafts and scenes.

Each has a folder, PLACE/TOKEN, where any process finds it, and in that a record as JSON.
"""

import json
import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar, Self

from pydantic import BaseModel, Field, ValidationError

from app.settings import Settings


class Waiting(BaseModel, frozen=True):
    """A subclass's own fields are read from the record."""

    PLACE: ClassVar[str]
    RECORD: ClassVar[str]
    KEPT_HOURS: ClassVar[float] = 24
    TOKEN_DIGITS: ClassVar[int] = 32

    folder: Path = Field(exclude=True)

    @classmethod
    def new_folder(cls, settings: Settings) -> Path:
        """It is made when something is first put in it."""
        cls.discard_stale(settings)
        return settings.data / cls.PLACE / secrets.token_hex(cls.TOKEN_DIGITS // 2)

    @classmethod
    def find(cls, settings: Settings, token: str) -> Self | None:
        folder = settings.data / cls.PLACE / token
        if re.fullmatch("[0-9a-f]" * cls.TOKEN_DIGITS, token) and folder.is_dir():
            with suppress(ValidationError):
                return cls.model_validate(cls.read_record(folder) | {"folder": folder})
        return None

    @classmethod
    def find_all(cls, settings: Settings) -> list[Self]:
        cls.discard_stale(settings)
        found = (cls.find(settings, each.name) for each in settings.data.glob(f"{cls.PLACE}/*"))
        return list(filter(None, found))

    @classmethod
    def discard_stale(cls, settings: Settings) -> None:
        """Remove those that nobody has touched for `KEPT_HOURS`."""
        for folder in settings.data.glob(f"{cls.PLACE}/*"):
            with suppress(OSError):
                if time.time() - folder.stat().st_mtime > cls.KEPT_HOURS * 3600:
                    shutil.rmtree(folder)

    @classmethod
    def read_record(cls, folder: Path) -> dict[str, Any]:
        with suppress(OSError, ValueError):
            return dict(json.loads((folder / cls.RECORD).read_bytes()))
        return {}

    def save(self, /, **more: object) -> None:
        """Write the record, whole or not at all: the fields, updated by `more`."""
        self.folder.mkdir(parents=True, exist_ok=True)
        unfinished = self.folder / secrets.token_hex(8)
        unfinished.write_text(json.dumps(self.model_dump() | more, default=str), "utf-8")
        unfinished.replace(self.folder / self.RECORD)

    @property
    def token(self) -> str:
        return self.folder.name

    @property
    def address(self) -> str:
        """Of the page that goes on with it, below /admin."""
        return f"/{self.PLACE}/{self.token}"

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

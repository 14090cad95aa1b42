"""Scenes written out for an outside algorithm, kept until its outputs come back.

Each lot is a folder in the data folder: the zip to download, the recipe, and any head, speech or
noise that was uploaded with it. All of it can be made again, so backups leave it out.
"""

import math
import shutil
from contextlib import suppress
from datetime import datetime
from typing import Self

from app.lab.waiting import Waiting
from app.settings import Settings
from stimuli.recipe import Recipe

ARCHIVE, _USED = "scenes.zip", "used"


class WrittenScenes(Waiting, frozen=True):
    PLACE, RECORD, KEPT_HOURS, TOKEN_DIGITS = "scenes", "record.json", math.inf, 16

    study: str
    """The name of the study to make, or of the one whose sounds they are `replacing`."""
    replacing: bool
    recipe: Recipe
    written_at: datetime
    files: int
    microphones: int
    megabytes: float
    head: str
    warnings: list[str]

    @classmethod
    def newest_first(cls, settings: Settings) -> list[Self]:
        return sorted(cls.find_all(settings), key=lambda scenes: scenes.written_at, reverse=True)

    @classmethod
    def discard_unfinished(cls, settings: Settings) -> None:
        """Clear away the lots without a record, which a killed earlier version left."""
        for folder in settings.data.glob(f"{cls.PLACE}/{'[0-9a-f]' * cls.TOKEN_DIGITS}"):
            if not (folder / cls.RECORD).exists():
                shutil.rmtree(folder, ignore_errors=True)

    @property
    def is_used(self) -> bool:
        """They have made a study. They stay, for other algorithms, but no longer wait."""
        return (self.folder / _USED).exists()

    def mark_used(self) -> None:
        with suppress(OSError):
            (self.folder / _USED).touch()

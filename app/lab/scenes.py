"""Scenes written out for an outside algorithm, kept until its outputs come back.

Each lot is a folder in the data folder: the zip to download, the recipe, and any head, speech or
noise that was uploaded with it. All of it can be made again, so backups leave it out.
"""

import math
import shutil
import zipfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Self

from app.lab.inputs import with_inputs
from app.lab.leftovers import scratch
from app.lab.studies import Progress, SetSource
from app.lab.uploads import Uploads, unzipping
from app.lab.waiting import Waiting
from app.settings import Settings
from app.store.columns import now
from stimuli.errors import InputError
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


def write_lot(
    settings: Settings,
    place: Path,
    study: str,
    replacing: bool,
    source: SetSource,
    progress: Progress,
) -> None:
    """It appears at `place` whole or not at all, and keeps the uploads that the recipe names."""
    from stimuli.sets import write_scenes  # slow to import

    recipe, uploads = source.material, source.uploads
    if not isinstance(recipe, Recipe):
        raise InputError("Scenes are written from a recipe, and not from sounds of your own.")
    with scratch(settings) as folder:
        lot, signals = folder / place.name, folder / f"{study}-scenes"
        with unzipping(settings) as unzipped:
            unpacked = with_inputs(recipe, lambda _, path: unzipped(path))
            report = write_scenes(unpacked, signals, progress=progress)
        lot.mkdir()
        with zipfile.ZipFile(lot / ARCHIVE, "w") as archive:  # Noise does not compress.
            for file in sorted(signals.iterdir()):
                archive.write(file, file.relative_to(folder))
                file.unlink()

        def in_the_lot(key: str, path: Path) -> Path:
            if not (uploads and path.is_relative_to(uploads.folder)):
                return path
            Uploads.within(lot).take(key, uploads)
            return Uploads.within(place).folder / path.relative_to(uploads.folder)

        WrittenScenes(
            folder=lot,
            study=study,
            replacing=replacing,
            recipe=with_inputs(recipe, in_the_lot),
            written_at=now(),
            files=len(report.files),
            microphones=report.microphones,
            megabytes=report.megabytes,
            head=report.head,
            warnings=report.warnings,
        ).save()
        place.parent.mkdir(exist_ok=True)
        shutil.move(lot, place)

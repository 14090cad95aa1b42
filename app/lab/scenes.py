"""Scenes written out for an outside algorithm, kept until its outputs come back.

Each lot is a folder in the data folder: the zip to download, the recipe, and any head, speech or
noise that was uploaded with it. All of it can be made again, so backups leave it out.
"""

import re
import secrets
import shutil
import zipfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from app.lab.inputs import with_inputs
from app.lab.leftovers import scratch
from app.lab.studies import Progress, Source
from app.lab.uploads import Uploads, unzipping
from app.settings import Settings
from app.store.columns import now
from stimuli.errors import InputError
from stimuli.recipe import Recipe

_ID = re.compile(r"[0-9a-f]{16}")
_RECORD, _ARCHIVE, _UPLOADS, _USED = "record.json", "scenes.zip", "uploads", "used"


class WrittenScenes(BaseModel):
    id: str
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


def new_scenes_id() -> str:
    return secrets.token_hex(8)


class SceneStore:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._folder = settings.data.resolve() / "scenes"

    def write(
        self, scenes_id: str, study: str, replacing: bool, source: Source, progress: Progress
    ) -> None:
        """The lot appears whole or not at all. It keeps the uploads that the recipe names."""
        from stimuli.sets import write_scenes  # slow to import

        recipe, uploads = source.material, source.uploads
        if not isinstance(recipe, Recipe):
            raise InputError("Scenes are written from a recipe, and not from sounds of your own.")
        with scratch(self._settings) as folder:
            lot, signals = folder / scenes_id, folder / f"{study}-scenes"
            with unzipping(self._settings) as unzipped:
                unpacked = with_inputs(recipe, lambda _, path: unzipped(path))
                report = write_scenes(unpacked, signals, progress=progress)
            lot.mkdir()
            with zipfile.ZipFile(lot / _ARCHIVE, "w") as archive:  # Noise does not compress.
                for file in sorted(signals.iterdir()):
                    archive.write(file, file.relative_to(folder))
                    file.unlink()

            def in_the_lot(key: str, path: Path) -> Path:
                if not (uploads and path.is_relative_to(uploads.folder)):
                    return path
                Uploads(lot / _UPLOADS).take(key, uploads)
                return self.uploads(scenes_id).folder / path.relative_to(uploads.folder)

            record = WrittenScenes(
                id=scenes_id,
                study=study,
                replacing=replacing,
                recipe=with_inputs(recipe, in_the_lot),
                written_at=now(),
                files=len(report.files),
                microphones=report.microphones,
                megabytes=report.megabytes,
                head=report.head,
                warnings=report.warnings,
            )
            (lot / _RECORD).write_text(record.model_dump_json(), "utf-8")
            self._folder.mkdir(exist_ok=True)
            shutil.move(lot, self._folder / scenes_id)

    def find(self, scenes_id: str) -> WrittenScenes | None:
        if _ID.fullmatch(scenes_id):
            with suppress(OSError, ValidationError):
                record = (self._folder / scenes_id / _RECORD).read_bytes()
                return WrittenScenes.model_validate_json(record)
        return None

    def newest_first(self) -> list[WrittenScenes]:
        found = filter(None, (self.find(folder.name) for folder in self._folder.glob("*")))
        return sorted(found, key=lambda scenes: scenes.written_at, reverse=True)

    def mark_used(self, scenes_id: str) -> None:
        """They have made a study. They stay, for other algorithms, but no longer wait."""
        with suppress(OSError):
            (self._folder / scenes_id / _USED).touch()

    def is_used(self, scenes_id: str) -> bool:
        return (self._folder / scenes_id / _USED).exists()

    def discard(self, scenes_id: str) -> None:
        if _ID.fullmatch(scenes_id):
            shutil.rmtree(self._folder / scenes_id, ignore_errors=True)

    def discard_stale(self) -> None:
        """Clear away the lots without a record, which a killed earlier version left."""
        for folder in self._folder.glob("*"):
            if not (folder / _RECORD).exists():
                self.discard(folder.name)

    def archive(self, scenes_id: str) -> Path:
        return self._folder / scenes_id / _ARCHIVE

    def uploads(self, scenes_id: str) -> Uploads:
        return Uploads(self._folder / scenes_id / _UPLOADS)

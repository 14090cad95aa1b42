"""Scenes written out for an outside algorithm, kept until its outputs come back.

Each lot is a folder in the data folder: the zip to download, the recipe, and any head, speech or
noise that was uploaded with it. All of it can be made again, so backups leave it out.
"""

import re
import secrets
import shutil
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from app.lab.installation import Lab
from app.lab.studies import Progress
from app.lab.uploads import named_as_uploaded
from app.settings import Settings
from app.store.columns import now
from stimuli._scratch import scratch_folder
from stimuli.recipe import Recipe

_ID = re.compile(r"[0-9a-f]{16}")
_RECORD, _ARCHIVE, _UPLOADS = "record.json", "scenes.zip", "uploads"
_ABANDONED_AFTER_S = 24 * 3600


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


class SceneStore:
    def __init__(self, settings: Settings) -> None:
        self._folder = settings.data.resolve() / "scenes"

    def reserve(self) -> str:
        """The id of an empty lot."""
        self.discard_stale()
        scenes_id = secrets.token_hex(8)
        self.uploads(scenes_id).mkdir(parents=True)
        return scenes_id

    def discard_stale(self) -> None:
        """Clear away the lots that a stopped job left unfinished."""
        for folder in self._folder.glob("*"):
            with suppress(OSError):
                old = time.time() - folder.stat().st_mtime > _ABANDONED_AFTER_S
                if old and not (folder / _RECORD).exists():
                    self.discard(folder.name)

    def write(
        self, scenes_id: str, recipe: Recipe, study: str, replacing: bool, progress: Progress
    ) -> None:
        """Fill a reserved lot. Its record comes last, so that only a whole one is ever found."""
        from stimuli.sets import write_scenes  # slow to import

        folder = self._folder / scenes_id
        with scratch_folder(self._folder) as scratch:
            signals = scratch / f"{study}-scenes"
            report = write_scenes(recipe, signals, progress=progress)
            with zipfile.ZipFile(scratch / _ARCHIVE, "w") as archive:  # Noise does not compress.
                for file in sorted(signals.iterdir()):
                    archive.write(file, file.relative_to(scratch))
                    file.unlink()
            (scratch / _ARCHIVE).rename(self.archive(scenes_id))
        record = WrittenScenes(
            id=scenes_id,
            study=study,
            replacing=replacing,
            recipe=recipe,
            written_at=now(),
            files=len(report.files),
            microphones=report.microphones,
            megabytes=report.megabytes,
            head=report.head,
            warnings=report.warnings,
        )
        (folder / _RECORD).write_text(record.model_dump_json(), "utf-8")

    def find(self, scenes_id: str) -> WrittenScenes | None:
        if _ID.fullmatch(scenes_id):
            with suppress(OSError, ValidationError):
                record = (self._folder / scenes_id / _RECORD).read_bytes()
                return WrittenScenes.model_validate_json(record)
        return None

    def newest_first(self) -> list[WrittenScenes]:
        found = filter(None, (self.find(folder.name) for folder in self._folder.glob("*")))
        return sorted(found, key=lambda scenes: scenes.written_at, reverse=True)

    def discard(self, scenes_id: str) -> None:
        if _ID.fullmatch(scenes_id):
            shutil.rmtree(self._folder / scenes_id, ignore_errors=True)

    @contextmanager
    def discarded_on_failure(self, scenes_id: str) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.discard(scenes_id)
            raise

    def archive(self, scenes_id: str) -> Path:
        return self._folder / scenes_id / _ARCHIVE

    def uploads(self, scenes_id: str) -> Path:
        return self._folder / scenes_id / _UPLOADS


def write_scenes(
    scenes_id: str, recipe: Recipe, study: str, replacing: bool, lab: Lab, progress: Progress
) -> None:
    store = SceneStore(lab.settings)
    with store.discarded_on_failure(scenes_id), named_as_uploaded(store.uploads(scenes_id)):
        store.write(scenes_id, recipe, study, replacing, progress)

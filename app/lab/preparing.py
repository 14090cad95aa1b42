"""The jobs that give a study its sounds, whichever form asked for them."""

import re
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from app.lab.inputs import with_inputs
from app.lab.installation import Lab
from app.lab.leftovers import scratch
from app.lab.scenes import ARCHIVE, WrittenScenes
from app.lab.studies import Progress, SetSource, create_study, replace_stimuli
from app.lab.uploads import Uploads, named_as_uploaded, unzipping
from app.protocol.options import StudyOptions
from app.store.columns import now
from stimuli.errors import InputError
from stimuli.recipe import Recipe


@dataclass(frozen=True)
class SoundOrder:
    """Sounds for a new study with `options`, unless they are `replacing` those of `name`."""

    name: str
    replacing: bool
    source: SetSource
    spent: tuple[Path, ...] = ()
    """Folders to remove once the work has succeeded. Until then, a fault can be corrected."""
    options: StudyOptions = field(default_factory=StudyOptions)
    labels: Mapping[str, str] = field(default_factory=dict)
    """What the form calls the settings of a recipe, for errors to call them that too."""
    scenes: WrittenScenes | None = None
    """Those whose outputs the source has."""


def prepare_sounds(order: SoundOrder, lab: Lab, progress: Progress) -> None:
    with _carrying_out(order):
        if order.replacing:
            replace_stimuli(lab, order.name, order.source, progress)
        else:
            create_study(lab, order.name, order.source, order.options, progress)
    if order.scenes:
        order.scenes.mark_used()


def prepare_scenes(order: SoundOrder, place: Path, lab: Lab, progress: Progress) -> None:
    """Write the microphone signals of the order's recipe, for an outside algorithm.

    The lot appears at `place` whole or not at all, and keeps the uploads that the recipe names.
    """
    from stimuli.sets import write_scenes  # slow to import

    recipe, uploads = order.source.material, order.source.uploads
    if not isinstance(recipe, Recipe):
        raise InputError("Scenes are written from a recipe, and not from sounds of your own.")
    with _carrying_out(order), scratch(lab.settings) as folder:
        lot, signals = folder / place.name, folder / f"{order.name}-scenes"
        with unzipping(lab.settings) as unzipped:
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
            study=order.name,
            replacing=order.replacing,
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


@contextmanager
def _carrying_out(order: SoundOrder) -> Iterator[None]:
    def label(key: re.Match[str]) -> str:
        return f"“{order.labels[key[0]]}”" if key[0] in order.labels else key[0]

    uploads = [order.source.uploads.folder] if order.source.uploads else []
    try:
        with named_as_uploaded(*uploads, *order.spent):
            yield
    except InputError as error:
        raise InputError(re.sub(r"\b[a-z]+\.[a-z_]+\b", label, str(error))) from None
    for folder in order.spent:
        shutil.rmtree(folder, ignore_errors=True)

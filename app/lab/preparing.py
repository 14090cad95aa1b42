"""The jobs that give a study its sounds, whichever form asked for them."""

import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from app.lab.installation import Lab
from app.lab.scenes import WrittenScenes, write_lot
from app.lab.studies import Progress, SetSource, create_study, replace_stimuli
from app.lab.uploads import named_as_uploaded
from app.protocol.options import StudyOptions
from stimuli.errors import InputError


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


def prepare_scenes(order: SoundOrder, folder: Path, lab: Lab, progress: Progress) -> None:
    """Write the microphone signals of the order's recipe, for an outside algorithm."""
    with _carrying_out(order):
        write_lot(lab.settings, folder, order.name, order.replacing, order.source, progress)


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

"""The job that gives a study its sounds, whichever form asked for it."""

import shutil
from dataclasses import dataclass, field, replace
from pathlib import Path

from app.lab.installation import Lab
from app.lab.studies import Progress, Source, create_study, mend_stimuli, replace_stimuli
from app.lab.uploads import named_as_uploaded, unzipped
from app.protocol.catalogue import Remedy
from app.protocol.options import StudyOptions


@dataclass(frozen=True)
class Order:
    """Sounds for a new study with `options`, unless they are `replacing` those of `name`."""

    name: str
    replacing: bool
    source: Source
    uploads: Path
    """The form's files. They are kept until the work succeeds, so that a fault can be corrected."""
    options: StudyOptions = field(default_factory=StudyOptions)
    borrowed: tuple[Path, ...] = ()
    """Other folders of uploads that the source draws on, and that stay."""


def prepare_sounds(order: Order, lab: Lab, progress: Progress) -> None:
    with named_as_uploaded(*order.borrowed, order.uploads):
        outputs = order.source.processed.items()
        folders = {method: unzipped(path, order.uploads) for method, path in outputs}
        source = replace(order.source, processed=folders)
        if order.replacing:
            replace_stimuli(lab, order.name, source, progress)
        else:
            create_study(lab, order.name, source, order.options, progress)
    shutil.rmtree(order.uploads, ignore_errors=True)


def mend_sounds(name: str, remedies: list[Remedy], lab: Lab, progress: Progress) -> None:
    mend_stimuli(lab, name, remedies, progress)

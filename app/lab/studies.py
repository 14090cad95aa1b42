"""Making and removing studies, which takes both the shelf and the database."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.lab.inputs import keep_inputs, with_inputs
from app.lab.installation import Lab
from app.lab.uploads import Uploads, unzipping
from app.protocol.catalogue import Remedy
from app.protocol.options import DEFAULT_SOUND_WORD, StudyOptions, StudyState
from app.sets.copying import copy_set
from app.sets.inspection import InspectedSet, inspect_generated_set, inspect_own_set
from app.sets.task_column import TASK_COLUMN, tasks_named
from app.store import studies
from app.store.catalogue import read_catalogue
from app.store.models import Fact, StimulusSet, StoredSound, Study
from stimuli.errors import InputError
from stimuli.manifest import MANIFEST, Manifest, read_manifest
from stimuli.recipe import CALIBRATED, Recipe, load_recipe

Progress = Callable[[int, int], None]
FIRST_STUDIES = ("lombard", "snr")
_DONE = {Remedy.FLIP: "azimuths flipped", Remedy.EQUALISE: "levels equalised"}


@dataclass(frozen=True)
class SetSource:
    """Where a study's sounds come from: a recipe, or a lab's own folder or zip."""

    material: Recipe | Path
    processed: Mapping[str, Path] = field(default_factory=dict)
    """For a recipe: by method, the folder or zip of an outside algorithm's outputs."""
    manifest: Manifest | None = None
    """For a lab's own sounds: used instead of the one among them, which is read in `encoding`."""
    encoding: str | None = None
    remedies: Collection[Remedy] = ()
    uploads: Uploads | None = None
    """Where the files lie that came with a form."""

    @property
    def description(self) -> str:
        if isinstance(self.material, Path):
            return ", ".join([f"from {self.material.name}", *(_DONE[r] for r in self.remedies)])
        return f"generated ({self.material.experiment}, seed {self.material.seed})"

    def shelve(self, lab: Lab, folder: Path, progress: Progress | None) -> InspectedSet:
        if isinstance(self.material, Path):
            manifest = copy_set(self.material, folder, self.manifest, self.encoding)
            return inspect_own_set(folder, manifest, self.remedies, progress)
        # These are slow to import, and most commands need neither.
        from app.sets.forecast import study_size
        from stimuli.sets import generate_set

        study_size(self.material, len(self.processed))
        with unzipping(lab.settings) as unzipped:
            recipe = with_inputs(self.material, lambda _, path: unzipped(path))
            processed = {method: unzipped(path) for method, path in self.processed.items()}
            generate_set(recipe, folder, progress=progress, processed=processed)
        if self.uploads:
            keep_inputs(self.material, self.uploads, folder)
        return inspect_generated_set(folder)


def create_study(
    lab: Lab, name: str, source: SetSource, options: StudyOptions, progress: Progress | None = None
) -> None:
    """A new draft. If anything fails, neither rows nor files are left.

    Unless `options` name a word for the sound, it follows what a generated set asks about.
    """
    with lab.database.read() as session:
        studies.require_free_name(session, name)
    with _taking_in(lab, name, source, progress) as (session, stimulus_set):
        study = studies.add_study(session, name, stimulus_set.id, options, source.description)
        if "sound_word" not in options.model_fields_set:
            _follow_question(study, {}, stimulus_set.provenance)


def replace_stimuli(
    lab: Lab, name: str, source: SetSource, progress: Progress | None = None
) -> None:
    with lab.database.read() as session:
        studies.require_unfrozen(studies.find_study(session, name), "its stimuli")
    with _taking_in(lab, name, source, progress) as (session, stimulus_set):
        study = studies.find_study(session, name, lock=True)
        _follow_question(study, lab.catalogue(session, study).provenance, stimulus_set.provenance)
        unused = studies.replace_set(session, study, stimulus_set.id, source.description)
    lab.shelf.remove(unused)


def mend_stimuli(name: str, remedies: Collection[Remedy], lab: Lab, progress: Progress) -> None:
    """Replace a study's sounds by a mended copy of themselves."""
    with lab.database.read() as session:
        study = studies.find_study(session, name)
        studies.require_unfrozen(study, "its stimuli")
        catalogue = lab.catalogue(session, study)
    lab.shelf.require_intact(catalogue)
    folder = lab.shelf.folder / catalogue.folder
    notes = [finding.text for finding in catalogue.findings if not finding.warning]
    manifest = Manifest(read_manifest(folder / MANIFEST), notes)
    source = SetSource(folder, manifest=manifest, remedies=remedies)
    with _taking_in(lab, study.name, source, progress) as (session, stimulus_set):
        study = studies.find_study(session, name, lock=True)
        if study.set_id != catalogue.id:
            raise InputError(f"The sounds of {name} were changed meanwhile. Look at them again.")
        done = ", ".join(_DONE[remedy] for remedy in remedies)
        unused = studies.replace_set(session, study, stimulus_set.id, done)
    lab.shelf.remove(unused)


def delete_study(lab: Lab, name: str) -> None:
    with lab.database.write() as session:
        unused = studies.delete_study(session, studies.find_study(session, name, lock=True))
    lab.shelf.remove(unused)


def first_studies_to_make(lab: Lab) -> list[str]:
    """Those of the paper's two studies that this database has never had."""
    with lab.database.read() as session:
        taken = {study.name for study in studies.all_studies(session)}
        return [
            name
            for name in FIRST_STUDIES
            if name not in taken and not session.get(Fact, made_fact(name))
        ]


def make_first_study(name: str, lab: Lab, tell: Callable[[tuple[int, int]], None]) -> None:
    """Generate and open one of them. Of simultaneous starts, the first to finish wins."""
    source = SetSource(load_recipe(CALIBRATED, {"experiment": name}))
    taking_in = _taking_in(lab, name, source, lambda done, total: tell((done, total)))
    with suppress(_NameTaken), taking_in as (session, stimulus_set):
        session.add(Fact(name=made_fact(name), value="yes"))
        session.flush()
        study = studies.add_study(
            session, name, stimulus_set.id, StudyOptions(), source.description
        )
        studies.set_state(session, study, StudyState.OPEN)


class _NameTaken(InputError):
    """Another process made a study of this name while we prepared ours."""


def made_fact(name: str) -> str:
    """The fact that keeps a first study, once deleted, from being made again."""
    return f"made study {name}"


@contextmanager
def _taking_in(
    lab: Lab, name: str, source: SetSource, progress: Progress | None
) -> Iterator[tuple[Session, StimulusSet]]:
    """Shelve and check a set, for the block to give to a study in the same transaction."""
    with lab.shelf.preparing(name) as folder:
        stimulus_set = _as_rows(source.shelve(lab, folder, progress))
        try:
            with lab.database.write() as session:
                session.add(stimulus_set)
                session.flush()
                if not read_catalogue(session.connection(), stimulus_set.id).trials:
                    raise InputError("No trial can be made of these sounds.")
                yield session, stimulus_set
                session.flush()
                lab.shelf.put(folder)
        except IntegrityError:
            raise _NameTaken(f"There is already a study named {name}.") from None


def _as_rows(inspected: InspectedSet) -> StimulusSet:
    facts = asdict(inspected)
    durations_s = facts.pop("durations_s")
    listed = facts.pop("stimuli")
    for row, task in zip(listed, tasks_named(inspected.stimuli) or (), strict=False):
        row["extra"].pop(TASK_COLUMN, None)
        row["task"] = task
    rows = [
        StoredSound(**row, duration_s=durations_s[row["file"]])
        for row in listed
        for _ in range(row.pop("repeats"))
    ]
    return StimulusSet(stimuli=rows, **facts)


def _sound_word(provenance: dict[str, Any]) -> str | None:
    """None for a set that was not generated."""
    if "recipe" not in provenance:
        return None
    return "talker" if provenance.get("asked_about") == "speech" else "noise"


def _follow_question(study: Study, before: dict[str, Any], after: dict[str, Any]) -> None:
    """Other sounds bring their own word, unless the experimenter has chosen one."""
    chosen = study.options.sound_word != (_sound_word(before) or DEFAULT_SOUND_WORD)
    if not chosen and (word := _sound_word(after)):
        study.options = study.options.model_copy(update={"sound_word": word})

"""Making and removing studies, which takes both the shelf and the database."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.lab.installation import Lab
from app.protocol.options import StudyOptions, StudyState
from app.sets.copying import copy_set
from app.sets.inspection import InspectedSet, inspect_set
from app.store import studies
from app.store.models import Fact, Stimulus, StimulusSet
from stimuli.errors import InputError
from stimuli.recipe import Recipe, load_recipe

Progress = Callable[[int, int], None]
FIRST_STUDIES = ("lombard", "snr")


@dataclass(frozen=True)
class Source:
    """Where a study's sounds come from: a recipe, or a folder or zip with a manifest."""

    material: Recipe | Path
    processed: Mapping[str, Path] = field(default_factory=dict)
    """For a recipe: by method, the folder of an outside algorithm's outputs."""

    @property
    def description(self) -> str:
        if isinstance(self.material, Path):
            return f"from {self.material.name}"
        return f"generated ({self.material.experiment}, seed {self.material.seed})"

    def write(self, folder: Path, progress: Progress | None) -> None:
        if isinstance(self.material, Path):
            copy_set(self.material, folder)
        else:
            from stimuli.sets import generate_set  # Slow to import, and a later start needs none.

            outside: dict[str, Any] = {"processed": self.processed} if self.processed else {}
            generate_set(self.material, folder, progress=progress, **outside)


def create_study(
    lab: Lab, name: str, source: Source, options: StudyOptions, progress: Progress | None = None
) -> None:
    """A new draft. If anything fails, neither rows nor files are left."""
    with lab.database.read() as session:
        studies.require_free_name(session, name)

    def add(session: Session, set_id: int) -> None:
        studies.add_study(session, name, set_id, options, source.description)

    _take_in(lab, name, source, progress, add)


def replace_stimuli(lab: Lab, name: str, source: Source, progress: Progress | None = None) -> None:
    with lab.database.read() as session:
        studies.require_unfrozen(studies.find_study(session, name), "its stimuli")

    def replace(session: Session, set_id: int) -> str | None:
        study = studies.find_study(session, name, lock=True)
        return studies.replace_set(session, study, set_id, source.description)

    _take_in(lab, name, source, progress, replace)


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


def make_first_studies(lab: Lab, names: list[str], progress: Progress) -> None:
    """Generate and open the paper's studies, side by side: NumPy works outside the GIL."""
    done_of = dict.fromkeys(names, 0)

    def make(name: str) -> None:
        def move_on(done: int, total: int) -> None:
            done_of[name] = done
            progress(sum(done_of.values()), total * len(names))

        _make_first_study(lab, name, move_on)

    with ThreadPoolExecutor() as pool:
        list(pool.map(make, names))


def _make_first_study(lab: Lab, name: str, progress: Progress) -> None:
    """Of simultaneous starts, the first to finish wins."""
    source = Source(load_recipe(None, {"experiment": name}))

    def add(session: Session, set_id: int) -> None:
        session.add(Fact(name=made_fact(name), value="yes"))
        session.flush()
        study = studies.add_study(session, name, set_id, StudyOptions(), source.description)
        studies.set_state(session, study, StudyState.OPEN)

    with suppress(_NameTaken):
        _take_in(lab, name, source, progress, add)


class _NameTaken(InputError):
    """Another process made a study of this name while we prepared ours."""


def made_fact(name: str) -> str:
    """The fact that keeps a first study, once deleted, from being made again."""
    return f"made study {name}"


def _take_in(
    lab: Lab,
    name: str,
    source: Source,
    progress: Progress | None,
    attach: Callable[[Session, int], str | None],
) -> None:
    """Shelve and check a set, then `attach` it; `attach` may return a folder left unused."""
    with lab.shelf.new_folder(name) as folder:
        source.write(folder, progress)
        stimulus_set = _as_rows(inspect_set(folder))
        try:
            with lab.database.write() as session:
                session.add(stimulus_set)
                session.flush()
                unused = attach(session, stimulus_set.id)
        except IntegrityError:
            raise _NameTaken(f"There is already a study named {name}.") from None
    lab.shelf.remove(unused)


def _as_rows(inspected: InspectedSet) -> StimulusSet:
    facts = asdict(inspected)
    rows = [
        Stimulus(**row, duration_s=inspected.duration_s)
        for row in facts.pop("stimuli")
        for _ in range(row.pop("repeats"))
    ]
    return StimulusSet(stimuli=rows, **facts)

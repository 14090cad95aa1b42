"""What differs between kinds of trial. Shared code knows a task only as a `Task`.

Each package in `app/tasks/` is one, and has it as `TASK`. Its screens are in
`static/volunteer/tasks/` and `templates/tasks/`, under the same name.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import BaseModel, Field, create_model

from app.protocol.columns import BidsTask, Cells, Column
from app.protocol.exercises import Body, Exercise, Plays

if TYPE_CHECKING:
    from app.protocol.catalogue import Sound
    from stimuli.manifest import Stimulus

Model = TypeVar("Model", bound=BaseModel)
DEFAULT_TASK = "localisation"
_PACKAGE = "app.tasks"


class TrialAnswer(Body):
    """The fields that a task adds are its *response*, which is stored as it came."""

    plays: Plays = Field(description="Complete plays.")
    response_time_s: float = Field(ge=0, le=1e8)

    @property
    def response(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude={"plays", "response_time_s"}, exclude_none=True)


class Task:
    """`options` are the study's, of which a task reads only its own `settings`."""

    name: str
    """That of its package, which a manifest gives in its column `task`."""
    answer: type[TrialAnswer]
    columns: Sequence[Column]
    """Those that it adds to the exported responses."""
    bids: BidsTask

    settings: type[BaseModel] | None = None
    """They join `StudyOptions`, and the form shows them where the task is used."""
    told: type[BaseModel] | None = None
    """What the session's state tells its screens: settings by their names, and `Exercise.told`."""
    exercises: Sequence[Exercise] = ()
    """The stages that it needs before the test, in order."""
    measures: Sequence[Column] = ()
    """Its analysis's measures of a visit's quality, for the exported volunteers."""

    def trials(self, sounds: Sequence["Sound"]) -> Iterable[Sequence["Sound"]]:
        """Its test sounds, gathered into trials. Raise `InputError` if they cannot be."""
        return ([sound] for sound in sounds)

    def check(self, answer: Any, options: Any, sounds: Sequence["Sound"]) -> None:
        """Raise a `Refusal` if this well-formed answer does not fit the study or the trial."""

    def cells(self, response: Mapping[str, Any], sounds: Sequence["Sound"]) -> list[Cells]:
        """For each sound of a trial, in the order in which it was offered, its `columns`."""
        return [dict(response)] * len(sounds)

    def shown(self, options: Any) -> list[Column]:
        """The columns in a volunteer's list of answers."""
        return [column for column in self.columns if column.heading]

    def further_s(self, options: Any) -> float:
        """About how much longer its answer takes than a single choice."""
        return 0

    def warnings(self, rows: Sequence["Stimulus"]) -> Iterable[str]:
        """What would spoil a study among a lab's own sounds. Their cues have been measured."""
        return ()

    def part(self, module: str) -> ModuleType | None:
        """A module of the task that is slow to import, `analysis` or `listener`, if it has it."""
        name = f"{_PACKAGE}.{self.name}.{module}"
        return import_module(name) if find_spec(name) else None


@cache
def tasks() -> dict[str, Task]:
    """By name, the default first."""
    names = [each.name for each in iter_modules(import_module(_PACKAGE).__path__)]
    names.sort(key=lambda name: name != DEFAULT_TASK)
    return {name: import_module(f"{_PACKAGE}.{name}").TASK for name in names}


def extended(model: type[Model], by: Iterable[type[BaseModel] | None]) -> type[Model]:
    """`model`, followed by the fields that the tasks declare."""
    bases: Any = (*reversed([each for each in by if each]), model)
    return create_model(model.__name__, __base__=bases, __doc__=model.__doc__)

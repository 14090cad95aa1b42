"""What differs between kinds of trial. Shared code knows a task only as a `Task`.

Each package in `app/tasks/` is one, and has it as `TASK`. Its screens are in
`static/volunteer/tasks/` and `templates/tasks/`, under the same name.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType

from app.protocol.fields import Typed

DEFAULT_TASK = "localisation"
_PACKAGE = "app.tasks"


class Task:
    name: str
    """That of its package."""
    settings: type[Typed] = Typed
    """They become settings of every study, and the form shows them where the task is used."""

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

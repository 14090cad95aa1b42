"""What the experimenter asks of an analysis. Commands and routes import this before NumPy."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.analysis.model.outcomes import CONDITIONS
from stimuli.tables import column_name

_SHORT_NAMES = {
    column.removesuffix(f"_{each.unit.suffix}"): column for column, each in CONDITIONS.items()
}


@dataclass(frozen=True)
class Plan:
    """What is left empty follows from the answers."""

    methods: Sequence[str] = ()
    """Those to compare: names, or lists of names parted by commas."""
    outcome: str | None = None
    within: Sequence[str] = ()
    between: Sequence[str] = ()

    @property
    def factors(self) -> list[str]:
        return [factor_name(name) for name in (*self.within, *self.between)]


def factor_name(typed: str) -> str:
    name = column_name(typed)
    return _SHORT_NAMES.get(name, name)

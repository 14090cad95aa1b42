"""What the experimenter asks of an analysis. Commands and routes import this before NumPy."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from stimuli.tables import column_name

_SHORT_NAMES = {"level": "level_db", "azimuth": "azimuth_deg"}


class Outcome(StrEnum):
    AZIMUTH = "azimuth"
    ERROR = "error"

    @classmethod
    def for_sources(cls, count: int) -> "Outcome":
        """Over several sources, left and right would cancel in a mean azimuth."""
        return cls.ERROR if count > 1 else cls.AZIMUTH

    @property
    def words(self) -> str:
        return "absolute error" if self is Outcome.ERROR else "heard azimuth"


@dataclass(frozen=True)
class Plan:
    """What is left empty follows from the answers."""

    methods: Sequence[str] = ()
    """Those to compare: names, or lists of names parted by commas."""
    outcome: Outcome | None = None
    within: Sequence[str] = ()
    between: Sequence[str] = ()

    @property
    def factors(self) -> list[str]:
        return [factor_name(name) for name in (*self.within, *self.between)]


def factor_name(typed: str) -> str:
    name = column_name(typed)
    return _SHORT_NAMES.get(name, name)

"""What is measured, under which conditions, and in what units. This loads no NumPy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from app.analysis.responses import Floats, Responses


@dataclass(frozen=True)
class Unit:
    symbol: str
    words: str
    suffix: str
    """In ASCII, for the keys of `statistics.json` and for the terminal."""
    gap: str = " "

    def after(self, number: str) -> str:
        return f"{number}{self.gap}{self.symbol}"


DECIBELS, DEGREES = Unit("dB", "dB", "db"), Unit("°", "degrees", "deg", gap="")


@dataclass(frozen=True)
class Condition:
    """A quantity that a manifest may give for a sound of any task."""

    column: str
    title: str
    unit: Unit


LEVEL = Condition("level_db", "Level", DECIBELS)
SOURCE = Condition("azimuth_deg", "Source", DEGREES)
CONDITIONS = {each.column: each for each in (LEVEL, SOURCE)}


@dataclass(frozen=True)
class Outcome:
    """A number for each answer, on which methods can be compared."""

    name: str
    """As `--outcome` takes it."""
    words: str
    unit: Unit
    values: Callable[["Responses"], "Floats"]
    """NaN for an answer that has none."""
    axis: str
    """The label of an axis of its means."""
    level_effect: str = "change the result"
    """What completes "Does the level ...?". It may name the `{sound}`."""
    lacking: str = "No answer gives this outcome."

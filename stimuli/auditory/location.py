"""What the model listener says of a sound."""

from dataclasses import dataclass
from typing import Literal

Image = Literal["one", "spread", "two"]

DIFFUSE_DEG = 25.0
"""From this spread on, a sound has no one clear place."""


@dataclass(frozen=True)
class Location:
    """Where a sound is heard. Azimuths run from -90° (left) to 90° (right)."""

    azimuth_deg: float
    """Where a listener would point."""
    spread_deg: float
    """How widely the evidence is scattered: a few degrees for one source, about 40° for none."""
    second_azimuth_deg: float | None = None
    """A second, weaker image, if there is one."""

    @property
    def image(self) -> Image:
        """The answer to "one clear place, spread out, or two places?"."""
        if self.second_azimuth_deg is not None:
            return "two"
        return "spread" if self.spread_deg >= DIFFUSE_DEG else "one"

    @property
    def has_direction(self) -> bool:
        """False for sound that is spread out and leans to neither side, as diffuse noise is."""
        return self.image != "spread" or abs(self.azimuth_deg) >= self.spread_deg / 2

    def columns(self) -> dict[str, float]:
        """The manifest's columns."""
        found = {"predicted_azimuth_deg": self.azimuth_deg, "predicted_spread_deg": self.spread_deg}
        if self.second_azimuth_deg is not None:
            found["predicted_second_deg"] = self.second_azimuth_deg
        return found

    def __str__(self) -> str:
        """As in "-60° ± 4°", "-58° ± 25°, and at 2°" or "3° ± 41°, spread out"."""
        place = f"{round(self.azimuth_deg)}° ± {round(self.spread_deg)}°"
        if self.second_azimuth_deg is not None:
            return f"{place}, and at {round(self.second_azimuth_deg)}°"
        return f"{place}, spread out" if self.image == "spread" else place


NOWHERE = Location(0.0, 54.0)
"""Silence. Its spread is that of votes scattered evenly from -90° to 90°."""

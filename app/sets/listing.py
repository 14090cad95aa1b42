"""Sounds as the experimenter sees them listed: each once, with how often it is played."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from app.protocol.catalogue import Sound
from stimuli.auditory.location import Location


@dataclass(frozen=True)
class Listed:
    sound: Sound
    repeats: int

    @property
    def location(self) -> Location | None:
        """Where the model listener hears it. A set that has no spread shows one of zero."""
        measured = self.sound.measured
        if "predicted_azimuth_deg" not in measured:
            return None
        return Location(
            measured["predicted_azimuth_deg"],
            measured.get("predicted_spread_deg", 0.0),
            measured.get("predicted_second_deg"),
        )

    @property
    def prediction(self) -> str:
        """As in "−58° ± 25°, and at 2°"."""
        if self.location is None:
            return "–"
        has_spread = "predicted_spread_deg" in self.sound.measured
        text = str(self.location) if has_spread else f"{round(self.location.azimuth_deg)}°"
        return text.replace("-", "−")


def listed(sounds: Iterable[Sound]) -> list[Listed]:
    alike = defaultdict(list)
    for sound in sounds:
        alike[sound.stage, sound.file, sound.run, *sound.extra.items()].append(sound)
    return [Listed(repeats[0], len(repeats)) for repeats in alike.values()]

"""A stimulus set's rows as plain values, arranged by stage. Sets never change, so these keep."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.protocol.order import training_order, trial_order
from app.protocol.stages import Stage


@dataclass(frozen=True)
class Sound:
    id: int
    set_id: int
    file: str
    stage: Stage
    method: str
    level_db: float | None
    run: int | None
    azimuth_deg: float | None
    sha256: str
    measured: dict[str, float]


@dataclass(frozen=True)
class Catalogue:
    id: int
    folder: str
    sample_rate_hz: int
    duration_s: float
    bit_depth: int
    level_dbfs: float
    provenance: dict[str, Any]
    sounds: tuple[Sound, ...]

    @cached_property
    def learning(self) -> list[Sound]:
        """From left to right."""
        return sorted(self._of(Stage.LEARNING), key=lambda sound: sound.azimuth_deg or 0)

    @cached_property
    def training(self) -> list[Sound]:
        return self._of(Stage.TRAINING)

    @cached_property
    def testing(self) -> list[Sound]:
        return self._of(Stage.TESTING)

    @cached_property
    def by_id(self) -> dict[int, Sound]:
        return {sound.id: sound for sound in self.sounds}

    @property
    def warnings(self) -> list[str]:
        """What the generator's check found, if the set's provenance has that."""
        found = self.provenance.get("warnings")
        return [str(warning) for warning in found] if isinstance(found, list) else []

    def trial_sound(self, seed: int, trial: int) -> Sound:
        """The sound of a trial, counted from 1. Playing and storing both ask here."""
        return self.testing[trial_order(len(self.testing), seed)[trial - 1]]

    def shuffled_training(self, seed: int, attempt: int) -> list[Sound]:
        return [self.training[index] for index in training_order(len(self.training), seed, attempt)]

    def _of(self, stage: Stage) -> list[Sound]:
        return [sound for sound in self.sounds if sound.stage is stage]


def azimuths_deg(sounds: list[Sound]) -> list[float]:
    """The positions of learning or training sounds, which a manifest must give."""
    return [sound.azimuth_deg for sound in sounds if sound.azimuth_deg is not None]

"""A stimulus set's rows as plain values, arranged by stage. Sets never change, so these keep."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from app.protocol.order import training_order, trial_order
from app.protocol.stages import Stage


class Remedy(StrEnum):
    """What Lateralize can itself do to a lab's sounds."""

    FLIP = "flip"
    EQUALISE = "equalise"


@dataclass(frozen=True)
class Finding:
    """What came up when a set was taken in: a warning, or else a note of what was done."""

    text: str
    warning: bool = False
    remedy: Remedy | None = None


@dataclass(frozen=True)
class Sound:
    """One presentation: a sound that is repeated in the test is several of these.

    `extra` has the manifest's further columns, under the names by which they are exported.
    """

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
    duration_s: float = 0.0
    extra: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Catalogue:
    """`duration_s` is that of the longest sound, and `level_dbfs` of the loudest test sound."""

    id: int
    folder: str
    sample_rate_hz: int
    duration_s: float
    bit_depth: int
    level_dbfs: float
    provenance: dict[str, Any]
    sounds: tuple[Sound, ...]
    findings: tuple[Finding, ...] = ()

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

    @cached_property
    def extra_columns(self) -> list[str]:
        """The further columns in which a test sound has a value."""
        return list(dict.fromkeys(name for sound in self.testing for name in sound.extra))

    @property
    def all_findings(self) -> list[Finding]:
        """Those of the generator's check, which the provenance holds, and our own."""
        generated = self.provenance.get("warnings")
        texts = generated if isinstance(generated, list) else []
        return [*(Finding(str(text), warning=True) for text in texts), *self.findings]

    @property
    def warnings(self) -> list[str]:
        return [finding.text for finding in self.all_findings if finding.warning]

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

"""A stimulus set's rows as plain values, arranged by stage. Sets never change, so these keep."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from app.protocol.order import permutation, trial_order
from app.protocol.tasks import DEFAULT_TASK, Task, tasks

LEARNING, TRAINING, TESTING = "learning", "training", "testing"
"""The stages that a manifest gives to its sounds."""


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
    stage: str
    method: str
    level_db: float | None
    run: int | None
    azimuth_deg: float | None
    sha256: str
    measured: dict[str, float]
    duration_s: float = 0.0
    extra: dict[str, str] = field(default_factory=dict)
    task: str = DEFAULT_TASK


class Trial(NamedTuple):
    task: Task
    sounds: tuple[Sound, ...]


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
        return sorted(self.of(LEARNING), key=lambda sound: sound.azimuth_deg or 0)

    @cached_property
    def training(self) -> list[Sound]:
        return self.of(TRAINING)

    @cached_property
    def testing(self) -> list[Sound]:
        return self.of(TESTING)

    @cached_property
    def tasks(self) -> list[Task]:
        """In the order in which they are taken: that of their first test sounds."""
        names = dict.fromkeys(sound.task for sound in (*self.testing, *self.sounds))
        return [tasks()[name] for name in names]

    @cached_property
    def blocks(self) -> list[list[Trial]]:
        """Each task's trials, not yet shuffled."""
        return [
            [Trial(task, tuple(sounds)) for sounds in task.trials(self.of(TESTING, task.name))]
            for task in self.tasks
        ]

    @cached_property
    def trials(self) -> int:
        return sum(map(len, self.blocks))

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

    def trial(self, seed: int, number: int) -> Trial:
        """A volunteer's trial, counted from 1. Playing and storing both ask here.

        The tasks follow each other. Each one's trials are shuffled, and so are a trial's sounds.
        """
        place = number - 1
        for task, block in zip(self.tasks, self.blocks, strict=True):
            if place < len(block):
                purpose = () if task.name == DEFAULT_TASK else (task.name,)
                trial = block[trial_order(len(block), seed, *purpose)[place]]
                if len(trial.sounds) == 1:
                    return trial
                order = permutation(len(trial.sounds), seed, "sounds", number)
                return Trial(task, tuple(trial.sounds[index] for index in order))
            place -= len(block)
        raise IndexError(number)

    def of(self, stage: str, task: str | None = None) -> list[Sound]:
        return [s for s in self.sounds if s.stage == stage and task in (None, s.task)]

"""What a report says about a study besides its answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from app.protocol.options import StudyOptions

LEVEL_NAMES = {"lombard": "Lombard gain", "snr": "Input SNR"}


@dataclass(frozen=True)
class TrainingScore:
    """A visit's last attempt at the training."""

    correct: int
    sounds: int
    attempts: int


@dataclass(frozen=True)
class Procedure:
    """How the study was run, for the methods paragraph."""

    trials: int
    learning_sounds: int
    training_sounds: int
    options: StudyOptions
    screened_out: int = 0
    one_play_in_checks: bool = False


@dataclass(frozen=True)
class StudyInfo:
    """Only the name is needed: a report leaves out what it is not told."""

    name: str
    experiment: str | None = None
    """`lombard` or `snr`, what the levels mean."""
    recognised: bool = False
    """Whether `experiment` was told from the answers, with nothing to state it."""
    sound_word: str | None = None
    """What listeners were asked to point at, such as `noise`."""
    simulated: bool = False
    provenance: Mapping[str, Any] = field(default_factory=dict)
    """The stimulus set's `provenance.json`."""
    exclusions: Sequence[tuple[str, str]] = ()
    """Volunteers whose answers were left out, each with the reason."""
    turnout: Mapping[str, int] | None = None
    """The people who started, each counted once, by how far they have come."""
    training: Mapping[tuple[str, str], TrainingScore] = field(default_factory=dict)
    """By volunteer and visit."""
    people: Mapping[str, tuple[int | None, str | None]] = field(default_factory=dict)
    """Each volunteer's age and sex."""
    procedure: Procedure | None = None
    durations_s: Sequence[float] = ()
    """The different lengths of the sounds, rising."""
    notes: Sequence[str] = ()
    unread_columns: Sequence[str] = ()
    """A file's columns that never reached the analysis."""

    @property
    def listener(self) -> str:
        return "simulated listener" if self.simulated else "volunteer"

    @property
    def sound(self) -> str:
        if self.sound_word:
            return self.sound_word
        asked = self.recorded("asked_about") or (self.recorded("recipe.noise") and "noise")
        return {"noise": "noise", "speech": "talker"}.get(str(asked), "sound")

    @property
    def level_name(self) -> str:
        return LEVEL_NAMES.get("" if self.recognised else self.experiment or "", "Level")

    def recorded(self, dotted_key: str) -> object:
        """A value of the provenance, or None: a lab's own file may have any shape."""
        value: object = self.provenance
        for key in dotted_key.split("."):
            value = value.get(key) if isinstance(value, Mapping) else None
        return value

    def recorded_number(self, dotted_key: str) -> float | None:
        return _number(self.recorded(dotted_key))

    def recorded_numbers(self, dotted_key: str) -> list[float]:
        """A setting that is a number or a list of them."""
        value = self.recorded(dotted_key)
        numbers = map(_number, value if isinstance(value, list) else [value])
        return [number for number in numbers if number is not None]


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and abs(value) < 1e12 else None

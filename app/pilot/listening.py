"""How a simulated listener takes the checks, from the audio alone, and what a task adds."""

import hashlib
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol, Self

import numpy as np
import soundfile
from numpy.typing import NDArray

from app.pilot.client import SeenState
from stimuli.measures.cues import interaural_spectra

_ONE_SIDED_POWER_RATIO = 10.0

IntervalTimes = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class HeardSound:
    """`audio` is (samples, 2), left then right."""

    audio: NDArray[np.float64]
    sample_rate_hz: int

    @classmethod
    def decode(cls, wav: bytes) -> Self:
        """Without the zeros that pad a set's sounds to one size: a page does not play them."""
        audio, sample_rate_hz = soundfile.read(io.BytesIO(wav))
        padding = int(np.argmax(audio.ravel()[::-1] != 0)) // 2 if len(audio) else 0
        return cls(audio[: len(audio) - padding], sample_rate_hz)

    def excerpt(self, frames: int) -> Self:
        """At most so many frames, around the highest sample."""
        if len(self.audio) <= frames:
            return self
        peak = int(np.argmax(self.audio)) // 2
        start = min(max(peak - frames // 2, 0), len(self.audio) - frames)
        return replace(self, audio=self.audio[start : start + frames].copy())

    @cached_property
    def fingerprint(self) -> int:
        return int.from_bytes(hashlib.sha256(np.ascontiguousarray(self.audio).data).digest()[:8])

    @property
    def duration_s(self) -> float:
        return len(self.audio) / self.sample_rate_hz

    def parts(self, intervals_s: IntervalTimes) -> list[NDArray[np.float64]]:
        rate_hz = self.sample_rate_hz
        return [
            self.audio[round(start * rate_hz) : round(end * rate_hz)] for start, end in intervals_s
        ]


class TaskListener(Protocol):
    """A model of one listener, not a person. Each method returns a request's body.

    A task's module `listener` has `panel(seed)`, which gives a function from a label to one.
    """

    def attempt(self, state: SeenState, sounds: Sequence[HeardSound]) -> dict[str, Any]:
        """At one of the task's exercises."""

    def answer(self, state: SeenState, sounds: Sequence[HeardSound]) -> dict[str, Any]:
        """To one trial, after one play. `response_time_s` is made up."""


def heard_side(sound: HeardSound) -> str:
    """`left` or `right` if that ear is 10 dB louder, else `both`."""
    left, right = np.mean(sound.audio**2, axis=0)
    if left > _ONE_SIDED_POWER_RATIO * right:
        return "left"
    return "right" if right > _ONE_SIDED_POWER_RATIO * left else "both"


def interval_with_tone(sound: HeardSound, intervals_s: IntervalTimes) -> int:
    """Huggins pitch: the interval that has the band in which the two ears agree least."""
    spectra = [interaural_spectra(part, sound.sample_rate_hz) for part in sound.parts(intervals_s)]
    return int(np.argmin([np.min(s.cross.real / np.sqrt(s.left * s.right)) for s in spectra]))


def quietest_interval(sound: HeardSound, intervals_s: IntervalTimes) -> int:
    """Over headphones the ears' powers add, whatever their phases."""
    return int(np.argmin([np.mean(part**2) for part in sound.parts(intervals_s)]))

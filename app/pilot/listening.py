"""How a simulated listener answers, from the audio alone. It is a model, not a person."""

import hashlib
import io
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import soundfile
from numpy.typing import NDArray

from stimuli.auditory.location import DIFFUSE_DEG, Image, Location
from stimuli.measures.cues import interaural_spectra
from stimuli.measures.hearing import untaught_listener
from stimuli.measures.listener import ModelListener

BIAS_SD_DEG = 3.0
# Pointing is less precise towards the sides.
NOISE_SD_AHEAD_DEG = 5.0
NOISE_SD_ASIDE_DEG = 10.0
# People aim at the middle of a wide image, so their answers scatter less than its evidence does.
SCATTER_PER_SPREAD = 0.5
SECOND_IMAGE_SHARE = 0.3
# Where "one place" ends differs by about this share between listeners, and between trials.
_CRITERION_SD = 0.15
_ONE_SIDED_POWER_RATIO = 10.0
_MEDIAN_POINTING_S = 1.5

Intervals = Sequence[tuple[float, float]]
Lesson = frozenset[tuple[float, int]]
"""The learning sounds, as positions and fingerprints."""


@dataclass(frozen=True)
class Sound:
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

    def parts(self, intervals_s: Intervals) -> list[NDArray[np.float64]]:
        rate_hz = self.sample_rate_hz
        return [
            self.audio[round(start * rate_hz) : round(end * rate_hz)] for start, end in intervals_s
        ]


def heard_side(sound: Sound) -> str:
    """`left` or `right` if that ear is 10 dB louder, else `both`."""
    left, right = np.mean(sound.audio**2, axis=0)
    if left > _ONE_SIDED_POWER_RATIO * right:
        return "left"
    return "right" if right > _ONE_SIDED_POWER_RATIO * left else "both"


def interval_with_tone(sound: Sound, intervals_s: Intervals) -> int:
    """Huggins pitch: the interval that has the band in which the two ears agree least."""
    spectra = [interaural_spectra(part, sound.sample_rate_hz) for part in sound.parts(intervals_s)]
    return int(np.argmin([np.min(s.cross.real / np.sqrt(s.left * s.right)) for s in spectra]))


def quietest_interval(sound: Sound, intervals_s: Intervals) -> int:
    """Over headphones the ears' powers add, whatever their phases."""
    return int(np.argmin([np.mean(part**2) for part in sound.parts(intervals_s)]))


@dataclass(frozen=True)
class Response:
    """`time_s` is made up, and includes one play."""

    azimuth_deg: int
    image: Image
    time_s: float


@dataclass
class Memory:
    """All listeners of a pilot learn and hear the same sounds, so each is worked out once."""

    models: dict[Lesson, ModelListener] = field(default_factory=dict)
    locations: dict[tuple[Lesson, int], Location] = field(default_factory=dict)


class SimulatedListener:
    """The model listener with a personal bias and criterion, and noise on every answer.

    The noise is drawn from the seed, the name and the sound, so the order of trials has no say.
    """

    def __init__(self, seed: int, name: str, memory: Memory | None = None) -> None:
        self._seed = [seed, zlib.crc32(name.encode())]
        rng = np.random.default_rng(self._seed)
        self._bias_deg = rng.normal(0, BIAS_SD_DEG)
        self._diffuse_deg = DIFFUSE_DEG * rng.lognormal(0, _CRITERION_SD)
        self._memory = memory or Memory()
        self._lesson: Lesson = frozenset()
        self._times_heard: Counter[int] = Counter()

    def learn(self, sounds: Sequence[Sound], positions_deg: Sequence[float]) -> None:
        """Learn the study's own head. One position alone teaches nothing."""
        pairs = list(zip(positions_deg, sounds, strict=True))
        self._lesson = frozenset((position, sound.fingerprint) for position, sound in pairs)
        if len(set(positions_deg)) > 1 and self._lesson not in self._memory.models:
            examples = ((position, sound.audio) for position, sound in pairs)
            model = ModelListener.learn(examples, sounds[0].sample_rate_hz)
            self._memory.models[self._lesson] = model

    def match(self, sounds: Sequence[Sound], positions_deg: Sequence[float]) -> list[float]:
        """A position for each sound: the leftmost for the one heard furthest left, and so on."""
        ranks = np.argsort(np.argsort([self._hear(sound).azimuth_deg for sound in sounds]))
        return [sorted(positions_deg)[rank] for rank in ranks]

    def respond(self, sound: Sound, step_deg: int) -> Response:
        """An azimuth in whole steps, which scatters the more, the wider the image is."""
        self._times_heard[sound.fingerprint] += 1
        rng = np.random.default_rng(
            [*self._seed, sound.fingerprint, self._times_heard[sound.fingerprint]]
        )
        heard = self._hear(sound)
        aim_deg, width_deg = heard.azimuth_deg, heard.spread_deg
        image: Image = "two"
        if heard.second_azimuth_deg is None:
            wide = width_deg * rng.lognormal(0, _CRITERION_SD) >= self._diffuse_deg
            image = "spread" if wide else "one"
        else:  # The spread spans both images: the scatter comes from choosing one of them.
            width_deg = 0
            if rng.random() < SECOND_IMAGE_SHARE:
                aim_deg = heard.second_azimuth_deg
        pointing_deg = np.interp(abs(aim_deg), [0, 90], [NOISE_SD_AHEAD_DEG, NOISE_SD_ASIDE_DEG])
        noise_deg = np.hypot(pointing_deg, SCATTER_PER_SPREAD * width_deg)
        pointed_deg = float(np.clip(rng.normal(aim_deg + self._bias_deg, noise_deg), -90, 90))
        time_s = sound.duration_s + _MEDIAN_POINTING_S * rng.lognormal(0, 0.3)
        return Response(step_deg * round(pointed_deg / step_deg), image, round(time_s, 3))

    def _hear(self, sound: Sound) -> Location:
        """A set has one rate, so what was learnt fits every sound."""
        locations, key = self._memory.locations, (self._lesson, sound.fingerprint)
        if key not in locations:
            model = self._memory.models.get(self._lesson) or untaught_listener(sound.sample_rate_hz)
            locations[key] = model.hear(sound.audio)
        return locations[key]

"""How a simulated listener points, from the audio alone. It is a model, not a person."""

import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from app.pilot.client import SeenState
from app.pilot.listening import HeardSound
from app.tasks.localisation.answer import ToldOfPointing
from stimuli.auditory.location import DIFFUSE_DEG, Image, Location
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
_MEDIAN_POINTING_S = 1.5

Lesson = frozenset[tuple[float, int]]
"""The learning sounds, as positions and fingerprints."""


def panel(seed: int) -> Callable[[str], "SimulatedListener"]:
    return partial(SimulatedListener, seed, memory=Memory())


@dataclass(frozen=True)
class Pointing:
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

    def attempt(self, state: SeenState, sounds: Sequence[HeardSound]) -> dict[str, Any]:
        positions_deg = ToldOfPointing.model_validate(state.model_extra).positions_deg
        if state.stage == "training":
            return {"answers": self.match(sounds, positions_deg)}
        self.learn(sounds, positions_deg)
        return {"plays": [1] * len(sounds)}

    def answer(self, state: SeenState, sounds: Sequence[HeardSound]) -> dict[str, Any]:
        told = ToldOfPointing.model_validate(state.model_extra)
        pointing = self.respond(sounds[0], told.answer_step_deg)
        image = {"image": pointing.image} if told.ask_image else {}
        return {"response_deg": pointing.azimuth_deg, "response_time_s": pointing.time_s} | image

    def learn(self, sounds: Sequence[HeardSound], positions_deg: Sequence[float]) -> None:
        """Learn the study's own head. One position alone teaches nothing."""
        pairs = list(zip(positions_deg, sounds, strict=True))
        self._lesson = frozenset((position, sound.fingerprint) for position, sound in pairs)
        if len(set(positions_deg)) > 1 and self._lesson not in self._memory.models:
            examples = ((position, sound.audio) for position, sound in pairs)
            model = ModelListener.learn(examples, sounds[0].sample_rate_hz)
            self._memory.models[self._lesson] = model

    def match(self, sounds: Sequence[HeardSound], positions_deg: Sequence[float]) -> list[float]:
        """A position for each sound: the leftmost for the one heard furthest left, and so on."""
        ranks = np.argsort(np.argsort([self._hear(sound).azimuth_deg for sound in sounds]))
        return [sorted(positions_deg)[rank] for rank in ranks]

    def respond(self, sound: HeardSound, step_deg: int) -> Pointing:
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
        return Pointing(step_deg * round(pointed_deg / step_deg), image, round(time_s, 3))

    def _hear(self, sound: HeardSound) -> Location:
        """A set has one rate, so what was learnt fits every sound."""
        locations, key = self._memory.locations, (self._lesson, sound.fingerprint)
        if key not in locations:
            model = self._memory.models.get(self._lesson) or untaught_listener(sound.sample_rate_hz)
            locations[key] = model.hear(sound.audio)
        return locations[key]

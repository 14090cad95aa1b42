"""The default scene through any of the main methods, quickly enough to follow a slider.

Whatever the settings do not change is made once. Covariances are linear in the powers of speech
and noise, so those of the rising scene are tracked once too, and only scaled.
"""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from stimuli.acoustics import stft
from stimuli.acoustics.scene import Run, Scene, Statistics
from stimuli.audio import at_level, ramp
from stimuli.auditory.location import Location
from stimuli.conditions import Sweep, penalties_of
from stimuli.filters._registry import METHODS
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import apply_filters
from stimuli.filters.methods import DEFAULT_ETA
from stimuli.measures.hearing import listener_for
from stimuli.measures.listener import ModelListener
from stimuli.recipe import CALIBRATED, load_recipe
from stimuli.streaming.processor import glide
from stimuli.streaming.scenes import RISE_S, long_scene, rise
from stimuli.streaming.tracking import FRAMES_PER_S, RunningCovariance
from stimuli.weights import Design, design_weight

Part = Literal["speech", "noise", "mixture"]

RECIPE = load_recipe(CALIBRATED)
# Half a second: solving more seldom than the processor does is what makes the rising scene quick.
_UPDATE_FRAMES = 128
_HIGHEST_PEAK = 0.9
_OFFERED = tuple(name for name, entry in METHODS.items() if entry.caption)


class Settings(BaseModel):
    """The rising scene starts at the design level, whatever `level_db` is."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    method: Literal[_OFFERED]  # type: ignore[valid-type]
    level_db: float = Field(0, ge=0, le=60)
    snr_db: float = Field(RECIPE.scene.snr_db, ge=-20, le=30)
    beta: float = Field(ge=1e-6, le=100)
    rising: bool = False
    eta: float = Field(DEFAULT_ETA, ge=0, le=1)


@dataclass(frozen=True)
class Demonstration:
    """The filtered speech and noise (samples, 2), and where the model listener hears them.

    A steady scene has one azimuth for each, and a rising one has one a second. The `Location`s
    add how spread each is, and any second image.
    """

    speech: Real
    noise: Real
    speech_deg: list[float]
    noise_deg: list[float]
    snr_gain_db: tuple[float, float]
    speech_heard: tuple[Location, ...] = ()
    noise_heard: tuple[Location, ...] = ()

    def audio(self, part: Part) -> Real:
        """Ready to play: as loud as a stimulus, or as much less as keeps it from clipping."""
        ears = {"speech": self.speech, "noise": self.noise, "mixture": self.speech + self.noise}
        ramp_samples = round(RECIPE.set.ramp_ms * stft.SAMPLE_RATE_HZ / 1000)
        audio = at_level(ramp(ears[part], ramp_samples), RECIPE.set.level_dbfs)
        return audio * min(_HIGHEST_PEAK / float(np.abs(audio).max()), 1)


@lru_cache(maxsize=4)
def demonstrate(settings: Settings) -> Demonstration:
    """Filter the scene. The rise is then taken out again, so that all of it can be heard."""
    run = _run(settings.rising)
    level_db = 0 if settings.rising else settings.level_db
    # As in the SNR experiment, a better SNR means less noise.
    speech_gain = 10 ** (level_db / 20)
    noise_gain = speech_gain * 10 ** ((RECIPE.scene.snr_db - settings.snr_db) / 20)
    filters = _filters(settings, run.statistics.scaled(np.array(speech_gain), np.array(noise_gain)))
    if settings.rising:
        # The first solution serves from the start, where a live processor could only pass through.
        path = [filters[0], filters[0], *filters]
        spectra = [glide(path, source, _UPDATE_FRAMES) for source in (run.speech, run.noise)]
    else:
        spectra = [apply_filters(filters, source) for source in (run.speech, run.noise)]
    speech, noise = (_audio(ears, settings.rising) for ears in spectra)
    gain_db = 10 * np.log10(_snr(speech, noise) / _input_snr(settings.rising))
    windows = RISE_S if settings.rising else 1
    speech_heard, noise_heard = (
        tuple(map(_listener().hear, np.split(audio, windows))) for audio in (speech, noise)
    )
    left_db, right_db = gain_db.tolist()
    return Demonstration(
        speech_gain * speech,
        noise_gain * noise,
        [heard.azimuth_deg for heard in speech_heard],
        [heard.azimuth_deg for heard in noise_heard],
        (left_db, right_db),
        speech_heard,
        noise_heard,
    )


@cache
def designed_beta() -> float:
    """Algorithm 1's β for this scene, as in a new installation's studies."""
    runs = [_scene().run(index).statistics for index in range(RECIPE.set.runs)]
    return float(design_weight(runs, "itf", RECIPE.weight).beta)


def prepare() -> None:
    """Do the work that only the first call of `demonstrate` for each scene would need."""
    _listener()
    for rising in (False, True):
        _input_snr(rising)


def _filters(settings: Settings, statistics: Statistics) -> Complex:
    """One set of filters, or one for each update of the rising scene, solved in one batch."""
    designed = _run(False).statistics
    if settings.rising:
        # As in the processor, a fixed weight follows the noise for the first second and then stays.
        followed = np.arange(len(statistics.noise)).clip(max=int(FRAMES_PER_S / _UPDATE_FRAMES))
        designed = replace(statistics, noise=statistics.noise[followed])
    sweep = Sweep(load_recipe(CALIBRATED, {"weight.eta": settings.eta}), designed, statistics)
    methods, beta = [settings.method], np.array(settings.beta)
    designs = {penalty: Design(penalty, beta, {}, 0) for penalty in penalties_of(methods)}
    return sweep.filters(methods, designs)[settings.method]


def _audio(ears: Complex, rising: bool) -> Real:
    if not rising:
        return stft.synthesize(ears, _scene().samples)
    samples = RISE_S * stft.SAMPLE_RATE_HZ
    return stft.synthesize(ears, samples) / rise(samples)


def _snr(speech: Real, noise: Real) -> Real:
    ratio: Real = np.sum(speech**2, axis=0) / np.sum(noise**2, axis=0)
    return ratio


@cache
def _input_snr(rising: bool) -> Real:
    run = _run(rising)
    ears = (source[..., run.statistics.reference] for source in (run.speech, run.noise))
    return _snr(*(_audio(source, rising) for source in ears))


@cache
def _scene() -> Scene:
    return Scene(RECIPE)


@cache
def _listener() -> ModelListener:
    return listener_for(_scene().head, RECIPE.noise.distance_m)


@cache
def _run(rising: bool) -> Run:
    """The scene at the design point. A rising one's statistics have a leading axis of updates."""
    if not rising:
        return _scene().run(0)
    sources = long_scene(RECIPE, RISE_S)
    sources *= rise(sources.shape[1])
    sources[0] *= 10 ** (RECIPE.scene.snr_db / 20)
    # Single precision halves what a server holds on to, and is far below the sensor noise.
    speech, noise = (stft.analyze(source).astype(np.complex64) for source in sources)
    speech_cov, noise_cov, mixture_cov = map(_tracked, (speech, noise, speech + noise))
    cross = mixture_cov - speech_cov - noise_cov
    return Run(speech, noise, Statistics(speech_cov, noise_cov, cross, _scene().head.reference))


def _tracked(spectra: Complex) -> Complex:
    bins, frames, mics = spectra.shape
    running = RunningCovariance(bins, mics)
    updates = np.split(spectra, range(_UPDATE_FRAMES, frames, _UPDATE_FRAMES), axis=1)
    return np.stack([running.add(update.astype(complex)) for update in updates])

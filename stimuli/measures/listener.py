"""The model listener: an estimate of where a sound is heard, from two-channel audio alone.

`stimuli.auditory` is how it hears. Here it learns a head from sounds at known azimuths: the cues
to expect from each, and where to point for each. It is a model, with no bias and no lapses.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from stimuli.auditory.glimpses import is_silent, take_glimpses
from stimuli.auditory.head import HeadCues, Measured, interpolation, learnt_head, typical_head
from stimuli.auditory.images import form_images
from stimuli.auditory.location import NOWHERE, Location
from stimuli.auditory.votes import cast_votes
from stimuli.filters.arrays import Complex, Real
from stimuli.measures.cues import CROSSOVER_HZ, interaural_spectra

# The bands of what is learnt: narrow below the crossover, so that each has one phase, and third
# octaves above.
_PHASE_BANDS = 11
_BAND_EDGES_HZ = np.concatenate(
    [np.linspace(125, CROSSOVER_HZ, _PHASE_BANDS + 1), CROSSOVER_HZ * 2 ** (np.arange(1, 8) / 3)]
)
_PHASE_HZ, _LEVEL_HZ = np.split((_BAND_EDGES_HZ[:-1] + _BAND_EDGES_HZ[1:]) / 2, [_PHASE_BANDS])
_LAGS_S = np.linspace(-1.2e-3, 1.2e-3, 121)
# A band this far below the strongest (40 dB) counts half, and weaker ones fade out.
_FAINT = 1e-4
# Examples that are heard over less than this share of their azimuths' range sound all alike.
_LEAST_RANGE = 0.1

_Example = NDArray[Any] | Callable[[], NDArray[Any]]


@dataclass(frozen=True)
class ModelListener:
    """The cues expected at each whole degree: (azimuths, bands). Make one with `learn`.

    With no azimuths, it expects those of a typical head.
    """

    sample_rate_hz: float
    azimuths_deg: NDArray[np.float64]
    coherence: NDArray[np.complex128]
    ild_db: Real
    examples_deg: NDArray[np.float64] | None = None
    """The azimuths in front that it has heard. The cues of the others are interpolated."""
    examples_heard_deg: NDArray[np.float64] | None = None
    """Where each of those examples is heard by its cues alone."""

    @classmethod
    def untaught(cls, sample_rate_hz: float) -> Self:
        """One that has had no learning sounds."""
        coherence, ild_db = np.empty((0, _PHASE_BANDS), complex), np.empty((0, len(_LEVEL_HZ)))
        return cls(sample_rate_hz, np.empty(0), coherence, ild_db)

    @classmethod
    def learn(cls, examples: Iterable[tuple[float, _Example]], sample_rate_hz: float) -> Self:
        """Learn from (azimuth_deg, audio) pairs, best no more than 30° apart.

        A function that reads the audio may stand in for it, so that one is held at a time.
        """
        sounds = dict(examples)
        if not sounds:
            raise ValueError("the model listener needs at least one example")
        known = sorted(sounds)
        azimuths = np.linspace(known[0], known[-1], round(known[-1] - known[0]) + 1)

        def between(cues: Real) -> Real:
            return interpolation(azimuths, np.array(known)) @ cues

        measured = [_long_term_cues(_audio(sounds[azimuth]), sample_rate_hz) for azimuth in known]
        coherence, ild_db = (np.array(cue) for cue in zip(*measured, strict=True))
        coherence = between(np.abs(coherence)) * np.exp(1j * between(_unwrapped(coherence)))
        ahead = np.array([azimuth for azimuth in known if abs(azimuth) <= 90], float)
        listener = cls(sample_rate_hz, azimuths, coherence, between(ild_db), ahead)
        heard = [listener._by_cues(_audio(sounds[azimuth])).azimuth_deg for azimuth in ahead]
        return replace(listener, examples_heard_deg=np.array(heard))

    def locate(self, audio: NDArray[Any]) -> float:
        """The azimuth in degrees, negative left, for audio (samples, 2) at the learnt rate."""
        return self.hear(audio).azimuth_deg

    def hear(self, audio: NDArray[Any]) -> Location:
        """Where audio (samples, 2) at the learnt rate is heard, and how surely."""
        heard = self._by_cues(audio)
        if heard is NOWHERE:
            return heard
        first_deg, second_deg = heard.azimuth_deg, heard.second_azimuth_deg
        return Location(
            self._point(first_deg),
            round(heard.spread_deg, 1),
            None if second_deg is None else self._point(second_deg),
        )

    def _by_cues(self, audio: NDArray[Any]) -> Location:
        if audio.ndim != 2 or audio.shape[1] != 2:
            raise ValueError(f"audio must be (samples, 2), not {audio.shape}")
        if is_silent(audio):
            return NOWHERE
        ears = audio[:, ::-1] if self._head.mirrored else audio
        glimpses = take_glimpses(ears, self.sample_rate_hz)
        return form_images(*cast_votes(glimpses, self._head), glimpses.diffuseness)

    def _point(self, heard_deg: float) -> float:
        """Correct for what the cues leave over: a room draws them to the centre, for one."""
        true, heard = self.examples_deg, self.examples_heard_deg
        if true is not None and heard is not None and _told_apart(true, heard):
            rising = (np.maximum.accumulate(heard) + np.minimum.accumulate(heard[::-1])[::-1]) / 2
            heard_deg += np.interp(heard_deg, rising, true - rising)
        return round(float(np.clip(heard_deg, -90, 90)), 1) + 0.0  # no negative zero

    @cached_property
    def _head(self) -> HeadCues:
        known_deg = self.azimuths_deg if self.examples_deg is None else self.examples_deg
        known_deg = known_deg[np.abs(known_deg) <= 90]
        if len(known_deg) < 2:
            return typical_head()
        rows = np.abs(known_deg[:, None] - self.azimuths_deg).argmin(axis=1)
        coherence, level_db = self.coherence[rows], self.ild_db[rows]
        delay_s = _unwrapped(coherence) / (2 * np.pi * _PHASE_HZ)
        return learnt_head(
            self.azimuths_deg[rows],
            Measured(_PHASE_HZ, delay_s, np.abs(coherence) ** 2),
            Measured(_LEVEL_HZ[: level_db.shape[1]], level_db, np.ones_like(level_db)),
        )


def _audio(example: _Example) -> NDArray[Any]:
    return example() if callable(example) else example


def _told_apart(true_deg: Real, heard_deg: Real) -> bool:
    return len(true_deg) > 1 and bool(
        heard_deg[-1] - heard_deg[0] >= _LEAST_RANGE * (true_deg[-1] - true_deg[0])
    )


def _long_term_cues(audio: NDArray[Any], sample_rate_hz: float) -> tuple[Complex, Real]:
    """The coherence below the crossover, and the level difference above."""
    spectra = interaural_spectra(audio, sample_rate_hz)
    frequencies_hz = spectra.frequencies_hz
    edges = np.searchsorted(frequencies_hz, _BAND_EDGES_HZ[frequencies_hz[-1] >= _BAND_EDGES_HZ])
    left, right, cross = (
        np.add.reduceat(spectrum, edges)[:-1]
        for spectrum in (spectra.left, spectra.right, spectra.cross)
    )
    power = left + right
    coherence = cross / np.sqrt(left * right) * power / (power + _FAINT * power.max())
    return coherence[:_PHASE_BANDS], 10 * np.log10(right / left)[_PHASE_BANDS:]


def _unwrapped(coherence: Complex) -> Real:
    """Each phase within half a turn of the delay that fits all, so a bad band harms no other."""
    phases = 2 * np.pi * np.outer(_LAGS_S, _PHASE_HZ)
    fitted = phases[(coherence @ np.exp(-1j * phases).T).real.argmax(axis=1)]
    unwrapped: Real = fitted + np.angle(coherence * np.exp(-1j * fitted))
    return unwrapped

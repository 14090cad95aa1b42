"""The model listener: an estimate of where a sound is heard, from two-channel audio alone.

`stimuli.auditory` is how it hears. Here it learns a head from sounds at known azimuths: the cues
to expect from each, and where to point for each. It is a model, with no bias and no lapses.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from stimuli.auditory.glimpses import is_silent, take_glimpses
from stimuli.auditory.head import HeadCues, Measured, learnt_head, relative_size, typical_head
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


@dataclass(frozen=True)
class ModelListener:
    """The cues expected at each whole degree: (azimuths, bands). Make one with `learn`.

    With no azimuths, it expects those of a typical head.
    """

    sample_rate_hz: float
    azimuths_deg: NDArray[np.float64]
    coherence: NDArray[np.complex128]
    ild_db: NDArray[np.float64]
    pointing_deg: NDArray[np.float64] | None = None
    """(2, examples): where each example would be heard by its cues alone, and where it was."""

    @classmethod
    def untaught(cls, sample_rate_hz: float) -> Self:
        """One that has had no learning sounds."""
        coherence, ild_db = np.empty((0, _PHASE_BANDS), complex), np.empty((0, len(_LEVEL_HZ)))
        return cls(sample_rate_hz, np.empty(0), coherence, ild_db)

    @classmethod
    def learn(cls, examples: Iterable[tuple[float, NDArray[Any]]], sample_rate_hz: float) -> Self:
        """Learn from (azimuth_deg, audio) pairs, best no more than 30° apart."""
        sounds = dict(examples)
        if not sounds:
            raise ValueError("the model listener needs at least one example")
        known = sorted(sounds)
        azimuths = np.linspace(known[0], known[-1], round(known[-1] - known[0]) + 1)

        def between(cues: Real) -> Real:
            steps = _path(azimuths), _path(np.array(known))
            return (
                np.array([np.interp(*steps, band) for band in cues.T]).reshape(-1, len(azimuths)).T
            )

        measured = [_long_term_cues(sounds[azimuth], sample_rate_hz) for azimuth in known]
        coherence, ild_db = (np.array(cue) for cue in zip(*measured, strict=True))
        coherence = between(np.abs(coherence)) * np.exp(1j * between(_unwrapped(coherence)))
        listener = cls(sample_rate_hz, azimuths, coherence, between(ild_db))
        ahead = {azimuth: sounds[azimuth] for azimuth in known if abs(azimuth) <= 90}
        return replace(listener, pointing_deg=listener._pointing(ahead))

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
        ears = audio[:, ::-1] if self._mirrored else audio
        return form_images(*cast_votes(take_glimpses(ears, self.sample_rate_hz), self._head))

    def _point(self, heard_deg: float) -> float:
        if self.pointing_deg is not None:
            by_cues, true = self.pointing_deg
            heard_deg += np.interp(heard_deg, by_cues, true - by_cues)
        return round(float(np.clip(heard_deg, -90, 90)), 1) + 0.0  # no negative zero

    def _pointing(self, examples: dict[float, NDArray[Any]]) -> Real | None:
        """What is left to learn once the cues are known: a room, say, draws them to the centre."""
        true = np.array(list(examples), float)
        heard = np.array([self._by_cues(audio).azimuth_deg for audio in examples.values()])
        if len(true) < 2 or heard[-1] - heard[0] < _LEAST_RANGE * (true[-1] - true[0]):
            return None
        rising = (np.maximum.accumulate(heard) + np.minimum.accumulate(heard[::-1])[::-1]) / 2
        return np.array([rising, true])

    @cached_property
    def _head(self) -> HeadCues:
        if not np.any(np.abs(self.azimuths_deg) <= 90):
            return typical_head()
        return learnt_head(*self._measured(-1 if self._mirrored else 1))

    @cached_property
    def _mirrored(self) -> bool:
        """It learns what it is told. `sides_swapped` is the judge of whether that is true."""
        if not np.any(np.abs(self.azimuths_deg) <= 90):
            return False
        azimuths_deg, delay_s, level_db = self._measured(1)
        typical, sines = typical_head(), np.sin(np.radians(azimuths_deg))
        time = relative_size(typical.delay_s, sines, delay_s)
        return time + relative_size(typical.level_db, sines, level_db) < 0

    def _measured(self, sign: int) -> tuple[Real, Measured, Measured]:
        """The azimuths in front, and their delays and level differences times `sign`."""
        ahead = np.abs(self.azimuths_deg) <= 90
        coherence, level_db = self.coherence[ahead], self.ild_db[ahead]
        delay_s = _unwrapped(coherence) / (2 * np.pi * _PHASE_HZ)
        return (
            self.azimuths_deg[ahead],
            Measured(_PHASE_HZ, sign * delay_s, np.abs(coherence) ** 2),
            Measured(_LEVEL_HZ[: level_db.shape[1]], sign * level_db, np.ones_like(level_db)),
        )


def _path(azimuths_deg: Real) -> Real:
    """Woodworth's path around a head, along which cues change more evenly than by degrees."""
    azimuths: Real = np.radians(azimuths_deg)
    return azimuths + np.sin(azimuths)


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

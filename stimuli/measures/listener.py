"""The model listener: an estimate of where a sound is heard, from two-channel audio alone.

It learns what unprocessed sounds from known azimuths are like, and names the azimuth whose cues
match best: interaural coherence and phase in bands below 1.5 kHz, level differences above. It is
a model. It has no bias and no lapses, and it names a direction even for a sound that has none.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from stimuli.auditory.location import Location
from stimuli.measures.cues import CROSSOVER_HZ, interaural_spectra

# Bands are narrow below the crossover, so that each has one phase, and third octaves above.
_PHASE_BANDS = 11
_BAND_EDGES_HZ = np.concatenate(
    [np.linspace(125, CROSSOVER_HZ, _PHASE_BANDS + 1), CROSSOVER_HZ * 2 ** (np.arange(1, 8) / 3)]
)
# Each narrow band counts as the auditory filters in it, whose width (ERB) grows with frequency.
_PHASE_WEIGHTS = np.diff(np.log(24.7 + 0.108 * _BAND_EDGES_HZ[: _PHASE_BANDS + 1]))
_PHASE_WEIGHTS /= _PHASE_WEIGHTS.sum()
# A level mismatch of this size in every band counts like a phase mismatch of about one radian.
_LEVEL_SCALE_DB = 15.0
# A band this far below the strongest (40 dB) counts half, and weaker ones fade out.
_FAINT = 1e-4


@dataclass(frozen=True)
class _Bands:
    """One sound's cues, band by band."""

    coherence: NDArray[np.complex128]
    ild_db: NDArray[np.float64]
    audibility: NDArray[np.float64]


@dataclass(frozen=True)
class ModelListener:
    """The cues expected at each whole degree: (azimuths, bands). Make one with `learn`."""

    sample_rate_hz: float
    azimuths_deg: NDArray[np.float64]
    coherence: NDArray[np.complex128]
    ild_db: NDArray[np.float64]

    @classmethod
    def learn(cls, examples: Iterable[tuple[float, NDArray[Any]]], sample_rate_hz: float) -> Self:
        """Learn from (azimuth_deg, audio) pairs, best no more than 30° apart."""
        heard = {azimuth: _listen(audio, sample_rate_hz) for azimuth, audio in examples}
        if not heard:
            raise ValueError("the model listener needs at least one example")
        known = sorted(heard)
        azimuths = np.linspace(known[0], known[-1], round(known[-1] - known[0]) + 1)

        def between(cues: NDArray[np.float64]) -> NDArray[np.float64]:
            return np.column_stack([np.interp(azimuths, known, band) for band in cues.T])

        coherence = np.array([heard[azimuth].coherence for azimuth in known])
        # Phase grows with frequency in steps small enough to unwrap, however sparse the examples.
        phase = between(np.unwrap(np.angle(coherence), axis=1))
        ild_db = between(np.array([heard[azimuth].ild_db for azimuth in known]))
        return cls(
            sample_rate_hz, azimuths, between(np.abs(coherence)) * np.exp(1j * phase), ild_db
        )

    def locate(self, audio: NDArray[Any]) -> float:
        """The azimuth in degrees, negative left, for audio (samples, 2) at the learnt rate."""
        return self.hear(audio).azimuth_deg

    def hear(self, audio: NDArray[Any]) -> Location:
        """Where audio (samples, 2) at the learnt rate is heard, and how surely."""
        heard = _listen(audio, self.sample_rate_hz)
        low, high = np.split(heard.audibility, [_PHASE_BANDS])
        mismatch = abs(self.coherence - heard.coherence) ** 2 @ (low * _PHASE_WEIGHTS)
        mismatch += ((self.ild_db - heard.ild_db) / _LEVEL_SCALE_DB) ** 2 @ high / len(high)
        # The worse the best match, the more the others count: a clean sound has one direction,
        # and a blend of two is heard between them.
        best = mismatch.min()
        likelihood = np.exp(-2 * (mismatch - best) / (best + 1e-12))
        weights = likelihood * self._distinctness
        azimuth_deg = np.average(self.azimuths_deg, weights=weights)
        spread_deg = np.average((self.azimuths_deg - azimuth_deg) ** 2, weights=weights) ** 0.5
        return Location(round(float(azimuth_deg), 1) + 0.0, round(float(spread_deg), 1))

    @cached_property
    def _distinctness(self) -> NDArray[np.float64]:
        """How much the cues change across each degree (Jeffreys's prior).

        Near the sides many degrees sound alike, and would otherwise outvote the rest.
        """
        coherence = self.coherence * np.sqrt(_PHASE_WEIGHTS)
        levels = self.ild_db / _LEVEL_SCALE_DB / np.sqrt(self.ild_db.shape[1])
        cues = np.pad(np.hstack([coherence, levels]), [(1, 1), (0, 0)], "edge")
        return np.asarray(np.linalg.norm(cues[2:] - cues[:-2], axis=1) + 1e-12)


def _listen(audio: NDArray[Any], sample_rate_hz: float) -> _Bands:
    spectra = interaural_spectra(audio, sample_rate_hz)
    frequencies_hz = spectra.frequencies_hz
    edges = np.searchsorted(frequencies_hz, _BAND_EDGES_HZ[frequencies_hz[-1] >= _BAND_EDGES_HZ])
    left, right, cross = (
        np.add.reduceat(spectrum, edges)[:-1]
        for spectrum in (spectra.left, spectra.right, spectra.cross)
    )
    power = left + right
    low, high = slice(_PHASE_BANDS), slice(_PHASE_BANDS, None)
    return _Bands(
        coherence=cross[low] / np.sqrt(left[low] * right[low]),
        ild_db=10 * np.log10(right[high] / left[high]),
        audibility=power / (power + _FAINT * power.max()),
    )

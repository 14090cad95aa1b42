"""Whether sounds lie on the side that their azimuths say, judged from physics alone.

A sound on the left reaches the left ear first and louder. The model listener cannot be asked:
it learns from the labels, and would learn mirrored ones as readily.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stimuli.measures.cues import CROSSOVER_HZ, InterauralSpectra, interaural_spectra

# Nearer than this to the median plane, a head's own asymmetry can outweigh the cues.
_ASIDE_DEG = 10.0
# Below 300 Hz, loudspeakers are weak and equalised responses can have any phase.
_TIME_BAND_HZ = (300.0, 4000.0)
_LAGS_MS = np.linspace(-1.0, 1.0, 101)
_LEAST_DELAY_MS = 0.05
# How far the correlation's peak must stand above all that is not on its side. A tone has equal
# peaks on both, and diffuse sound only ripples.
_CLEAR_PEAK = 0.1
_LEAST_LEVEL_DB = 2.0
# Bins more than 40 dB below the strongest hold little but leakage and rounding.
_FAINT = 1e-4


def sides_swapped(examples: Iterable[tuple[float, NDArray[Any]]], sample_rate_hz: float) -> bool:
    """Whether (azimuth_deg, audio) pairs are mirrored. Audio is (samples, 2), left then right.

    True if a quarter or more of the sounds off centre lie clearly on the wrong side, and over
    twice as many as on the right one. Where the cues do not decide, the answer is False.
    """
    verdicts = Counter(
        int(np.sign(lateral)) * _side(interaural_spectra(audio, sample_rate_hz))
        for azimuth_deg, audio in examples
        if abs(lateral := np.sin(np.radians(azimuth_deg))) >= np.sin(np.radians(_ASIDE_DEG))
    )
    return verdicts[-1] > 2 * verdicts[1] and 4 * verdicts[-1] >= verdicts.total()


def _side(spectra: InterauralSpectra) -> int:
    """-1 for left and 1 for right; 0 if neither cue says, or they disagree."""
    power = spectra.left + spectra.right
    audible = power / (power + _FAINT * power.max())
    return int(np.sign(_earlier_ear(spectra, audible) + _louder_ear(spectra, audible)))


def _earlier_ear(spectra: InterauralSpectra, audible: NDArray[np.float64]) -> int:
    """By the cross-correlation of the whitened ears, whose peak a room does not move."""
    band = slice(*np.searchsorted(spectra.frequencies_hz, _TIME_BAND_HZ))
    coherence = (spectra.cross / np.sqrt(spectra.left * spectra.right) * audible)[band]
    turns = np.outer(_LAGS_MS / 1000, spectra.frequencies_hz[band])
    correlation = (np.exp(-2j * np.pi * turns) @ coherence).real / max(audible[band].sum(), 1)
    lag_ms = _LAGS_MS[correlation.argmax()]
    if abs(lag_ms) < _LEAST_DELAY_MS:
        return 0
    rival = correlation[_LAGS_MS * lag_ms <= 0].max()
    return int(np.sign(lag_ms)) if correlation.max() - rival >= _CLEAR_PEAK else 0


def _louder_ear(spectra: InterauralSpectra, audible: NDArray[np.float64]) -> int:
    """By the level difference where the head casts a shadow."""
    high = spectra.frequencies_hz > CROSSOVER_HZ
    levels_db = 10 * np.log10(spectra.right[high] / spectra.left[high])
    level_db = levels_db @ audible[high] / max(audible[high].sum(), 1)
    return int(np.sign(level_db)) if abs(level_db) >= _LEAST_LEVEL_DB else 0

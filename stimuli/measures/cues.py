"""Interaural cues, measured from two-channel audio alone.

Audio is (samples, 2), left then right, at any rate. Cues take the azimuth's sign: a sound on the
left, which reaches the left ear sooner and louder, has a negative delay and level difference.
Delay counts below 1.5 kHz and level above, after Rayleigh's duplex theory.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

CROSSOVER_HZ = 1500.0

_FRAME_S = 0.032
# A bound on memory, whatever a sound's length.
_SAMPLES_AT_ONCE = 2**20
_LAGS_MS = np.linspace(-1.0, 1.0, 1001)
# Relative to the whole sound's power. It caps the level difference of a sound in one ear only.
_POWER_FLOOR = 1e-12


@dataclass(frozen=True)
class SoundCues:
    """The cues of a whole sound. Silence has all three at zero."""

    itd_ms: float
    """Where the cross-correlation below 1.5 kHz peaks, within 1 ms."""
    ild_db: float
    """The right ear's power over the left's, above 1.5 kHz."""
    coherence: float
    """The height of that peak: 1 for one sound delayed, near 0 for unrelated ears."""


Cues = SoundCues  # Its released name.


@dataclass(frozen=True)
class InterauralSpectra:
    """Each ear's power and the cross-spectrum, right times conjugate left; all (bins,)."""

    frequencies_hz: NDArray[np.float64]
    left: NDArray[np.float64]
    right: NDArray[np.float64]
    cross: NDArray[np.complex128]


def interaural_spectra(audio: NDArray[Any], sample_rate_hz: float) -> InterauralSpectra:
    """Welch's estimate over 32 ms frames, scaled so that the powers sum to one."""
    if audio.ndim != 2 or audio.shape[1] != 2:
        raise ValueError(f"audio must be (samples, 2), not {audio.shape}")
    frame = round(_FRAME_S * sample_rate_hz)
    ears = np.zeros((2, max(len(audio), frame)))
    ears[:, : len(audio)] = audio.T
    frames = sliding_window_view(ears, frame, axis=1)[:, :: frame // 2]
    window, at_once = np.hanning(frame + 1)[:-1], _SAMPLES_AT_ONCE // frame
    left_power, right_power = np.zeros((2, frame // 2 + 1))
    cross = np.zeros(frame // 2 + 1, np.complex128)
    for start in range(0, frames.shape[1], at_once):
        left, right = np.fft.rfft(frames[:, start : start + at_once] * window)
        left_power += np.vecdot(left.T, left.T).real
        right_power += np.vecdot(right.T, right.T).real
        cross += np.vecdot(left.T, right.T)
    total = (left_power.sum() + right_power.sum()) or 1.0
    return InterauralSpectra(
        np.fft.rfftfreq(frame, 1 / sample_rate_hz).astype(np.float64),
        left_power / total + _POWER_FLOOR,
        right_power / total + _POWER_FLOOR,
        np.asarray(cross / total, np.complex128),
    )


def measure_cues(audio: NDArray[Any], sample_rate_hz: float) -> Cues:
    """The interaural time difference, level difference and coherence of a sound."""
    spectra = interaural_spectra(audio, sample_rate_hz)
    split = int(np.searchsorted(spectra.frequencies_hz, CROSSOVER_HZ, side="right"))
    low, high = slice(1, split), slice(split, None)
    correlation = (_lag_phases(tuple(spectra.frequencies_hz[low])) @ spectra.cross[low]).real
    peak = correlation.argmax()
    return SoundCues(
        itd_ms=float(_LAGS_MS[peak]) if correlation.any() else 0.0,
        ild_db=float(10 * np.log10(spectra.right[high].sum() / spectra.left[high].sum())),
        coherence=float(
            correlation[peak] / np.sqrt(spectra.left[low].sum() * spectra.right[low].sum())
        ),
    )


@lru_cache(maxsize=4)
def _lag_phases(frequencies_hz: tuple[float, ...]) -> NDArray[np.complex128]:
    """(lags, bins): turns a cross-spectrum into a cross-correlation finer than the samples."""
    return np.asarray(np.exp(-2j * np.pi * np.outer(_LAGS_MS / 1000, frequencies_hz)))

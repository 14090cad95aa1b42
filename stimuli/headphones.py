"""Sounds that show whether a listener wears headphones, and which way round.

All are `(samples, 2)` floats, left then right, at `SAMPLE_RATE_HZ`. No ear is ever given more than
the -26 dBFS of the test stimuli, and a trial's length does not depend on its answer.

Huggins pitch: Milne et al. (2021). Antiphase tones: Woods et al. (2017).
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from stimuli.audio import at_level, ramp
from stimuli.filters.arrays import Real

SAMPLE_RATE_HZ = 16_000
LEVEL_DBFS = -26.0
HUGGINS_INTERVALS_S = ((0.0, 1.0), (2.0, 3.0), (4.0, 5.0))
HUGGINS_BAND_HZ = (564.0, 636.0)
ANTIPHASE_INTERVALS_S = ((0.0, 1.0), (1.5, 2.5), (3.0, 4.0))
ANTIPHASE_TONE_HZ = 200.0

_INTERVAL_SAMPLES = SAMPLE_RATE_HZ
_FREQUENCIES_HZ = np.fft.rfftfreq(_INTERVAL_SAMPLES, 1 / SAMPLE_RATE_HZ)
_NOISE_RAMP_S = 0.02
_TONE_RAMP_S = 0.1
_QUIET_GAIN_DB = -6.0

Audio = NDArray[np.float64]


def huggins_trial(target: int, rng: np.random.Generator) -> Audio:
    """Three white noises, alike in both ears but for one band of interval `target` (0 to 2).

    That band is inverted in the right ear. Over headphones it is heard as a faint tone of 600 Hz;
    either ear alone hears only noise.
    """
    _check_intervals(target)
    low_hz, high_hz = HUGGINS_BAND_HZ
    band = (low_hz <= _FREQUENCIES_HZ) & (high_hz >= _FREQUENCIES_HZ)
    intervals = []
    for index in range(3):
        left = np.fft.rfft(rng.standard_normal(_INTERVAL_SAMPLES))
        right = np.where(band & (index == target), -left, left)
        noise = np.fft.irfft(np.stack([left, right], axis=1), axis=0)
        intervals.append(_ramped(at_level(noise, LEVEL_DBFS), _NOISE_RAMP_S))
    return _sequence(intervals, HUGGINS_INTERVALS_S)


def antiphase_trial(quiet: int, inverted: int, rng: np.random.Generator) -> Audio:
    """Three tones: interval `quiet` is 6 dB softer, and `inverted` has its right ear inverted.

    From loudspeakers the inverted tone cancels in the room, and is mistaken for the quietest.
    """
    _check_intervals(quiet, inverted)
    phase = 2 * np.pi * ANTIPHASE_TONE_HZ * np.arange(_INTERVAL_SAMPLES) / SAMPLE_RATE_HZ
    gains = np.ones((3, 2))
    gains[quiet] = 10 ** (_QUIET_GAIN_DB / 20)
    gains[inverted, 1] = -1
    tones = [at_level(np.sin(phase + rng.uniform(0, 2 * np.pi)), LEVEL_DBFS) for _ in range(3)]
    intervals = [
        _ramped(np.outer(tone, gain), _TONE_RAMP_S) for tone, gain in zip(tones, gains, strict=True)
    ]
    return _sequence(intervals, ANTIPHASE_INTERVALS_S)


def one_ear_noise(side: Literal["left", "right"], rng: np.random.Generator) -> Audio:
    """One second of pink noise in one ear, and silence in the other."""
    spectrum = np.fft.rfft(rng.standard_normal(_INTERVAL_SAMPLES))
    pink = np.fft.irfft(spectrum / np.sqrt(np.maximum(_FREQUENCIES_HZ, 100.0)))
    gains = {"left": (1.0, 0.0), "right": (0.0, 1.0)}[side]
    return _ramped(np.outer(at_level(pink, LEVEL_DBFS), gains), _NOISE_RAMP_S)


def _check_intervals(*indices: int) -> None:
    if len(set(indices) & {0, 1, 2}) < len(indices):
        raise ValueError(f"Intervals must be distinct and 0, 1 or 2, not {indices}.")


def _ramped(sound: Real, ramp_s: float) -> Audio:
    return np.asarray(ramp(sound, round(ramp_s * SAMPLE_RATE_HZ)), np.float64)


def _sequence(intervals: Sequence[Audio], times_s: Sequence[tuple[float, float]]) -> Audio:
    sound = np.zeros((round(times_s[-1][1] * SAMPLE_RATE_HZ), 2))
    for interval, (start_s, end_s) in zip(intervals, times_s, strict=True):
        sound[round(start_s * SAMPLE_RATE_HZ) : round(end_s * SAMPLE_RATE_HZ)] = interval
    return sound

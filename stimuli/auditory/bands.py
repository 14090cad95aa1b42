"""The cochlea: fourth-order gammatone filters, with Glasberg and Moore's (1990) bandwidths.

Each band is cut from the sound's spectrum and transformed back alone. That gives its analytic
signal at a rate that suits its width, so the cost hardly depends on the sound's own rate.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from stimuli.filters.arrays import Real

PHASE_LIMIT_HZ = 1400.0
"""Above this, people cannot use the interaural phase, only the envelope's delay."""
FRAME_RATE_HZ = 500
"""Twice the fastest envelope that the binaural system follows."""


def bandwidth_hz(centre_hz: Real) -> Real:
    """The equivalent rectangular bandwidth, ERB."""
    return 24.7 + 0.108 * centre_hz


def _centres_hz(lowest_hz: float, highest_hz: float, count: int) -> Real:
    """Evenly spaced along the cochlea."""
    lowest, highest = bandwidth_hz(np.array([lowest_hz, highest_hz]))
    return (np.geomspace(lowest, highest, count) - 24.7) / 0.108


LOW_HZ = _centres_hz(150, PHASE_LIMIT_HZ, 14)
"""The bands that carry phase, 1 ERB apart."""
HIGH_HZ = _centres_hz(PHASE_LIMIT_HZ, 15_000, 15)[1:]
"""The rest, 1.5 ERB apart."""
CENTRES_HZ = np.concatenate([LOW_HZ, HIGH_HZ])
LOW, HIGH = slice(len(LOW_HZ)), slice(len(LOW_HZ), None)

# High bands are wider than the frame rate, and need more samples than there are frames.
_HIGH_SAMPLES_PER_FRAME = 4


def split_into_bands(
    ears: NDArray[np.float32], sample_rate_hz: float, frames: int
) -> tuple[NDArray[np.float32], NDArray[np.complex64], Real]:
    """Filter `ears` (2, samples), which must end in silence, into the bands that its rate holds.

    Returns each ear's power (2, bands, frames); right times conjugate left in the low bands
    (low bands, frames); and the mean frequency of what each low band holds (low bands,).
    """
    spectra = np.fft.rfft(ears)
    low, high = _filters(ears.shape[1], sample_rate_hz, frames)
    low_spectra, high_spectra = (spectra.take(bins, axis=1) * gains for bins, gains in (low, high))
    low_signals = np.fft.ifft(low_spectra) * np.float32(1 / _HIGH_SAMPLES_PER_FRAME)
    high_power = np.abs(np.fft.ifft(high_spectra)) ** 2
    by_frame = high_power.reshape(2, -1, frames, _HIGH_SAMPLES_PER_FRAME)
    average = np.full(_HIGH_SAMPLES_PER_FRAME, 1 / _HIGH_SAMPLES_PER_FRAME, np.float32)
    power = np.concatenate([np.abs(low_signals) ** 2, by_frame @ average], axis=1)

    density = np.sum(np.abs(low_spectra) ** 2, axis=0) + np.finfo(np.float32).tiny
    mean_bin = np.vecdot(density, low[0]) / density.sum(axis=1)
    cross = low_signals[1] * low_signals[0].conj()
    return power, cross, mean_bin * sample_rate_hz / ears.shape[1]


@lru_cache(maxsize=8)
def _filters(
    samples: int, sample_rate_hz: float, frames: int
) -> list[tuple[NDArray[np.intp], NDArray[np.complex64]]]:
    """For the low and the high bands: the bins around each centre, and the gain in each."""
    bin_hz, last_bin = sample_rate_hz / samples, samples // 2
    high_hz = HIGH_HZ[sample_rate_hz / 2 > HIGH_HZ]
    groups = []
    for centres_hz, width in ((LOW_HZ, frames), (high_hz, frames * _HIGH_SAMPLES_PER_FRAME)):
        centre_hz, steps = centres_hz[:, None], np.arange(width)
        bins = np.rint(centre_hz / bin_hz).astype(np.intp) + steps - width // 2
        gammatone = (1 + 1j * (bins * bin_hz - centre_hz) / (1.019 * bandwidth_hz(centre_hz))) ** -4
        # Skirts that were cut off square would ring before an onset.
        taper = np.minimum(2 * np.sin(np.pi * steps / width), 1) ** 2
        gains = gammatone * taper * ((bins > 0) & (bins < last_bin))
        groups.append((bins.clip(1, last_bin), gains.astype(np.complex64)))
    return groups

"""ESTOI, the extended short-time objective intelligibility of Jensen and Taal (2016).

It is the mean correlation between the spectra of clean and of noisy speech, in third octaves and
over stretches of 384 ms: 0 for unrelated sounds, and 1 for the clean speech itself.

The tests hold it to pystoi's values. A set needs hundreds against a few sentences, and pystoi
takes over a second to load and analyses the clean speech again for each.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from stimuli.filters.arrays import Real

_Single = NDArray[np.float32]

_RATE_HZ = 10_000
_FRAME, _HOP, _FFT = 256, 128, 512
_STRETCH_FRAMES = 30
_WINDOW = np.hanning(_FRAME + 2)[1:-1].astype(np.float32)
# Fifteen third octaves, the lowest centred on 150 Hz.
_EDGE_BINS = np.rint(150 * 2 ** (np.arange(-1, 31, 2) / 6) * _FFT / _RATE_HZ).astype(int)
# A frame of the clean speech this far below its strongest (40 dB) is a pause.
_PAUSE = 1e-4
_TINY = 1e-30


class Estoi:
    """Scores noisy versions of one channel of clean speech, (samples,), aligned with it."""

    def __init__(self, clean: Real, sample_rate_hz: float) -> None:
        self._sample_rate_hz = sample_rate_hz
        frames = self._frames(clean)
        power = np.vecdot(frames, frames)
        self._spoken = power > _PAUSE * power.max()
        enough = self._spoken.sum() > _STRETCH_FRAMES
        self._clean = self._stretches(frames) if enough else None

    def score(self, noisy: Real) -> float:
        """NaN if the speech, without its pauses, is shorter than one stretch."""
        if self._clean is None:
            return math.nan
        products = self._clean * self._stretches(self._frames(noisy))
        return float(products.sum(axis=0).mean())

    def _frames(self, audio: Real) -> _Single:
        samples = round(len(audio) * _RATE_HZ / self._sample_rate_hz)
        scaled = (audio / (np.abs(audio).max() or 1)).astype(np.float32)
        return _windowed(np.fft.irfft(np.fft.rfft(scaled), samples).astype(np.float32))

    def _stretches(self, frames: _Single) -> _Single:
        """(bands, stretches, frames) without the pauses, standardised over time and then bands."""
        spoken = frames[self._spoken]
        joined = np.zeros((len(spoken) + 1, _HOP), np.float32)
        joined[:-1] = spoken[:, :_HOP]
        joined[1:] += spoken[:, _HOP:]
        power = np.abs(np.fft.rfft(_windowed(joined.ravel()), _FFT)) ** 2
        envelopes = np.sqrt(np.add.reduceat(power, _EDGE_BINS, axis=1)[:, :-1].T, order="C")
        stretches = sliding_window_view(envelopes, _STRETCH_FRAMES, axis=1)
        return _standardised(_standardised(stretches, "bsf,bsf->bs", 2), "bsf,bsf->sf", 0)


def _windowed(audio: _Single) -> _Single:
    return sliding_window_view(audio[:-1], _FRAME)[::_HOP] * _WINDOW


def _standardised(values: _Single, squares: str, axis: int) -> _Single:
    centred: _Single = values - values.mean(axis=axis, keepdims=True)
    centred /= np.expand_dims(np.sqrt(np.einsum(squares, centred, centred) + _TINY), axis)
    return centred

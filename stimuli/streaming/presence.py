"""Speech and noise statistics from the mixture alone, by multichannel speech presence probability.

Each frame of each bin is Gaussian with covariance Φv or Φv + Φx, and counts towards Φv as far as
it is likely to hold no speech. Diagonalised together, the two models differ only in the a priori
SNR ξ of each mode, and the log likelihood ratio is Σ |y|²·ξ/(1 + ξ) - log(1 + ξ). Speech lasts
longer than a frame, so the mean ratio of the frames that come with one is added to its own: faint
speech between loud frames is then not learnt as noise.

That rule feeds on its own estimate, and cannot by itself recover from a wrong one: speech taken
for noise at the start, or a new noise taken for speech. So the quietest quarter second of the last
few stands by, and replaces Φv in any bin where the two are far apart.
"""

from collections import deque
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from stimuli.filters.arrays import Complex, Real, squared
from stimuli.filters.covariance import power
from stimuli.filters.whitening import Whitened, whiten
from stimuli.streaming.tracking import FRAMES_PER_S, RunningCovariance, outer_sum

# Relative to the noise power: lets a singular Φv be inverted, and is far below any sensor's noise.
_LOADING = 1e-8
# A mode beyond the strongest is speech only where the mixture is this many times the noise. Less
# is what a rising or fluctuating noise does to an estimate that lags.
_MARGIN = 4.0
# The most that the frames around one add to its log likelihood ratio.
_MOST_CONTEXT = 6
# A pause lasts this long, and may begin at any such step.
_PAUSE_FRAMES, _PAUSE_STEP_FRAMES = 64, 16
# A pause is expected within this many seconds.
_WINDOW_S = 4


class EstimatedNoise:
    """Tracks Φx and Φv. The first pause's worth is taken as noise, unless a `sample` is given."""

    def __init__(self, bins: int, mics: int, sample: Complex | None = None) -> None:
        self._mixture, self._noise = RunningCovariance(bins, mics), RunningCovariance(bins, mics)
        self._pause_frames = max(_PAUSE_FRAMES, 8 * mics)
        self._quietest = _Quietest(self._pause_frames)
        self._started = sample is not None
        if sample is not None:
            self._noise.cov, self._noise.frames[:] = sample, FRAMES_PER_S

    def update(self, spectra: Complex) -> tuple[Complex, Complex]:
        """Φx and Φv after these frames of the mixture, (1, bins, frames, mics).

        Until the noise is known, all is given as speech, which the filters pass through.
        """
        modes = self.whitened(spectra, (0, 1))
        if modes is None:
            return self._mixture.cov, np.zeros_like(self._mixture.cov)
        level = modes.level[:, None, None]
        return level * modes.speech_cov, level * modes.noise_cov

    def whitened(self, spectra: Complex, reference: tuple[int, int]) -> Whitened | None:
        """As `update`, in the form that filters are made from; None until the noise is known."""
        (frames,) = spectra
        count, total = frames.shape[1], np.zeros_like(self._mixture.cov)
        for start in range(0, count, _PAUSE_STEP_FRAMES):
            step = frames[:, start : start + _PAUSE_STEP_FRAMES]
            step_total = outer_sum(step)
            self._quietest.add(step_total, step.shape[1])
            total += step_total
        mixture_cov = self._mixture.add_sum(total, count, count)
        if not self._started:
            noise_cov = self._noise.add_sum(total, count, count)
            self._started = bool(self._quietest.by_second)
            return whiten(0 * noise_cov, noise_cov, reference) if self._started else None
        self._recover()

        modes = whiten(mixture_cov - self._noise.cov, self._noise.cov, reference)
        ratios = 1 + modes.snr
        # A talker leaves the weakest mode alone, so that one shows the noise rising under speech.
        rise = np.maximum(ratios[:, :1], 1)
        snr = np.maximum(ratios / rise - _MARGIN, 0)
        snr[:, -1:] = np.maximum(ratios[:, -1:] / rise - 1, 0)

        level = modes.level * rise[:, 0]
        telling = snr / (1 + snr) / np.maximum(level, np.finfo(float).tiny)[:, None]
        evidence = (squared(frames @ modes.beamformers.conj()) @ telling[..., None])[..., 0]
        evidence -= np.log1p(snr).sum(1, keepdims=True)
        evidence += evidence.mean(1, keepdims=True).clip(0, _MOST_CONTEXT)
        self._noise.add(frames, (1 - np.tanh(evidence / 2)) / 2, self._pause_frames)
        return replace(modes, level=level, snr=snr)

    def _recover(self) -> None:
        if not self._quietest.by_second:
            return
        quietest = reduce(_quieter, self._quietest.by_second)
        excess, mics = _log_volume(self._noise.cov) - quietest.log_volume, quietest.cov.shape[-1]
        # A short stretch's determinant is low by chance, the more so with more microphones.
        lost = excess > 2 + mics / 4
        if len(self._quietest.by_second) > _WINDOW_S:
            # A noise that has moved keeps its determinant, but is loud where Φv expects little.
            mean_ratio = power(np.linalg.solve(_loaded(self._noise.cov), quietest.cov)) / mics
            lost |= (excess < -1) | (mean_ratio > _MARGIN)
        self._noise.cov = np.where(lost[:, None, None], quietest.cov, self._noise.cov)
        self._noise.frames[lost] = self._pause_frames


class _Stretch(NamedTuple):
    cov: Complex
    log_volume: Real


class _Quietest:
    """For each of the last seconds and each bin, the stretch with the least determinant.

    Speech raises the determinant even where it hardly raises the power, since it comes from a
    direction in which the noise is weak.
    """

    def __init__(self, frames: int) -> None:
        self.by_second: deque[_Stretch] = deque(maxlen=_WINDOW_S + 1)
        self._frames, self._frames_this_second = frames, 0
        self._recent: deque[tuple[Complex, int]] = deque()

    def add(self, total: Complex, frames: int) -> None:
        """Take in the `outer_sum` of some more frames."""
        self._recent.append((total, frames))
        count = sum(frames for _, frames in self._recent)
        while count - self._recent[0][1] >= self._frames:
            count -= self._recent.popleft()[1]
        if count < self._frames:
            return
        cov = reduce(np.add, (total for total, _ in self._recent)) * (1 / count)
        stretch = _Stretch(cov, _log_volume(cov))
        if self.by_second and self._frames_this_second < FRAMES_PER_S:
            self.by_second[-1] = _quieter(self.by_second[-1], stretch)
        else:
            self.by_second.append(stretch)
            self._frames_this_second = 0
        self._frames_this_second += frames


def _quieter(one: _Stretch, other: _Stretch) -> _Stretch:
    cov = np.where((one.log_volume <= other.log_volume)[:, None, None], one.cov, other.cov)
    return _Stretch(cov, np.minimum(one.log_volume, other.log_volume))


def _log_volume(cov: Complex) -> Real:
    volume: Real = np.linalg.slogdet(_loaded(cov)).logabsdet
    return volume


def _loaded(cov: Complex) -> Complex:
    level = power(cov)
    loading = _LOADING * np.maximum(level, max(_LOADING * level.max(), 1e-200))
    return cov + loading[:, None, None] * np.eye(cov.shape[-1])

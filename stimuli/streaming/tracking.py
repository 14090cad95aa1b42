"""What is remembered of a changing scene: running covariances, and the weight that they set.

Statistics advance an update at a time. An update is a few frames, (bins, frames, mics).
"""

import numpy as np

from stimuli.acoustics.stft import HOP_SAMPLES, SAMPLE_RATE_HZ
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import power
from stimuli.filters.whitening import Whitened, whiten

FRAMES_PER_S = SAMPLE_RATE_HZ / HOP_SAMPLES
TIME_CONSTANT_S = 1.5


class RunningCovariance:
    """A weighted mean of y·yᴴ that forgets exponentially, and is unbiased from its first frame."""

    def __init__(self, bins: int, mics: int) -> None:
        self.cov: Complex = np.zeros((bins, mics, mics), complex)
        self.frames: Real = np.zeros(bins)

    def add(self, spectra: Complex, weights: Real | None = None, least_frames: int = 0) -> Complex:
        """Take in frames, with weights (bins, frames), and return the new mean.

        Forgetting stops at `least_frames`, so that the mean outlasts a time of no weight.
        """
        frames = spectra.shape[1]
        if weights is None:
            return self.add_sum(outer_sum(spectra), frames, frames, least_frames)
        return self.add_sum(outer_sum(spectra, weights), frames, weights.sum(1), least_frames)

    def add_sum(
        self, total: Complex, frames: int, weight: Real | float, least_frames: int = 0
    ) -> Complex:
        """As `add`, for frames whose `outer_sum` and whole weight are at hand."""
        kept = self.frames * np.exp(-frames / (TIME_CONSTANT_S * FRAMES_PER_S))
        kept = np.maximum(kept, np.minimum(self.frames, least_frames))
        self.frames = kept + weight
        share = (1 / self.frames)[:, None, None]
        cov: Complex = (kept[:, None, None] * share) * self.cov + share * total
        self.cov = cov
        return cov


def outer_sum(spectra: Complex, weights: Real | None = None) -> Complex:
    """Σ y·yᴴ over the frames, (bins, mics, mics), with weights (bins, frames)."""
    conjugate = spectra.conj()
    if weights is not None:
        conjugate *= weights[..., None]
    return spectra.swapaxes(1, 2) @ conjugate


class KnownNoise:
    """Φv from the noise alone and Φx = Φy - Φv, as in the paper."""

    def __init__(self, bins: int, mics: int) -> None:
        self._mixture, self._noise = RunningCovariance(bins, mics), RunningCovariance(bins, mics)

    def update(self, spectra: Complex) -> tuple[Complex, Complex]:
        """Φx and Φv after these frames of the mixture and the noise, (2, bins, frames, mics)."""
        noise_cov = self._noise.add(spectra[1])
        return self._mixture.add(spectra[0]) - noise_cov, noise_cov

    def whitened(self, spectra: Complex, reference: tuple[int, int]) -> Whitened:
        """As `update`, in the form that the filters are made from."""
        return whiten(*self.update(spectra), reference)


class Weight:
    """α = β·g² (eq. 19). A fixed weight stops following g² after the first second of noise."""

    def __init__(self, beta: float, robust: bool) -> None:
        self._beta = beta
        self._frames_to_follow = np.inf if robust else FRAMES_PER_S
        self._alpha: Real = np.zeros(1)

    def update(self, noise_cov: Complex, frames: int) -> Real:
        """α (bins,), given Φv after this many more frames."""
        return self.follow(power(noise_cov), frames)

    def follow(self, noise_power: Real, frames: int) -> Real:
        """As `update`, given g²."""
        if self._frames_to_follow > 0:
            self._alpha = self._beta * noise_power
            self._frames_to_follow -= frames if self._alpha.any() else 0
        return self._alpha

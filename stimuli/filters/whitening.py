"""Covariance whitening: coordinates in which the noise is white and the speech is uncorrelated.

With Φv = C·Cᴴ, and U the eigenvectors of C⁻¹ΦxC⁻ᴴ, the microphones hear a sum of *modes*:

    Φv = A·Aᴴ,   Φx = A·diag(ξ)·Aᴴ,   where A = C·U

A column of A is how a mode reaches the microphones, a column of T = A⁻ᴴ is the beamformer that
picks it out, and ξ is its SNR. The last mode has the best SNR, and stands for the talker.
"""

from dataclasses import dataclass

import numpy as np

from stimuli.filters.arrays import Complex, Real, adjoint
from stimuli.filters.covariance import power
from stimuli.filters.modes import invert_lower, loaded_cholesky

# Diagonal loading of Φv, as shares of the noise's and of the speech's power.
_NOISE_LOADING = 1e-10
_SPEECH_LOADING = 1e-14
# A power this far below another is silence beside it.
_SILENCE = 1e-24
# No mode of the mixture is taken to be further below its noise than this.
_LEAST_MIXTURE = 1e-9


@dataclass(frozen=True)
class Whitened:
    """Each bin's modes, in order of rising SNR, at unit noise power: nothing here has a level."""

    noise_cov: Complex  # Φv over its trace, or zero without noise, (..., bins, mics, mics)
    steering: Complex  # A, (..., bins, mics, modes)
    beamformers: Complex  # T, (..., bins, mics, modes)
    snr: Real  # ξ, (..., bins, modes); negative where Φx is indefinite
    reference: tuple[int, int]

    @property
    def at_ears(self) -> Complex:
        """AᴴQ, (..., bins, modes, 2): what the two reference microphones hold of each mode."""
        return adjoint(self.steering[..., self.reference, :])

    def filters(self, gains: Real) -> Complex:
        """The filters that pass each mode to both ears with its cues, at a gain (..., modes)."""
        return self.beamformers @ (gains[..., None] * self.at_ears)


def whiten(speech_cov: Complex, noise_cov: Complex, reference: tuple[int, int]) -> Whitened:
    """The modes of Φx and Φv, both (..., bins, mics, mics). Either may be singular, or zero."""
    level = power(noise_cov)
    sounding = level > np.maximum(_SILENCE * power(speech_cov), np.finfo(float).tiny)
    scale = np.divide(1, level, out=np.zeros_like(level), where=sounding)[..., None, None]
    speech, noise = speech_cov * scale, noise_cov * scale
    loading = _NOISE_LOADING + _SPEECH_LOADING * np.abs(power(speech))
    stack = noise.reshape(-1, *noise.shape[-2:])
    lower = loaded_cholesky(stack, loading.ravel(), "noise_cov")
    whitener = invert_lower(lower).reshape(noise.shape)
    snr, rotation = np.linalg.eigh(whitener @ speech @ adjoint(whitener))
    steering, beamformers = lower.reshape(noise.shape) @ rotation, adjoint(whitener) @ rotation
    return Whitened(noise, steering, beamformers, np.maximum(snr, _LEAST_MIXTURE - 1), reference)

"""Covariance whitening: coordinates in which the noise is white and the speech is uncorrelated.

With Φv = C·Cᴴ, and U the eigenvectors of C⁻¹ΦxC⁻ᴴ, the microphones hear a sum of *modes*:

    Φv = A·Aᴴ,   Φx = A·diag(ξ)·Aᴴ,   where A = C·U

A column of A is how a mode reaches the microphones, a column of T = A⁻ᴴ is the beamformer that
picks it out, and ξ is its SNR. The last mode has the best SNR, and stands for the talker.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from stimuli.filters.arrays import Complex, Real, adjoint
from stimuli.filters.covariance import pass_through, power
from stimuli.filters.modes import Modes, invert_lower, loaded_cholesky

# Diagonal loading of Φv, as shares of the noise's and of the speech's power.
_NOISE_LOADING = 1e-10
_SPEECH_LOADING = 1e-14
# A power this far below another is silence beside it.
_SILENCE = 1e-24
# No mode of the mixture is taken to be further below its noise than this.
_LEAST_MIXTURE = 1e-9


@dataclass(frozen=True)
class Whitened:
    """Each bin's modes, in order of rising SNR, at unit noise power: only `level` has one."""

    level: Real  # trace Φv, or zero without noise, (..., bins)
    noise_cov: Complex  # Φv over that, (..., bins, mics, mics)
    steering: Complex  # A, (..., bins, mics, modes)
    beamformers: Complex  # T, (..., bins, mics, modes)
    snr: Real  # ξ, (..., bins, modes); negative where Φx is indefinite
    reference: tuple[int, int]

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The bins of all the parts, one after another."""
        return cls(
            np.concatenate([part.level for part in parts]),
            np.concatenate([part.noise_cov for part in parts]),
            np.concatenate([part.steering for part in parts]),
            np.concatenate([part.beamformers for part in parts]),
            np.concatenate([part.snr for part in parts]),
            parts[0].reference,
        )

    @property
    def speech_cov(self) -> Complex:
        """Φx at unit noise power, without the modes that make it indefinite."""
        return (self.steering * np.maximum(self.snr, 0)[..., None, :]) @ adjoint(self.steering)

    @property
    def at_ears(self) -> Complex:
        """AᴴQ, (..., bins, modes, 2): what the two reference microphones hold of each mode."""
        return adjoint(self.steering[..., self.reference, :])

    def filters(self, gains: Real) -> Complex:
        """The filters that pass each mode to both ears with its cues, at a gain (..., modes)."""
        return self.beamformers @ (gains[..., None] * self.at_ears)

    def or_unprocessed(self, filters: Complex) -> Complex:
        """These filters, but that a bin without noise passes through."""
        unprocessed = pass_through(filters.shape[-2], self.reference)
        return np.where(self.level[..., None, None] > 0, filters, unprocessed)

    def modes(self) -> Modes:
        """These modes as the solvers take them: reversed, and scaled to whiten the mixture."""
        snr = self.snr[:, ::-1]
        size = np.sqrt(1 + snr)
        unprocessed = size[..., None] * self.at_ears[:, ::-1]
        wiener = (snr / (1 + snr))[..., None] * unprocessed
        return Modes(
            self.beamformers[..., ::-1] / size[:, None], 1 / (1 + snr), wiener, unprocessed
        )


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
    snr = np.maximum(snr, _LEAST_MIXTURE - 1)
    return Whitened(level * sounding, noise, steering, beamformers, snr, reference)

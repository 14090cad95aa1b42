"""Coordinates in which the mixture is white and the noise is uncorrelated.

A basis T with TᴴΦyT = I and TᴴΦvT = diag(λ) turns filters w = Tz into

    Wiener cost   |z - z₀|² + a constant, where z₀ = TᴴΦx·q is the plain Wiener filter
    output noise  Σ λ·conj(z)·zᵀ over the modes

so that the solvers never touch a matrix of microphones. The bins lie along one flat axis.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real, adjoint, squared
from stimuli.filters.covariance import power
from stimuli.filters.penalties import Cues

# Diagonal loading, as shares of the noise's and of the mixture's power. It goes on Φy alone: on
# Φv it would be noise that does not exist, which a penalty would then "preserve".
_NOISE_LOADING = 1e-12
_MIXTURE_LOADING = 1e-14
# Single-precision rounding can make an eigenvalue this negative, as a share of the trace.
_ROUNDING = 1e-5
# A mode with less speech than this share has none.
_NO_SPEECH = 1e-6
# Stands in for zero where the solvers would divide by it.
_TRACE = 1e-24


@dataclass(frozen=True)
class Problem:
    """Bins to solve. They lie along the last axis, so that sums over modes are sums of rows."""

    wiener: Complex  # z₀, (2, modes, bins)
    noise_share: Real  # λ, (modes, bins), the largest last
    weight: Real  # α, (bins,)
    before: Cues  # of the noise at the reference microphones

    def take(self, bins: NDArray[np.intp]) -> Self:
        """The problem of some of the bins."""
        return type(self)(
            self.wiener.take(bins, -1),
            self.noise_share.take(bins, -1),
            self.weight[bins],
            Cues(self.before.balance[bins], self.before.coherence[bins]),
        )

    def noise(self, filters: Complex) -> tuple[Real, Cues]:
        """The noise powers (PL, PR) and cues that filters (2, modes, bins) leave."""
        powers = (self.noise_share * squared(filters)).sum(1)
        cross = (self.noise_share * filters[0].conj() * filters[1]).sum(0)
        left, right = np.sqrt(powers)
        return powers, Cues(left / right, cross / (left * right))

    def excess(self, filters: Complex) -> Real:
        """How far the Wiener cost of these filters is above its minimum."""
        distance: Real = squared(filters - self.wiener).sum((0, 1))
        return distance


@dataclass(frozen=True)
class Modes:
    """The modes of each bin, in order of rising noise share."""

    basis: Complex  # T, (bins, mics, modes)
    noise_share: Real  # λ, (bins, modes); above 1 where Φx is indefinite
    wiener: Complex  # z₀, (bins, modes, 2)
    unprocessed: Complex  # the reference microphones T⁻¹q, (bins, modes, 2)

    def untied(self) -> Self:
        """The same modes with those that hold no speech merged, so that a minimum is unique.

        A penalty is met by letting some noise back in. Modes without speech, as all but one are
        when Φx has rank one, serve equally well in any mixture and phase, so rounding would choose
        among them. Only the mixture that is in the right reference microphone is kept, with a
        trace of the references to set its phase.
        """
        tied = np.abs(1 - self.noise_share) < _NO_SPEECH
        if not tied.any():
            return self
        kept = tied & (tied.cumsum(1) == tied.sum(1, keepdims=True))
        blend = tied * (self.unprocessed[..., 1] + _TRACE)
        blend /= np.maximum(np.linalg.norm(blend, axis=1, keepdims=True), _TRACE)
        merge = np.eye(tied.shape[1]) * ~tied[:, None] + blend[:, :, None] * kept[:, None]
        unprocessed = adjoint(merge) @ self.unprocessed
        return type(self)(
            self.basis @ merge,
            np.einsum("nm,nmk->nk", self.noise_share, squared(merge)),
            np.where(tied[..., None], _NO_SPEECH * unprocessed, self.wiener),
            unprocessed,
        )

    def problem(self, bins: NDArray[np.intp], weight: Real, before: Cues) -> Problem:
        """The problem of some bins, which may repeat."""
        share, wiener = self.noise_share[bins].T.copy(), self.wiener[bins].T.copy()
        wiener[wiener == 0] = _TRACE
        return Problem(wiener, np.maximum(share, _TRACE), weight, before)


def diagonalize(speech_cov: Complex, noise_cov: Complex, reference: tuple[int, int]) -> Modes:
    """Diagonalise Φy and Φv together. Both inputs are (bins, mics, mics), with trace Φv = 1."""
    mixture_cov = speech_cov + noise_cov
    loaded_cholesky(noise_cov, _ROUNDING, "noise_cov")
    loading = _NOISE_LOADING + _MIXTURE_LOADING * power(mixture_cov)
    whitener = invert_lower(loaded_cholesky(mixture_cov, loading, "speech_cov + noise_cov"))
    noise_share, rotation = np.linalg.eigh(whitener @ noise_cov @ adjoint(whitener))
    analysis = adjoint(rotation) @ whitener
    wiener = analysis @ speech_cov[..., reference]
    unprocessed = analysis @ mixture_cov[..., reference]
    return Modes(adjoint(analysis), noise_share, wiener, unprocessed)


def loaded_cholesky(cov: Complex, loading: Real | float, name: str) -> Complex:
    """The Cholesky factor of a loaded covariance, loaded further where rounding requires it."""
    identity = np.eye(cov.shape[-1])
    try:
        return np.linalg.cholesky(cov + np.multiply.outer(loading, identity))
    except np.linalg.LinAlgError:
        shortfall = np.maximum(-np.linalg.eigvalsh(cov)[:, 0], 0)
    if np.any(shortfall > _ROUNDING * np.maximum(power(cov), 1)):
        raise InputError(f"{name} is not a covariance: it has a negative eigenvalue")
    return np.linalg.cholesky(cov + np.multiply.outer(loading + 100 * shortfall, identity))


def invert_lower(lower: Complex) -> Complex:
    """Invert triangular matrices by substitution, a row of all bins at a time.

    NumPy's `inv` does not know that they are triangular, and takes several times as long.
    """
    rows = np.ascontiguousarray(lower.transpose(1, 2, 0))
    inverse = np.zeros_like(rows)
    for index, row in enumerate(rows):
        scale = 1 / row[index].real
        inverse[index, :index] = (row[:index, None] * inverse[:index, :index]).sum(0) * -scale
        inverse[index, index] = scale
    return np.ascontiguousarray(inverse.transpose(2, 0, 1))

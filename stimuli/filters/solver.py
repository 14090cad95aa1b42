"""`solve`: from covariances and a weight to the filters that minimise the cost (eqs. 5, 6)."""

import operator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real, adjoint
from stimuli.filters.covariance import pass_through, power
from stimuli.filters.direct import minimize_itf
from stimuli.filters.iterative import minimize
from stimuli.filters.modes import Modes, diagonalize
from stimuli.filters.newton import THOROUGH, Effort
from stimuli.filters.penalties import TERMS, Cues, Term, penalty_terms
from stimuli.filters.whitening import Whitened

# Bins solved together: enough to hide NumPy's overhead, few enough to stay in the cache.
_BATCH_BINS = 2048
# A power this far below another is silence beside it.
_SILENCE = 1e-24
# What single precision can leave wrong, as a share.
_ROUNDING = 1e-6


def solve(
    speech_cov: ArrayLike,
    noise_cov: ArrayLike,
    weight: ArrayLike,
    penalty: str = "itf",
    reference: tuple[int, int] = (0, 3),
) -> Complex:
    """The binaural filters that minimise, in each bin,

        Σ over ears [(q - w)ᴴΦx(q - w) + wᴴΦv·w] + α·penalty

    Args:
        speech_cov: Φx, (..., bins, mics, mics). It may be indefinite, as Φy - Φv often is.
        noise_cov: Φv, (..., bins, mics, mics).
        weight: α ≥ 0, (..., bins). Zero gives the plain Wiener filter, and β·trace Φv the robust
            one. Leading axes broadcast, and covariances shared by many weights are factored once.
        penalty: "itf", "ild", "itd", "ic", or a sum such as "ild+itd".
        reference: The left and the right reference microphone, which q selects.

    Returns:
        Filters (..., bins, mics, 2), left then right, applied as wᴴy. A bin without noise passes
        through. Where a reference microphone is dead there are no cues to keep, and α is ignored.

    Raises:
        InputError: An argument has the wrong shape, is not finite, or is out of range.
    """
    terms = penalty_terms(penalty)
    speech, noise, alpha = _checked(speech_cov, noise_cov, weight)
    mics = noise.shape[-1]
    reference = checked_reference(reference, mics)
    shape = np.broadcast_shapes(noise.shape[:-2], alpha.shape)
    numbers = np.arange(noise.size // mics**2).reshape(noise.shape[:-2])
    source, alpha = np.broadcast_to(numbers, shape).ravel(), np.broadcast_to(alpha, shape).ravel()
    speech, noise = speech.reshape(-1, mics, mics), noise.reshape(-1, mics, mics)

    # Everything below sees the bins at unit noise power, and so cannot depend on their level.
    level = power(noise)
    silent = level <= np.maximum(_SILENCE * power(speech), np.finfo(float).tiny)
    scale = np.divide(1, level, out=np.zeros_like(level), where=~silent)
    speech, noise = speech * scale[:, None, None], noise * scale[:, None, None]
    modes = diagonalize(speech, noise, reference)
    before = noise[:, reference][:, :, reference]
    filters = _minimize(modes, before, source, alpha * scale[source], terms, THOROUGH)
    filters[silent[source]] = pass_through(mics, reference)
    return filters.reshape(*shape, mics, 2)


def solve_whitened(whitened: Whitened, weight: Real, penalty: str, effort: Effort) -> Complex:
    """`solve` for statistics that are already whitened, with α (bins,) over the noise power."""
    reference, noise = whitened.reference, whitened.noise_cov
    before, bins = noise[:, reference][:, :, reference], np.arange(len(noise))
    filters = _minimize(whitened.modes(), before, bins, weight, penalty_terms(penalty), effort)
    return whitened.or_unprocessed(filters)


def _minimize(
    modes: Modes,
    before: Complex,
    source: NDArray[np.intp],
    alpha: Real,
    terms: tuple[Term, ...],
    effort: Effort,
) -> Complex:
    """The filters for each α, with the modes and the noise at the references of bin `source`."""
    has_cues = np.minimum(before[:, 0, 0].real, before[:, 1, 1].real) > _SILENCE
    filters: Complex = (modes.basis @ modes.wiener)[source]
    modes, penalized = modes.untied(), np.flatnonzero(alpha * has_cues[source] > _SILENCE)
    for start in range(0, len(penalized), _BATCH_BINS):
        batch = penalized[start : start + _BATCH_BINS]
        bins = source[batch]
        problem = modes.problem(bins, alpha[batch], Cues.of(before[bins]))
        modal = minimize_itf(problem) if terms == TERMS["itf"] else minimize(problem, terms, effort)
        filters[batch] = modes.basis[bins] @ modal.T
    return filters


def _checked(
    speech_cov: ArrayLike, noise_cov: ArrayLike, weight: ArrayLike
) -> tuple[Complex, Complex, Real]:
    speech = _checked_covariance(speech_cov, "speech_cov")
    noise = _checked_covariance(noise_cov, "noise_cov")
    # Φx is often a difference, Φy - Φv, and then carries the rounding of Φv.
    _check_hermitian(noise, "noise_cov", 0)
    _check_hermitian(speech, "speech_cov", _ROUNDING * np.abs(noise).max(initial=0))
    alpha = np.asarray(weight)
    if alpha.dtype.kind not in "iuf" or not np.all((alpha >= 0) & (alpha < np.inf)):
        raise InputError("weight must be real, finite and not negative")
    if np.any(np.einsum("...mm->...m", noise).real < 0):
        raise InputError("noise_cov is not a covariance: it has a negative power")
    try:
        np.broadcast_shapes(speech.shape, noise.shape, (*alpha.shape, 1, 1))
    except ValueError:
        raise InputError(
            f"speech_cov {speech.shape}, noise_cov {noise.shape} and weight {alpha.shape} do not "
            "fit (..., bins, mics, mics) twice and (..., bins)"
        ) from None
    speech, noise = np.broadcast_arrays(speech, noise)
    return speech, noise, alpha.astype(float)


def _checked_covariance(values: ArrayLike, name: str) -> Complex:
    cov = np.asarray(values, complex)
    if cov.ndim < 2 or cov.shape[-1] != cov.shape[-2] or cov.shape[-1] < 2:
        raise InputError(
            f"{name} has shape {cov.shape}: it must be (..., bins, mics, mics), "
            "with two microphones or more"
        )
    if not np.isfinite(cov).all():
        raise InputError(f"{name} holds NaN or infinity")
    return cov


def _check_hermitian(cov: Complex, name: str, rounding: float) -> None:
    if np.abs(cov - adjoint(cov)).max(initial=0) > 1e-3 * np.abs(cov).max(initial=0) + rounding:
        raise InputError(f"{name} is not a covariance: it is not Hermitian")


def checked_reference(reference: tuple[int, int], mics: int) -> tuple[int, int]:
    try:
        left, right = map(operator.index, reference)
    except (TypeError, ValueError):
        left = right = -1
    if left == right or not (0 <= left < mics and 0 <= right < mics):
        raise InputError(
            f"reference {reference!r} must name two different microphones from 0 to {mics - 1}, "
            f"left then right, such as (0, {mics // 2})"
        )
    return left, right

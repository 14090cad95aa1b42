"""The filters in closed form that papers compare with.

Gößling, Hadad, Gannot and Doclo (arXiv 1905.04050) compare the beamformers. The talker's transfer
vector a is the last mode of `whitening`, and Q selects the two reference microphones.
"""

import numpy as np

from stimuli.filters.arrays import Complex, adjoint, squared
from stimuli.filters.covariance import pass_through
from stimuli.filters.whitening import Whitened

# Two directions are one where the squared sine of the angle between them is below this.
_SAME_DIRECTION = 1e-12


def mwf(modes: Whitened) -> Complex:
    """Φy⁻¹ Φx Q: the least speech distortion plus noise."""
    return modes.filters(modes.snr / (1 + modes.snr))


def bmvdr(modes: Whitened) -> Complex:
    """Φv⁻¹ a (aᴴ Φv⁻¹ a)⁻¹ aᴴ Q: the least noise that leaves the talker as at the references."""
    return modes.beamformers[..., -1:] @ modes.at_ears[..., -1:, :]


def blcmv(modes: Whitened, eta: float) -> Complex:
    """The least noise that leaves the talker as it is, and the strongest noise b at a share η:

        Φv⁻¹ A (Aᴴ Φv⁻¹ A)⁻¹ diag(1, η) Aᴴ Q,   with A = [a b]

    It is the BMVDR, plus what the other modes must add to give b that response. Where b is the
    talker's own direction they can add nothing, and the talker is kept.
    """
    noise = np.linalg.eigh(modes.noise_cov).eigenvectors[..., -1:]
    in_modes = adjoint(modes.beamformers) @ noise
    apart = in_modes[..., :-1, :]
    reach, whole = (squared(part).sum(-2, keepdims=True) for part in (apart, in_modes))
    step = np.divide(apart, reach, out=np.zeros_like(apart), where=reach > _SAME_DIRECTION * whole)
    distortionless = bmvdr(modes)
    missing = eta * adjoint(noise)[..., modes.reference] - adjoint(noise) @ distortionless
    filters: Complex = distortionless + modes.beamformers[..., :-1] @ step @ missing
    return filters


def _mwf_n(modes: Whitened, eta: float) -> Complex:
    return _with_noise_left(mwf(modes), modes.reference, eta)


def _bmvdr_n(modes: Whitened, eta: float) -> Complex:
    return _with_noise_left(bmvdr(modes), modes.reference, eta)


def _with_noise_left(filters: Complex, reference: tuple[int, int], eta: float) -> Complex:
    """(1 - η)·W + η·Q."""
    return (1 - eta) * filters + eta * pass_through(filters.shape[-2], reference)

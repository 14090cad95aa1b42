"""The filters of the methods that have no penalty, by name."""

from stimuli.filters.arrays import Complex, Real
from stimuli.filters.beamformers import blcmv, bmvdr, mwf
from stimuli.filters.covariance import pass_through
from stimuli.filters.cue_limited import cue_limited
from stimuli.filters.methods import DEFAULT_ETA
from stimuli.filters.whitening import Whitened


def named_filters(
    name: str, modes: Whitened, frequencies_hz: Real, eta: float = DEFAULT_ETA
) -> Complex:
    """Filters (..., bins, mics, 2) for "MWF" or one of `NAMED_METHODS`.

    A bin without noise passes through.
    """
    unprocessed = pass_through(modes.noise_cov.shape[-1], modes.reference)
    if name == "MWF-CL":
        filters = cue_limited(modes, frequencies_hz)
    elif name == "BLCMV":
        filters = blcmv(modes, eta)
    else:
        filters = {"MWF": mwf, "BMVDR": bmvdr}[name.removesuffix("-N")](modes)
        if name.endswith("-N"):
            filters = (1 - eta) * filters + eta * unprocessed
    return modes.or_unprocessed(filters)

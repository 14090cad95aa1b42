"""The filters of the methods that have no penalty, by name."""

from pkgutil import resolve_name

from stimuli.filters._registry import METHODS
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.methods import DEFAULT_ETA
from stimuli.filters.whitening import Whitened


def named_filters(
    name: str, modes: Whitened, frequencies_hz: Real, eta: float = DEFAULT_ETA
) -> Complex:
    """Filters (..., bins, mics, 2) for "MWF" or one of `NAMED_METHODS`.

    A bin without noise passes through.
    """
    entry, given = METHODS[name], {"frequencies_hz": frequencies_hz, "eta": eta}
    function = resolve_name(f"stimuli.filters.{entry.function}")
    return modes.or_unprocessed(function(modes, **{key: given[key] for key in entry.takes}))

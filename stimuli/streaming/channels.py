"""Which channels of a recording are which ear's microphones.

An *order* lists channels from 0: the left ear's, then as many of the right's.
"""

import re

import numpy as np

from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real

LAYOUTS = {
    "grouped": "the left ear's microphones, then the right's",
    "interleaved": "left, right, left, right",
}
# Microphones on one ear lie within a small part of these wavelengths, and the two ears do not.
_BAND_HZ = (300, 1500)
# By how much another layout must make each ear's microphones more alike, in `_unlikeness`.
_CLEAR_RATIO, _CLEAR_MARGIN = 2, 0.05


def channel_order(channels: str, count: int) -> list[int]:
    """The order that one of `LAYOUTS`, or a list such as "3,5,7,4,6,8", gives `count` channels."""
    text = channels.strip().lower()
    if text == "grouped":
        return list(range(count))
    if text == "interleaved":
        return [*range(0, count, 2), *range(1, count, 2)]
    if not re.fullmatch(r"[0-9]{1,4}([\s,;]+[0-9]{1,4})+", text):
        raise InputError(
            f"--channels {channels!r:.60} is not understood. Give {' or '.join(LAYOUTS)}, or the "
            "left ear's channel numbers and then the right's, as in 3,5,7,4,6,8."
        )
    order = [int(number) - 1 for number in re.findall("[0-9]+", text)]
    if len(set(order)) < len(order) or not set(order) <= set(range(count)):
        raise InputError(f"--channels must name different channels from 1 to {count}.")
    return order


def likelier_layout(cov: Complex, frequencies_hz: Real, order: list[int]) -> str | None:
    """What to give as --channels, if the sound shows that this order mixes up the ears.

    `cov` is the covariance (bins, mics, mics) of the channels in that order.
    """
    band = cov[(frequencies_hz >= _BAND_HZ[0]) & (frequencies_hz <= _BAND_HZ[1])]
    if len(order) < 4:
        return None
    used, given = sorted(order), _unlikeness(band)
    for layout in LAYOUTS:
        other = [used[place] for place in channel_order(layout, len(used))]
        places = [order.index(channel) for channel in other]
        if given > _CLEAR_RATIO * _unlikeness(band[:, places][:, :, places]) + _CLEAR_MARGIN:
            is_whole = used == list(range(len(used)))
            return layout if is_whole else ",".join(str(channel + 1) for channel in other)
    return None


def _unlikeness(cov: Complex) -> float:
    """One less the mean correlation of the live microphones that share an ear."""
    mics = cov.shape[-1]
    sizes = np.sqrt(np.einsum("kmm->km", cov).real)
    scale = sizes[:, :, None] * sizes[:, None, :]
    on_right = np.arange(mics) >= mics // 2
    counts = np.triu(on_right[:, None] == on_right, 1) & (scale > 1e-8 * scale.max(initial=0))
    return float(1 - np.mean(cov.real[counts] / scale[counts])) if counts.any() else 0

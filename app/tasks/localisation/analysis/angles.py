"""Azimuths on the full circle, in degrees: 0 ahead, negative left, ±180 behind."""

import numpy as np

from app.analysis.responses import Floats, Mask, Responses

# Arithmetic must not part two ways of writing one angle, such as 354.3 and -5.7.
_DECIMALS = 9


def wrapped(azimuth_deg: Floats) -> Floats:
    """From -360..360 into -180..180, where straight behind is 180 and no zero is negative."""
    turns = (azimuth_deg <= -180).astype(float) - (azimuth_deg > 180)
    return np.asarray(np.round(azimuth_deg + 360 * turns, _DECIMALS) + 0.0)


def behind(azimuth_deg: Floats) -> Mask:
    return np.abs(azimuth_deg) > 90


def folded(azimuth_deg: Floats) -> Floats:
    """Mirrored to the front about the axis of the ears, which keeps the interaural cues."""
    rear = behind(azimuth_deg)
    if not rear.any():
        return azimuth_deg
    mirrored_deg = np.round(np.copysign(180, azimuth_deg) - azimuth_deg, _DECIMALS)
    return np.where(rear, mirrored_deg, azimuth_deg)


def error_deg(answers: Responses) -> Floats:
    """Each answer's distance from its source, both folded; NaN where the source is not known."""
    return np.abs(folded(answers.response) - folded(answers.source))

"""From votes to what is heard: one image, a spread-out one, or two."""

import numpy as np
from numpy.typing import NDArray

from stimuli.auditory.location import NOWHERE, Location
from stimuli.filters.arrays import Real

# The arcsine is steep near the side, where a head 3 % larger than expected would turn 75° into
# 90°. From this laterality on (60°), its tangent takes over.
_STEEP = 0.87
# Votes closer together than this are averaged. Beyond it only their side counts, as in a median,
# so that a minority cannot drag the image far.
_FUSION_DEG = 8.0
# The spread is half the width of the middle 60 % of the votes, which stray ones do not inflate.
_MIDDLE = (0.2, 0.8)
# Unrelated ears fill the head, although their cues average out at its centre. Diffuseness widens
# the spread, up to that of votes scattered evenly.
_UNRELATED_DEG = NOWHERE.spread_deg
# A second image lies at least this far from the first, and holds at least this share of the votes.
_APART_DEG = 30.0
_LEAST_SHARE = 0.2
# Bands that sound together fuse, unless the votes between them fall to this share of the lower
# peak. Sources that take turns, as talkers do, part more readily.
_VALLEY = 0.1

_GRID_DEG = np.arange(-180.0, 181.0)
_BLUR = np.exp(-0.5 * (np.arange(-32, 33) / _FUSION_DEG) ** 2)


def degrees(lateralities: Real) -> Real:
    """Azimuths, which run on past ±90° for cues larger than the head makes."""
    within = np.clip(lateralities, -_STEEP, _STEEP)
    beyond = (lateralities - within) / np.sqrt(1 - _STEEP**2)
    azimuths_deg: Real = np.degrees(np.arcsin(within) + beyond)
    return azimuths_deg


def form_images(lateralities: Real, weights: Real, diffuseness: Real) -> Location:
    """From votes (bands, glimpses). The azimuths are not rounded, and may lie past ±90°."""
    azimuths_deg = degrees(lateralities)
    votes = _count(azimuths_deg.ravel(), weights.ravel())
    left_deg, right_deg = np.interp(_MIDDLE, np.cumsum(votes), _GRID_DEG.clip(-90, 90))
    blur_deg = _UNRELATED_DEG * np.average(diffuseness, weights=weights)
    spread_deg = float(np.hypot((right_deg - left_deg) / 2, blur_deg))
    border_deg, height = _valley(votes)
    if height == 1 or height > _VALLEY + _turn_taking(azimuths_deg < border_deg, weights):
        return Location(_centre_deg(votes), spread_deg)
    sides = votes * (border_deg > _GRID_DEG), votes * (border_deg <= _GRID_DEG)
    second_deg, first_deg = sorted(
        map(_centre_deg, sides), key=lambda centre: votes @ (abs(_GRID_DEG - centre) < _APART_DEG)
    )
    return Location(first_deg, spread_deg, second_deg)


def _count(azimuths_deg: Real, weights: Real) -> Real:
    """The share of the votes at each degree. A vote between two degrees is split between them."""
    position = azimuths_deg.clip(-179, 179) - _GRID_DEG[0]
    below = position.astype(np.intp)
    upper = weights * (position - below)
    votes = np.bincount(below, weights - upper, len(_GRID_DEG))
    votes += np.bincount(below + 1, upper, len(_GRID_DEG))
    shares: Real = votes / votes.sum()
    return shares


def _centre_deg(votes: Real) -> float:
    """Where the pulls of all votes balance."""
    away = np.arange(-360, 361)
    pull = np.convolve(votes, away / np.hypot(away, _FUSION_DEG), "valid")
    return float(np.interp(0, pull, _GRID_DEG))


def _valley(votes: Real) -> tuple[float, float]:
    """The best border between two images, and the votes' density there over the lower peak's.

    With no two peaks that are strong enough and far enough apart, that height is 1.
    """
    density = np.convolve(votes, _BLUR, "same") + 1e-12
    peaks = np.minimum(np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1])
    heights = np.where(np.abs(np.cumsum(votes) - 0.5) <= 0.5 - _LEAST_SHARE, density / peaks, 1)
    border = int(heights.argmin())
    tops = [density[: border + 1].argmax(), border + density[border:].argmax()]
    left_deg, right_deg = _GRID_DEG[tops].clip(-90, 90)
    return _GRID_DEG[border], heights[border] if right_deg - left_deg >= _APART_DEG else 1


def _turn_taking(on_left: NDArray[np.bool_], weights: Real) -> float:
    """0 if the two sides share every moment alike, and 1 if each moment belongs to one of them."""
    moments = weights.sum(axis=0)
    shares = np.sum(weights * on_left, axis=0) / moments
    share = np.average(shares, weights=moments)
    return float(np.average((shares - share) ** 2, weights=moments) / (share * (1 - share)))

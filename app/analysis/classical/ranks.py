"""Friedman's and Wilcoxon's tests, which assume no distribution."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special, stats

from app.analysis.model.estimates import Missing
from app.analysis.responses import Floats

_EXACT_BELOW = 50
# Means that differ by rounding error alone are tied.
_DECIMALS = 9


@dataclass(frozen=True)
class Friedman:
    chi2: float
    df: int
    p: float
    kendall_w: float


def friedman(table: Floats) -> Friedman | Missing:
    """Friedman's test of `(units, conditions)`, corrected for ties."""
    units, conditions = table.shape
    values = table.round(_DECIMALS)
    if not np.ptp(values, axis=1).any():
        return Missing("All the values are tied.")
    if conditions > 2:
        chi2, p = map(float, stats.friedmanchisquare(*values.T))
    else:  # SciPy wants three conditions. With two, the test is that of the signs.
        first, second = values.T
        chi2, p = map(float, stats.chisquare([np.sum(first < second), np.sum(first > second)]))
    return Friedman(chi2, conditions - 1, p, chi2 / (units * (conditions - 1)))


def signed_ranks(differences: Floats) -> tuple[float, float] | None:
    """Wilcoxon's V, the sum of the positive ranks, and its two-sided p; None if all are zero.

    Zeros are dropped. Below 50 differences p is exact, with ties too; from there on it is the
    normal approximation with the continuity correction. SciPy's p is exact with ties only up to 13.
    """
    signed = differences.round(_DECIMALS)
    signed = signed[signed != 0]
    if not len(signed):
        return None
    _, place, ties = np.unique(np.abs(signed), return_inverse=True, return_counts=True)
    doubled = (2 * np.cumsum(ties) - ties + 1)[place]  # Twice a mid-rank is whole.
    positive, total = int(doubled[signed > 0].sum()), int(doubled.sum())
    smaller = min(positive, total - positive)
    if len(signed) < _EXACT_BELOW:
        tail = _cumulative(tuple(np.sort(doubled).tolist()))[smaller]
    else:
        tail = special.ndtr((smaller + 1 - total / 2) / (np.linalg.norm(doubled) / 2))
    return positive / 2, min(1.0, 2 * float(tail))


@lru_cache(maxsize=64)
def _cumulative(ranks: tuple[int, ...]) -> Floats:
    """The chance that ranks, each taken on the toss of a coin, add up to at most 0, 1, 2 …"""
    chances = np.zeros(sum(ranks) + 1)
    chances[0] = 1
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    return np.cumsum(chances)

"""Means and their differences, with Student's 95 % intervals."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import stdtr, stdtrit

from app.analysis.inference.missing import NO_SPREAD
from app.analysis.inference.ranks import signed_ranks
from app.analysis.responses import Floats


@dataclass(frozen=True)
class Estimate:
    """A mean over `n` units with its 95 % confidence interval, which takes two units or more."""

    n: int
    mean: float
    ci_low: float | None
    ci_high: float | None


@dataclass(frozen=True)
class Pair:
    """A t test of `a` minus `b`; t, its p and the interval are None where nothing varies.

    Both p values have Bonferroni's correction; the interval is that of this pair alone.
    """

    a: str
    b: str
    difference: float
    t: float | None
    df: float
    p_bonferroni: float | None
    ci_low: float | None
    ci_high: float | None
    wilcoxon_v: float | None = None
    wilcoxon_p_bonferroni: float | None = None


def estimate(values: Floats) -> Estimate:
    """The mean of one value or more."""
    mean = float(values.mean())
    if len(values) < 2:
        return Estimate(1, mean, None, None)
    margin = _margin(_variance_of_mean(values), len(values) - 1)
    return Estimate(len(values), mean, mean - margin, mean + margin)


def pairwise(table: Floats, names: Sequence[str]) -> list[Pair]:
    """Two-sided paired t tests and Wilcoxon's tests of every two columns."""
    columns = list(combinations(range(len(names)), 2))
    pairs = []
    for a, b in columns:
        differences = table[:, a] - table[:, b]
        test = _t_test(
            float(differences.mean()), _variance_of_mean(differences), len(table) - 1, len(columns)
        )
        ranks = signed_ranks(differences)
        v, p = (ranks[0], min(1.0, len(columns) * ranks[1])) if ranks else (None, None)
        pairs.append(Pair(names[a], names[b], *test, v, p))
    return pairs


def pairwise_groups(groups: Sequence[Floats], names: Sequence[str]) -> list[Pair]:
    """Welch's two-sided t tests of every two groups, of those that have two values or more."""
    chosen = list(combinations([i for i, group in enumerate(groups) if len(group) > 1], 2))
    pairs = []
    for a, b in chosen:
        variances = np.array([_variance_of_mean(groups[a]), _variance_of_mean(groups[b])])
        freedoms = np.array([len(groups[a]), len(groups[b])]) - 1
        variance = float(variances.sum())
        df = variance**2 / np.sum(variances**2 / freedoms) if variance else freedoms.sum()
        difference = float(groups[a].mean() - groups[b].mean())
        pairs.append(
            Pair(names[a], names[b], *_t_test(difference, variance, float(df), len(chosen)))
        )
    return pairs


def _t_test(
    difference: float, variance: float, df: float, tests: int
) -> tuple[float, float | None, float, float | None, float | None, float | None]:
    """The fields of `Pair` from `difference` to `ci_high`."""
    if variance < NO_SPREAD**2:
        return difference, None, df, None, None, None
    t, margin = difference / variance**0.5, _margin(variance, df)
    p = min(1.0, tests * 2 * float(stdtr(df, -abs(t))))
    return difference, t, df, p, difference - margin, difference + margin


def _variance_of_mean(values: Floats) -> float:
    return float(np.var(values, ddof=1)) / len(values)


def _margin(variance: float, df: float) -> float:
    return float(stdtrit(df, 0.975) * variance**0.5)

"""Differences of means, pair by pair, with Student's 95 % intervals."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb
from warnings import catch_warnings

import numpy as np
from scipy import stats

from app.analysis.classical.ranks import signed_ranks
from app.analysis.model.estimates import NO_SPREAD
from app.analysis.responses import Floats


@dataclass(frozen=True)
class Pair:
    """A t test of `a` minus `b`; t, its p and the interval are None where nothing varies.

    Both p values have Bonferroni's correction; the interval is that of this pair alone.
    """

    a: str
    b: str
    difference: float
    t: float | None = None
    df: float = field(kw_only=True)
    p_bonferroni: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None
    wilcoxon_v: float | None = None
    wilcoxon_p_bonferroni: float | None = None


def pairwise(table: Floats, names: Sequence[str]) -> list[Pair]:
    """Two-sided paired t tests and Wilcoxon's tests of every two columns."""
    pairs, tests = [], comb(len(names), 2)
    for a, first in enumerate(names[:-1]):
        # One call tests a column against all later ones: many methods make thousands of pairs.
        differences = table[:, a] - table.T[a + 1 :]
        with catch_warnings(action="ignore", category=RuntimeWarning):  # Of constant data.
            found = stats.ttest_1samp(differences, 0, axis=1)
            results = np.stack([*found, *found.confidence_interval()], axis=1).tolist()
        for second, own, (t, p, low, high) in zip(
            names[a + 1 :], differences, results, strict=True
        ):
            pair = Pair(first, second, float(own.mean()), df=len(table) - 1)
            if _varies(own):
                corrected = min(1.0, tests * p)
                pair = replace(pair, t=t, p_bonferroni=corrected, ci_low=low, ci_high=high)
            if ranks := signed_ranks(own):
                corrected = min(1.0, tests * ranks[1])
                pair = replace(pair, wilcoxon_v=ranks[0], wilcoxon_p_bonferroni=corrected)
            pairs.append(pair)
    return pairs


def pairwise_groups(groups: Sequence[Floats], names: Sequence[str]) -> list[Pair]:
    """Welch's two-sided t tests of every two groups, of those that have two values or more."""
    testable = {name: group for name, group in zip(names, groups, strict=True) if len(group) > 1}
    pairs = []
    for (a, first), (b, second) in combinations(testable.items(), 2):
        pair = Pair(a, b, float(first.mean() - second.mean()), df=len(first) + len(second) - 2.0)
        if _varies(first) or _varies(second):
            with catch_warnings(action="ignore", category=RuntimeWarning):  # Of a constant group.
                found = stats.ttest_ind(first, second, equal_var=False)
            t, p, df, low, high = map(float, (*found, found.df, *found.confidence_interval()))
            corrected = min(1.0, comb(len(testable), 2) * p)
            pair = replace(pair, t=t, df=df, p_bonferroni=corrected, ci_low=low, ci_high=high)
        pairs.append(pair)
    return pairs


def _varies(values: Floats) -> bool:
    return bool(values.var(ddof=1) / len(values) >= NO_SPREAD**2)

"""Checks of what the analysis of variance assumes: sphericity, normality, and no wild values."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, stats

from app.analysis.model.estimates import NO_SPREAD, Missing
from app.analysis.responses import Floats, Mask

_SHAPIRO_SIZES = range(3, 5001)


@dataclass(frozen=True)
class Assumption:
    """Mauchly's or Shapiro and Wilk's test of what the ANOVA assumes."""

    w: float
    p: float


def mauchly(table: Floats) -> Assumption | Missing:
    """Mauchly's test of sphericity, with the second-order term of its chi-square approximation."""
    units, conditions = table.shape
    if conditions < 3:
        return Missing("With two methods sphericity always holds, so there is nothing to test.")
    if units < conditions:
        return Missing(f"The test needs n of at least {conditions}, the number of methods.")
    contrasts = table @ linalg.helmert(conditions).T
    spreads = np.linalg.svdvals(contrasts - contrasts.mean(axis=0))
    if spreads.min() < NO_SPREAD * units:
        return Missing("Some differences between the methods do not vary independently.")
    d, freedom = conditions - 1, units - 1
    log_w = min(0.0, np.sum(np.log(spreads**2 / np.mean(spreads**2))))
    scale = freedom - (2 * d**2 + d + 2) / (6 * d)
    # `3 * conditions` is as in R's mauchly.test, on which published tables rest.
    omega = (d + 2) * (d - 1) * (d - 2) * (2 * d**3 + 6 * d**2 + 3 * conditions + 2)
    omega /= 288 * (d * scale) ** 2
    df = d * (d + 1) / 2 - 1
    first, second = stats.chi2.sf(abs(scale * log_w), [df, df + 4])
    return Assumption(float(np.exp(log_w)), min(1.0, float(first + omega * (second - first))))


def shapiro(values: Floats) -> Assumption | Missing:
    if len(values) not in _SHAPIRO_SIZES:
        return Missing("The test is valid for 3 to 5,000 values.")
    if np.ptp(values) < NO_SPREAD:
        return Missing("All its values are equal.")
    return Assumption(*map(float, stats.shapiro(values)))


def extreme_outliers(values: Floats) -> Mask:
    """Which values lie more than three interquartile ranges outside the quartiles."""
    lower, upper = np.percentile(values, [25, 75])
    outside: Floats = np.maximum(lower - values, values - upper)
    return outside > float(3 * (upper - lower) + NO_SPREAD)

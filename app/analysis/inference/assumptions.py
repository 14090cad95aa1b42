"""Checks of what the analysis of variance assumes: sphericity, normality, and no wild values."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtr, ndtri

from app.analysis.inference.anova import helmert
from app.analysis.inference.missing import NO_SPREAD, Missing
from app.analysis.responses import Floats, Mask

_SHAPIRO_SIZES = range(3, 5001)
# Royston's polynomials (algorithm AS R94), highest power first.
_OUTER_WEIGHTS = (
    (-2.706056, 4.434685, -2.071190, -0.147981, 0.221157, 0.0),
    (-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0.0),
)
_FEW_BOUND = (0.459, -2.273)
_FEW_MEAN, _FEW_LOG_SD = (
    (-6.714e-4, 0.025054, -0.39978, 0.544),
    (-0.0020322, 0.062767, -0.77857, 1.3822),
)
_MANY_MEAN, _MANY_LOG_SD = (
    (0.0038915, -0.083751, -0.31082, -1.5861),
    (0.0030302, -0.082676, -0.4803),
)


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
    contrasts = table @ helmert(conditions).T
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
    first, second = chdtrc([df, df + 4], abs(scale * log_w))
    return Assumption(float(np.exp(log_w)), min(1.0, float(first + omega * (second - first))))


def shapiro(values: Floats) -> Assumption | Missing:
    """The Shapiro-Wilk test of normality, by Royston's approximation, as in R."""
    n = len(values)
    if n not in _SHAPIRO_SIZES:
        return Missing("The test is valid for 3 to 5,000 values.")
    if np.ptp(values) < NO_SPREAD:
        return Missing("All its values are equal.")
    centred = np.sort(values) - values.mean()
    w = min(float((_shapiro_weights(n) @ centred) ** 2 / (centred @ centred)), 1 - 1e-16)
    if n == 3:
        return Assumption(w, max(0.0, float(1 - 6 / np.pi * np.arccos(np.sqrt(w)))))
    y = np.log1p(-w)
    if n <= 11:
        y = -np.log(np.polyval(_FEW_BOUND, n) - y)
        mean, log_sd = np.polyval(_FEW_MEAN, n), np.polyval(_FEW_LOG_SD, n)
    else:
        mean, log_sd = np.polyval(_MANY_MEAN, np.log(n)), np.polyval(_MANY_LOG_SD, np.log(n))
    return Assumption(w, float(ndtr((mean - y) / np.exp(log_sd))))


def _shapiro_weights(n: int) -> Floats:
    """The normal scores at unit length, with the outermost one or two on each side corrected."""
    scores = ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    weights: Floats = scores / np.linalg.norm(scores)
    if n > 3:
        outer = 2 if n > 5 else 1
        for place, polynomial in enumerate(_OUTER_WEIGHTS[:outer]):
            weights[place] -= np.polyval(polynomial, n**-0.5)
            weights[-1 - place] = -weights[place]
        inner = weights[outer:-outer]
        inner *= np.sqrt(1 - 2 * np.sum(weights[:outer] ** 2)) / np.linalg.norm(inner)
    return weights


def extreme_outliers(values: Floats) -> Mask:
    """Which values lie more than three interquartile ranges outside the quartiles."""
    lower, upper = np.percentile(values, [25, 75])
    outside: Floats = np.maximum(lower - values, values - upper)
    return outside > float(3 * (upper - lower) + NO_SPREAD)

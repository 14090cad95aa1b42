"""Means with Student's 95 % intervals, and what stands in for a result that cannot be had."""

from dataclasses import dataclass, replace

from scipy.special import stdtrit

from app.analysis.model.grouping import group_means, known
from app.analysis.responses import Floats, Integers, Mask

NO_SPREAD = 1e-9
"""Spread below this, in the outcome's unit, is rounding error."""


@dataclass(frozen=True)
class Missing:
    reason: str


@dataclass(frozen=True)
class Estimate:
    """A mean over `n` units with its 95 % confidence interval, which takes two units or more."""

    n: int
    mean: float
    ci_low: float | None
    ci_high: float | None


def estimate(values: Floats) -> Estimate:
    """The mean of one value or more."""
    mean = float(values.mean())
    if len(values) < 2:
        return Estimate(1, mean, None, None)
    margin = float(stdtrit(len(values) - 1, 0.975) * (values.var(ddof=1) / len(values)) ** 0.5)
    return Estimate(len(values), mean, mean - margin, mean + margin)


def over_volunteers(volunteer: Integers, values: Floats) -> Estimate:
    """The mean of the volunteers' own means."""
    return estimate(known(group_means(volunteer, values)))


def share_over_volunteers(volunteer: Integers, said: Mask) -> Estimate:
    """As `over_volunteers`, with the interval kept within 0..1."""
    share = over_volunteers(volunteer, said.astype(float))
    if share.ci_low is None or share.ci_high is None:
        return share
    return replace(share, ci_low=max(0.0, share.ci_low), ci_high=min(1.0, share.ci_high))

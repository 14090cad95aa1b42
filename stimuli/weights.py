"""The paper's Algorithm 1: the smallest β that keeps the noise's cues at the design point.

The design point is the worst SNR expected. Errors are averaged over the runs, and need not fall
steadily as β grows, so the grid is walked from the bottom and no value is skipped.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stimuli.acoustics.scene import Statistics
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import power
from stimuli.filters.solver import solve
from stimuli.measures.performance import CUE_BINS, band_mean, measure_performance
from stimuli.recipe import WeightSettings

_BETAS_AT_ONCE = 10


@dataclass(frozen=True)
class Design:
    """One penalty's β, a number or one per bin, and the noise errors it leaves."""

    penalty: str
    beta: Real
    errors: dict[str, float]
    missed: int
    """How many of its values of β fail the tolerances."""

    @property
    def within_tolerances(self) -> bool:
        return self.missed == 0

    def provenance(self) -> dict[str, Any]:
        errors = {f"noise_{cue}": round(error, 4) for cue, error in self.errors.items()}
        return {"within_tolerances": self.within_tolerances, **errors}


def beta_grid(settings: WeightSettings) -> Real:
    span_db = 10 * np.log10(settings.beta_max / settings.beta_min)
    steps = np.arange(int(span_db / settings.beta_step_db + 1e-6) + 1)
    betas = settings.beta_min * 10 ** (steps * settings.beta_step_db / 10)
    # Rounded, so that the β on record is short and is exactly the one used.
    return np.array([float(f"{beta:.6g}") for beta in betas])


def robust_filters(run: Statistics, penalty: str, betas: Real) -> Complex:
    """The filters (betas, bins, mics, 2) for α = β·g² (eq. 19); `betas` may be (betas, bins)."""
    weights = betas.reshape(len(betas), -1) * power(run.noise)
    return solve(run.estimated_speech, run.noise, weights, penalty, run.reference)


def design_weight(runs: Sequence[Statistics], penalty: str, settings: WeightSettings) -> Design:
    """Algorithm 1, stopping as soon as it can; or the recipe's own β, measured in the same way."""
    betas = beta_grid(settings) if settings.beta == "auto" else np.array([settings.beta])
    errors = {cue: np.empty((0, len(bins))) for cue, bins in CUE_BINS.items()}
    for start in range(0, len(betas), _BETAS_AT_ONCE):
        stop = start + _BETAS_AT_ONCE
        by_run = [
            measure_performance(robust_filters(run, penalty, betas[start:stop]), run).noise_errors
            for run in runs
        ]
        for cue in errors:
            errors[cue] = np.vstack([errors[cue], np.mean([run[cue] for run in by_run], axis=0)])
        design = choose_beta(penalty, betas[:stop], errors, settings)
        if design.within_tolerances:
            break
    return design


def choose_beta(
    penalty: str, betas: Real, errors: Mapping[str, Real], settings: WeightSettings
) -> Design:
    """From noise errors (betas, bins), the first β within the tolerances, or else the nearest.

    With `per_bin` each bin answers for the cues that count in it. One in which none counts takes
    the smallest β.
    """
    limits = tolerances(penalty, settings)
    if settings.per_bin:
        excess = [errors[cue] * CUE_BINS[cue] / limit for cue, limit in limits.items()]
    else:
        excess = [band_mean(cue, errors[cue]) / limit for cue, limit in limits.items()]
    # All that qualify tie at 1, and of equals argmin takes the first.
    worst = np.maximum(np.max(excess, axis=0), 1)
    chosen = worst.argmin(axis=0)
    reached = {
        cue: float(band_mean(cue, errors[cue][chosen, np.arange(errors[cue].shape[1])]))
        for cue in limits
    }
    return Design(penalty, np.asarray(betas[chosen]), reached, int(np.sum(worst.min(axis=0) > 1)))


def tolerances(penalty: str, settings: WeightSettings) -> dict[str, float]:
    """The limit on each cue error that a penalty, or a sum of them, answers for."""
    ild = {"ild_error_db": settings.ild_tolerance_db}
    itd = {"itd_error_ms": settings.itd_tolerance_ms}
    limits = {"itf": ild | itd, "ild": ild, "itd": itd, "ic": {"ic_error": settings.ic_tolerance}}
    return {cue: limit for term in penalty.split("+") for cue, limit in limits[term].items()}


def shortfall(design: Design, settings: WeightSettings) -> list[str]:
    """A warning if the design's β does not keep the cues within the tolerances."""
    if design.within_tolerances:
        return []
    limits = tolerances(design.penalty, settings)
    reached = " and ".join(
        f"{_in_words(cue, error)} (allowed: {limits[cue]:g})"
        for cue, error in design.errors.items()
    )
    name = f"the {design.penalty.upper()} penalty"
    if settings.beta != "auto":
        return [f'With β = {settings.beta:g}, {name} leaves {reached}. Try weight.beta = "auto".']
    if settings.per_bin:
        where, best = f" in {design.missed} of the {design.beta.size} bins", " there"
    else:
        where, best = "", f", β = {design.beta:.3g},"
    at_the_top = design.beta.max() == beta_grid(settings)[-1]
    return [
        f"No β from {settings.beta_min:g} to {settings.beta_max:g} lets {name} keep the noise's "
        f"cues within the tolerances{where}. The best{best} is used, which leaves on average "
        f"{reached}. Try {'a larger weight.beta_max, ' if at_the_top else ''}wider tolerances "
        "under [weight], or another penalty."
    ]


def _in_words(cue: str, error: float) -> str:
    name, _, *unit = cue.split("_")
    return f"an {name.upper()} error of {error:.3g} {''.join(unit)}".strip().replace(" db", " dB")

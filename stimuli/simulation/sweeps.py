"""Every method's measures over the Lombard and SNR sweeps, averaged over runs.

The runs are gone through twice, first to design β and then to sweep with it. Only running
sums and the first runs' covariances are kept, so memory does not grow with their number.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from stimuli.acoustics.heads import describe_head, head_warnings
from stimuli.acoustics.scene import Run, Scene, Statistics
from stimuli.acoustics.stft import SAMPLE_RATE_HZ, synthesize
from stimuli.conditions import Sweep, penalties_of
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import output_covariance, power, wiener_cost
from stimuli.filters.methods import parse_method
from stimuli.filters.penalties import penalty_value
from stimuli.measures.performance import at_references, input_snr_db, measure_performance
from stimuli.recipe import Experiment, Recipe
from stimuli.sets.checks import check_head
from stimuli.weights import Design, beta_grid, choose_beta, robust_filters, shortfall

Measures = dict[str, Real]

_RUNS_KEPT = 32


@dataclass(frozen=True)
class Simulation:
    """Means over the runs. Measures go by their names in `metrics.csv`."""

    recipe: Recipe
    inputs: Measures
    """Each ear's `snr_db` and perhaps `pesq`, and each bin's `speech_power` and `noise_power`."""
    sweeps: dict[tuple[Experiment, str], Measures]
    """For a sweep and a method, along `levels_db`."""
    levels_db: dict[Experiment, tuple[float, ...]]
    tradeoffs: dict[str, Measures]
    """For a penalty at the design point, along `betas`."""
    betas: Real
    designs: dict[str, Design]
    chosen: dict[str, Measures]
    """For a penalty at the design point, with its designed β."""
    head: str = ""
    """The head and the room, in words."""
    head_warnings: tuple[str, ...] = ()

    @property
    def warnings(self) -> list[str]:
        settings = self.recipe.weight
        missed = [text for design in self.designs.values() for text in shortfall(design, settings)]
        return [*self.head_warnings, *missed]


def run_sweeps(scene: Scene, progress: Callable[[int, int], None] | None = None) -> Simulation:
    recipe = scene.recipe
    count, settings = recipe.simulation.runs, recipe.weight
    levels_db: dict[Experiment, tuple[float, ...]] = {
        "lombard": tuple(sorted(recipe.simulation.lombard_levels_db)),
        "snr": tuple(sorted(recipe.simulation.snr_levels_db)),
    }
    betas = beta_grid(settings)
    if settings.beta != "auto":
        betas = np.union1d(betas, [settings.beta])

    def add(means: Measures, measures: Mapping[str, Real]) -> None:
        for name, values in measures.items():
            means[name] = means.get(name, 0) + values / count

    kept: list[Statistics] = []
    inputs: Measures = {}
    tradeoffs: dict[str, Measures] = defaultdict(dict)
    noise_errors: dict[str, Measures] = defaultdict(dict)
    for index in range(count):
        run = scene.run(index)
        if index < _RUNS_KEPT:
            kept.append(run.statistics)
        add(inputs, _inputs(run, scene.samples))
        for penalty in penalties_of(recipe.methods):
            filters = robust_filters(run.statistics, penalty, betas)
            performance = measure_performance(filters, run.statistics)
            add(tradeoffs[penalty], performance.summary())
            add(noise_errors[penalty], performance.noise_errors)
        if progress:
            progress(index + 1, 2 * count)

    allowed = (betas == settings.beta) if settings.beta != "auto" else np.full(len(betas), True)
    designs = {
        penalty: choose_beta(
            penalty, betas[allowed], {cue: e[allowed] for cue, e in errors.items()}, settings
        )
        for penalty, errors in noise_errors.items()
    }

    sweeps: dict[tuple[Experiment, str], Measures] = defaultdict(dict)
    chosen: dict[str, Measures] = defaultdict(dict)
    for index in range(count):
        statistics = kept[index] if index < len(kept) else scene.run(index).statistics
        for penalty, design in designs.items():
            filters = robust_filters(statistics, penalty, design.beta[None])[0]
            add(chosen[penalty], measure_performance(filters, statistics).summary())
        for experiment, levels in levels_db.items():
            sweep = Sweep.of(recipe, statistics, experiment, levels)
            for name, filters in sweep.filters(recipe.methods, designs).items():
                add(sweeps[experiment, name], _measures(filters, sweep, name, designs))
        if progress:
            progress(count + index + 1, 2 * count)
    return Simulation(
        recipe,
        inputs,
        dict(sweeps),
        levels_db,
        dict(tradeoffs),
        betas,
        designs,
        dict(chosen),
        describe_head(scene.head),
        (*head_warnings(scene.head), *check_head(scene)),
    )


def _measures(filters: Complex, sweep: Sweep, name: str, designs: Mapping[str, Design]) -> Measures:
    method = parse_method(name)
    measures = measure_performance(filters, sweep.statistics).summary()
    if method.penalties:
        weights = sweep.weights(method, designs)
        measures["eta"] = _eta(filters, sweep.statistics, method.penalty, weights)
    return measures


def _eta(filters: Complex, statistics: Statistics, penalty: str, weights: Real) -> Real:
    """The Wiener cost over the weighted penalty, each summed over bins (eq. 26).

    The cost is taken with the true speech: with the estimate it can be negative at low SNR.
    A penalty met to within rounding has no ratio.
    """
    noise, reference = statistics.noise, statistics.reference
    cost = wiener_cost(filters, statistics.speech, noise, reference).sum(axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        values = penalty_value(
            penalty, output_covariance(filters, noise), at_references(noise, reference)
        )
        weighted = np.nansum(weights * values, axis=-1)
        return np.where(weighted > 0, cost / weighted, np.nan)


def _inputs(run: Run, samples: int) -> Measures:
    statistics = run.statistics
    return {
        "snr_db": input_snr_db(statistics),
        "speech_power": power(statistics.speech),
        "noise_power": power(statistics.noise),
        **_pesq(run, samples),
    }


def _pesq(run: Run, samples: int) -> Measures:
    """Each ear's wideband PESQ, for users who have accepted its licence and installed it."""
    try:
        from pesq import PesqError, pesq
    except ImportError:
        return {}
    speech, noise = (
        synthesize(spectra[..., run.statistics.reference], samples).T
        for spectra in (run.speech, run.noise)
    )
    try:
        scores = [
            pesq(SAMPLE_RATE_HZ, clean, clean + added, "wb")
            for clean, added in zip(speech, noise, strict=True)
        ]
    except PesqError:  # It found no utterance.
        scores = [np.nan, np.nan]
    return {"pesq": np.array(scores)}

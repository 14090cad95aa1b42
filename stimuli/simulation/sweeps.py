"""Every method's measures over the Lombard and SNR sweeps, averaged over runs.

The runs are gone through twice, first to design β and then to sweep with it. Only running
sums and the first runs' covariances are kept, so memory does not grow with their number.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from stimuli import _memory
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

# Runs times the microphones squared whose covariances are kept between the passes: 50 MB.
_KEPT = 8192
# Values of β times microphones that are solved at once.
_BETA_BATCH = 6000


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
    speech_warnings: tuple[str, ...] = ()

    @property
    def warnings(self) -> list[str]:
        settings = self.recipe.weight
        missed = [text for design in self.designs.values() for text in shortfall(design, settings)]
        return [*self.head_warnings, *self.speech_warnings, *missed]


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
        statistics, measured = _inputs(scene, index)
        if (index + 1) * scene.microphones**2 <= _KEPT:
            kept.append(statistics)
        add(inputs, measured)
        for penalty in penalties_of(recipe.methods):
            performances = [
                measure_performance(robust_filters(statistics, penalty, betas[batch]), statistics)
                for batch in _memory.batches(len(betas), _BETA_BATCH // scene.microphones)
            ]
            add(tradeoffs[penalty], _joined(part.summary() for part in performances))
            add(noise_errors[penalty], _joined(part.noise_errors for part in performances))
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
            parts = [
                _measures(Sweep.of(recipe, statistics, experiment, levels[batch]), designs)
                for batch in _memory.level_batches(len(levels), scene.microphones)
            ]
            for name in recipe.methods:
                add(sweeps[experiment, name], _joined(part[name] for part in parts))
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
        tuple(scene.speech.warnings(count)),
    )


def _joined(batches: Iterable[Measures]) -> Measures:
    parts = list(batches)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _measures(sweep: Sweep, designs: Mapping[str, Design]) -> dict[str, Measures]:
    """Each method's measures at the sweep's levels."""
    measures = {}
    for name, filters in sweep.filters(sweep.recipe.methods, designs).items():
        measures[name] = measure_performance(filters, sweep.statistics).summary()
        if (method := parse_method(name)).penalties:
            weights = sweep.weights(method, designs)
            measures[name]["eta"] = _eta(filters, sweep.statistics, method.penalty, weights)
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


def _inputs(scene: Scene, index: int) -> tuple[Statistics, Measures]:
    """All that is needed of a run, whose spectra can then be freed."""
    run = scene.run(index)
    statistics = run.statistics
    return statistics, {
        "snr_db": input_snr_db(statistics),
        "speech_power": power(statistics.speech),
        "noise_power": power(statistics.noise),
        **_pesq(run, scene.samples),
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

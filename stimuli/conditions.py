"""The conditions of an experiment: one run at several levels, and each method's filters there.

Arrays have the levels as their first axis. The filters are solved anew at every level: that some
come out the same is a result, and is never assumed.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stimuli.acoustics.scene import Statistics
from stimuli.acoustics.stft import FREQUENCIES_HZ
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import pass_through, power
from stimuli.filters.methods import Method, parse_method
from stimuli.filters.named import named_filters
from stimuli.filters.solver import solve
from stimuli.filters.whitening import whiten
from stimuli.recipe import Experiment, Recipe
from stimuli.weights import Design


def penalties_of(methods: Iterable[str]) -> list[str]:
    """The different penalties, or sums of them, that these methods need a β for."""
    return list(dict.fromkeys(filter(None, (parse_method(name).penalty for name in methods))))


def level_gains(
    recipe: Recipe, experiment: Experiment, levels_db: Sequence[float]
) -> tuple[Real, Real]:
    """The amplitudes of the speech and of the noise at each level, over those at the design point.

    Lombard levels are gains of speech and noise together; the others are input SNRs.
    """
    levels = np.array(levels_db, float)
    rise_db, steady = levels - recipe.scene.snr_db, np.zeros_like(levels)
    if experiment == "lombard":
        speech_db, noise_db = levels, levels
    elif recipe.scene.snr_sweep_varies == "noise":
        speech_db, noise_db = steady, -rise_db
    else:
        speech_db, noise_db = rise_db, steady
    return 10 ** (speech_db / 20), 10 ** (noise_db / 20)


@dataclass(frozen=True)
class Sweep:
    """One run at the design point, and at each level."""

    recipe: Recipe
    designed: Statistics
    statistics: Statistics

    @classmethod
    def of(
        cls, recipe: Recipe, run: Statistics, experiment: Experiment, levels_db: Sequence[float]
    ) -> "Sweep":
        """The sweep of a run that is at the design point."""
        return cls(recipe, run, run.scaled(*level_gains(recipe, experiment, levels_db)))

    def weights(self, method: Method, designs: Mapping[str, Design]) -> Real:
        """α, (levels, bins): β·g² at each level if robust, and at the design point if fixed.

        A robust weight that follows the speech also grows with the SNR, from the design point.
        """
        noise_power = power(self.statistics.noise)
        if not method.penalties:
            return np.zeros_like(noise_power)
        beta, constant = designs[method.penalty].beta, self.recipe.weight.fixed_alpha
        if method.robust and self.recipe.weight.follows == "speech":
            return beta * noise_power * (_snr(self.statistics) / _snr(self.designed))[..., None]
        if method.robust:
            return beta * noise_power
        fixed = beta * power(self.designed.noise) if constant == "auto" else constant
        return np.broadcast_to(fixed, noise_power.shape)

    def filters(self, methods: Sequence[str], designs: Mapping[str, Design]) -> dict[str, Complex]:
        """Each method's filters (levels, bins, mics, 2).

        Methods with one penalty are solved together, so their covariances are factored once.
        """
        speech, noise = self.statistics.estimated_speech, self.statistics.noise
        reference = self.statistics.reference
        filters, whitened = {}, None
        by_penalty: dict[str, dict[str, Real]] = defaultdict(dict)
        for name in methods:
            method = parse_method(name)
            if method.named:
                whitened = whitened or whiten(speech, noise, reference)
                eta = self.recipe.weight.eta
                filters[name] = named_filters(method.named, whitened, FREQUENCIES_HZ, eta)
            elif method.filtered:  # The MWF is any penalty with no weight.
                by_penalty[method.penalty or "itf"][name] = self.weights(method, designs)
            else:
                unchanged = pass_through(noise.shape[-1], reference)
                filters[name] = np.broadcast_to(unchanged, (*noise.shape[:-1], 2))
        for penalty, weights in by_penalty.items():
            solved = solve(speech, noise, list(weights.values()), penalty, reference)
            filters.update(zip(weights, solved, strict=True))
        return {name: filters[name] for name in methods}


def _snr(statistics: Statistics) -> Real:
    """The broadband SNR as a ratio of powers (eq. 25)."""
    ratio: Real = power(statistics.speech).sum(-1) / power(statistics.noise).sum(-1)
    return ratio

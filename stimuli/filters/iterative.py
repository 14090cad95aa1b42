"""The minimum for any penalty or sum of penalties: the best of a few Newton descents.

The cost has local minima, so each bin descends from both ends of the trade-off: from the plain
Wiener filter, and from the ITF solution, which keeps every cue.

The ITD penalty has a third kind of minimum. Where the Wiener filter turns the interaural phase by
more than a right angle, it is cheaper to make the ears' noise incoherent than to turn the phase
back. The phase has no derivative there, so that point is sought as a smooth problem of its own.
"""

import numpy as np

from stimuli.filters.arrays import Complex, phasor
from stimuli.filters.direct import minimize_itf
from stimuli.filters.modes import Problem
from stimuli.filters.newton import THOROUGH, Effort, Objective, descend
from stimuli.filters.penalties import PHASE, Term, coherence_terms

_INCOHERENCE = coherence_terms(lambda before: 0.0)
# The weight that holds the coherence at zero, as a multiple of the output noise power.
_STIFFNESS = 1e5
# The coherence then put back, so that the phase is defined and survives rounding.
_LEAST_COHERENCE = 1e-4
# Of costs this close, the first is taken, so that rounding does not choose the filters.
_TIE = 1e-5


def minimize(problem: Problem, terms: tuple[Term, ...], effort: Effort = THOROUGH) -> Complex:
    """The filters in modal coordinates, (2, modes, bins)."""
    objective = Objective(problem, terms, np.tile(problem.weight, (len(terms), 1)))
    bins = np.arange(len(problem.weight))
    starts = np.concatenate([problem.wiener, minimize_itf(problem)], axis=-1)
    # A trial step may leave the penalty's domain. Its cost is then NaN, which never wins.
    with np.errstate(all="ignore"):
        ends = descend(objective.take(np.tile(bins, 2)), starts, effort)
        candidates = np.split(ends, 2, axis=-1)
        if PHASE in terms:
            candidates.append(_incoherent_minimum(problem, terms, effort))
        costs = np.nan_to_num([objective.cost(filters) for filters in candidates], nan=np.inf)
    best: Complex = np.choose((costs <= costs.min(0) * (1 + _TIE)).argmax(0), candidates)
    return best


def _incoherent_minimum(problem: Problem, terms: tuple[Term, ...], effort: Effort) -> Complex:
    """The best filters that leave only a trace of coherence, with the input's phase."""
    others = tuple(term for term in terms if term is not PHASE)
    stiffness = _STIFFNESS * problem.noise(problem.wiener)[0].sum(0)
    weights = np.stack([problem.weight] * len(others) + [stiffness] * len(_INCOHERENCE))
    filters = descend(Objective(problem, others + _INCOHERENCE, weights), problem.wiener, effort)
    _, cues = problem.noise(filters)
    missing = _LEAST_COHERENCE * phasor(problem.before.coherence) - cues.coherence
    filters[0] += cues.balance * missing.conj() * filters[1]
    return filters

"""A damped Newton descent on the Wiener cost plus penalties, for many bins at once.

A penalty sees the filters only through the four real numbers of the output noise covariance. The
cost's Hessian is therefore a 2 x 2 block for each mode plus a term of rank four, and by Woodbury's
identity a step takes one 4 x 4 inverse, however many microphones there are.

A heavy weight makes a narrow, curved valley. Two measures from constrained optimisation keep the
steps long in it: the Hessian uses the multipliers that the last step predicted, and each step is
corrected back to the cues that it aimed for.

Filters are (2, modes, bins); see `penalties` for the four directions.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from stimuli.filters.arrays import Complex, Real, phasor, squared
from stimuli.filters.modes import Problem
from stimuli.filters.penalties import ACROSS, ALONG, LEFT, PHASE, RIGHT, Cues, Term

_CORRECTIONS = 2
# A bin is done when a step promises less than this share of the whole cost, which is mostly a
# constant where penalties conflict.
_ROUNDING = 1e-14
# Below this coherence a descent on the phase is bound for zero, which is sought separately.
_INCOHERENT = 3e-3


class Effort(NamedTuple):
    """When a descent stops."""

    most_steps: int
    tolerance: float  # what a step must promise, as a share of the Wiener cost given up


THOROUGH = Effort(most_steps=80, tolerance=1e-9)


@dataclass(frozen=True)
class Objective:
    """The cost to descend: a problem's Wiener cost plus terms with weights (terms, bins)."""

    problem: Problem
    terms: tuple[Term, ...]
    weights: Real

    def take(self, bins: NDArray[np.intp]) -> Self:
        """The objective of some of the bins."""
        return type(self)(self.problem.take(bins), self.terms, self.weights[:, bins])

    def cost(self, filters: Complex) -> Real:
        """The cost above the plain Wiener filter's Wiener cost."""
        _, cues = self.problem.noise(filters)
        costs = [term.cost(cues, self.problem.before) for term in self.terms]
        total: Real = self.problem.excess(filters) + (self.weights * costs).sum(0)
        return total

    def values(self, cues: Cues) -> Real:
        """Each term before it is squared, (terms, bins)."""
        return np.array([term.value(cues, self.problem.before) for term in self.terms])

    def derivatives(self, cues: Cues) -> tuple[Real, Real]:
        """The gradients (terms, 4, bins) and Hessians (terms, 4, 4, bins) of `values`."""
        terms, bins = self.weights.shape
        gradients, hessians = np.zeros((terms, 4, bins)), np.zeros((terms, 4, 4, bins))
        for term, gradient, hessian in zip(self.terms, gradients, hessians, strict=True):
            term.differentiate(cues, self.problem.before, gradient, hessian)
        return gradients, hessians

    @property
    def stiffness(self) -> Real:
        """The cost's second derivative along each term's value."""
        stiffness: Real = 2 * self.weights * [[term.is_squared] for term in self.terms]
        return stiffness

    def multipliers(self, values: Real) -> Real:
        """The cost's first derivative along each term's value."""
        return np.where(self.stiffness > 0, self.stiffness * values, self.weights)


class _Step(NamedTuple):
    filters: Complex
    values: Real  # of the terms, as predicted
    promise: Real  # the predicted fall in cost
    incoherent: NDArray[np.bool_]


def descend(objective: Objective, start: Complex, effort: Effort = THOROUGH) -> Complex:
    """The local minimum that each bin reaches from `start`. Bins drop out as they converge."""
    result, filters, cost = start.copy(), start, objective.cost(start)
    bins = np.arange(len(cost))
    values, damping = np.zeros_like(objective.weights), np.zeros_like(cost)
    for _ in range(effort.most_steps):
        step = _step(objective, filters, objective.multipliers(values), damping)
        fall = cost - objective.cost(step.filters)
        better = fall > 0
        filters = np.where(better, step.filters, filters)
        values = np.where(better, step.values, values)
        cost = np.where(better, cost - fall, cost)
        damping = np.where(
            better,
            damping * np.select([fall > step.promise / 2, fall < step.promise / 5], [0.2, 2], 1),
            np.maximum(4 * damping, np.minimum(step.promise, cost) / 2),
        )
        result[..., bins] = filters
        enough = effort.tolerance * objective.problem.excess(filters) + _ROUNDING * cost
        going = np.flatnonzero((step.promise > enough) & ~step.incoherent)
        if going.size == 0:
            break
        if going.size < bins.size:
            objective = objective.take(going)
            filters, values = filters.take(going, -1), values[:, going]
            bins, cost, damping = bins[going], cost[going], damping[going]
    return result


def _step(objective: Objective, filters: Complex, multipliers: Real, damping: Real) -> _Step:
    problem, stiffness = objective.problem, objective.stiffness
    powers, cues = problem.noise(filters)
    values = objective.values(cues)
    gradients, hessians = objective.derivatives(cues)
    slope = np.einsum("tn,tin->in", objective.multipliers(values), gradients)
    curvature = np.einsum("tn,tijn->nij", multipliers, hessians)
    curvature += np.einsum("tin,tjn->nij", stiffness[:, None] * gradients, gradients)

    # What pulls on the filters (the four directions, then the Wiener cost), how the filters
    # yield to each pull, and how far that moves the covariance in each direction.
    pulls = np.concatenate([directions(problem, filters, powers, cues), [filters - problem.wiener]])
    tension = np.einsum("tn,tin->in", multipliers, gradients)
    tension[[LEFT, RIGHT]] += damping
    yields = _solve_blocks(problem, filters, _tension_matrix(tension, powers, cues), pulls)
    parts = np.einsum("iemn,jemn->ijn", pulls.view(float), yields.view(float))
    moves = 2 * (parts[..., ::2] + parts[..., 1::2]).transpose(2, 0, 1)
    compliance, drift = moves[:, :4, :4], moves[:, :4, 4]
    inverse = _inverse(np.eye(4) + curvature @ compliance)

    force = _times(inverse, slope - _times(curvature, drift.T))
    change = -drift.T - _times(compliance, force)
    promise = (moves[:, 4, 4] + (drift.T * force).sum(0) - (slope * change).sum(0)) / 2
    aim = values + (gradients * change).sum(1)
    trial = filters - yields[4] - (force[:, None, None] * yields[:4]).sum(0)
    for _ in range(_CORRECTIONS):
        _, reached = problem.noise(trial)
        miss = objective.values(reached) - aim
        if PHASE in objective.terms:
            # As a distance, not an angle: near zero coherence a small miss is a wide angle.
            row = objective.terms.index(PHASE)
            miss[row] = np.sin(miss[row]) * np.abs(reached.coherence / cues.coherence)
        force = _times(inverse, np.einsum("tn,tin->in", stiffness * miss, gradients))
        trial -= (force[:, None, None] * yields[:4]).sum(0)
    # No penalty sees a mode's phase, so the one nearest the Wiener filter's is best.
    trial *= phasor((trial.conj() * problem.wiener).sum(0))
    incoherent = (np.abs(cues.coherence) < _INCOHERENT) & (PHASE in objective.terms)
    return _Step(trial, aim, np.abs(promise), incoherent)


def directions(problem: Problem, filters: Complex, powers: Real, cues: Cues) -> Complex:
    """The gradients ∂/∂conj(z) of the covariance's four relative changes, (4, 2, modes, bins)."""
    left, right = problem.noise_share * filters
    turn = phasor(cues.coherence) / (2 * np.sqrt(powers.prod(0)))
    gradients = np.zeros((4, *filters.shape), complex)
    gradients[LEFT, 0], gradients[RIGHT, 1] = left / powers[0], right / powers[1]
    gradients[ALONG] = turn.conj() * right, turn * left
    gradients[ACROSS] = -1j * gradients[ALONG, 0], 1j * gradients[ALONG, 1]
    return gradients


def _tension_matrix(tension: Real, powers: Real, cues: Cues) -> tuple[Real, Real, Complex]:
    """The slopes along the four directions as a Hermitian M: its diagonal, then its corner."""
    corner = (tension[ALONG] + 1j * tension[ACROSS]) * phasor(cues.coherence)
    corner /= 2 * np.sqrt(powers.prod(0))
    return tension[LEFT] / powers[0], tension[RIGHT] / powers[1], corner.conj()


def _solve_blocks(
    problem: Problem, filters: Complex, tension: tuple[Real, Real, Complex], pulls: Complex
) -> Complex:
    """(I + λM)⁻¹·pull in each mode, with the blocks made positive definite.

    At the minimum z = (I + λM)⁻¹z₀, so |z₀|/|z| tells how small an eigenvalue may truly be.
    """
    share = problem.noise_share
    left, right, corner = 1 + share * tension[0], 1 + share * tension[1], share * tension[2]
    lowest = (left + right) / 2 - np.sqrt((left - right) ** 2 / 4 + squared(corner))
    shrinkage = np.sqrt(squared(problem.wiener).sum(0) / squared(filters).sum(0))
    shift = np.maximum(np.maximum(np.minimum(shrinkage, 1) / 10, -lowest) - lowest, 0)
    left, right = left + shift, right + shift
    scale = 1 / (left * right - squared(corner))
    left, right, corner = left * scale, right * scale, corner * scale
    yields = np.empty_like(pulls)
    yields[:, 0] = right * pulls[:, 0] - corner * pulls[:, 1]
    yields[:, 1] = left * pulls[:, 1] - corner.conj() * pulls[:, 0]
    return yields


def _inverse(matrices: Real) -> Real:
    try:
        return np.linalg.inv(matrices)
    except np.linalg.LinAlgError:
        # One singular bin must not stop the others. Its step is poor, and will be refused.
        return np.linalg.pinv(np.nan_to_num(matrices, posinf=0, neginf=0))


def _times(matrices: Real, vectors: Real) -> Real:
    """Matrices (bins, 4, 4) times vectors (4, bins)."""
    product: Real = np.einsum("nij,jn->in", matrices, vectors)
    return product

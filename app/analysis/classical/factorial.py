"""The method crossed with further factors: a table of each volunteer's cells, and its tests."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import Literal

import numpy as np

from app.analysis.classical.anova import Anova, mixed_anova
from app.analysis.classical.pairs import Pair, pairwise, pairwise_groups
from app.analysis.classical.sample import ENOUGH, STRAY, Sample, shared
from app.analysis.model.design import StudyDesign
from app.analysis.model.estimates import Estimate, Missing, estimate
from app.analysis.responses import UNKNOWN, Factor, Floats, Integers, Mask, compact
from app.analysis.wording import listed

_MOST_LEVELS_TO_PAIR = 13
_MOST_VALUES = 5_000_000


@dataclass(frozen=True)
class FactorSummary:
    """One factor's levels, averaged over the other repeated factors."""

    kind: Literal["within", "between"]
    levels: list[str]
    means: dict[str, list[Estimate]]
    """By method, at each level, over volunteers."""
    pairwise: list[Pair] | Missing
    """Of the levels, averaged over the methods too."""


@dataclass(frozen=True, eq=False)
class Crossing:
    """`table` is `(volunteers, methods, *within)`; `between` is indexed by its rows."""

    table: Floats
    methods: list[str]
    within: dict[str, list[str]]
    between: dict[str, Factor]
    left_out: list[str]
    """Volunteers who count in other tests, but lack a factor or too many cells here."""
    filled: list[str]
    """Volunteers with a stray empty cell, which was estimated."""
    unshared: dict[str, list[str]]
    """By factor, the levels that not every method has."""

    def effects(self) -> dict[str, Anova | Missing]:
        groups = {name: factor.index.astype(np.int64) for name, factor in self.between.items()}
        if len(self.methods) == 1:
            return mixed_anova(self.table[:, 0], list(self.within), groups)
        return mixed_anova(self.table, ["method", *self.within], groups)

    def summaries(self) -> dict[str, FactorSummary]:
        summaries = {}
        for name, factor in self.between.items():
            means = self._margin()
            groups = [means[factor.index == level] for level in range(len(factor.levels))]
            summaries[name] = self._summary("between", list(factor.levels), groups)
        for axis, (name, levels) in enumerate(self.within.items(), start=2):
            at_levels = list(np.moveaxis(self._margin(axis), 2, 0))
            summaries[name] = self._summary("within", levels, at_levels)
        return summaries

    def _margin(self, kept_axis: int | None = None) -> Floats:
        others = tuple(axis for axis in range(2, self.table.ndim) if axis != kept_axis)
        return np.asarray(self.table.mean(axis=others))

    def _summary(
        self, kind: Literal["within", "between"], levels: list[str], tables: list[Floats]
    ) -> FactorSummary:
        """`tables` has `(volunteers, methods)` for each level."""
        means = {
            method: [estimate(table[:, index]) for table in tables]
            for index, method in enumerate(self.methods)
        }
        overall = [table.mean(axis=1) for table in tables]
        pairs: list[Pair] | Missing
        if len(levels) > _MOST_LEVELS_TO_PAIR:
            pairs = Missing(f"Levels are compared in pairs up to {_MOST_LEVELS_TO_PAIR} of them.")
        elif kind == "within":
            pairs = pairwise(np.stack(overall, axis=1), levels)
        else:
            pairs = pairwise_groups(overall, levels)
        return FactorSummary(kind, levels, means, pairs)


def cross(
    design: StudyDesign, sample: Sample, within: Mapping[str, Factor], between: Mapping[str, Factor]
) -> Crossing | Missing:
    answers, methods = design.answers, design.compared_names
    chosen, unshared = sample.tested.copy(), {}
    for name, factor in within.items():
        index = factor.index.astype(np.int64)
        given = chosen & (index != UNKNOWN)
        having = np.bincount(answers.method_index[given], minlength=len(answers.methods))
        if lacking := [answers.methods[each] for each in design.compared if not having[each]]:
            return Missing(f"There is no {name} to compare on for {listed(lacking)}.")
        chosen = shared(design, given, index - UNKNOWN)
        if len(dropped := np.unique(index[given & ~chosen])):
            unshared[name] = [factor.levels[level] for level in dropped]

    repeated = {name: _occurring(factor.at(chosen)) for name, factor in within.items()}
    if few := [name for name, factor in repeated.items() if len(factor.levels) < 2]:
        return Missing(f"The methods compared do not share two values of {few[0]}.")
    shape = (len(methods), *(len(factor.levels) for factor in repeated.values()))
    everyone, cells = len(answers.volunteers), prod(shape)
    uncrossed = Missing(
        "These tests need two volunteers who answered every combination of "
        f"{listed(['method', *within])}."
    )
    if 2 * ENOUGH * cells > chosen.sum() or everyone * cells > _MOST_VALUES:
        return uncrossed
    method = np.searchsorted(design.compared, answers.method_index[chosen])
    place = (answers.volunteer_index[chosen], method, *(each.index for each in repeated.values()))
    cell = np.ravel_multi_index(place, (everyone, *shape))
    counts = np.bincount(cell, minlength=everyone * cells).reshape(everyone, cells)
    sums = np.bincount(cell, design.values[chosen], everyone * cells).reshape(everyone, cells)

    of_methods = counts.reshape(everyone, len(methods), -1).sum(axis=2)
    usable = _nearly_full(counts) & of_methods.all(axis=1)
    for factor in between.values():
        usable &= factor.index != UNKNOWN
    # A cell that most volunteers lack is no accident: the factors are not crossed.
    if usable.sum() < 2 or (2 * np.count_nonzero(counts[usable], axis=0) <= usable.sum()).any():
        unknown = [name for name, factor in between.items() if not factor.varies]
        return Missing(f"The volunteers do not differ in {unknown[0]}.") if unknown else uncrossed
    groups = {name: _occurring(factor.at(usable)) for name, factor in between.items()}
    if fault := _fault_of_groups(groups, int(usable.sum())):
        return Missing(fault)

    means = sums[usable] / np.where(counts[usable] > 0, counts[usable], np.nan)
    table = _filled(means.reshape(len(means), len(methods), -1)).reshape(len(means), *shape)
    names = np.array(answers.volunteers, object)
    tested = np.bincount(answers.volunteer_index[sample.tested], minlength=everyone) > 0
    return Crossing(
        table,
        methods,
        {name: list(factor.levels) for name, factor in repeated.items()},
        groups,
        left_out=names[tested & ~usable].tolist(),
        filled=names[usable & ~counts.all(axis=1)].tolist(),
        unshared=unshared,
    )


def _occurring(factor: Factor) -> Factor:
    return Factor(*compact(factor.levels, factor.index))


def _nearly_full(counts: Integers) -> Mask:
    """The rows whose empty cells are few, and are cells that seldom hold many answers."""
    empty = counts == 0
    large = counts.sum(axis=0) > (STRAY + 0.5) * np.count_nonzero(counts, axis=0)
    return np.asarray((np.mean(~empty, axis=1) >= ENOUGH) & ~empty[:, large].any(axis=1))


def _filled(means: Floats) -> Floats:
    """`(volunteers, methods, cells)`, where an empty cell gets the others' mean there, shifted by
    how far this volunteer lies from them in that method's other cells.
    """
    if not np.isnan(means).any():
        return means
    usual = np.nanmean(means, axis=0)
    shift = np.nanmean(means - usual, axis=2, keepdims=True)
    return np.where(np.isnan(means), usual + shift, means)


def _fault_of_groups(groups: Mapping[str, Factor], volunteers: int) -> str | None:
    for name, factor in groups.items():
        if len(factor.levels) < 2:
            return f"The volunteers who count do not differ in {name}."
    sizes = [len(factor.levels) for factor in groups.values()]
    if prod(sizes) >= volunteers:
        return (
            f"There are {prod(sizes):,} groups by {listed(groups)} for {volunteers:,} volunteers. "
            "These tests need more volunteers than groups."
        )
    if groups:
        occupied = np.zeros(sizes, bool)
        occupied[tuple(factor.index for factor in groups.values())] = True
        if not occupied.all():
            first = zip(groups.items(), np.argwhere(~occupied)[0], strict=True)
            group = listed(f"{name} {factor.levels[level]}" for (name, factor), level in first)
            return f"Nobody has {group}. These tests need a volunteer in every group."
    return None

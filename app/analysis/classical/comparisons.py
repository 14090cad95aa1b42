"""Do the methods differ? The paper's tests, with volunteers or with stimuli as the units."""

from dataclasses import dataclass, field

import numpy as np

from app.analysis.classical.anova import Anova, anova
from app.analysis.classical.assumptions import Assumption, extreme_outliers, mauchly, shapiro
from app.analysis.classical.pairs import Pair, pairwise
from app.analysis.classical.ranks import Friedman, friedman
from app.analysis.classical.sample import Sample
from app.analysis.model.design import StudyDesign
from app.analysis.model.estimates import Estimate, Missing, estimate
from app.analysis.model.grouping import combine, encode, group_means
from app.analysis.model.outcomes import LEVEL, SOURCE
from app.analysis.responses import Floats, Integers, Mask


@dataclass(frozen=True)
class Outlier:
    method: str
    unit: str
    mean: float = field(metadata={"key": "mean_{unit}"})


@dataclass(frozen=True)
class MethodTests:
    n: int
    left_out: int
    """Units that lack answers."""
    partial: int
    """Units among the `n` whose means rest on only some of the conditions."""
    means: dict[str, Estimate]
    anova: Anova | Missing
    friedman: Friedman | Missing
    mauchly: Assumption | Missing
    shapiro: dict[str, Assumption | Missing]
    pairwise: list[Pair]
    outliers: list[Outlier]
    without_outliers: Anova | None = field(repr=False)


def by_volunteer(design: StudyDesign, sample: Sample) -> MethodTests | Missing:
    """Each volunteer gives one mean per method."""
    names = design.answers.volunteers
    means = method_means(design, sample.tested, design.answers.volunteer_index, len(names))
    usable = ~np.isnan(means).any(axis=1)
    if sample.unshared and np.isnan(means).all(axis=0).any() and not sample.provisional:
        return Missing(
            "The methods compared have no condition in common, so a difference could as well be "
            "one of level or source. Compare methods that share some."
        )
    if usable.sum() < 2:
        return Missing(
            "These tests need at least two volunteers who answered every method compared, "
            f"and there is {'only one' if usable.any() else 'none'}."
        )
    units = [names[index] for index in np.flatnonzero(usable)]
    unfinished = {each.volunteer for each in sample.incomplete} if sample.provisional else set()
    partial = len(unfinished.intersection(units))
    return _compare(means[usable], units, design, left_out=int(np.sum(~usable)), partial=partial)


def by_stimulus(design: StudyDesign, sample: Sample) -> MethodTests | Missing:
    """Each cell of level, source and run gives one mean per method, over all who answered it."""
    answers = design.answers
    if sample.own_sources and not sample.provisional:
        return Missing("These tests need sounds that the methods share, and their sources differ.")
    several = len(design.sources) > 1
    source = answers.source if several else np.full(len(answers), np.nan)
    cell, example = combine(
        design.level_index, design.source_index * several, encode(answers.run)[1]
    )
    settings = np.stack([answers.level_db[example], source[example], answers.run[example]], 1)
    if np.isnan(settings).all():
        return Missing("These tests need each answer's level or run, and neither is given.")
    means = method_means(design, ~np.isnan(design.values), cell, len(example))
    complete = ~np.isnan(means).any(axis=1)
    if complete.sum() < 2:
        return Missing(
            "These tests need at least two cells of level, source and run with answers to every "
            f"method compared, and there is {'only one' if complete.any() else 'none'}."
        )
    units = [_cell_name(*each) for each in settings[complete].tolist()]
    left_out = int(np.sum(~np.isnan(means).all(axis=1) & ~complete))
    return _compare(means[complete], units, design, left_out=left_out, partial=0)


def method_means(design: StudyDesign, among: Mask, unit: Integers, units: int) -> Floats:
    """`(units, compared methods)`: the mean outcome of the answers `among`, or NaN."""
    methods = len(design.answers.methods)
    group = unit[among] * methods + design.answers.method_index[among]
    means = group_means(group, design.values[among], units * methods)
    return means.reshape(units, methods)[:, design.compared]


def _compare(
    table: Floats, units: list[str], design: StudyDesign, left_out: int, partial: int
) -> MethodTests:
    methods = design.compared_names
    columns = dict(zip(methods, table.T, strict=True))
    extreme = np.stack([extreme_outliers(values) for values in table.T])
    ordinary = table[~extreme.any(axis=0)]
    without = anova(ordinary) if 2 <= len(ordinary) < len(table) else None
    return MethodTests(
        n=len(table),
        left_out=left_out,
        partial=partial,
        means={method: estimate(values) for method, values in columns.items()},
        anova=anova(table),
        friedman=friedman(table),
        mauchly=mauchly(table),
        shapiro={method: shapiro(values) for method, values in columns.items()},
        pairwise=pairwise(table, methods),
        outliers=[
            Outlier(methods[method], units[unit], float(table[unit, method]))
            for method, unit in np.argwhere(extreme)
        ],
        without_outliers=without if isinstance(without, Anova) else None,
    )


def _cell_name(level_db: float, source: float, run: float) -> str:
    parts = ((level_db, LEVEL.unit.after), (source, SOURCE.unit.after), (run, "run {}".format))
    return ", ".join(name(f"{value:g}") for value, name in parts if not np.isnan(value))

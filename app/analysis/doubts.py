"""What could change a conclusion, in words. Each doubt is shown above the results it touches."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.analysis.classical.anova import Anova
from app.analysis.classical.comparisons import MethodTests
from app.analysis.classical.factorial import Crossing
from app.analysis.classical.ranks import Friedman
from app.analysis.classical.sample import Sample
from app.analysis.contract import Description
from app.analysis.model.design import StudyDesign
from app.analysis.model.estimates import Missing
from app.analysis.model.grouping import distinct
from app.analysis.model.outcomes import LEVEL, SOURCE
from app.analysis.quality import Quality
from app.analysis.wording import listed, p_equals, short, some
from stimuli._labels import looks_missing
from stimuli.manifest import lookalikes

ALPHA = 0.05
_ABOUT_A_PERSON = ("age", "sex", "hearing_loss")
_QUESTION_PREFIXES = ("q_", "consent_")


@dataclass(frozen=True)
class Doubt:
    about: Literal["everything", "tests", "effects"]
    """Every result; every test; or the tests with further factors alone."""
    text: str


def all_doubts(
    description: Description,
    sample: Sample,
    quality: Mapping[str, Quality],
    by_volunteer: MethodTests | Missing,
    crossing: Crossing | None,
) -> Iterator[Doubt]:
    for text in (
        *description.doubts_of_input(),
        *_of_columns(description.design),
        *description.doubts_of_findings(),
        *_of_sample(description.design, sample),
    ):
        yield Doubt("everything", text)
    if flagged := [name for name, measures in quality.items() if measures.flags]:
        yield Doubt("everything", f"Flagged, but not excluded: {some(flagged)}.")
    yield from (Doubt("tests", text) for text in _of_comparison(by_volunteer))
    if crossing:
        yield from (Doubt("effects", text) for text in _of_crossing(crossing))


def _of_columns(design: StudyDesign) -> Iterator[str]:
    for name, factor in (design.within | design.between).items():
        yield from lookalikes(factor.levels, f"values of {name}")
        for level in filter(looks_missing, factor.levels):
            yield (
                f"“{level}” is taken as a value of {name} like any other. If it stands for a "
                "missing value, leave those cells empty."
            )
    pooled = [
        name
        for name in design.unused_columns
        if design.answers.columns[name].varies and not _is_self_report(design, name)
    ]
    if pooled:
        yield (
            f"Not used: {some(pooled, 20)}. The results pool over any column that is not chosen "
            "as a factor, within or between volunteers."
        )
    if pooled and not design.sources:
        yield (
            f"No {SOURCE.column} is given, so all answers are taken to have one source. If a "
            f"column holds the sources, name it with --column {SOURCE.column}=NAME."
        )


def _is_self_report(design: StudyDesign, name: str) -> bool:
    """What volunteers tell about themselves is no part of the design, unless it is made so."""
    if name in _ABOUT_A_PERSON:
        return not design.varies_within_volunteers(name)
    return name.startswith(_QUESTION_PREFIXES) and not design.answers.foreign


def _of_sample(design: StudyDesign, sample: Sample) -> Iterator[str]:
    if sample.incomplete and sample.provisional:
        yield (
            "Provisional: fewer than two volunteers are complete, so the tests count the "
            f"incomplete answers of {some(sample.incomplete)}."
        )
    elif sample.incomplete:
        yield (
            f"Left out of the tests by volunteer for lack of answers: {some(sample.incomplete)}. "
            "Their answers still count in the means, the errors and the tests by stimulus."
        )
    if sample.unshared:
        levels_db = distinct(design.answers.level_db[sample.tested])
        sources = [] if sample.own_sources else distinct(design.answers.source[sample.tested])
        kept = [
            unit.after(some([short(value) for value in values], 13))
            for values, unit in ((levels_db, LEVEL.unit), (sources, SOURCE.unit))
            if values and any(unit.symbol in condition for condition in sample.unshared)
        ]
        yield (
            f"Not every method was heard at {some(sample.unshared)}. The tests compare them only "
            f"on the conditions that they share{''.join(f', at {each}' for each in kept)}. "
            "The descriptions include every condition, so their means are not comparable."
        )
    if sample.own_sources:
        yield (
            f"Each method has its own sources, so the {design.outcome.words} is compared over "
            "different positions. A difference may come from the positions as well as the methods."
        )
    if sample.own_levels:
        yield "The methods have different levels, so a difference may come from the level as well."


def _of_comparison(comparison: MethodTests | Missing) -> Iterator[str]:
    if isinstance(comparison, Missing) or not isinstance(anova := comparison.anova, Anova):
        return
    ranks, without = comparison.friedman, comparison.without_outliers
    if isinstance(ranks, Friedman) and (ranks.p < ALPHA) != (anova.p_gg < ALPHA):
        yield (
            f"Over volunteers, the ANOVA ({p_equals(anova.p_gg)}) and Friedman's test "
            f"({p_equals(ranks.p)}) disagree at .05 on whether the methods differ."
        )
    if without and (without.p_gg < ALPHA) != (anova.p_gg < ALPHA):
        names = list(dict.fromkeys(outlier.unit for outlier in comparison.outliers))
        yield (
            f"The effect of method ({p_equals(anova.p_gg)}) depends on extreme outliers: "
            f"without {some(names)}, {p_equals(without.p_gg)}."
        )


def _of_crossing(crossing: Crossing) -> Iterator[str]:
    if crossing.left_out:
        factors = " or ".join([*crossing.between, *crossing.within])
        names = some(crossing.left_out)
        yield f"Left out of the tests with factors, since some {factors} is lacking: {names}."
    if crossing.filled:
        yield (
            f"A few cells of {some(crossing.filled)} have no answer, and were estimated from their "
            "other cells and from the other volunteers. That makes p slightly too small."
        )
    for name, levels in crossing.unshared.items():
        yield f"Not every method has {name} {some(levels)}, which the tests with factors leave out."
    for name, factor in crossing.between.items():
        sizes = np.bincount(factor.index)
        if alone := [factor.levels[each] for each in np.flatnonzero(sizes == 1)]:
            yield f"Only one volunteer has {name} {listed(alone)}, too few to stand for a group."

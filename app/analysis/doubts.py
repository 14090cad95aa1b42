"""What could change a conclusion, in words. Each doubt is shown above the results it touches."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.analysis.angles import behind, folded
from app.analysis.comparisons import Comparison
from app.analysis.descriptives import Images
from app.analysis.design import Design
from app.analysis.factorial import Crossing
from app.analysis.grouping import distinct, known
from app.analysis.inference import Anova, Friedman, Missing
from app.analysis.plan import Outcome
from app.analysis.quality import Quality
from app.analysis.sample import Sample
from app.analysis.wording import counted, listed, p_equals, short, some
from stimuli._labels import looks_missing
from stimuli.manifest import lookalikes

ALPHA = 0.05
_CLEAR_IMAGE_SHARE = 2 / 3
_LATERAL_DEG = 15
_FULL_TURN_RAD = 6.3
_ABOUT_A_PERSON = ("age", "sex", "hearing_loss")
_QUESTION_PREFIXES = ("q_", "consent_")


@dataclass(frozen=True)
class Doubt:
    about: Literal["everything", "tests", "effects"]
    """Every result; every test; or the tests with further factors alone."""
    text: str


def of_answers(design: Design, images: Mapping[str, Images]) -> Iterator[Doubt]:
    for text in (
        *_of_units(design),
        *_of_angles(design),
        *_of_outcome(design),
        *_of_columns(design),
    ):
        yield Doubt("everything", text)
    unclear = [
        name for name, image in images.items() if image.shares["one"].mean < _CLEAR_IMAGE_SHARE
    ]
    if unclear:
        yield Doubt(
            "everything",
            f"In over a third of the trials of {some(unclear)}, the sound was spread out or in two "
            "places. One azimuth describes such a sound poorly.",
        )


def _of_units(design: Design) -> Iterator[str]:
    """A few degrees are given in halves or quarters at the finest, which radians never are."""
    columns = {name: getattr(design.answers, name) for name in ("azimuth_deg", "response_deg")}
    if small := [
        name
        for name, angles in columns.items()
        if np.abs(known(angles)).max(initial=0) <= _FULL_TURN_RAD and (known(angles) % 0.25).any()
    ]:
        yield (
            f"Every {listed(small)} lies within ±{_FULL_TURN_RAD}, as if in radians, but is read "
            "as degrees. If they are radians, multiply them by 180/pi first."
        )


def _of_angles(design: Design) -> Iterator[str]:
    heard_deg, source_deg = design.answers.response_deg, design.answers.azimuth_deg
    if behind(heard_deg).sum() > len(heard_deg) / 5:
        if min(heard_deg.min(), known(source_deg).min(initial=0)) >= 0:
            yield (
                "Every azimuth lies in 0..180°, which is read as from ahead round the right side "
                "to behind. If 90° means straight ahead in these answers, subtract 90 first."
            )
    elif behind(source_deg).any() and not behind(heard_deg).any():
        yield (
            "Some sources lie behind the head, but no answer does. Those sources are folded to "
            "the front, so a confusion of front and back is no error here."
        )
    front_deg = folded(source_deg)
    lateral = np.abs(front_deg) >= _LATERAL_DEG
    towards_deg = folded(heard_deg[lateral]) * np.sign(front_deg[lateral])
    if len(towards_deg) >= 10 and towards_deg.mean() < -_LATERAL_DEG / 2:
        yield (
            "On average the answers lie on the other side from their sources. The sides may be "
            "swapped in the sounds, or in one of azimuth_deg and response_deg."
        )


def _of_outcome(design: Design) -> Iterator[str]:
    if unknown := int(np.isnan(design.values_deg).sum()):
        methods = np.unique(design.answers.method_index[np.isnan(design.values_deg)])
        yield (
            f"Without a source's azimuth there is no error, so {counted(unknown, 'answer')} to "
            f"{some([design.answers.methods[index] for index in methods])} cannot count."
        )
    if len(design.sources_deg) > 1 and design.outcome is Outcome.AZIMUTH:
        yield (
            f"The heard azimuth is averaged over {len(design.sources_deg)} sources, so errors to "
            "the left and to the right cancel. The absolute error does not have that fault."
        )


def _of_columns(design: Design) -> Iterator[str]:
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
    if pooled and not design.sources_deg:
        yield (
            "No azimuth_deg is given, so all answers are taken to have one source. If a column "
            "holds the sources, name it with --column azimuth_deg=NAME."
        )


def _is_self_report(design: Design, name: str) -> bool:
    """What volunteers tell about themselves is no part of the design, unless it is made so."""
    if name in _ABOUT_A_PERSON:
        return not design.varies_within_volunteers(name)
    return name.startswith(_QUESTION_PREFIXES) and not design.answers.foreign


def of_sample(design: Design, sample: Sample, quality: Mapping[str, Quality]) -> Iterator[Doubt]:
    for text in (*_of_volunteers(sample), *_of_conditions(design, sample)):
        yield Doubt("everything", text)
    if flagged := [name for name, measures in quality.items() if measures.flags]:
        yield Doubt(
            "everything",
            f"Flagged, but not excluded: {some(flagged)}.",
        )


def _of_volunteers(sample: Sample) -> Iterator[str]:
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


def _of_conditions(design: Design, sample: Sample) -> Iterator[str]:
    if sample.unshared:
        levels_db = distinct(design.answers.level_db[sample.tested])
        sources_deg = (
            [] if sample.own_sources else distinct(design.answers.azimuth_deg[sample.tested])
        )
        kept = [
            f"{some([short(value) for value in values], 13)}{unit}"
            for values, unit in ((levels_db, " dB"), (sources_deg, "°"))
            if values and any(unit in condition for condition in sample.unshared)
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


def of_comparison(comparison: Comparison | Missing) -> Iterator[Doubt]:
    if isinstance(comparison, Missing) or not isinstance(anova := comparison.anova, Anova):
        return
    ranks, without = comparison.friedman, comparison.without_outliers
    if isinstance(ranks, Friedman) and (ranks.p < ALPHA) != (anova.p_gg < ALPHA):
        yield Doubt(
            "tests",
            f"Over volunteers, the ANOVA ({p_equals(anova.p_gg)}) and Friedman's test "
            f"({p_equals(ranks.p)}) disagree at .05 on whether the methods differ.",
        )
    if without and (without.p_gg < ALPHA) != (anova.p_gg < ALPHA):
        names = list(dict.fromkeys(outlier.unit for outlier in comparison.outliers))
        yield Doubt(
            "tests",
            f"The effect of method ({p_equals(anova.p_gg)}) depends on extreme outliers: "
            f"without {some(names)}, {p_equals(without.p_gg)}.",
        )


def of_crossing(crossing: Crossing | None) -> Iterator[Doubt]:
    for text in _of_crossing(crossing) if crossing else ():
        yield Doubt("effects", text)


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
        if alone := [
            factor.levels[each] for each in np.flatnonzero(np.bincount(factor.index) == 1)
        ]:
            yield f"Only one volunteer has {name} {listed(alone)}, too few to stand for a group."

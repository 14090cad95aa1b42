"""Does the level move the outcome? Each volunteer's least-squares slopes, per dB."""

import numpy as np

from app.analysis.classical.anova import Anova
from app.analysis.classical.factorial import cross
from app.analysis.classical.pairs import Pair, pairwise
from app.analysis.classical.sample import Sample
from app.analysis.model.design import StudyDesign, number_factor
from app.analysis.model.estimates import Estimate, Missing, estimate
from app.analysis.model.grouping import distinct, group_slopes
from app.analysis.responses import Floats, Mask


def volunteer_slopes(design: StudyDesign, among: Mask) -> Floats:
    """`(volunteers, methods)`; NaN with fewer than two levels."""
    answers = design.answers
    among = among & ~np.isnan(answers.level_db)
    shape = len(answers.volunteers), len(answers.methods)
    group = answers.volunteer_index[among] * shape[1] + answers.method_index[among]
    level_db, values = answers.level_db[among], design.values[among]
    return group_slopes(group, level_db, values, shape[0] * shape[1]).reshape(shape)


def mean_slope(slopes: Floats) -> Estimate | Missing:
    if not len(slopes):
        return Missing("A slope needs one volunteer's answers at two levels or more.")
    return estimate(slopes)


def slope_differences(design: StudyDesign, sample: Sample) -> list[Pair] | Missing:
    """Fitted anew on the levels that the methods share, since the curves need not be straight."""
    slopes = volunteer_slopes(design, sample.tested)[:, design.compared]
    slopes = slopes[~np.isnan(slopes).any(axis=1)]
    if len(slopes) < 2:
        return Missing(
            "Comparing slopes needs two volunteers with a slope for every method compared."
        )
    return pairwise(slopes, design.compared_names)


def level_interaction(design: StudyDesign, sample: Sample) -> Anova | Missing:
    if len(distinct(design.answers.level_db[sample.tested])) < 2:
        return Missing(
            "The interaction needs two levels or more that all the methods compared share."
        )
    crossing = cross(design, sample, {"level_db": number_factor(design.answers.level_db)}, {})
    return crossing if isinstance(crossing, Missing) else crossing.effects()["method:level_db"]

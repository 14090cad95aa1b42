"""Does the level move the outcome? Each volunteer's least-squares slopes, in degrees per dB."""

import numpy as np

from app.analysis import inference
from app.analysis.design import Design, number_factor
from app.analysis.factorial import cross
from app.analysis.grouping import distinct, group_slopes
from app.analysis.inference import Anova, Estimate, Missing, Pair
from app.analysis.responses import Floats, Mask
from app.analysis.sample import Sample


def volunteer_slopes(design: Design, among: Mask) -> Floats:
    """`(volunteers, methods)`; NaN with fewer than two levels."""
    answers = design.answers
    among = among & ~np.isnan(answers.level_db)
    shape = len(answers.volunteers), len(answers.methods)
    group = answers.volunteer_index[among] * shape[1] + answers.method_index[among]
    level_db, values_deg = answers.level_db[among], design.values_deg[among]
    return group_slopes(group, level_db, values_deg, shape[0] * shape[1]).reshape(shape)


def mean_slope(slopes: Floats) -> Estimate | Missing:
    if not len(slopes):
        return Missing("A slope needs one volunteer's answers at two levels or more.")
    return inference.estimate(slopes)


def slope_differences(design: Design, sample: Sample) -> list[Pair] | Missing:
    """Fitted anew on the levels that the methods share, since the curves need not be straight."""
    slopes = volunteer_slopes(design, sample.tested)[:, design.compared]
    slopes = slopes[~np.isnan(slopes).any(axis=1)]
    if len(slopes) < 2:
        return Missing(
            "Comparing slopes needs two volunteers with a slope for every method compared."
        )
    return inference.pairwise(slopes, design.compared_names)


def level_interaction(design: Design, sample: Sample) -> Anova | Missing:
    if len(distinct(design.answers.level_db[sample.tested])) < 2:
        return Missing(
            "The interaction needs two levels or more that all the methods compared share."
        )
    crossing = cross(design, sample, {"level_db": number_factor(design.answers.level_db)}, {})
    return crossing if isinstance(crossing, Missing) else crossing.effects()["method:level_db"]

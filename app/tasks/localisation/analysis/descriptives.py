"""Each method's answers, pooled and level by level as in the paper's Figs. 6 and 9, and its images.

These count every answer, those of unfinished volunteers too.
"""

from dataclasses import dataclass

import numpy as np

from app.analysis.model.estimates import Estimate, over_volunteers, share_over_volunteers
from app.analysis.model.grouping import encode, members
from app.analysis.responses import UNKNOWN, Floats, Integers, Responses
from app.tasks.localisation.analysis import IMAGE
from app.tasks.localisation.analysis.angles import folded

IMAGES = {"one": "One clear place", "spread": "Spread out", "two": "Two places"}


@dataclass(frozen=True)
class LevelSummary:
    """One method at one level. The 95 % interval is that of the volunteers' own means."""

    level_db: float
    answers: int
    mean_deg: float
    median_deg: float
    ci_low_deg: float | None
    ci_high_deg: float | None


@dataclass(frozen=True)
class Box:
    """Quartiles, whiskers at the last answers within 1.5 IQR, and the distinct answers beyond."""

    whisker_low_deg: float
    q1_deg: float
    q3_deg: float
    whisker_high_deg: float
    beyond_deg: list[float]


@dataclass(frozen=True)
class MethodSummary:
    answers: int
    mean_deg: float
    median_deg: float
    sd_deg: float | None
    box: Box
    levels: list[LevelSummary]


@dataclass(frozen=True)
class Images:
    """The shares of the answers to the second question, each the mean of the volunteers' own."""

    answers: int
    shares: dict[str, Estimate]


def summarize(answers: Responses) -> dict[str, MethodSummary]:
    heard_deg = folded(answers.response)
    return {
        name: _method(answers.volunteer_index[own], answers.level_db[own], heard_deg[own])
        for name, own in zip(answers.methods, members(answers.method_index), strict=True)
    }


def images(answers: Responses) -> dict[str, Images]:
    """Empty where the question was not asked."""
    if not (image := answers.columns.get(IMAGE)):
        return {}
    names = [level.casefold() for level in image.levels]
    if not set(names) <= set(IMAGES):  # Another lab's column, which holds something else.
        return {}
    found = {}
    for method, own in zip(answers.methods, members(answers.method_index), strict=True):
        if len(own := own[image.index[own] != UNKNOWN]):
            said, volunteer = np.array(names)[image.index[own]], answers.volunteer_index[own]
            shares = {name: share_over_volunteers(volunteer, said == name) for name in IMAGES}
            found[method] = Images(len(own), shares)
    return found


def _method(volunteer: Integers, level_db: Floats, response_deg: Floats) -> MethodSummary:
    levels = []
    for at in members(encode(level_db)[1]):
        if not np.isnan(level := float(level_db[at[0]])):
            interval = over_volunteers(volunteer[at], response_deg[at])
            centres = float(response_deg[at].mean()), float(np.median(response_deg[at]))
            levels.append(LevelSummary(level, len(at), *centres, interval.ci_low, interval.ci_high))
    return MethodSummary(
        answers=len(response_deg),
        mean_deg=float(response_deg.mean()),
        median_deg=float(np.median(response_deg)),
        sd_deg=float(response_deg.std(ddof=1)) if len(response_deg) > 1 else None,
        box=_box(response_deg),
        levels=levels,
    )


def _box(response_deg: Floats) -> Box:
    q1, q3 = map(float, np.percentile(response_deg, [25, 75]))
    within = np.maximum(q1 - response_deg, response_deg - q3) <= 1.5 * (q3 - q1)
    low, high = response_deg[within].min(initial=q1), response_deg[within].max(initial=q3)
    return Box(float(low), q1, q3, float(high), np.unique(response_deg[~within].round(1)).tolist())

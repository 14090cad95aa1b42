"""How far the answers lie from their sources, once both are folded to the front.

Each measure is computed for each volunteer and then averaged over them all, finished or not.
"""

from dataclasses import dataclass, field

import numpy as np

from app.analysis.model.estimates import Estimate, estimate, share_over_volunteers
from app.analysis.model.grouping import distinct, encode, group_means, group_slopes, known, members
from app.analysis.responses import Floats, Integers, Responses
from app.tasks.localisation.analysis.angles import behind, folded

MOST_SOURCES = 73
"""A full circle in steps of 5°. Beyond that, sources are gathered in bins."""
BIN_DEG = 15


@dataclass(frozen=True)
class Accuracy:
    volunteers: int
    mean_abs_deg: float
    rms_deg: float
    bias_deg: float
    """The mean of heard minus true: positive is to the right."""
    gain: float | None
    """The slope of heard on true azimuth; at a single source, their ratio."""
    intervals: dict[str, tuple[float, float] | None]
    """Each measure's 95 % interval, by its name."""


@dataclass(frozen=True)
class SourceAccuracy(Accuracy):
    azimuth_deg: float


@dataclass(frozen=True)
class MethodAccuracy(Accuracy):
    azimuths: list[SourceAccuracy]
    of_volunteers: dict[str, Floats] = field(repr=False, compare=False)


@dataclass(frozen=True)
class FrontBack:
    """Rates are shares of the answers to sources that lie in front or behind, not at ±90°."""

    answers_behind: int
    reversals: Estimate | None
    methods: dict[str, Estimate]


def accuracies(answers: Responses) -> dict[str, MethodAccuracy]:
    """Of each method whose sources are known."""
    heard_deg, true_deg = folded(answers.response), folded(answers.source)
    place_deg = _places_deg(answers.source)
    found = {}
    for name, own in zip(answers.methods, members(answers.method_index), strict=True):
        if not len(own := own[~np.isnan(true_deg[own])]):
            continue
        azimuths = []
        for at in (own[each] for each in members(encode(place_deg[own])[1])):
            volunteer, source_deg = answers.volunteer_index[at], float(place_deg[at[0]])
            measures = _errors(volunteer, heard_deg[at] - true_deg[at])
            front_deg = folded(place_deg[at[:1]])[0]
            measures["gain"] = 1 + measures["bias_deg"] / front_deg if front_deg else np.empty(0)
            azimuths.append(SourceAccuracy(*_averaged(measures), source_deg))
        volunteer = answers.volunteer_index[own]
        measures = _errors(volunteer, heard_deg[own] - true_deg[own])
        measures["gain"] = known(group_slopes(volunteer, true_deg[own], heard_deg[own]))
        found[name] = MethodAccuracy(*_averaged(measures), azimuths, measures)
    return found


def at_sources(accuracy: MethodAccuracy, measure: str) -> tuple[Floats, list[Estimate]]:
    """The folded sources, and the measure at each. The bias comes as the heard azimuth."""
    true_deg = folded(np.array([at.azimuth_deg for at in accuracy.azimuths]))
    means = []
    for at, source_deg in zip(accuracy.azimuths, true_deg.tolist(), strict=True):
        offset_deg = source_deg if measure == "bias_deg" else 0
        low, high = np.add(at.intervals[measure] or (np.nan, np.nan), offset_deg)
        means.append(Estimate(at.volunteers, getattr(at, measure) + offset_deg, low, high))
    return true_deg, means


def _places_deg(azimuth_deg: Floats) -> Floats:
    """The sources themselves or, if there are too many to list, their bins' centres."""
    if len(distinct(azimuth_deg)) <= MOST_SOURCES:
        return azimuth_deg
    return np.round(azimuth_deg / BIN_DEG) * BIN_DEG + 0.0


def front_back(answers: Responses) -> FrontBack | None:
    """None if nobody pointed behind the head, as on this program's own frontal arc."""
    rear = behind(answers.response)
    if not rear.any():
        return None
    source_deg, volunteer = answers.source, answers.volunteer_index
    judged = ~np.isnan(source_deg) & (np.abs(source_deg) != 90)
    crossed = (rear != behind(source_deg)) & (np.abs(answers.response) != 90)
    rates = {
        name: share_over_volunteers(volunteer[own], crossed[own])
        for name in answers.methods
        if (own := judged & answers.of_method(name)).any()
    }
    overall = share_over_volunteers(volunteer[judged], crossed[judged]) if rates else None
    return FrontBack(int(rear.sum()), overall, rates)


def _errors(volunteer: Integers, error_deg: Floats) -> dict[str, Floats]:
    return {
        "mean_abs_deg": known(group_means(volunteer, np.abs(error_deg))),
        "rms_deg": np.sqrt(known(group_means(volunteer, error_deg**2))),
        "bias_deg": known(group_means(volunteer, error_deg)),
    }


def _averaged(
    measures: dict[str, Floats],
) -> tuple[int, float, float, float, float | None, dict[str, tuple[float, float] | None]]:
    """The fields of `Accuracy`, from each volunteer's measures."""
    means = {name: estimate(values) for name, values in measures.items() if len(values)}
    intervals: dict[str, tuple[float, float] | None] = dict.fromkeys(measures)
    for name, mean in means.items():
        if mean.ci_low is not None and mean.ci_high is not None:
            intervals[name] = mean.ci_low, mean.ci_high
    absolute, rms, bias = means["mean_abs_deg"], means["rms_deg"], means["bias_deg"]
    gain = means["gain"].mean if "gain" in means else None
    return absolute.n, absolute.mean, rms.mean, bias.mean, gain, intervals

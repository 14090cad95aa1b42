"""Signs that a volunteer was guessing, hurrying or not hearing directions. They exclude nobody."""

from dataclasses import dataclass

import numpy as np

from app.analysis.angles import folded
from app.analysis.grouping import encode, group_means
from app.analysis.responses import Floats, Integers, Responses
from stimuli.manifest import ANCHOR

# Guessing at random gives an anchor error of 65° and a spread of 52°; always pointing ahead gives
# an anchor error of 48°.
ANCHOR_ERROR_LIMIT_DEG = 30.0
REPEAT_SPREAD_LIMIT_DEG = 25.0
FAST_ANSWER_S = 0.3
FAST_SHARE_LIMIT = 0.25

# A flag waits for this much evidence, so that one slip early in a session does not raise it.
_ANCHORS_TO_FLAG = 3
_REPEATS_TO_FLAG = 5
_ANSWERS_TO_FLAG = 10


@dataclass(frozen=True)
class Quality:
    """One volunteer's measures; None where the answers so far cannot give one."""

    anchor_error_deg: float | None
    """Mean absolute error on the anchors."""
    repeat_spread_deg: float | None
    """Standard deviation of the answers to RAW, pooled over its source azimuths."""
    fast_share: float | None
    """Share of the answers confirmed within `FAST_ANSWER_S` of the sound's first end."""
    flags: tuple[str, ...]


def assess(responses: Responses) -> dict[str, Quality]:
    """The quality of each volunteer's answers."""
    anchor_error_deg, anchors = _anchor_error(responses)
    repeat_spread_deg, repeats = _repeat_spread(responses)
    fast_share, timed = _fast_share(responses)
    raised = {
        "far off on the anchors": (anchor_error_deg > ANCHOR_ERROR_LIMIT_DEG)
        & (anchors >= _ANCHORS_TO_FLAG),
        "inconsistent on repeats": (repeat_spread_deg > REPEAT_SPREAD_LIMIT_DEG)
        & (repeats >= _REPEATS_TO_FLAG),
        "very fast answers": (fast_share > FAST_SHARE_LIMIT) & (timed >= _ANSWERS_TO_FLAG),
    }
    measures = np.stack([anchor_error_deg, repeat_spread_deg, fast_share], axis=1)
    known = np.where(np.isnan(measures), None, measures).tolist()  # type: ignore[call-overload]
    return {
        volunteer: Quality(
            error, spread, share, tuple(flag for flag in raised if raised[flag][index])
        )
        for index, (volunteer, (error, spread, share)) in enumerate(
            zip(responses.volunteers, known, strict=True)
        )
    }


def _by_volunteer(responses: Responses, index: Integers, values: Floats) -> tuple[Floats, Integers]:
    """Each volunteer's mean of the known `values`, and how many those are."""
    known, volunteers = ~np.isnan(values), len(responses.volunteers)
    index = index[known]
    return group_means(index, values[known], volunteers), np.bincount(index, minlength=volunteers)


def _anchor_error(responses: Responses) -> tuple[Floats, Integers]:
    anchor = responses.of_method(ANCHOR)
    error_deg = np.abs(
        folded(responses.response_deg[anchor]) - folded(responses.azimuth_deg[anchor])
    )
    return _by_volunteer(responses, responses.volunteer_index[anchor], error_deg)


def _fast_share(responses: Responses) -> tuple[Floats, Integers]:
    time_s = responses.decision_time_s.round(6)
    fast = np.where(np.isnan(time_s), np.nan, time_s < FAST_ANSWER_S)
    return _by_volunteer(responses, responses.volunteer_index, fast)


def _repeat_spread(responses: Responses) -> tuple[Floats, Integers]:
    """The pooled standard deviation, and its degrees of freedom."""
    raw, volunteers = responses.of_method("RAW"), len(responses.volunteers)
    volunteer, response_deg = responses.volunteer_index[raw], folded(responses.response_deg[raw])
    _, source = encode(responses.azimuth_deg[raw])
    cells, cell = np.unique(source * volunteers + volunteer, return_inverse=True)
    deviation_deg = response_deg - group_means(cell, response_deg, len(cells))[cell]
    squares = np.bincount(volunteer, deviation_deg**2, minlength=volunteers)
    freedom = np.bincount(volunteer, minlength=volunteers)
    freedom -= np.bincount(cells % volunteers, minlength=volunteers)
    return np.sqrt(squares / np.where(freedom > 0, freedom, np.nan)), freedom

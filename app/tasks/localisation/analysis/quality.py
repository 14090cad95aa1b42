"""Signs of guessing, or of not hearing directions."""

import numpy as np

from app.analysis.model.grouping import encode, group_means
from app.analysis.quality import QualityMeasure, known_means
from app.analysis.responses import Floats, Integers, Responses
from app.tasks.localisation.analysis.angles import error_deg, folded
from stimuli.manifest import ANCHOR

# Guessing at random gives an anchor error of 65° and a spread of 52°; always pointing ahead gives
# an anchor error of 48°.
_ANCHOR_ERROR_LIMIT_DEG = 30
_REPEAT_SPREAD_LIMIT_DEG = 25


def _anchor_error(responses: Responses, unit: Integers, units: int) -> tuple[Floats, Integers]:
    anchor = responses.of_method(ANCHOR)
    return known_means(unit[anchor], error_deg(responses.select(anchor)), units)


def _repeat_spread(responses: Responses, unit: Integers, units: int) -> tuple[Floats, Integers]:
    """The standard deviation of the answers to RAW, pooled over its sources, and its df."""
    raw = responses.of_method("RAW")
    unit, response_deg = unit[raw], folded(responses.response[raw])
    _, source = encode(responses.source[raw])
    cells, cell = np.unique(source * units + unit, return_inverse=True)
    deviation_deg = response_deg - group_means(cell, response_deg, len(cells))[cell]
    squares = np.bincount(unit, deviation_deg**2, minlength=units)
    freedom = np.bincount(unit, minlength=units) - np.bincount(cells % units, minlength=units)
    return np.sqrt(squares / np.where(freedom > 0, freedom, np.nan)), freedom


MEASURES = (
    QualityMeasure(
        "anchor_error_deg",
        _anchor_error,
        flag="far off on the anchors",
        limit=_ANCHOR_ERROR_LIMIT_DEG,
        evidence=3,
        heading="Anchor error (°)",
        rule=f"a mean error on the anchors of {_ANCHOR_ERROR_LIMIT_DEG}°",
        needs="anchors",
    ),
    QualityMeasure(
        "repeat_spread_deg",
        _repeat_spread,
        flag="inconsistent on repeats",
        limit=_REPEAT_SPREAD_LIMIT_DEG,
        evidence=5,
        heading="Spread on RAW (°)",
        rule=f"a standard deviation over the RAW repeats of {_REPEAT_SPREAD_LIMIT_DEG}°",
        needs="repeats of RAW",
    ),
)

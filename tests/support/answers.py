"""Made-up answers to the Lombard study, with known means and slopes."""

from itertools import product

import numpy as np

from app.analysis.responses import Responses
from app.tasks.localisation.analysis import ANALYSIS

LEVELS_DB = range(0, 31, 5)
# Heard azimuth at 0 dB, and its change per dB.
TRUTH = {"RAW": (-68, 0.0), "MWF": (1, 0.0), "MWF-ITF": (-60, 2.2), "MWF-ITF-R": (-55, 0.0)}


def responses_of(rows):
    return Responses.from_answers(ANALYSIS, rows)


def lombard_answers(volunteers, seed=0):
    """Rows for `responses_of`: 117 per volunteer, each in an order of their own."""
    rng = np.random.default_rng(seed)
    trials = [
        (method, level_db, run, -60, start_deg + slope * level_db)
        for (method, (start_deg, slope)), level_db, run in product(
            TRUTH.items(), LEVELS_DB, range(1, 5)
        )
    ]
    trials += [("ANCHOR", None, None, azimuth, azimuth) for azimuth in (-90, -30, 0, 30, 90)]
    for volunteer in range(1, volunteers + 1):
        errors_deg = rng.normal(rng.normal(0, 4), 8, len(trials)).tolist()
        for index in rng.permutation(len(trials)).tolist():
            *condition, heard_deg = trials[index]
            response_deg = max(-90, min(90, round(heard_deg + errors_deg[index])))
            yield f"V{volunteer:03}", *condition, response_deg, 4.0

"""What makes a lab's own sounds unfit for pointing at."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.protocol.catalogue import TESTING, TRAINING
from app.sets.paths import name_some
from stimuli.manifest import ANCHOR, Stimulus

# About the least differences that a listener can notice.
_NOTICEABLE = {"itd_ms": 0.02, "ild_db": 1.0}


def unfit_sounds(rows: Sequence[Stimulus]) -> Iterator[str]:
    testing = [row for row in rows if row.stage == TESTING]
    if behind := [row.file for row in testing if abs(row.azimuth_deg or 0) > 90]:
        yield (
            "Answers run only from −90° to 90°, and the sources of these sounds are behind the "
            f"head: {name_some(behind)}."
        )
    several = len({row.azimuth_deg for row in testing if row.method != ANCHOR} - {None}) > 1
    if several and (unplaced := [row.file for row in testing if row.azimuth_deg is None]):
        yield f"These test sounds have no azimuth_deg, and so no error: {name_some(unplaced)}."
    yield from _training_alike(rows)


def _training_alike(rows: Sequence[Stimulus]) -> Iterator[str]:
    training = sorted(
        (row for row in rows if row.stage == TRAINING), key=lambda row: row.azimuth_deg or 0
    )
    alike = [
        f"{left.azimuth_deg:g}° and {right.azimuth_deg:g}°"
        for left, right in pairwise(training)
        if left.azimuth_deg != right.azimuth_deg
        and all(
            abs(right.measured[cue] - left.measured[cue]) < least
            for cue, least in _NOTICEABLE.items()
        )
    ]
    if alike:
        yield (
            f"Some training sounds cannot be told apart: {'; '.join(alike)}. Volunteers will fail "
            "the training."
        )

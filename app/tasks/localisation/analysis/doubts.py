"""What could change a conclusion about where a sound was heard."""

from collections.abc import Iterator, Mapping

import numpy as np

from app.analysis.model.design import StudyDesign
from app.analysis.model.grouping import known
from app.analysis.wording import counted, listed, some
from app.tasks.localisation.analysis import AZIMUTH
from app.tasks.localisation.analysis.angles import behind, folded
from app.tasks.localisation.analysis.descriptives import Images

_CLEAR_IMAGE_SHARE = 2 / 3
_LATERAL_DEG = 15
_FULL_TURN_RAD = 6.3


def of_units(design: StudyDesign) -> Iterator[str]:
    """A few degrees are given in halves or quarters at the finest, which radians never are."""
    columns = {"azimuth_deg": design.answers.source, "response_deg": design.answers.response}
    if small := [
        name
        for name, angles in columns.items()
        if np.abs(known(angles)).max(initial=0) <= _FULL_TURN_RAD and (known(angles) % 0.25).any()
    ]:
        yield (
            f"Every {listed(small)} lies within ±{_FULL_TURN_RAD}, as if in radians, but is read "
            "as degrees. If they are radians, multiply them by 180/pi first."
        )


def of_angles(design: StudyDesign) -> Iterator[str]:
    heard_deg, source_deg = design.answers.response, design.answers.source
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


def of_outcome(design: StudyDesign) -> Iterator[str]:
    if unknown := int(np.isnan(design.values).sum()):
        methods = np.unique(design.answers.method_index[np.isnan(design.values)])
        yield (
            f"Without a source's azimuth there is no error, so {counted(unknown, 'answer')} to "
            f"{some([design.answers.methods[index] for index in methods])} cannot count."
        )
    if len(design.sources) > 1 and design.outcome is AZIMUTH:
        yield (
            f"The heard azimuth is averaged over {len(design.sources)} sources, so errors to "
            "the left and to the right cancel. The absolute error does not have that fault."
        )


def of_images(images: Mapping[str, Images]) -> Iterator[str]:
    if unclear := [
        name for name, image in images.items() if image.shares["one"].mean < _CLEAR_IMAGE_SHARE
    ]:
        yield (
            f"In over a third of the trials of {some(unclear)}, the sound was spread out or in two "
            "places. One azimuth describes such a sound poorly."
        )

"""The overview's small chart of the result so far, as coordinates for an SVG in its template.

Its means, colours and markers are those of Results, from the same functions.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D

from app.analysis.responses import Responses
from app.protocol.catalogue import TESTING, Catalogue
from app.tasks.localisation.analysis.accuracy import accuracies, at_sources
from app.tasks.localisation.analysis.descriptives import summarize
from stimuli.manifest import ANCHOR
from stimuli.plotting import method_styles

LEFT, RIGHT, TOP, BOTTOM = 44.0, 330.0, 12.0, 192.0
_MAX_LEVEL_LABELS = 8
_MARKER_SIZE = 8

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    method: str
    color: str
    marker: list[Point]
    """Its outline, about the origin."""
    points: list[Point]
    mean_deg: float
    """Of the error, in a chart of errors."""


@dataclass(frozen=True)
class Chart:
    lines: list[Line]
    x_ticks: list[tuple[float, float]]
    """(x, level or source)"""
    azimuth_ticks: list[tuple[float, float]]
    """(y, azimuth in degrees)"""
    of_errors: bool
    uneven: bool
    """Whether the methods differ in their levels or sources."""
    left: float = LEFT
    right: float = RIGHT
    top: float = TOP
    bottom: float = BOTTOM


@dataclass(frozen=True)
class _Curve:
    heard_deg: list[Point]
    """(level or source, mean azimuth heard there)"""
    mean_deg: float


def result_chart(catalogue: Catalogue, responses: Responses) -> Chart | None:
    """Mean azimuth against the source if there are several, and else against level.

    The axes follow the sounds, so that they stay put as the answers come in. A method that has no
    level is drawn right across.
    """
    sounds = [
        sound for sound in catalogue.of(TESTING, responses.task.name) if sound.method != ANCHOR
    ]
    levels_db = _by_method((sound.method, sound.level_db) for sound in sounds)
    sources_deg = _by_method((sound.method, sound.azimuth_deg) for sound in sounds)
    of_errors = len(frozenset().union(*sources_deg)) > 1
    answers = responses.without_anchors()
    curves = _against_source(answers) if of_errors else _against_level(answers)
    if not curves:
        return None
    places: Sequence[float] = (
        range(-90, 91, 45) if of_errors else sorted(frozenset().union(*levels_db))
    )
    heights_deg = [deg for curve in curves.values() for _, deg in curve.heard_deg]
    heights_deg += [curve.mean_deg for curve in curves.values()]
    top_deg = 90 if of_errors or max(heights_deg) > 30 else 30

    def x(share: float) -> float:
        return round(LEFT + 12 + share * (RIGHT - LEFT - 24), 1)

    def x_of(place: float) -> float:
        return x((place - places[0]) / (places[-1] - places[0]))

    def y(azimuth_deg: float) -> float:
        return round(TOP + (top_deg - azimuth_deg) / (top_deg + 90) * (BOTTOM - TOP), 1)

    lines, styles = [], method_styles(answers.methods)
    for index, (method, curve) in enumerate(curves.items()):
        if len(places) < 2:
            points = [(x((index + 0.5) / len(curves)), y(curve.mean_deg))]
        else:
            points = sorted((x_of(place), y(deg)) for place, deg in curve.heard_deg)
        across = [(LEFT, y(curve.mean_deg)), (RIGHT, y(curve.mean_deg))]
        color, marker = styles[method].color, _outline(styles[method].marker)
        lines.append(Line(method, color, marker, points or across, curve.mean_deg))
    labelled = places[:: 1 + len(places) // (_MAX_LEVEL_LABELS + 1)] if len(places) > 1 else []
    return Chart(
        lines,
        x_ticks=[(x_of(place), place) for place in labelled],
        azimuth_ticks=[(y(deg), deg) for deg in range(-90, top_deg + 1, 45 if of_errors else 30)],
        of_errors=of_errors,
        uneven=len(levels_db) > 1 or len(sources_deg) > 1,
    )


def _against_level(answers: Responses) -> dict[str, _Curve]:
    return {
        method: _Curve([(at.level_db, at.mean_deg) for at in summary.levels], summary.mean_deg)
        for method, summary in summarize(answers).items()
    }


def _against_source(answers: Responses) -> dict[str, _Curve]:
    curves = {}
    for method, accuracy in accuracies(answers).items():
        true_deg, heard = at_sources(accuracy, "bias_deg")
        points = [(deg, each.mean) for deg, each in zip(true_deg.tolist(), heard, strict=True)]
        curves[method] = _Curve(points, accuracy.mean_abs_deg)
    return curves


def _by_method(settings: Iterable[tuple[str, float | None]]) -> set[frozenset[float]]:
    """The different sets of values that the methods have: one, if they all have the same."""
    values = defaultdict(set)
    for method, value in settings:
        if value is not None:
            values[method].add(value)
    return set(map(frozenset, values.values()))


def _outline(marker: str) -> list[Point]:
    """Of one of Matplotlib's markers. In SVG, y runs downwards."""
    style = MarkerStyle(marker)
    to_chart = style.get_transform() + Affine2D().scale(_MARKER_SIZE, -_MARKER_SIZE)
    outline = np.asarray(style.get_path().to_polygons(to_chart)[0])
    return [(x, y) for x, y in outline.round(1).tolist()]

"""The overview's small chart of the result so far, as coordinates for an SVG in its template."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import copysign
from statistics import fmean

from app.protocol.catalogue import Catalogue, Sound
from stimuli.manifest import ANCHOR

LEFT, RIGHT, TOP, BOTTOM = 44.0, 330.0, 12.0, 192.0
_MAX_LEVEL_LABELS = 8

Totals = tuple[int, float, float]
"""A sound's answers: their number, their sum, and the sum of their absolute errors."""


@dataclass(frozen=True)
class Line:
    method: str
    points: list[tuple[float, float]]
    mean_deg: float
    """Of the error, in a chart of errors."""


@dataclass(frozen=True)
class Chart:
    lines: list[Line]
    x_title: str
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


def several_sources(catalogue: Catalogue) -> bool:
    return len(_values(_tested(catalogue), _source_deg)) > 1


def result_chart(catalogue: Catalogue, totals: Mapping[int, Totals]) -> Chart | None:
    """Mean azimuth against the source if there are several, and else against level.

    A method that has no place on that axis is drawn right across.
    """
    sounds, of_errors = _tested(catalogue), several_sources(catalogue)
    place_of = _front_deg if of_errors else _level_db
    cells: dict[str, dict[float | None, list[Totals]]] = defaultdict(lambda: defaultdict(list))
    for sound in sounds:
        if sound.id in totals and not (of_errors and sound.azimuth_deg is None):
            cells[sound.method][place_of(sound)].append(totals[sound.id])
    if not cells:
        return None
    means = {name: {at: _means(each) for at, each in own.items()} for name, own in cells.items()}
    places: Sequence[float] = range(-90, 91, 45) if of_errors else _values(sounds, _level_db)
    highest_deg = max(deg for own in means.values() for deg, _ in own.values())
    top_deg = 90 if of_errors or highest_deg > 30 else 30

    def x(share: float) -> float:
        return round(LEFT + 12 + share * (RIGHT - LEFT - 24), 1)

    def x_of(place: float) -> float:
        return x((place - places[0]) / (places[-1] - places[0]))

    def y(azimuth_deg: float) -> float:
        return round(TOP + (top_deg - azimuth_deg) / (top_deg + 90) * (BOTTOM - TOP), 1)

    lines = []
    for index, (method, own) in enumerate(means.items()):
        heard_deg, error_deg = map(fmean, zip(*own.values(), strict=True))
        if len(places) < 2:
            points = [(x((index + 0.5) / len(means)), y(heard_deg))]
        else:
            points = sorted((x_of(at), y(deg)) for at, (deg, _) in own.items() if at is not None)
        across = [(LEFT, y(heard_deg)), (RIGHT, y(heard_deg))]
        lines.append(Line(method, points or across, error_deg if of_errors else heard_deg))
    labelled = places[:: 1 + len(places) // (_MAX_LEVEL_LABELS + 1)] if len(places) > 1 else []
    return Chart(
        lines,
        x_title="True azimuth (°)" if of_errors else "Level (dB)" if labelled else "",
        x_ticks=[(x_of(place), place) for place in labelled],
        azimuth_ticks=[(y(deg), deg) for deg in range(-90, top_deg + 1, 45 if of_errors else 30)],
        of_errors=of_errors,
        uneven=_uneven(sounds, _level_db) or _uneven(sounds, _source_deg),
    )


def _tested(catalogue: Catalogue) -> list[Sound]:
    return [sound for sound in catalogue.testing if sound.method != ANCHOR]


def _level_db(sound: Sound) -> float | None:
    return sound.level_db


def _source_deg(sound: Sound) -> float | None:
    return sound.azimuth_deg


def _front_deg(sound: Sound) -> float | None:
    deg = sound.azimuth_deg
    return deg if deg is None or abs(deg) <= 90 else copysign(180, deg) - deg


def _values(sounds: Iterable[Sound], of: Callable[[Sound], float | None]) -> list[float]:
    return sorted({value for value in map(of, sounds) if value is not None})


def _uneven(sounds: Iterable[Sound], of: Callable[[Sound], float | None]) -> bool:
    values = defaultdict(set)
    for sound in sounds:
        if (value := of(sound)) is not None:
            values[sound.method].add(value)
    return len(set(map(frozenset, values.values()))) > 1


def _means(totals: Iterable[Totals]) -> tuple[float, float]:
    count, heard_deg, error_deg = map(sum, zip(*totals, strict=True))
    return heard_deg / count, error_deg / count

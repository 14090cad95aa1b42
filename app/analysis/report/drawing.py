"""What the figures share: labels that can be drawn, legends, and estimates with intervals."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from app.analysis.model.estimates import Estimate, estimate
from app.analysis.responses import Floats
from stimuli.plotting import Style, literal, method_styles, stand_ins

# The room that 8-point text takes.
CHARACTER_IN = 0.065
_LEGEND_ROW_IN = 0.17
_LONGEST_LABEL = 24
_MOST_DOTS = 60

Legend = list[tuple[Artist, str]]


class DrawnNames:
    """How a study's own names are drawn, alike in all its figures."""

    def __init__(self, methods: Sequence[str], others: Iterable[str] = ()) -> None:
        self.styles = method_styles(methods)
        self.stand_ins = stand_ins([*methods, *others])

    def label(self, name: str) -> str:
        name, half = self.stand_ins.get(name, name), _LONGEST_LABEL // 2
        return literal(name if len(name) <= _LONGEST_LABEL else f"{name[:half]}…{name[1 - half :]}")

    def legend(self, methods: Iterable[str]) -> Legend:
        return [(Line2D([], [], **self.styles[name].line()), self.label(name)) for name in methods]


def titles(panels: Sequence[Axes], texts: Sequence[str]) -> None:
    """Lettered, where there are several."""
    for index, (axes, text) in enumerate(zip(panels, texts, strict=True)):
        letter = f"({chr(ord('a') + index)}) " if len(panels) > 1 else ""
        axes.set_title(letter + text, fontsize=9, loc="left", y=1)


def add_legend(figure: Figure, entries: Legend) -> None:
    """Under the panels, in as many columns as fit. The figure grows to make room."""
    if not entries:
        return
    handles, labels = zip(*entries, strict=True)
    width_in, height_in = figure.get_size_inches()
    fitting = int(width_in / (0.5 + CHARACTER_IN * max(map(len, labels))))
    rows = ceil(len(labels) / fitting)
    figure.set_size_inches(width_in, height_in + _LEGEND_ROW_IN * rows)
    figure.legend(
        handles,
        labels,
        loc="outside lower center",
        ncols=ceil(len(labels) / rows),
        frameon=False,
        fontsize=8,
    )


def dodge(index: int, count: int) -> float:
    """From -0.5 to 0.5: where one of several series stands beside the others."""
    return (index + 0.5) / count - 0.5


def draw_series(
    axes: Axes, x: Floats, means: Sequence[Estimate], style: Style, joined: bool = True
) -> None:
    """Means with a bar for each interval."""
    mean, low, high = np.array([(each.mean, each.ci_low, each.ci_high) for each in means], float).T
    axes.plot(x, mean, linestyle="-" if joined else "", **style.line())
    axes.vlines(x, low, high, color=style.color, linewidth=0.9)


def method_rows(axes: Axes, methods: Sequence[str], names: DrawnNames) -> None:
    """Give each method a row, the first on top."""
    axes.set_yticks(range(len(methods)), map(names.label, methods))
    axes.set_ylim(len(methods) - 0.4, -0.6)
    axes.grid(False, axis="y")


def draw_rows(
    axes: Axes, values: Mapping[str, Floats], names: DrawnNames, ideal: float = 0
) -> None:
    """For each method, the mean of the volunteers' `values` with its interval.

    Where the volunteers are few, each has a dot under it. A line stands at the `ideal` value.
    """
    axes.axvline(ideal, color="0.25", linewidth=0.9)
    for row, (method, dots) in enumerate(values.items()):
        if not len(dots):
            continue
        mean, style = estimate(dots), names.styles[method]
        if len(dots) <= _MOST_DOTS:
            rows = np.full(len(dots), row + 0.25)
            axes.plot(dots, rows, ".", color=style.color, alpha=0.45, markeredgewidth=0)
        axes.plot(mean.mean, row, **style.line())
        if mean.ci_low is not None and mean.ci_high is not None:
            axes.plot([mean.ci_low, mean.ci_high], [row, row], color=style.color, linewidth=1.6)
    method_rows(axes, list(values), names)


def rows_height_in(rows: int) -> float:
    return 1.0 + (0.35 if rows <= 10 else 0.22) * max(rows, 2)


def notice(text: str) -> Figure:
    """In place of a figure that there is nothing to draw in."""
    figure = Figure(figsize=(5.0, 0.8))
    figure.text(0.5, 0.35, text, ha="center", va="center", fontsize=9)
    return figure

"""The outcome against level and against the chosen factors, and the shares of the images."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from app.analysis.descriptives import IMAGES, over_volunteers
from app.analysis.figures import parts
from app.analysis.figures.parts import Names
from app.analysis.grouping import members
from app.analysis.inference import Estimate
from app.analysis.plan import Outcome
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.analysis.wording import factor_title, level_text
from stimuli.plotting import PAGE_WIDTH_IN, new_figure

_OUTCOME_AXES = {
    Outcome.AZIMUTH: "Heard azimuth (°), left negative",
    Outcome.ERROR: "Mean absolute error (°)",
}
_IMAGE_COLORS = {"one": "#C6DBEF", "spread": "#E69F00", "two": "#332288"}
_MOST_TICKS = 13


def slopes(results: Results, info: StudyInfo, names: Names) -> Figure:
    """Each method's slope; beside it the curves, unless the figure of the azimuth shows those."""
    sloped = {name: each for name, each in results.slopes.items() if isinstance(each, Estimate)}
    height_in, words = parts.rows_height_in(len(sloped)), results.outcome.words
    if results.outcome is Outcome.AZIMUTH and not results.several_sources:
        figure, (axes,) = new_figure(size_in=(PAGE_WIDTH_IN, height_in))
        axes.set_xlabel(f"{info.level_name}: change in {words} (°/dB), with 95 % interval")
    else:
        figure, (curves, axes) = new_figure(1, 2, size_in=(PAGE_WIDTH_IN, max(height_in, 2.9)))
        parts.titles((curves, axes), ("Mean, 95 % interval", "Slope, 95 % interval"))
        curves.set(xlabel=f"{info.level_name} (dB)", ylabel=_OUTCOME_AXES[results.outcome])
        axes.set_xlabel(f"Change in {words} (°/dB)")
        for name in sloped:
            _draw_levels(curves, results, name, names)
    axes.axvline(0, color="0.25", linewidth=0.9)
    for row, (name, slope) in enumerate(sloped.items()):
        parts.draw_row(axes, row, slope, results.volunteer_slopes[name], names.styles[name])
    parts.method_rows(axes, list(sloped), names)
    return figure


def _draw_levels(axes: Axes, results: Results, method: str, names: Names) -> None:
    design, answers = results.design, results.design.answers
    own = np.flatnonzero(
        results.sample.complete & answers.of_method(method) & ~np.isnan(answers.level_db)
    )
    levels = [own[each] for each in members(design.level_index[own])]
    means = [over_volunteers(answers.volunteer_index[at], design.values_deg[at]) for at in levels]
    parts.draw_series(axes, answers.level_db[[at[0] for at in levels]], means, names.styles[method])


def factors(results: Results, info: StudyInfo, names: Names) -> Figure:
    """A panel per factor, with a series per method."""
    count = len(results.factors)
    columns = count if count <= 3 else ceil(count / 2)
    rows = ceil(count / columns)
    figure, panels = new_figure(rows, columns, size_in=(PAGE_WIDTH_IN, 3.0 * rows), sharey=True)
    for axes, (name, factor) in zip(panels, results.factors.items(), strict=False):
        places = np.arange(len(factor.levels), dtype=float)
        for index, (method, means) in enumerate(factor.means.items()):
            shift = 0.25 * parts.dodge(index, len(factor.means))
            parts.draw_series(
                axes, places + shift, means, names.styles[method], factor.kind == "within"
            )
        step = ceil(len(places) / _MOST_TICKS)
        labels = [names.label(level_text(level)) for level in factor.levels[::step]]
        crowded = len(labels) * (1 + max(map(len, labels))) * parts.CHARACTER_IN > 6 / columns
        axes.set_xticks(places[::step], labels)
        if crowded:
            for tick in axes.get_xticklabels():
                tick.set(rotation=45, ha="right", rotation_mode="anchor")
        axes.set(xlim=(-0.5, len(places) - 0.5), xlabel=names.label(factor_title(name)))
        axes.grid(False, axis="x")
    for axes in panels[::columns]:
        axes.set_ylabel(_OUTCOME_AXES[results.outcome])
    for axes in panels[count:]:
        axes.remove()
    parts.add_legend(figure, names.legend(results.compared))
    return figure


def images(results: Results, info: StudyInfo, names: Names) -> Figure:
    methods = list(results.images)
    figure, (axes,) = new_figure(size_in=(PAGE_WIDTH_IN, parts.rows_height_in(len(methods))))
    start = np.zeros(len(methods))
    for image, color in _IMAGE_COLORS.items():
        shares = np.array([100 * each.shares[image].mean for each in results.images.values()])
        axes.barh(range(len(methods)), shares, 0.6, start, color=color)
        start += shares
    parts.method_rows(axes, methods, names)
    axes.set(xlim=(0, 100), xlabel="Share of the answers (%)")
    parts.add_legend(figure, [(Patch(color=_IMAGE_COLORS[key]), IMAGES[key]) for key in IMAGES])
    return figure

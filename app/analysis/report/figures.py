"""The figures that fit a study's design.

Each has a name, and a function that draws it. Where there is nothing to draw it has None instead;
or, if scripts count on its files, a line of text that says why.
"""

from collections.abc import Callable, Iterable
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.analysis.model.estimates import over_volunteers
from app.analysis.model.grouping import members
from app.analysis.report import drawing
from app.analysis.report.drawing import DrawnNames
from app.analysis.responses import Responses
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.analysis.wording import factor_title, level_text, listed
from stimuli.plotting import PAGE_WIDTH_IN, Format, figure_bytes, fix_layout, new_figure

_MOST_TICKS = 13

Draw = Callable[[Results, StudyInfo, DrawnNames], Figure]


def all_figures(results: Results) -> dict[str, Draw | str | None]:
    no_slopes = "No slopes: they need answers at two levels or more"
    return {
        **results.description.figures(),
        "factors": _factors if results.factors else None,
        "slopes": _slopes if results.has_slopes else no_slopes,
    }


def fitting_figures(results: Results) -> list[str]:
    return [name for name, draw in all_figures(results).items() if callable(draw)]


def render_figure(
    name: str, results: Results, info: StudyInfo, formats: Iterable[Format]
) -> dict[Format, bytes]:
    """One of `all_figures` that is not None, laid out once for all the formats."""
    draw = all_figures(results)[name]
    figure = draw(results, info, _names(results)) if callable(draw) else drawing.notice(str(draw))
    if info.simulated:
        figure.suptitle("Simulated listeners, not people", fontsize=9, fontstyle="italic")
    fix_layout(figure)
    return {format: figure_bytes(figure, format) for format in formats}


def render_volunteer(responses: Responses, format: Format) -> bytes:
    drawn = responses.task.draw_volunteer(responses) if len(responses) else None
    figure = drawn or drawing.notice("No figure" if len(responses) else "No answers yet")
    fix_layout(figure)
    return figure_bytes(figure, format)


def font_notice(results: Results) -> str | None:
    """What the figures show in place of the names that no installed font can draw."""
    if not (replaced := _names(results).stand_ins):
        return None
    key = listed(f"{stand_in} for {name}" for name, stand_in in replaced.items())
    return f"No installed font has the letters of some names, so the figures show {key}."


def _names(results: Results) -> DrawnNames:
    others = [
        text
        for name, each in results.factors.items()
        for text in (factor_title(name), *map(level_text, each.levels))
    ]
    return DrawnNames(results.methods, others)


def _slopes(results: Results, info: StudyInfo, names: DrawnNames) -> Figure:
    """Each method's slope; beside it the curves, unless a figure of the task shows those."""
    sloped = {name: own for name, own in results.volunteer_slopes.items() if len(own)}
    height_in = drawing.rows_height_in(len(sloped))
    words = f"{results.outcome.words} ({results.outcome.unit.symbol}/dB)"
    if results.description.shows_levels():
        figure, (axes,) = new_figure(size_in=(PAGE_WIDTH_IN, height_in))
        axes.set_xlabel(f"{info.level_name}: change in {words}, with 95 % interval")
    else:
        figure, (curves, axes) = new_figure(1, 2, size_in=(PAGE_WIDTH_IN, max(height_in, 2.9)))
        drawing.titles((curves, axes), ("Mean, 95 % interval", "Slope, 95 % interval"))
        curves.set(xlabel=f"{info.level_name} (dB)", ylabel=results.outcome.axis)
        axes.set_xlabel(f"Change in {words}")
        for name in sloped:
            _draw_levels(curves, results, name, names)
    drawing.draw_rows(axes, sloped, names)
    return figure


def _draw_levels(axes: Axes, results: Results, method: str, names: DrawnNames) -> None:
    design, answers = results.design, results.design.answers
    own = np.flatnonzero(
        results.sample.complete & answers.of_method(method) & ~np.isnan(answers.level_db)
    )
    levels = [own[each] for each in members(design.level_index[own])]
    means = [over_volunteers(answers.volunteer_index[at], design.values[at]) for at in levels]
    drawing.draw_series(
        axes, answers.level_db[[at[0] for at in levels]], means, names.styles[method]
    )


def _factors(results: Results, info: StudyInfo, names: DrawnNames) -> Figure:
    """A panel per factor, with a series per method."""
    count = len(results.factors)
    columns = count if count <= 3 else ceil(count / 2)
    rows = ceil(count / columns)
    figure, panels = new_figure(rows, columns, size_in=(PAGE_WIDTH_IN, 3.0 * rows), sharey=True)
    for axes, (name, factor) in zip(panels, results.factors.items(), strict=False):
        places = np.arange(len(factor.levels), dtype=float)
        for index, (method, means) in enumerate(factor.means.items()):
            shift = 0.25 * drawing.dodge(index, len(factor.means))
            drawing.draw_series(
                axes, places + shift, means, names.styles[method], factor.kind == "within"
            )
        step = ceil(len(places) / _MOST_TICKS)
        labels = [names.label(level_text(level)) for level in factor.levels[::step]]
        crowded = len(labels) * (1 + max(map(len, labels))) * drawing.CHARACTER_IN > 6 / columns
        axes.set_xticks(places[::step], labels)
        if crowded:
            for tick in axes.get_xticklabels():
                tick.set(rotation=45, ha="right", rotation_mode="anchor")
        axes.set(xlim=(-0.5, len(places) - 0.5), xlabel=names.label(factor_title(name)))
        axes.grid(False, axis="x")
    for axes in panels[::columns]:
        axes.set_ylabel(results.outcome.axis)
    for axes in panels[count:]:
        axes.remove()
    drawing.add_legend(figure, names.legend(results.compared))
    return figure

"""Heard against true azimuth, the errors, the second question, and one volunteer's answers."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from app.analysis.model.grouping import distinct, encode
from app.analysis.report import drawing
from app.analysis.report.drawing import DrawnNames, Legend
from app.analysis.responses import Floats, Responses
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.analysis.wording import short
from app.tasks.localisation.analysis import AZIMUTH
from app.tasks.localisation.analysis.accuracy import MethodAccuracy, at_sources
from app.tasks.localisation.analysis.angles import behind, folded
from app.tasks.localisation.analysis.descriptives import IMAGES, Images
from stimuli.manifest import ANCHOR
from stimuli.plotting import PAGE_WIDTH_IN, Style, new_figure

Accuracies = dict[str, MethodAccuracy]

EDGE_DEG = 96
_MOST_IN_ONE_PANEL = 7
_IMAGE_COLORS = {"one": "#C6DBEF", "spread": "#E69F00", "two": "#332288"}
_TRUE, _HEARD = "True azimuth (°), left negative", "Heard azimuth (°)"
# Each measure's axis, and where a listener without errors would stand.
_MEASURES = {
    "mean_abs_deg": ("Mean absolute error (°)", 0),
    "rms_deg": ("RMS error (°)", 0),
    "bias_deg": ("Bias (°), left negative", 0),
    "gain": ("Gain", 1),
}


def heard_against_true(
    accuracies: Accuracies, results: Results, info: StudyInfo, names: DrawnNames
) -> Figure:
    """Beside it the error at each source; with many methods, a small panel for each instead."""
    points = [at_sources(each, "bias_deg") for each in accuracies.values()]
    reach_deg = max(max(np.abs(x).max(), *(abs(y.mean) for y in heard)) for x, heard in points)
    if len(accuracies) > _MOST_IN_ONE_PANEL:
        return _small_panels(accuracies, names, reach_deg)
    figure, (heard, errors) = new_figure(1, 2, size_in=(PAGE_WIDTH_IN, 3.4))
    legend = names.legend(accuracies) + _diagonal(heard, reach_deg)
    spacing_deg = 0 if results.sample.own_sources else reach_deg / 15
    for index, (name, accuracy) in enumerate(accuracies.items()):
        shift_deg = spacing_deg * drawing.dodge(index, len(points))
        _draw_sources(heard, accuracy, "bias_deg", names.styles[name], shift_deg)
        _draw_sources(errors, accuracy, "mean_abs_deg", names.styles[name], shift_deg)
    drawing.titles((heard, errors), ("Mean answer, 95 % interval", "Error at each source"))
    heard.set(xlabel=_TRUE, ylabel=_HEARD)
    errors.set(xlabel=_TRUE, ylabel=_MEASURES["mean_abs_deg"][0])
    errors.set(xticks=heard.get_xticks(), xlim=heard.get_xlim(), ylim=(0, None))
    drawing.add_legend(figure, legend)
    return figure


def _small_panels(accuracies: Accuracies, names: DrawnNames, reach_deg: float) -> Figure:
    count, columns = len(accuracies), 4
    rows = ceil(count / columns)
    figure, panels = new_figure(rows, columns, size_in=(PAGE_WIDTH_IN, 0.4 + 1.6 * rows))
    for index, (name, accuracy) in enumerate(accuracies.items()):
        axes = panels[index]
        _diagonal(axes, reach_deg)
        _draw_sources(axes, accuracy, "bias_deg", names.styles[name], 0)
        axes.set_title(names.label(name), fontsize=8, loc="left", y=1)
        axes.tick_params(labelleft=index % columns == 0, labelbottom=index + columns >= count)
    for axes in panels[count:]:
        axes.remove()
    figure.supxlabel(_TRUE, fontsize=9)
    figure.supylabel(_HEARD, fontsize=9)
    return figure


def _draw_sources(
    axes: Axes, accuracy: MethodAccuracy, measure: str, style: Style, shift_deg: float
) -> None:
    """Sources behind the head are folded, and stand apart from the line through those in front."""
    true_deg, means = at_sources(accuracy, measure)
    rear = behind(np.array([at.azimuth_deg for at in accuracy.azimuths]))
    for side in (~rear, rear):
        if len(order := np.flatnonzero(side)):
            joined = side is not rear or bool(rear.all())
            drawing.draw_series(
                axes, true_deg[order] + shift_deg, [means[i] for i in order], style, joined
            )


def errors_by_method(
    accuracies: Accuracies, results: Results, info: StudyInfo, names: DrawnNames
) -> Figure:
    measures = [
        each for each in _MEASURES if any(len(a.of_volunteers[each]) for a in accuracies.values())
    ]
    size_in = (PAGE_WIDTH_IN, drawing.rows_height_in(len(accuracies)))
    figure, panels = new_figure(1, len(measures), size_in=size_in, sharey=True)
    for axes, measure in zip(panels, measures, strict=True):
        label, ideal = _MEASURES[measure]
        values = {name: each.of_volunteers[measure] for name, each in accuracies.items()}
        drawing.draw_rows(axes, values, names, ideal)
        axes.set_xlabel(label)
        axes.locator_params("x", nbins=4)
    return figure


def image_shares(
    images: dict[str, Images], results: Results, info: StudyInfo, names: DrawnNames
) -> Figure:
    methods = list(images)
    figure, (axes,) = new_figure(size_in=(PAGE_WIDTH_IN, drawing.rows_height_in(len(methods))))
    start = np.zeros(len(methods))
    for image, color in _IMAGE_COLORS.items():
        percent = np.array([100 * each.shares[image].mean for each in images.values()])
        axes.barh(range(len(methods)), percent, 0.6, start, color=color)
        start += percent
    drawing.method_rows(axes, methods, names)
    axes.set(xlim=(0, 100), xlabel="Share of the answers (%)")
    legend: Legend = [(Patch(color=_IMAGE_COLORS[key]), IMAGES[key]) for key in IMAGES]
    drawing.add_legend(figure, legend)
    return figure


def answers_of_one(responses: Responses) -> Figure:
    """Against the source, the level or the method, whichever varies first; and the anchors."""
    anchor = responses.of_method(ANCHOR)
    answers = responses.without_anchors()
    shown = {"Test sounds": len(answers), "Anchors": anchor.any()}
    titles = [title for title, there in shown.items() if there]
    widths = (2, 1)[: len(titles)]
    size_in = (PAGE_WIDTH_IN, 3.1)
    figure, panels = new_figure(1, len(titles), size_in=size_in, sharey=True, width_ratios=widths)
    legend = _draw_answers(panels[0], answers) if len(answers) else []
    if anchor.any():
        _against_source(panels[-1])
        true_deg = folded(responses.source[anchor])
        panels[-1].plot(true_deg, responses.response[anchor], "o", color="0.15", markersize=5)
    azimuth_axis(panels[0], -EDGE_DEG, EDGE_DEG)
    drawing.titles(panels, titles)
    drawing.add_legend(figure, legend)
    return figure


def _draw_answers(axes: Axes, answers: Responses) -> Legend:
    names, sources_deg = DrawnNames(answers.methods), distinct(answers.source)
    legend, width = names.legend(answers.methods), 0.6
    x: Floats
    if len(sources_deg) > 1:
        legend += _against_source(axes)
        x, width = folded(answers.source), 8
    elif len(distinct(answers.level_db)) > 1:
        levels_db, index = encode(answers.level_db)
        labels = ["not given" if np.isnan(level) else short(level) for level in levels_db]
        step = len(labels) // 12 + 1
        axes.set_xticks(range(0, len(labels), step), labels[::step])
        axes.set_xlabel("Level (dB)")
        x = index.astype(float)
    else:
        labels = [names.label(method) for method in answers.methods]
        axes.set_xticks(range(len(labels)), labels, rotation=0 if len(labels) <= 3 else 90)
        axes.set_xlim(-0.5, len(labels) - 0.5)
        x, width, legend = answers.method_index.astype(float), 0, []
    if len(sources_deg) == 1:
        (front_deg,) = folded(np.array(sources_deg))
        line = axes.axhline(front_deg, color="0.4", linestyle="--", linewidth=0.9)
        legend.append((line, f"Source ({short(sources_deg[0])}°)"))
    for place, style in enumerate(names.styles.values()):
        own, shift = answers.method_index == place, width * drawing.dodge(place, len(names.styles))
        axes.plot(x[own] + shift, answers.response[own], linestyle="", **style.line())
    return legend


def _against_source(axes: Axes) -> Legend:
    axes.set_xlabel("True azimuth (°)")
    return _diagonal(axes)


def azimuth_axis(axes: Axes, low_deg: float, high_deg: float) -> None:
    axes.set_yticks([deg for deg in range(-90, 91, 30) if low_deg <= deg <= high_deg])
    axes.set(ylim=(low_deg, high_deg), ylabel=AZIMUTH.axis)


def _diagonal(axes: Axes, reach_deg: float = 90) -> Legend:
    """Make these the axes of heard against true azimuth, out to `reach_deg` on both sides."""
    step_deg = next((step for step in (5, 10, 15, 20, 30) if reach_deg <= 2 * step), 45)
    ticks, limits = [step_deg * each for each in range(-2, 3)], (-2.2 * step_deg, 2.2 * step_deg)
    (line,) = axes.plot(limits, limits, color="0.4", linestyle="--", linewidth=0.9)
    axes.set(xticks=ticks, yticks=ticks, xlim=limits, ylim=limits)
    return [(line, "Heard where it was")]

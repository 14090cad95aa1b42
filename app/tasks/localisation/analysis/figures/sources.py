"""Several sources: heard against true azimuth, and each method's errors."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.analysis.model.estimates import estimate
from app.analysis.report import drawing
from app.analysis.report.drawing import DrawnNames
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.tasks.localisation.analysis.accuracy import MethodAccuracy, at_sources
from app.tasks.localisation.analysis.angles import behind
from app.tasks.localisation.analysis.figures import diagonal
from stimuli.plotting import PAGE_WIDTH_IN, Style, new_figure

Accuracies = dict[str, MethodAccuracy]

MOST_IN_ONE_PANEL = 7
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
    if len(accuracies) > MOST_IN_ONE_PANEL:
        return _small_panels(accuracies, names, reach_deg)
    figure, (heard, errors) = new_figure(1, 2, size_in=(PAGE_WIDTH_IN, 3.4))
    legend = names.legend(accuracies) + diagonal(heard, reach_deg)
    for index, (name, accuracy) in enumerate(accuracies.items()):
        shift_deg = (
            0 if results.sample.own_sources else reach_deg / 15 * drawing.dodge(index, len(points))
        )
        _draw(heard, accuracy, "bias_deg", names.styles[name], shift_deg)
        _draw(errors, accuracy, "mean_abs_deg", names.styles[name], shift_deg)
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
        diagonal(axes, reach_deg)
        _draw(axes, accuracy, "bias_deg", names.styles[name], 0)
        axes.set_title(names.label(name), fontsize=8, loc="left", y=1)
        axes.tick_params(labelleft=index % columns == 0, labelbottom=index + columns >= count)
    for axes in panels[count:]:
        axes.remove()
    figure.supxlabel(_TRUE, fontsize=9)
    figure.supylabel(_HEARD, fontsize=9)
    return figure


def _draw(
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
        axes.axvline(ideal, color="0.25", linewidth=0.9)
        for row, (name, accuracy) in enumerate(accuracies.items()):
            if len(values := accuracy.of_volunteers[measure]):
                drawing.draw_row(axes, row, estimate(values), values, names.styles[name])
        axes.set_xlabel(label)
        axes.locator_params("x", nbins=4)
        drawing.method_rows(axes, list(accuracies), names)
    return figure

"""Several sources: heard against true azimuth, and each method's errors."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.analysis.accuracy import MethodAccuracy
from app.analysis.angles import folded
from app.analysis.figures import parts
from app.analysis.figures.parts import Names
from app.analysis.inference import Estimate, estimate
from app.analysis.responses import Floats
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from stimuli.plotting import PAGE_WIDTH_IN, Style, new_figure

MOST_IN_ONE_PANEL = 7
_TRUE, _HEARD = "True azimuth (°), left negative", "Heard azimuth (°)"
# Each measure's axis, and where a listener without errors would stand.
_MEASURES = {
    "mean_abs_deg": ("Mean absolute error (°)", 0),
    "rms_deg": ("RMS error (°)", 0),
    "bias_deg": ("Bias (°), left negative", 0),
    "gain": ("Gain", 1),
}


def heard_against_true(results: Results, info: StudyInfo, names: Names) -> Figure:
    """Beside it the error at each source; with many methods, a small panel for each instead."""
    points = [_points(each, "bias_deg") for each in results.errors.values()]
    reach_deg = max(max(np.abs(x).max(), *(abs(y.mean) for y in heard)) for x, heard in points)
    if len(results.errors) > MOST_IN_ONE_PANEL:
        return _small_panels(results, names, reach_deg)
    figure, (heard, errors) = new_figure(1, 2, size_in=(PAGE_WIDTH_IN, 3.4))
    legend = names.legend(results.errors) + parts.diagonal(heard, reach_deg)
    for index, (name, accuracy) in enumerate(results.errors.items()):
        shift_deg = (
            0 if results.sample.own_sources else reach_deg / 15 * parts.dodge(index, len(points))
        )
        _draw(heard, accuracy, "bias_deg", names.styles[name], shift_deg)
        _draw(errors, accuracy, "mean_abs_deg", names.styles[name], shift_deg)
    parts.titles((heard, errors), ("Mean answer, 95 % interval", "Error at each source"))
    heard.set(xlabel=_TRUE, ylabel=_HEARD)
    errors.set(xlabel=_TRUE, ylabel=_MEASURES["mean_abs_deg"][0])
    errors.set(xticks=heard.get_xticks(), xlim=heard.get_xlim(), ylim=(0, None))
    parts.add_legend(figure, legend)
    return figure


def _small_panels(results: Results, names: Names, reach_deg: float) -> Figure:
    count, columns = len(results.errors), 4
    rows = ceil(count / columns)
    figure, panels = new_figure(rows, columns, size_in=(PAGE_WIDTH_IN, 0.4 + 1.6 * rows))
    for index, (name, accuracy) in enumerate(results.errors.items()):
        axes = panels[index]
        parts.diagonal(axes, reach_deg)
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
    true_deg, means = _points(accuracy, measure)
    rear = np.array([abs(at.azimuth_deg) > 90 for at in accuracy.azimuths])
    for side in (~rear, rear):
        if len(order := np.flatnonzero(side)):
            joined = side is not rear or bool(rear.all())
            parts.draw_series(
                axes, true_deg[order] + shift_deg, [means[i] for i in order], style, joined
            )


def _points(accuracy: MethodAccuracy, measure: str) -> tuple[Floats, list[Estimate]]:
    """The folded sources, and the measure at each. The bias comes as the heard azimuth."""
    true_deg = folded(np.array([at.azimuth_deg for at in accuracy.azimuths]))
    means = []
    for at, source_deg in zip(accuracy.azimuths, true_deg.tolist(), strict=True):
        offset_deg = source_deg if measure == "bias_deg" else 0
        low, high = np.add(at.intervals[measure] or (np.nan, np.nan), offset_deg)
        means.append(Estimate(at.volunteers, getattr(at, measure) + offset_deg, low, high))
    return true_deg, means


def errors_by_method(results: Results, info: StudyInfo, names: Names) -> Figure:
    accuracies = results.errors
    measures = [
        each for each in _MEASURES if any(len(a.of_volunteers[each]) for a in accuracies.values())
    ]
    size_in = (PAGE_WIDTH_IN, parts.rows_height_in(len(accuracies)))
    figure, panels = new_figure(1, len(measures), size_in=size_in, sharey=True)
    for axes, measure in zip(panels, measures, strict=True):
        label, ideal = _MEASURES[measure]
        axes.axvline(ideal, color="0.25", linewidth=0.9)
        for row, (name, accuracy) in enumerate(accuracies.items()):
            if len(values := accuracy.of_volunteers[measure]):
                parts.draw_row(axes, row, estimate(values), values, names.styles[name])
        axes.set_xlabel(label)
        axes.locator_params("x", nbins=4)
        parts.method_rows(axes, list(accuracies), names)
    return figure

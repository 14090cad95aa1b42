"""Where one source was heard: the counterpart of the paper's Figs. 6 and 9."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.analysis.report.drawing import CHARACTER_IN, DrawnNames, Legend, add_legend, titles
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.analysis.wording import short
from app.tasks.localisation.analysis import paper
from app.tasks.localisation.analysis.angles import folded
from app.tasks.localisation.analysis.descriptives import MethodSummary
from app.tasks.localisation.analysis.figures import EDGE_DEG, azimuth_axis
from stimuli.plotting import PAGE_WIDTH_IN, Style, new_figure

_SPEECH_COLOR = "#B0508A"


def heard_by_level(
    summaries: Mapping[str, MethodSummary], results: Results, info: StudyInfo, names: DrawnNames
) -> Figure:
    """Mean and median against level, and a box per method; without levels, only the boxes."""
    levels_db = results.design.levels_db if len(results.design.levels_db) > 1 else []
    methods = list(results.methods)
    labels = [names.label(name) for name in methods]
    # Many methods widen the panel of boxes, and long names under it make the figure taller.
    widths = [*([1, 1] if levels_db else []), max(1, len(labels) / 7)]
    longest = max(map(len, labels))
    size_in = (PAGE_WIDTH_IN * (2 + widths[-1]) / 3, 2.7 + CHARACTER_IN * longest)
    figure, panels = new_figure(1, len(widths), size_in=size_in, sharey=True, width_ratios=widths)
    *curves, boxes = panels
    legend = names.legend(methods) if levels_db else []
    if levels_db:
        titles(panels, ("Mean, 95 % interval", "Median", "All answers"))
        for name, summary in summaries.items():
            _draw_curves(curves[0], curves[1], summary, names.styles[name])
        for axes in curves:
            axes.set_xlabel(f"{info.level_name} (dB)")
            if len(levels_db) <= 8:
                axes.set_xticks(levels_db)
    for position, (name, summary) in enumerate(summaries.items()):
        _draw_box(boxes, position, summary, names.styles[name])
    slant_deg = 30 if len(labels) <= 5 and longest <= 12 else 65
    boxes.set_xticks(
        range(len(labels)), labels, rotation=slant_deg, ha="right", rotation_mode="anchor"
    )
    boxes.set_xlim(-0.6, len(methods) - 0.3)
    boxes.grid(False, axis="x")
    published = paper.published(info, results.design.sources, methods)
    legend += _draw_sources(panels, results, info, published)
    legend += _draw_published(boxes, methods, published) if published else []
    # Keep 0° in view, and leave out the side of the arc that nobody used.
    low_deg, high_deg = boxes.get_ylim()
    azimuth_axis(panels[0], max(min(low_deg, -36), -EDGE_DEG), min(max(high_deg, 36), EDGE_DEG))
    add_legend(figure, legend)
    return figure


def _draw_curves(means: Axes, medians: Axes, summary: MethodSummary, style: Style) -> None:
    levels_db = [at.level_db for at in summary.levels]
    means.plot(levels_db, [at.mean_deg for at in summary.levels], **style.line())
    medians.plot(levels_db, [at.median_deg for at in summary.levels], **style.line())
    low = np.array([at.ci_low_deg for at in summary.levels], float)
    high = np.array([at.ci_high_deg for at in summary.levels], float)
    means.fill_between(levels_db, low, high, color=style.color, alpha=0.14, linewidth=0)


def _draw_box(axes: Axes, position: int, summary: MethodSummary, style: Style) -> None:
    box, line = summary.box, {"color": style.color, "linewidth": 1.0}
    drawn = {
        "mean": summary.mean_deg,
        "med": summary.median_deg,
        "q1": box.q1_deg,
        "q3": box.q3_deg,
        "whislo": box.whisker_low_deg,
        "whishi": box.whisker_high_deg,
        "fliers": box.beyond_deg,
    }
    axes.bxp(
        [drawn],
        [position],
        widths=0.42,
        showmeans=True,
        patch_artist=True,
        manage_ticks=False,
        boxprops={"facecolor": (style.color, 0.14), "edgecolor": style.color},
        whiskerprops=line,
        capprops=line,
        medianprops=line | {"linewidth": 1.6},
        meanprops={
            "marker": "o",
            "markersize": 4,
            "markerfacecolor": "white",
            "markeredgecolor": style.color,
        },
        flierprops={"marker": ".", "markersize": 2, "markeredgecolor": style.color},
    )


def _draw_sources(
    panels: Sequence[Axes], results: Results, info: StudyInfo, published: paper.Published | None
) -> Legend:
    """Lines at the true azimuths; at the paper's, and called so, where the study gives none."""
    asked = {"noise": "Noise", "talker": "Talker"}.get(info.sound, "Source")
    other, key = ("Noise", "noise") if asked == "Talker" else ("Speech", "speech")
    asked_deg = results.design.sources
    other_deg = info.recorded_numbers(f"recipe.{key}.azimuth_deg")
    if other == "Noise" and info.recorded("recipe.noise.diffuse"):
        other_deg = []
    if published and not paper.has_scene(info):
        other, other_deg = "Paper's speech", [paper.SPEECH_DEG]
        if not asked_deg:
            asked, asked_deg = "Paper's noise", [paper.NOISE_DEG]
    legend: Legend = []
    for name, azimuths_deg, color, dashes in (
        (asked, asked_deg, "0.25", "--"),
        (other, other_deg, _SPEECH_COLOR, "-."),
    ):
        if len(azimuths_deg) == 1:
            (front_deg,) = folded(np.array(azimuths_deg))
            lines = [
                axes.axhline(front_deg, color=color, linestyle=dashes, linewidth=0.9, zorder=1.5)
                for axes in panels
            ]
            legend.append((lines[0], f"{name} ({short(azimuths_deg[0])}°)"))
    return legend


def _draw_published(axes: Axes, methods: list[str], published: paper.Published) -> Legend:
    shown = [method for method in methods if method in published.mean_median_deg]
    positions = [methods.index(method) + 0.4 for method in shown]
    means, medians = zip(*(published.mean_median_deg[method] for method in shown), strict=True)
    (mean,) = axes.plot(positions, means, "*", color="0.3", markersize=6, markeredgewidth=0)
    (median,) = axes.plot(positions, medians, "_", color="0.3", markersize=7)
    return [(mean, "Published mean"), (median, "Published median")]

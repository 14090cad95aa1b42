"""Every answer of one volunteer."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.analysis.model.grouping import distinct, encode
from app.analysis.report import drawing
from app.analysis.report.drawing import DrawnNames, Legend
from app.analysis.responses import Floats, Responses
from app.analysis.wording import short
from app.tasks.localisation.analysis.angles import folded
from app.tasks.localisation.analysis.figures import EDGE_DEG, azimuth_axis, diagonal
from stimuli.manifest import ANCHOR
from stimuli.plotting import PAGE_WIDTH_IN, new_figure


def answers_of_one(responses: Responses) -> Figure:
    """Against the source, the level or the method, whichever varies first; and the anchors."""
    anchor = responses.of_method(ANCHOR)
    answers = responses.without_anchors()
    shown = {"Test sounds": len(answers), "Anchors": anchor.any()}
    titles = [title for title, there in shown.items() if there]
    figure, panels = new_figure(
        1,
        len(titles),
        size_in=(PAGE_WIDTH_IN, 3.1),
        sharey=True,
        width_ratios=(2, 1)[: len(titles)],
    )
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
        line = axes.axhline(
            folded(np.array(sources_deg))[0], color="0.4", linestyle="--", linewidth=0.9
        )
        legend.append((line, f"Source ({short(sources_deg[0])}°)"))
    for place, style in enumerate(names.styles.values()):
        own, shift = answers.method_index == place, width * drawing.dodge(place, len(names.styles))
        axes.plot(x[own] + shift, answers.response[own], linestyle="", **style.line())
    return legend


def _against_source(axes: Axes) -> Legend:
    axes.set_xlabel("True azimuth (°)")
    return diagonal(axes)

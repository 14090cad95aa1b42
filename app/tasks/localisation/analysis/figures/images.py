"""The answers to the second question."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from app.analysis.report import drawing
from app.analysis.report.drawing import DrawnNames
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.tasks.localisation.analysis.descriptives import IMAGES, Images
from stimuli.plotting import PAGE_WIDTH_IN, new_figure

_COLORS = {"one": "#C6DBEF", "spread": "#E69F00", "two": "#332288"}


def shares(
    images: Mapping[str, Images], results: Results, info: StudyInfo, names: DrawnNames
) -> Figure:
    methods = list(images)
    figure, (axes,) = new_figure(size_in=(PAGE_WIDTH_IN, drawing.rows_height_in(len(methods))))
    start = np.zeros(len(methods))
    for image, color in _COLORS.items():
        percent = np.array([100 * each.shares[image].mean for each in images.values()])
        axes.barh(range(len(methods)), percent, 0.6, start, color=color)
        start += percent
    drawing.method_rows(axes, methods, names)
    axes.set(xlim=(0, 100), xlabel="Share of the answers (%)")
    drawing.add_legend(figure, [(Patch(color=_COLORS[key]), IMAGES[key]) for key in IMAGES])
    return figure

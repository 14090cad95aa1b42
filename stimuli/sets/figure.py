"""The comparison as a figure: a panel for each measure, and a line for each method."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from stimuli.plotting import Style, literal, method_styles
from stimuli.recipe import Recipe
from stimuli.sets.columns import HEADINGS, NOISE_COLUMN, TALKER_COLUMN
from stimuli.sets.comparison import ComparisonRow

# Each measure, with the least that its axis spans: rounding must not look like a difference.
_PANELS = {
    "snr_gain_db": (0, 5),
    "noise_ild_error_db": (0, 2),
    "noise_itd_error_ms": (0, 0.1),
    "predicted_noise_deg": (-90, 90),
    "estoi": (0, 1),
    "speech_ild_error_db": (0, 2),
    "speech_itd_error_ms": (0, 0.1),
    "predicted_speech_deg": (-90, 90),
}
_TRUTHS = {"predicted_noise_deg": NOISE_COLUMN, "predicted_speech_deg": TALKER_COLUMN}
_WIDTH_IN, _PANELS_HEIGHT_IN, _LEGEND_ROW_IN = 10.0, 4.9, 0.22


def comparison_figure(recipe: Recipe, rows: Sequence[ComparisonRow]) -> Figure:
    """Laid out by hand, as Matplotlib's own layout would take longer than the rest together."""
    styles = method_styles(dict.fromkeys(row.method for row in rows))
    across = max(min(len(styles), 110 // (max(map(len, styles)) + 8)), 1)
    height_in = _PANELS_HEIGHT_IN + _LEGEND_ROW_IN * math.ceil(len(styles) / across)
    figure = Figure(figsize=(_WIDTH_IN, height_in))
    margins = {"left": 0.045, "right": 0.99, "bottom": 0.7 / height_in, "top": 4.5 / height_in}
    panels = figure.subplots(2, 4, gridspec_kw={**margins, "wspace": 0.27, "hspace": 0.5}).flat

    factors = {
        NOISE_COLUMN: recipe.noise.azimuths_deg,
        TALKER_COLUMN: recipe.speech.azimuths_deg,
        "level_db": recipe.levels_db,
    }
    varied = [factor for factor, values in factors.items() if len(values) > 1]
    for axes, measure in zip(panels, _PANELS, strict=True):
        # A mean over a source's own azimuths would let left and right cancel.
        truth = _TRUTHS.get(measure)
        factor = truth if truth in varied else next(iter(varied), None)
        _draw(axes, rows, styles, factor, measure)
        if factor:
            level = "Gain (dB)" if recipe.experiment == "lombard" else "Input SNR (dB)"
            axes.set_xlabel(level if factor == "level_db" else HEADINGS[factor], fontsize=8)
        _frame(axes, measure, factors[factor] if factor else ())

    lines = figure.axes[0].get_lines()[: len(styles)]
    names = [literal(method) for method in styles]
    figure.legend(lines, names, loc="upper center", ncols=across, frameon=False, fontsize=9)
    note = "Means over runs. Dotted: where the source is. No point: heard in no one direction."
    note += " Bars: the range over the other conditions." if len(varied) > 1 else ""
    figure.text(0.5, 0.08 / height_in, note, ha="center", fontsize=8, color="0.3")
    return figure


def _draw(
    axes: Axes,
    rows: Sequence[ComparisonRow],
    styles: dict[str, Style],
    factor: str | None,
    measure: str,
) -> None:
    """With no factor, the methods stand side by side."""
    values: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    truths = {}
    for row in rows:
        x = row.values[factor] if factor else list(styles).index(row.method)
        found = values[row.method][x]
        found += [] if math.isnan(row.values[measure]) else [row.values[measure]]
        if measure in _TRUTHS:
            truths[x] = row.values[_TRUTHS[measure]]
    for method, style in styles.items():
        points = dict(sorted(values[method].items()))
        means = [fmean(found or [math.nan]) for found in points.values()]
        axes.plot(list(points), means, **style.line())
        if ranges := [(x, min(found), max(found)) for x, found in points.items() if found[1:]]:
            xs, lows, highs = zip(*ranges, strict=True)
            axes.vlines(xs, lows, highs, color=style.color, linewidth=0.8, alpha=0.6)
    if truths:
        axes.plot(*zip(*sorted(truths.items()), strict=True), ":", color="0.4", linewidth=1)


def _frame(axes: Axes, measure: str, conditions: Sequence[float]) -> None:
    least, most = _PANELS[measure]
    low, high = min(axes.dataLim.y0, least), max(axes.dataLim.y1, most)
    axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    axes.set_title(HEADINGS[measure], fontsize=9, y=1)
    axes.xaxis.set_label_coords(0.5, -0.17)
    axes.yaxis.set_label_coords(0, 0.5)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 4.5 if measure in _TRUTHS else 5, 10]))
    axes.set_xticks(sorted(conditions)[:: len(conditions) // 6 + 1])
    axes.tick_params(labelsize=8)
    axes.grid(axis="y", color="0.9", linewidth=0.6)
    axes.spines[["top", "right"]].set_visible(False)

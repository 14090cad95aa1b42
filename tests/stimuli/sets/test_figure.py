"""comparison.png, held to comparison.csv."""

import csv
from statistics import fmean

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from stimuli.sets import generate_set
from stimuli.sets.figure import comparison_figure
from tests.support.recipes import small_recipe

METHODS = ["RAW", "MWF", "MWF-ITF"]
PANELS = {
    "SNR gain (dB)": "snr_gain_db",
    "Noise ILD error (dB)": "noise_ild_error_db",
    "Noise ITD error (ms)": "noise_itd_error_ms",
    "Noise heard at (°)": "predicted_noise_deg",
    "ESTOI, better ear": "estoi",
    "Talker ILD error (dB)": "speech_ild_error_db",
    "Talker ITD error (ms)": "speech_itd_error_ms",
    "Talker heard at (°)": "predicted_speech_deg",
}


@pytest.fixture(scope="module", params=["level_db", "noise_azimuth_deg"])
def drawn(request, tmp_path_factory):
    """A set's figure, its file's pixels, and for a method and column the table's points."""
    along = request.param
    crossed = {} if along == "level_db" else {"noise.azimuth_deg": [60, -60]}
    recipe, folder = small_recipe({"methods": METHODS} | crossed), tmp_path_factory.mktemp("set")
    figure = comparison_figure(recipe, generate_set(recipe, folder).comparison)
    with (folder / "comparison.csv").open(encoding="utf-8") as file:
        table = list(csv.DictReader(file))

    def points(method, column):
        rows = [row for row in table if row["method"] == method]
        return [
            (x, fmean(float(row[column]) for row in rows if float(row[along]) == x))
            for x in sorted({float(row[along]) for row in rows})
        ]

    return figure, imread(folder / "comparison.png")[..., :3], points


def legend_of(figure):
    (legend,) = figure.legends
    return {
        text.get_text(): line.get_color()
        for text, line in zip(legend.get_texts(), legend.get_lines(), strict=True)
    }


def test_each_panel_draws_its_column_in_the_colours_of_the_legend(drawn):
    figure, _, points = drawn
    colours = legend_of(figure)
    assert (list(colours), len(set(colours.values()))) == (METHODS, 3)
    assert [axes.get_title() for axes in figure.axes] == list(PANELS)
    for axes, column in zip(figure.axes, PANELS.values(), strict=True):
        lines = {line.get_color(): line.get_xydata() for line in axes.get_lines()}
        low, high = axes.get_ylim()
        for method, colour in colours.items():
            np.testing.assert_allclose(lines[colour], points(method, column))
            assert all(low < y < high for _, y in lines[colour])
        assert axes.get_xlabel() == (
            "Gain (dB)" if points("RAW", column)[0][0] == 0 else "Noise at (°)"
        )


def test_the_file_has_each_methods_colour_where_its_snr_gain_lies(drawn):
    figure, pixels, points = drawn
    height, width, _ = pixels.shape
    to_share = figure.axes[0].transData + figure.transFigure.inverted()

    def shows(colour, point):
        across, up = to_share.transform(point)
        row, column = round((1 - up) * height), round(across * width)
        around = pixels[row - 7 : row + 8, column - 7 : column + 8]
        return bool((np.abs(around - to_rgb(colour)).max(axis=-1) < 0.1).any())

    colours = legend_of(figure)
    for method, colour in colours.items():
        assert all(shows(colour, point) for point in points(method, "snr_gain_db"))
    assert not any(shows(colours["RAW"], point) for point in points("MWF", "snr_gain_db"))

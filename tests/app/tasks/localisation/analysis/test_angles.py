"""Errors, sides, and front and back."""

from itertools import product

import pytest

from app.analysis.reading.rows import Layout
from app.analysis.report.figures import fitting_figures
from tests.support.analyses import Analysis, five_azimuths, write_rows

pytestmark = pytest.mark.filterwarnings("error")
HEADER = "volunteer,method,azimuth_deg,response_deg"


def test_sources_on_both_sides_do_not_cancel():
    analysis = Analysis("five_azimuths.csv")
    errors = [each["mean_abs_deg"] for each in analysis.statistics["errors"].values()]
    assert errors == pytest.approx([53.5, 30.5, 10.8], abs=0.05)
    assert analysis.statistics["outcome"] == "error"
    assert "F(1.35, 9.45) = 1,097.37" in analysis.page
    assert "The outcome was the absolute error" in analysis.page
    assert "Carmo" not in analysis.page
    assert list(fitting_figures(analysis.results)) == ["azimuth", "errors"]


def test_a_mean_azimuth_over_both_sides_comes_with_a_doubt_above_it():
    page = Analysis("five_azimuths.csv", outcome="azimuth").page
    assert page.index("left and to the right cancel") < page.index("Effect of method")


def test_real_listeners_give_the_errors_computed_from_their_file(test_data):
    headings = {"volunteer": "subject", "method": "mode"}
    headings |= {"response_deg": "phi", "azimuth_deg": "real_phi"}
    analysis = Analysis(test_data / "people/wierstorf_trials.csv", Layout(headings, True))
    expected = {
        "0": (4.101, 4.765, -0.518, None),
        "3": (7.689, 8.812, 5.793, 1.212),
        "8": (4.845, 5.619, 0.592, 1.051),
        "15": (4.745, 5.604, -0.658, 0.991),
    }
    for mode, values in expected.items():
        errors = analysis.statistics["errors"][mode]
        found = [errors[key] for key in ("mean_abs_deg", "rms_deg", "bias_deg", "gain")]
        assert found == pytest.approx(values, abs=5e-4)
    assert "Each method has its own sources" in analysis.doubts


def test_positive_left_and_0_to_360_give_the_same_statistics(tmp_path):
    ours = Analysis(write_rows(tmp_path / "a.csv", HEADER, five_azimuths())).statistics
    turned = [(*names, -true % 360, -heard % 360) for *names, true, heard in five_azimuths()]
    theirs = Analysis(write_rows(tmp_path / "a.csv", HEADER, turned), Layout(positive_left=True))
    assert theirs.statistics == ours


def test_answers_behind_the_head_are_folded_and_counted(tmp_path):
    rows = [
        (volunteer, method, source, 180 - source - 4 if method == "B" and run == 0 else source + 4)
        for volunteer, method, source, run in product("xyz", "AB", (-30, 30), range(4))
    ]
    statistics = Analysis(write_rows(tmp_path / "rear.csv", HEADER, rows)).statistics
    assert [each["bias_deg"] for each in statistics["errors"].values()] == pytest.approx([4, 4])
    rates = statistics["front_back"]
    assert (rates["reversals"]["mean"], rates["methods"]["B"]["mean"]) == (1 / 8, 1 / 4)


def test_answers_on_the_other_side_raise_a_doubt(tmp_path):
    mirrored = [(*rest, -heard) for *rest, heard in five_azimuths()]
    assert "swapped" in Analysis(write_rows(tmp_path / "a.csv", HEADER, mirrored)).doubts

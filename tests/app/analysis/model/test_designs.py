"""Designs one step away from the paper's. The files in reference/ hold made-up answers."""

import json
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.analysis.report.figures import render_figure
from stimuli.errors import InputError
from tests.support.analyses import Analysis, five_azimuths, write_rows
from tests.support.answers import lombard_answers
from tests.support.released import RELEASE

pytestmark = pytest.mark.filterwarnings("error")
HEADER = "volunteer,method,azimuth_deg,response_deg"
PAPERS_HEADER = "volunteer,method,level_db,run,azimuth_deg,response_deg,response_time_s"


def test_methods_are_compared_on_the_levels_that_they_share():
    analysis = Analysis("missing_cell.csv")
    anova = analysis.statistics["by_volunteer"]["anova"]
    assert (anova["df2"], anova["f"], anova["p"]) == pytest.approx((7, 0.57, 0.47), abs=0.005)
    assert analysis.page.index("heard at 30 dB") < analysis.page.index("Effect of method")


def test_someone_who_stopped_early_is_left_out_and_named():
    analysis = Analysis("dropout_3_of_45.csv")
    assert analysis.statistics["by_volunteer"]["n"] == 7
    assert "sim001 (3 answers)" in analysis.doubts


@settings(max_examples=10)
@given(st.sets(st.integers(0, 359), max_size=4))
def test_a_few_stray_missing_answers_drop_nobody(tmp_path_factory, lost):
    rows = [row for place, row in enumerate(five_azimuths()) if place not in lost]
    path = write_rows(tmp_path_factory.mktemp("stray") / "answers.csv", HEADER, rows)
    statistics = Analysis(path, within=["azimuth"]).statistics
    assert (statistics["by_volunteer"]["n"], statistics["incomplete"]) == (8, [])
    assert statistics["effects"][0]["df2"] == 14


def test_columns_are_factors_when_asked_for_and_named_when_not():
    ignored = Analysis("right45_groups.csv")
    assert "Not used: group and visit" in ignored.doubts
    assert ignored.statistics["experiment"] is None
    assert not any(word in ignored.page for word in ("Lombard", "Carmo", "ublished"))
    effects = Analysis("right45_groups.csv", within=["visit"], between=["group"]).effects
    assert [effects[term]["f"] for term in ("group", "group:method")] == pytest.approx(
        [2.076, 0.702], abs=5e-4
    )
    assert effects["group"]["p_gg"] == effects["group"]["p"]


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"within": ["group"]}, "--between group"),
        ({"between": ["visit"]}, "--within visit"),
        ({"within": ["talker"]}, "There are: level_db, azimuth_deg, run, group, visit"),
    ],
)
def test_a_factor_of_the_wrong_kind_is_refused_with_the_remedy(plan, message):
    with pytest.raises(InputError, match=message):
        Analysis("right45_groups.csv", **plan)


def test_without_an_effect_one_study_in_twenty_finds_one(tmp_path):
    """With unequal groups, a volunteer who stops early, and a level that one method lacks."""
    rng, found = np.random.default_rng(0), []
    for _ in range(60):
        rows = [
            (volunteer, method, level, "ab"[volunteer < 3], -60, rng.normal(level - 60 + volunteer))
            for volunteer, method, level in product(range(9), "ABC", (0, 10, 20, 30))
            if (method, level) != ("B", 30) and (volunteer < 8 or level == 0)
        ]
        header = "volunteer,method,level_db,group,azimuth_deg,response_deg"
        effects = Analysis(write_rows(tmp_path / "a.csv", header, rows), between=["group"]).effects
        found += [effects[term]["p_gg"] < 0.05 for term in ("method", "group:method")]
    assert np.mean(found) < 0.1


def assert_contains(ours, released, path=""):
    if isinstance(released, dict | list):
        assert isinstance(released, dict) or len(ours) == len(released), path
        for key in released if isinstance(released, dict) else range(len(released)):
            assert_contains(ours[key], released[key], f"{path}.{key}")
    elif isinstance(released, float):
        assert ours == pytest.approx(released, rel=1e-6, abs=1e-12), path
    elif path != ".version":
        assert ours == released, path


@pytest.mark.parametrize(
    ("study", "first_db", "methods"), [("lombard", 0, ["MWF,MWF-ITF,MWF-ITF-R"]), ("snr", -5, [])]
)
def test_the_papers_studies_give_the_released_numbers(tmp_path, study, first_db, methods):
    rows = [
        (volunteer, method, None if level is None else level + first_db, *rest)
        for volunteer, method, level, *rest in lombard_answers(8)
    ]
    path = write_rows(tmp_path / f"{study}.csv", PAPERS_HEADER, rows)
    released = json.loads((RELEASE / "statistics.json").read_bytes())[study]
    assert_contains(Analysis(path, methods=methods).statistics, released)


def test_fifty_one_methods_are_analysed(tmp_path):
    rng = np.random.default_rng(0)
    rows = [(who, f"M{m}", 30, rng.normal(m)) for who, m in product("xyz", range(51))]
    assert Analysis(write_rows(tmp_path / "a.csv", HEADER, rows)).effects["method"]["df1"] == 50


def test_names_with_a_comma_or_in_japanese_can_be_chosen_and_are_never_boxes(tmp_path):
    names = {"BMVDR": '"Ours, fast"', "BMVDR_N": "提案法", "unprocessed": "plain"}
    rows = [(who, names[method], *rest) for who, method, *rest in five_azimuths()]
    analysis = Analysis(write_rows(tmp_path / "a.csv", HEADER, rows), methods=["ours, fast,提案法"])
    assert analysis.statistics["compared"] == ["Ours, fast", "提案法"]
    # A missing glyph would be a warning, and so an error here.
    assert render_figure("azimuth", analysis.results, analysis.info, ["svg"])["svg"]


def test_a_group_that_is_spelt_in_two_ways_raises_a_doubt(tmp_path):
    groups = {"sim001": "NH.", "sim002": "NH", "sim003": "NH"}
    rows = [(*row, groups.get(row[0], "HI")) for row in five_azimuths()]
    path = write_rows(tmp_path / "a.csv", f"{HEADER},group", rows)
    doubts = Analysis(path, within=["azimuth"], between=["group"]).doubts
    assert "values of group “NH” and “NH.” differ only" in doubts
    assert "values of azimuth_deg" not in doubts

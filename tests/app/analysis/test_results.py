import json
from collections import defaultdict
from statistics import mean, median

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.cbook import boxplot_stats
from scipy import stats

from app.analysis.model.estimates import Missing
from app.analysis.model.plan import Plan
from app.analysis.report.statistics_file import statistics_json
from app.analysis.results import analyze
from app.analysis.study import StudyInfo
from stimuli.errors import InputError
from tests.support.answers import TRUTH, lombard_answers, responses_of

pytestmark = pytest.mark.filterwarnings("error")
ANSWERS = list(lombard_answers(8))


def analyzed(answers, methods=()):
    return analyze(responses_of(answers), Plan(methods))


def means_by(answers, method, key):
    groups = defaultdict(list)
    for answer in answers:
        if answer[1] == method:
            groups[key(answer)].append(answer[5])
    return [mean(groups[name]) for name in sorted(groups)]


def test_both_units_agree_with_plain_averaging():
    results = analyzed(ANSWERS, ["mwf-itf-r", "MWF", "MWF-ITF"])
    assert results.compared == ["MWF", "MWF-ITF", "MWF-ITF-R"]
    for comparison, df2, key in (
        (results.by_volunteer, 14, lambda answer: answer[0]),
        (results.by_stimulus, 54, lambda answer: answer[2:4]),
    ):
        assert (comparison.anova.df1, comparison.anova.df2) == (2, df2)
        reference = stats.ttest_rel(
            means_by(ANSWERS, "MWF", key), means_by(ANSWERS, "MWF-ITF", key)
        )
        assert comparison.pairwise[0].t == pytest.approx(reference.statistic)
        assert comparison.pairwise[0].p_bonferroni == pytest.approx(3 * reference.pvalue)


def test_every_method_but_the_anchors_is_described():
    results = analyzed(ANSWERS, ["MWF", "MWF-ITF"])
    assert list(results.description.methods) == list(TRUTH)
    for name, summary in results.description.methods.items():
        heard_deg = [answer[5] for answer in ANSWERS if answer[1] == name]
        assert (summary.mean_deg, summary.median_deg) == (mean(heard_deg), median(heard_deg))
        assert [at.mean_deg for at in summary.levels] == means_by(ANSWERS, name, lambda row: row[2])
        (box,) = boxplot_stats(heard_deg)
        assert (summary.box.whisker_low_deg, summary.box.q3_deg) == (box["whislo"], box["q3"])
        assert summary.box.beyond_deg == sorted(set(box["fliers"]))


def test_slopes_are_each_volunteers_regression_and_cover_the_truth():
    answers = ANSWERS[::2] + ANSWERS  # Unequal numbers of answers at the levels.
    own = [[row for row in answers if row[:2] == (f"V00{n}", "MWF-ITF")] for n in range(1, 9)]
    slopes = [np.polyfit([row[2] for row in rows], [row[5] for row in rows], 1)[0] for rows in own]
    assert analyzed(answers).slopes["MWF-ITF"].mean == pytest.approx(mean(slopes))
    results = analyzed(ANSWERS)
    assert results.slopes["MWF-ITF"].ci_low < 2.2 < results.slopes["MWF-ITF"].ci_high
    assert results.slopes["MWF-ITF-R"].ci_low < 0 < results.slopes["MWF-ITF-R"].ci_high
    assert results.slope_differences[-1].p_bonferroni < 0.001


def test_the_interaction_is_found_only_where_a_method_slides():
    everything = analyzed(ANSWERS).interaction
    assert (everything.df1, everything.df2) == (18, 126)
    assert everything.p_gg < 0.001
    assert analyzed(ANSWERS, ["RAW", "MWF", "MWF-ITF-R"]).interaction.p_gg > 0.05


def test_an_unfinished_volunteer_stays_out_of_the_tests_over_volunteers():
    finished, with_unfinished = analyzed(ANSWERS[: 7 * 117]), analyzed(ANSWERS[: 7 * 117 + 30])
    assert with_unfinished.by_volunteer.left_out == 1
    assert with_unfinished.by_volunteer.anova == finished.by_volunteer.anova
    assert with_unfinished.slopes == finished.slopes
    assert with_unfinished.interaction == finished.interaction


def test_one_answer_without_a_level_makes_nobody_unfinished():
    results = analyzed([*ANSWERS, ("V001", "MWF", None, 1, -60, 0, 4.0)])
    assert (results.by_volunteer.n, results.by_volunteer.partial, results.by_stimulus.n) == (
        8,
        0,
        28,
    )


def test_until_two_have_finished_the_tests_are_provisional():
    comparison = analyzed(ANSWERS[: 117 + 30]).by_volunteer
    assert (comparison.n, comparison.partial) == (2, 1)


def test_one_volunteer_gives_slopes_and_the_tests_by_stimulus():
    results = analyzed(ANSWERS[:117])
    assert "only one" in results.by_volunteer.reason
    assert results.by_stimulus.anova.df2 == 81
    assert (results.slopes["MWF-ITF"].n, results.slopes["MWF-ITF"].ci_low) == (1, None)


def test_a_method_with_equal_answers_loses_only_its_normality_test():
    results = analyzed((*row[:5], 0 if row[1] == "MWF" else row[5], row[6]) for row in ANSWERS)
    untested = [
        name for name, test in results.by_volunteer.shapiro.items() if isinstance(test, Missing)
    ]
    assert untested == ["MWF"]
    assert results.by_volunteer.anova.p_gg < 0.001


def test_a_volunteer_with_swapped_sides_is_named_as_an_outlier():
    results = analyzed(
        (*row[:5], -row[5] if row[0] == "V003" else row[5], row[6]) for row in ANSWERS
    )
    assert ("RAW", "V003") in [
        (found.method, found.unit) for found in results.by_volunteer.outliers
    ]


@pytest.mark.parametrize("name", ["MFW", "ANCHOR"])
def test_an_unknown_method_is_refused_with_the_choices(name):
    with pytest.raises(InputError, match=f"'{name}'.*MWF-ITF-R"):
        analyzed(ANSWERS, ["RAW", name])


def test_a_different_method_on_every_row_is_refused():
    with pytest.raises(InputError, match="936 different methods"):
        analyzed((row[0], str(index), *row[2:]) for index, row in enumerate(ANSWERS))


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(
            st.sampled_from("abcd"),
            st.sampled_from(["RAW", "MWF", "own", "ANCHOR"]),
            st.sampled_from([None, 0, 5]),
            st.sampled_from([None, 1]),
            st.sampled_from([None, -60, 0, 150]),
            st.sampled_from([-90, 0, 0.1, 170]),
            st.sampled_from([None, 3]),
        ),
        max_size=60,
    )
)
def test_any_answers_give_finite_numbers_or_a_reason(answers):
    content = json.loads(
        statistics_json(analyzed(answers), StudyInfo("any")), parse_constant=pytest.fail
    )
    for name in ("by_volunteer", "by_stimulus", "interaction"):
        assert (content[name] is None) == (name in content["missing"])

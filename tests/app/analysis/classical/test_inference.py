from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.analysis.classical import assumptions, pairs, ranks
from app.analysis.classical.anova import anova as one_way
from app.analysis.classical.anova import mixed_anova
from app.analysis.model.estimates import Missing, estimate

pytestmark = pytest.mark.filterwarnings("error")
seeds = st.integers(0, 2**32 - 1)


def printed(digits):
    """Equal to anything that rounds to these digits."""
    return pytest.approx(
        float(digits), abs=0.5 * 10.0 ** Decimal(digits).as_tuple().exponent, rel=0
    )


def published_table(test_data, name):
    return np.loadtxt(test_data / "statistics" / name, delimiter=",", skiprows=1)[:, 1:]


def test_fields_bushtucker_table_to_every_printed_digit(test_data):
    table = published_table(test_data, "bushtucker.csv")
    anova, mauchly = one_way(table), assumptions.mauchly(table)
    assert (anova.df1, anova.df2) == (3, 21)
    assert (anova.f, anova.p, anova.ges) == tuple(
        map(printed, ["3.793806", ".0255703", ".3274249"])
    )
    assert (anova.epsilon_gg, anova.p_gg) == (printed(".5328456"), printed(".0625841"))
    assert (mauchly.w, mauchly.p) == (printed(".136248"), printed(".0468458"))
    first, second, *rest = pairs.pairwise(table, "1234")
    assert (first.b, first.t, first.p_bonferroni) == ("2", printed("4.77529"), printed(".0121397"))
    assert (second.b, second.t, second.p_bonferroni) == (
        "3",
        printed("5.46504"),
        printed(".0056449"),
    )
    assert [pair.p_bonferroni for pair in rest] == [1, 1, 1, 1]


def test_kassambaras_selfesteem_table_to_every_printed_digit(test_data):
    table = published_table(test_data, "selfesteem.csv")
    anova, mauchly = one_way(table), assumptions.mauchly(table)
    assert (anova.df1, anova.df2) == (2, 18)
    assert (anova.f, anova.p, anova.ges) == tuple(map(printed, ["55.469", "2.01e-8", ".829"]))
    assert (anova.epsilon_gg, anova.p_gg) == (printed(".690061"), printed("2.16143e-6"))
    assert (mauchly.w, mauchly.p) == (printed(".550853"), printed(".092076"))
    corrected = [pair.p_bonferroni for pair in pairs.pairwise(table, "123")]
    assert corrected == list(map(printed, [".002317", "1.003e-6", ".002659"]))
    normality = [assumptions.shapiro(column) for column in table.T]
    assert [test.w for test in normality] == list(map(printed, [".967", ".876", ".923"]))
    assert [test.p for test in normality] == list(map(printed, [".859", ".117", ".380"]))


@given(seeds, st.integers(2, 12))
def test_with_two_conditions_the_anova_is_the_paired_t_test(seed, units):
    table = np.random.default_rng(seed).normal([0, 1], size=(units, 2))
    anova, (pair,) = one_way(table), pairs.pairwise(table, "ab")
    reference = stats.ttest_rel(*table.T)
    assert (pair.t, pair.p_bonferroni) == pytest.approx(tuple(reference))
    assert (anova.f, anova.p_gg) == pytest.approx((reference.statistic**2, reference.pvalue))


@given(seeds, st.integers(2, 9), st.integers(2, 4), st.integers(2, 7))
def test_the_interaction_agrees_with_textbook_sums_of_squares(seed, units, methods, levels):
    rng = np.random.default_rng(seed)
    table = rng.normal(rng.normal(size=(methods, levels)), size=(units, methods, levels))
    centred = table - table.mean(1, keepdims=True)
    centred -= centred.mean(2, keepdims=True)
    effect, residuals = centred.mean(0), (centred - centred.mean(0)).reshape(units, -1)
    df1 = (methods - 1) * (levels - 1)
    covariance = np.cov(residuals.T)
    result = mixed_anova(table, ["method", "level"], {})["method:level"]
    assert (result.df1, result.df2) == (df1, df1 * (units - 1))
    assert result.f == pytest.approx(units * (units - 1) * np.sum(effect**2) / np.sum(residuals**2))
    assert result.epsilon_gg == pytest.approx(
        np.trace(covariance) ** 2 / df1 / np.sum(covariance**2)
    )


def test_the_interval_is_students():
    values = np.array([2.1, 1.7, 2.6, 2.0, 2.4])
    result = estimate(values)
    assert (result.ci_low, result.ci_high) == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval()
    )


@pytest.mark.parametrize(("last", "extreme"), [(10, False), (10.1, True)])
def test_an_extreme_outlier_lies_beyond_three_interquartile_ranges(last, extreme):
    assert assumptions.extreme_outliers(np.array([1, 2, 3, 4, last])).tolist() == [False] * 4 + [
        extreme
    ]


def test_rounding_error_is_not_taken_for_variance():
    table = np.array([[0.1], [0.7], [1.3], [2.9]]) + np.array([0, 1 / 3, -60.1])
    assert isinstance(one_way(table), Missing)
    assert isinstance(assumptions.mauchly(table), Missing)
    assert isinstance(assumptions.shapiro(table[:, 1] - table[:, 0]), Missing)
    assert [pair.t for pair in pairs.pairwise(table, "abc")] == [None] * 3


def test_friedmans_test_of_two_conditions_counts_the_signs():
    """Six rises, one fall and a tie give (6 - 1)² / 7."""
    table = np.array([[0, 1]] * 6 + [[1, 0], [2, 2]], float)
    found = ranks.friedman(table)
    assert (found.chi2, found.df, found.p) == pytest.approx((25 / 7, 1, stats.chi2.sf(25 / 7, 1)))


def test_a_constant_group_can_be_compared_only_with_one_that_varies():
    groups = [np.full(3, 5.0), np.full(2, 7.0), np.array([1.0, 3.0])]
    constant, varying, _ = pairs.pairwise_groups(groups, "abc")
    assert (constant.difference, constant.t, constant.df) == (-2, None, 3)
    assert (varying.t, varying.df) == pytest.approx((3, 1))

"""Unequal groups, against the results that reference/afex.R wrote down."""

import csv

import pytest

from tests.support.analyses import REFERENCE, Analysis


def from_r(name):
    with (REFERENCE / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("within", "between"), [("", "group"), ("azimuth_deg", ""), ("azimuth_deg visit", "group site")]
)
def test_every_effect_is_that_of_afex(within, between):
    ours = Analysis("unequal_groups.csv", within=within.split(), between=between.split()).effects
    theirs = {
        row["term"]: row
        for row in from_r("afex_effects.csv")
        if (row["within"], row["between"]) == (within, between)
    }
    assert ours.keys() == theirs.keys()
    for term, effect in ours.items():
        for key in ("f", "df1", "df2", "p", "p_gg", "ges"):
            assert effect[key] == pytest.approx(float(theirs[term][key]), rel=1e-8), (term, key)


def test_intervals_and_the_tests_by_ranks_are_those_of_r():
    statistics = Analysis("unequal_groups.csv", between=["group"]).statistics
    tests = statistics["by_volunteer"]
    paired, welch = tests["pairwise"][0], statistics["factors"]["group"]["pairwise"][0]
    assert (paired["a"], paired["b"], welch["a"], welch["b"]) == ("A", "B", "mild", "NH")
    ours = {key: paired[key] for key in ("t", "ci_low", "ci_high", "wilcoxon_v")} | {
        "p": paired["p_bonferroni"] / 3,
        "wilcoxon_p": paired["wilcoxon_p_bonferroni"] / 3,
        "friedman_chi2": tests["friedman"]["chi2"],
        "friedman_p": tests["friedman"]["p"],
        "welch_t": welch["t"],
        "welch_df": welch["df"],
    }
    (theirs,) = from_r("afex_pairs.csv")
    assert ours == pytest.approx({key: float(theirs[key]) for key in ours}, rel=1e-8)
    assert welch["p_bonferroni"] == min(1, 3 * float(theirs["welch_p"]))

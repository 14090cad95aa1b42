"""A made-up task whose outcome is in decibels, which shared code has never heard of."""

import json
from itertools import product

import pytest

from app.analysis.contract import TaskAnalysis
from app.analysis.model.outcomes import DECIBELS, Outcome
from app.analysis.model.plan import Plan
from app.analysis.reading.rows import read_responses
from app.analysis.report.figures import fitting_figures, render_figure
from app.analysis.report.pages import render_report
from app.analysis.report.statistics_file import statistics_json
from app.analysis.results import analyze
from app.cli.summary import print_summary
from app.protocol.columns import BidsTask
from app.protocol.tasks import Task
from tests.support.analyses import visible_text, write_rows

GAPS_DB = {"a": 2, "b": 3, "c": 4, "d": 3, "e": 30}


class Loudness(Task):
    name, columns, bids = "loudness", (), BidsTask("loudness", "Match two sounds.")


class LoudnessAnalysis(TaskAnalysis):
    response_column = "match_db"
    outcomes = (Outcome("match", "matched gain", DECIBELS, lambda a: a.response, "Gain (dB)"),)


def test_an_outcome_in_another_unit_is_compared_and_reported_without_degrees(tmp_path, capsys):
    rows = [
        (who, method, level_db, "xy"[who < "c"], level_db / 2 + GAPS_DB[who] * (method == "B"), 0.1)
        for who, method, level_db in product(GAPS_DB, "AB", range(0, 50, 10))
    ]
    header = "volunteer,method,level_db,group,match_db,response_time_s"
    path = write_rows(tmp_path / "a.csv", header, rows)
    responses, info = read_responses(path, LoudnessAnalysis(Loudness()))
    results = analyze(responses, Plan(between=["group"]))

    statistics = json.loads(statistics_json(results, info))
    assert statistics["outcome"] == "match"
    assert statistics["by_volunteer"]["pairwise"][0]["difference"] == pytest.approx(-42 / 5)
    assert statistics["by_volunteer"]["outliers"] == [{"method": "B", "unit": "e", "mean_db": 40}]
    assert statistics["slopes"]["A"]["mean"] == pytest.approx(0.5)
    assert statistics["quality"]["a"] == {"fast_share": 1, "flags": ["very fast answers"]}

    figures = {n: render_figure(n, results, info, ["svg"])["svg"] for n in fitting_figures(results)}
    assert list(figures) == ["factors", "slopes"]
    page = visible_text(
        render_report(results, info, dict.fromkeys(figures, b"")).split("<body>")[1]
    )
    for words in ("Difference (dB)", "B at 40.0 dB (e)", "The outcome was the matched gain."):
        assert words in page
    print_summary(results, info)
    for text in (page, capsys.readouterr().out, *(svg.decode() for svg in figures.values())):
        assert not any(word in text for word in ("°", "degree", "(deg", "azimuth"))

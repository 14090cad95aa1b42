import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from app.analysis.report.figures import render_figure, render_volunteer
from app.analysis.report.pages import render_report, render_results
from app.analysis.report.paragraph import methods_paragraph
from app.analysis.results import analyze
from app.analysis.study import Procedure, StudyInfo, TrainingScore
from app.protocol.options import StudyOptions
from tests.support.analyses import visible_text
from tests.support.answers import lombard_answers, responses_of

pytestmark = pytest.mark.filterwarnings("error")
ANSWERS = list(lombard_answers(8))
ALWAYS_WRITTEN = ("azimuth", "slopes")
LOMBARD = StudyInfo("lombard", "lombard")


def analyzed(answers):
    return analyze(responses_of(answers))


def test_the_report_stands_alone_and_shows_the_published_values():
    info = StudyInfo(
        "lombard",
        "lombard",
        provenance={"recipe": {"seed": 4711}},
        exclusions=[("V009", "Used loudspeakers")],
        training={("V008", "1"): TrainingScore(5, 7, 3)},
    )
    flags = {("V008", "1"): ["missed the training"]}
    page = render_report(analyze(replace(responses_of(ANSWERS), flags=flags)), info)
    assert all(address.startswith("data:") for address in re.findall('(?:src|href)="(.{5})', page))
    text = visible_text(page)
    assert re.search(r"MWF-ITF-R 224 \S+ \S+ \S+ −54 −56", text)
    assert "V009 Used loudspeakers" in text
    assert "recipe.seed 4711" in text
    assert re.search("Flags V008 5 of 7, attempt 3 .{1,20} missed the training", text)


@pytest.mark.parametrize(
    ("answers", "reason"),
    [
        ([], "no answers to analyse yet"),
        ([row for row in ANSWERS if row[1] == "ANCHOR"], "apart from anchors"),
        ([("a", "RAW", 0, 1, -60, -50, 3)], "at least two methods"),
        (ANSWERS[:117], "at least two volunteers"),
        (ANSWERS[:150], "incomplete answers of V002 ("),
        (ANSWERS[:260], "for lack of answers: V003 (25 answers)"),
        ([(*row[:5], 0, 3) for row in ANSWERS], "no error variance"),
        ([(*row[:2], None, None, None, row[5], None) for row in ANSWERS], "level or run"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_computed_is_explained(answers, reason):
    text = visible_text(render_results(analyzed(answers), LOMBARD))
    assert reason in text
    assert not re.search(r"\b([Nn]a[Nn]|inf|None|Missing)\b", text)


def test_figures_can_be_drawn_without_answers():
    nothing = responses_of([])
    files = [
        render_figure(name, analyze(nothing), LOMBARD, ["pdf"])["pdf"] for name in ALWAYS_WRITTEN
    ]
    assert all(file.startswith(b"%PDF") for file in [*files, render_volunteer(nothing, "pdf")])


def test_users_text_stays_text_and_the_fragment_needs_no_inline_style():
    odd = '<b>"$\\x^$'
    answers = [(odd + row[0], odd if row[1] == "MWF" else row[1], *row[2:]) for row in ANSWERS]
    info = StudyInfo(
        odd, exclusions=[(odd, odd)], provenance={odd: odd, "recipe": [odd]}, notes=[odd]
    )
    fragment = render_results(analyzed(answers), info)
    assert not re.search("<b>|<style|<script| style=", fragment)
    assert f"RAW minus {odd}" in visible_text(fragment)


def test_simulated_listeners_are_called_so_everywhere():
    results, info = analyzed(ANSWERS), StudyInfo("lombard", simulated=True)
    assert visible_text(render_results(results, info)).startswith("Simulated listeners")
    assert "8 simulated listeners, not from people" in methods_paragraph(results, info)
    assert all(
        b"Simulated listeners" in render_figure(name, results, info, ["svg"])["svg"]
        for name in ALWAYS_WRITTEN
    )


def test_threads_draw_the_same_figure():
    results = analyzed(ANSWERS)
    with ThreadPoolExecutor(3) as pool:
        files = set(
            pool.map(lambda _: render_figure("azimuth", results, LOMBARD, ["svg"])["svg"], range(3))
        )
    assert len(files) == 1


def test_the_methods_paragraph_states_only_what_is_known():
    results = analyzed(ANSWERS)
    assert not re.search("headphone|years|speech", methods_paragraph(results, LOMBARD))
    options = StudyOptions(answer_step_deg=5, headphone_check="huggins", stop_on_failed_check=True)
    info = StudyInfo(
        "lombard",
        "lombard",
        provenance={
            "recipe": {"speech": {"azimuth_deg": 0, "path": None}, "noise": {"azimuth_deg": -60}},
            "inputs": {"head": {"kind": "sphere"}},
        },
        people={"V001": (21, "female"), "V002": (40, None), "excluded": (99, "male")},
        procedure=Procedure(117, 13, 7, options),
    )
    paragraph = methods_paragraph(results, info)
    for fact in (
        "8 volunteers (1 female, 1 not stated; aged 21 to 40 years",
        "synthetic speech at 0° and speech-shaped noise at −60°",
        "7 Lombard gains from 0 to 30 dB",
        "Huggins",
        "117 trials",
        "steps of 5°",
        "(n = 28)",
    ):
        assert fact in paragraph

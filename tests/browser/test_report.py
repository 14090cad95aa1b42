import pytest

from app.analysis.report.pages import render_report
from app.analysis.results import analyze
from app.analysis.study import StudyInfo, TrainingScore
from tests.support.accessibility import assert_accessible
from tests.support.answers import lombard_answers, responses_of


@pytest.mark.parametrize(("volunteers", "width_px"), [(8, 1100), (1, 360)])
def test_the_report_shows_its_figures_and_is_accessible(new_page, tmp_path, volunteers, width_px):
    info = StudyInfo(
        "lombard",
        "lombard",
        simulated=True,
        provenance={"inputs": {"sha256": "ab" * 32}},
        exclusions=[("V009", "Used loudspeakers")],
        training={("V001", "1"): TrainingScore(5, 7, 3)},
    )
    results = analyze(responses_of(lombard_answers(volunteers)))
    (tmp_path / "report.html").write_text(render_report(results, info), "utf-8")
    page = new_page(viewport={"width": width_px, "height": 800})
    page.goto((tmp_path / "report.html").as_uri())
    for summary in page.locator("summary").all():
        summary.click()
    assert (
        page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True] * 2
    )
    assert_accessible(page)

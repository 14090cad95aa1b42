"""The results tab and its files. The analysis is imported on use, since it is slow to load."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response

from app.admin.pages import StudyView, attachment, viewing
from app.store.models import Kind
from app.store.volunteers import count_by_status
from stimuli.manifest import ANCHOR

if TYPE_CHECKING:
    from app.analysis.results import Results
    from app.analysis.study import StudyInfo

router = APIRouter(prefix="/results")


@dataclass
class Selection:
    """Whose answers, and which methods to compare (by default all)."""

    kind: Literal[Kind.REAL, Kind.SIMULATED] = Kind.REAL
    method: Annotated[list[str] | None, Query()] = None

    def results(self, view: StudyView) -> tuple["Results", "StudyInfo"]:
        from app.lab.reporting import study_results

        return study_results(view.session, view.study, view.catalogue, self.kind, self.method)

    def download(self, view: StudyView, ending: str, content: str | bytes, type: str) -> Response:
        mark = "-simulated" if self.kind is Kind.SIMULATED else ""
        headers = attachment(f"{view.study.name}{mark}-{ending}")
        return Response(content, media_type=type, headers=headers)


Selected = Annotated[Selection, Depends()]


@router.get("")
def results_page(name: str, request: Request, selection: Selected) -> Response:
    from app.analysis.figures import FIGURES
    from app.analysis.report import render_results

    with viewing(request, name) as view:
        methods = dict.fromkeys(sound.method for sound in view.catalogue.testing)
        return view.page(
            "results.html",
            fragment=render_results(*selection.results(view)),
            kind=selection.kind,
            counts={kind: count_by_status(view.session, view.study, kind) for kind in Kind},
            methods=[method for method in methods if method != ANCHOR],
            chosen=selection.method or methods,
            figures=FIGURES,
        )


@router.get("/report.html")
def report(name: str, request: Request, selection: Selected) -> Response:
    from app.analysis.report import render_report

    with viewing(request, name) as view:
        html = render_report(*selection.results(view))
        return selection.download(view, "report.html", html, "text/html")


@router.get("/statistics.json")
def statistics(name: str, request: Request, selection: Selected) -> Response:
    from app.analysis.results import statistics_json

    with viewing(request, name) as view:
        text = statistics_json(*selection.results(view))
        return selection.download(view, "statistics.json", text, "application/json")


@router.get("/figures/{figure}.{format}")
def figure_file(
    name: str, figure: str, format: Literal["pdf", "png"], request: Request, selection: Selected
) -> Response:
    from app.analysis.figures import FIGURES, render_figure

    if figure not in FIGURES:
        raise HTTPException(404, "There is no such figure.")
    with viewing(request, name) as view:
        content = render_figure(figure, *selection.results(view), format)
        type = "application/pdf" if format == "pdf" else "image/png"
        return selection.download(view, f"{figure}.{format}", content, type)

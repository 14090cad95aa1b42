"""The results tab and its files. The analysis is imported on use, in a work process."""

from contextlib import nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response

from app.admin.guard import rights_of
from app.admin.pages import StudyView, attachment, viewing
from app.admin.slow import slow
from app.analysis.contract import outcomes_of
from app.analysis.model.plan import Plan
from app.lab.problems import FieldError, about
from app.protocol.tasks import tasks
from app.store.models import Kind
from app.store.volunteers import count_by_status
from stimuli.manifest import ANCHOR

if TYPE_CHECKING:
    from app.analysis.results import Results
    from app.analysis.study import StudyInfo

router = APIRouter(prefix="/results")


@dataclass
class Selection:
    """Whose answers, and what to ask of them. What is not given follows from the design."""

    kind: Literal[Kind.REAL, Kind.SIMULATED] = Kind.REAL
    method: Annotated[list[str] | None, Query()] = None
    outcome: Literal[*outcomes_of(tasks().values())] | None = None  # type: ignore[valid-type]
    within: Annotated[list[str] | None, Query()] = None
    between: Annotated[list[str] | None, Query()] = None
    ticked: bool = False
    """Sent by the tab's form, in which no method means none, and not all."""

    def results(self, view: StudyView) -> tuple["Results", "StudyInfo"]:
        from app.lab.reporting import study_results, without_free_text

        if self.ticked and not self.method:
            raise FieldError(dict.fromkeys(("method", "ticked"), "Tick at least one method."))
        plan = Plan(self.method or (), self.outcome, self.within or (), self.between or ())
        factors = [name for name in ("within", "between") if getattr(self, name)]
        with about(*factors) if factors else nullcontext():
            results, info = study_results(view.session, view.study, view.catalogue, self.kind, plan)
        return results, info if rights_of(view.request).see_personal else without_free_text(info)

    def download(self, view: StudyView, ending: str, content: str | bytes, type: str) -> Response:
        mark = "-simulated" if self.kind is Kind.SIMULATED else ""
        headers = attachment(f"{view.study.name}{mark}-{ending}")
        return Response(content, media_type=type, headers=headers)


Selected = Annotated[Selection, Depends()]


@router.get("")
@slow()
def results_page(name: str, request: Request, selection: Selected) -> Response:
    from app.analysis.model.design import possible_factors, possible_outcomes
    from app.analysis.report.figures import fitting_figures
    from app.analysis.report.pages import render_results

    with viewing(request, name) as view:
        if not outcomes_of(view.catalogue.tasks):
            return view.page("results.html", fragment=None)
        results, info = selection.results(view)
        task = results.design.answers.task.name
        methods = dict.fromkeys(s.method for s in view.catalogue.testing if s.task == task)
        within, between = possible_factors(results.design)
        return view.page(
            "results.html",
            fragment=render_results(results, info),
            kind=selection.kind,
            counts={kind: count_by_status(view.session, view.study, kind) for kind in Kind},
            methods=[method for method in methods if method != ANCHOR],
            chosen=selection.method or methods,
            design=results.design,
            outcomes=possible_outcomes(results.design.answers),
            factors={"within": within, "between": between},
            figures=fitting_figures(results),
        )


@router.get("/report.html")
@slow()
def report(name: str, request: Request, selection: Selected) -> Response:
    from app.analysis.report.pages import render_report

    with viewing(request, name) as view:
        html = render_report(*selection.results(view))
        return selection.download(view, "report.html", html, "text/html")


@router.get("/statistics.json")
@slow()
def statistics(name: str, request: Request, selection: Selected) -> Response:
    from app.analysis.report.statistics_file import statistics_json

    with viewing(request, name) as view:
        text = statistics_json(*selection.results(view))
        return selection.download(view, "statistics.json", text, "application/json")


@router.get("/figures/{figure}.{format}")
@slow()
def figure_file(
    name: str, figure: str, format: Literal["pdf", "png"], request: Request, selection: Selected
) -> Response:
    from app.analysis.report.figures import all_figures, render_figure

    with viewing(request, name) as view:
        results, info = selection.results(view)
        if not all_figures(results).get(figure):
            raise HTTPException(404, "There is no such figure.")
        content = render_figure(figure, results, info, [format])[format]
        type = "application/pdf" if format == "pdf" else "image/png"
        return selection.download(view, f"{figure}.{format}", content, type)

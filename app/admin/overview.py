"""A study's live overview."""

from math import ceil
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from app.admin.chart import result_chart, several_sources
from app.admin.jobs import MAX_PILOT_LISTENERS
from app.admin.pages import changing, redirect, viewing
from app.lab.responses import sound_totals
from app.lab.standing import standings
from app.store import volunteers
from app.store.models import Kind, Volunteer
from app.store.volunteers import Status

ROWS_PER_PAGE = 50
router = APIRouter()


@router.get("")
def overview(
    name: str,
    request: Request,
    kind: Literal[Kind.REAL, Kind.SIMULATED] = Kind.REAL,
    show: Status | Literal["all", "flagged"] = "all",
    page: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    with viewing(request, name) as view:
        session, study, catalogue = view.session, view.study, view.catalogue
        statuses = volunteers.statuses(session, study, kind)
        if show == "flagged":
            everyone = standings(session, catalogue, volunteers.among(study, kind))
            ids = [each for each in statuses if everyone[each].flags]
        else:
            ids = [each for each, status in statuses.items() if show in (status, "all")]
        pages = max(1, ceil(len(ids) / ROWS_PER_PAGE))
        page = min(page, pages)
        ids = ids[(page - 1) * ROWS_PER_PAGE : page * ROWS_PER_PAGE]
        shown = standings(session, catalogue, Volunteer.id.in_(ids))
        counted = volunteers.counted(study, kind)
        totals = sound_totals(session, counted, errors=several_sources(catalogue))
        return view.page(
            "overview.html",
            kind=kind,
            show=show,
            page=page,
            pages=pages,
            rows=[(shown[each], statuses[each]) for each in ids],
            counts={each: volunteers.count_by_status(session, study, each) for each in Kind},
            statuses=list(Status),
            chart=result_chart(catalogue, totals),
            max_listeners=MAX_PILOT_LISTENERS,
        )


@router.post("/simulated/remove")
def remove_simulated(name: str, request: Request) -> Response:
    with changing(request, name) as (session, study):
        volunteers.remove_simulated(session, study)
        return redirect(request, f"/studies/{study.name}")

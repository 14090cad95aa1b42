"""A study's live overview."""

from math import ceil
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from app.admin.jobs import MAX_PILOT_LISTENERS
from app.admin.pages import changing, redirect, viewing
from app.admin.slow import slow
from app.analysis.contract import main_task
from app.lab.responses import load_responses
from app.lab.standing import standings
from app.store import volunteers
from app.store.models import Kind, Visit
from app.store.volunteers import Status

ROWS_PER_PAGE = 50
router = APIRouter()


@router.get("")
@slow()
def overview(
    name: str,
    request: Request,
    kind: Literal[Kind.REAL, Kind.SIMULATED] = Kind.REAL,
    show: Status | Literal["all", "flagged"] = "all",
    page: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    with viewing(request, name) as view:
        session, study, catalogue = view.session, view.study, view.catalogue
        everyone = {each: volunteers.people_of(session, study, each) for each in Kind}
        people = everyone[kind]
        # A status is a person's, so its list has the latest visit of each whom the tally counts.
        statuses = {
            visit_id: status
            for person in people.values()
            for visit_id, status in person.visits.items()
            if show in ("all", "flagged")
            or (show is person.status and visit_id == max(person.visits))
        }
        ids = list(statuses)
        if show == "flagged":
            judged = standings(session, catalogue, volunteers.among(study, kind))
            ids = [each for each in ids if judged[each].flags]
        pages = max(1, ceil(len(ids) / ROWS_PER_PAGE))
        page = min(page, pages)
        ids = ids[(page - 1) * ROWS_PER_PAGE : page * ROWS_PER_PAGE]
        shown = standings(session, catalogue, Visit.id.in_(ids))
        task = main_task(catalogue.tasks)
        responses = load_responses(session, catalogue, task, volunteers.counted(study, kind))
        return view.page(
            "overview.html",
            kind=kind,
            show=show,
            page=page,
            pages=pages,
            rows=[(shown[each], statuses[each]) for each in ids],
            people=people,
            counts={each: volunteers.tally(everyone[each]) for each in Kind},
            statuses=volunteers.possible_statuses(study),
            task=task,
            chart=task.chart(catalogue, responses),
            max_listeners=MAX_PILOT_LISTENERS,
        )


@router.post("/simulated/remove")
def remove_simulated(name: str, request: Request) -> Response:
    with changing(request, name) as (session, study):
        volunteers.remove_simulated(session, study)
        return redirect(request, f"/studies/{study.name}")

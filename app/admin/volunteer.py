"""One volunteer's page, their exclusion, and discarding an empty session."""

from fastapi import APIRouter, Request, Response

from app.admin.forms import text_of
from app.admin.guard import Form
from app.admin.pages import changing, redirect, viewing
from app.admin.slow import slow
from app.lab.standing import standings
from app.lab.trials import answered_sounds, shown_columns
from app.protocol.route import EXERCISES
from app.store import discarding, volunteers
from app.store.models import Answer, Visit
from app.store.studies import history
from app.store.volunteers import visit_by_label

router = APIRouter(prefix="/volunteers/{label}")


@router.get("")
def volunteer_page(name: str, label: str, request: Request, visit: int = 1) -> Response:
    with viewing(request, name) as view:
        session = view.session
        chosen = visit_by_label(session, view.study, label, visit)
        own = Answer.visit_id == chosen.id
        return view.page(
            "volunteer.html",
            visit=chosen,
            standing=standings(session, view.catalogue, Visit.id == chosen.id)[chosen.id],
            visits=volunteers.visits_of(session, chosen),
            answers=[cells for *_, cells in answered_sounds(session, view.catalogue, own)],
            answer_columns=shown_columns(view.catalogue, view.study.options),
            attempts=volunteers.attempts_of(session, chosen),
            device_changes=volunteers.device_changes_of(session, chosen),
            events=history(session, view.study, chosen),
            exercises=EXERCISES,
            max_reason=volunteers.MAX_REASON_CHARACTERS,
        )


@router.get("/answers.png")
@slow()
def answers_figure(name: str, label: str, request: Request, visit: int = 1) -> Response:
    from app.lab.reporting import volunteer_figure  # Matplotlib is slow to import.

    with viewing(request, name) as view:
        chosen = visit_by_label(view.session, view.study, label, visit)
        png = volunteer_figure(view.session, view.catalogue, chosen, "png")
    return Response(png, media_type="image/png")


@router.post("/exclude")
def exclude(name: str, label: str, request: Request, form: Form, visit: int = 1) -> Response:
    """Every visit is excluded. `visit` is the one whose page to return to."""
    with changing(request, name) as (session, study):
        chosen = visit_by_label(session, study, label, visit)
        volunteers.exclude(session, chosen, text_of(form, "reason"))
        return _to_the_page_of(request, chosen)


@router.post("/include")
def include(name: str, label: str, request: Request, visit: int = 1) -> Response:
    with changing(request, name) as (session, study):
        chosen = visit_by_label(session, study, label, visit)
        volunteers.include(session, chosen)
        return _to_the_page_of(request, chosen)


@router.post("/discard")
def discard(name: str, label: str, request: Request, visit: int = 1) -> Response:
    with changing(request, name) as (session, study):
        discarding.discard(session, visit_by_label(session, study, label, visit))
        return redirect(request, f"/studies/{study.name}")


def _to_the_page_of(request: Request, chosen: Visit) -> Response:
    query = {"visit": str(chosen.number)} if chosen.number > 1 else {}
    return redirect(request, f"/studies/{chosen.study.name}/volunteers/{chosen.label}", **query)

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
from app.store.models import Answer, Volunteer
from app.store.studies import history
from app.store.volunteers import volunteer_by_label
from app.web.dependencies import TheLab

router = APIRouter(prefix="/volunteers/{label}")


@router.get("")
def volunteer_page(name: str, label: str, request: Request, visit: int = 1) -> Response:
    with viewing(request, name) as view:
        session = view.session
        volunteer = volunteer_by_label(session, view.study, label, visit)
        own = Answer.volunteer_id == volunteer.id
        return view.page(
            "volunteer.html",
            volunteer=volunteer,
            standing=standings(session, view.catalogue, Volunteer.id == volunteer.id)[volunteer.id],
            visits=volunteers.visits_of(session, volunteer),
            answers=[cells for *_, cells in answered_sounds(session, view.catalogue, own)],
            answer_columns=shown_columns(view.catalogue, view.study.options),
            attempts=volunteers.attempts_of(session, volunteer),
            device_changes=volunteers.device_changes_of(session, volunteer),
            events=history(session, view.study, volunteer),
            exercises=EXERCISES,
            max_reason=volunteers.MAX_REASON_CHARACTERS,
        )


@router.get("/answers.png")
@slow()
def answers_figure(name: str, label: str, request: Request, visit: int = 1) -> Response:
    from app.lab.reporting import volunteer_figure  # Matplotlib is slow to import.

    with viewing(request, name) as view:
        volunteer = volunteer_by_label(view.session, view.study, label, visit)
        png = volunteer_figure(view.session, view.catalogue, volunteer, "png")
    return Response(png, media_type="image/png")


@router.post("/exclude")
def exclude(name: str, label: str, request: Request, form: Form, visit: int = 1) -> Response:
    """Every visit is excluded. `visit` is the one whose page to return to."""
    with changing(request, name) as (session, study):
        volunteer = volunteer_by_label(session, study, label, visit)
        volunteers.exclude(session, volunteer, text_of(form, "reason"))
        return _to_the_page_of(request, volunteer)


@router.post("/include")
def include(name: str, label: str, request: Request, visit: int = 1) -> Response:
    with changing(request, name) as (session, study):
        volunteer = volunteer_by_label(session, study, label, visit)
        volunteers.include(session, volunteer)
        return _to_the_page_of(request, volunteer)


@router.post("/discard")
def discard(name: str, label: str, request: Request, lab: TheLab, visit: int = 1) -> Response:
    with changing(request, name) as (session, study):
        discarding.discard(session, volunteer_by_label(session, study, label, visit))
        here = f"/studies/{study.name}"
    lab.database.purge_deleted()
    return redirect(request, here)


def _to_the_page_of(request: Request, volunteer: Volunteer) -> Response:
    query = {"visit": str(volunteer.visit)} if volunteer.visit > 1 else {}
    return redirect(
        request, f"/studies/{volunteer.study.name}/volunteers/{volunteer.label}", **query
    )

"""The pages themselves. Opening one stores nothing."""

from math import ceil
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.protocol.catalogue import Catalogue
from app.protocol.options import consent_version
from app.protocol.refusals import Refusal
from app.store import enrolment
from app.store.columns import digest
from app.store.models import Kind, Study
from app.store.studies import find_study
from app.volunteer.state import availability
from app.web.dependencies import TheLab
from app.web.templating import render_translated, root_path

router = APIRouter(include_in_schema=False)

_PREPARATION_S = 480
_PLAYS_PER_TRIAL = 2
_POINTING_S = 5


@router.get("/")
def home(request: Request) -> HTMLResponse:
    return render_translated(request, "volunteer/home.html", {})


@router.api_route("/s/{name}", methods=["GET", "HEAD"])
def study_page(name: str, request: Request, lab: TheLab) -> HTMLResponse:
    with lab.database.read() as session:
        study = find_study(session, name)
        context = _study_context(request, study, lab.catalogue(session, study))
        try:
            visitor = enrolment.read_link(study, request.query_params)
            context["availability"] = availability(lab, session, study, visitor)
        except Refusal as refusal:
            # The page says what is wrong with the link, and names whom to ask.
            context["availability"] = refusal.reason.code
            return render_translated(request, "volunteer/study.html", context, status_code=403)
    context |= {"preview": visitor.kind is Kind.PREVIEW, "identity": _identity(visitor)}
    return render_translated(request, "volunteer/study.html", context)


@router.get("/s/{name}/withdraw")
def withdrawal_page(name: str, request: Request, lab: TheLab) -> HTMLResponse:
    with lab.database.read() as session:
        study = find_study(session, name)
        context = _study_context(request, study, lab.catalogue(session, study))
    return render_translated(request, "volunteer/withdraw.html", context)


def _study_context(request: Request, study: Study, catalogue: Catalogue) -> dict[str, Any]:
    trials = len(catalogue.testing)
    seconds = _PREPARATION_S + trials * (_PLAYS_PER_TRIAL * catalogue.duration_s + _POINTING_S)
    texts = ("name", "title", "consent", "instructions", "contact")
    return {
        "api": f"{root_path(request)}/s/{study.name}/api/",
        "study": {field: getattr(study, field) for field in texts}
        | {
            "consent_version": consent_version(study.consent),
            "trials": trials,
            "minutes": 5 * ceil(seconds / 300),
        },
        "availability": "open",
        "preview": False,
        "identity": "",
    }


def _identity(visitor: enrolment.Visitor) -> str:
    """Lets a browser keep apart the sessions of different links to one study."""
    if visitor.recruit:
        return digest(f"{visitor.recruit.source}/{visitor.recruit.id}")[:16]
    return "preview" if visitor.kind is Kind.PREVIEW else ""

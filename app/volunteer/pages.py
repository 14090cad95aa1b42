"""The pages themselves. Opening one stores nothing."""

from math import ceil
from statistics import fmean
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import HTMLResponse

from app.protocol.catalogue import Catalogue
from app.protocol.markup import as_html
from app.protocol.options import StudyOptions
from app.protocol.recruiting import mended, without_punctuation
from app.protocol.refusals import Refusal
from app.protocol.stages import Stage
from app.store.admission import Arrival, arrive, read_link
from app.store.columns import digest
from app.store.models import Kind, Study
from app.store.studies import find_study
from app.volunteer.state import availability
from app.web.dependencies import TheLab
from app.web.templating import language_of, render_translated, root_path
from stimuli._session import session_s

router = APIRouter(include_in_schema=False)


@router.get("/")
def home(request: Request) -> HTMLResponse:
    return render_translated(request, "volunteer/home.html", {})


@router.api_route("/s/{name}", methods=["GET", "HEAD"])
def study_page(name: str, request: Request, lab: TheLab) -> HTMLResponse:
    request = _with_mended_link(request)
    with lab.database.read() as session:
        study = find_study(session, without_punctuation(name))
        context = _study_context(request, study, lab.catalogue(session, study))
        try:
            arrival = arrive(session, study, read_link(study, request.query_params))
        except Refusal as refusal:
            # The page says what is wrong with the link, and names whom to ask.
            context["availability"] = refusal.reason.code
            return render_translated(request, "volunteer/study.html", context, status_code=403)
        context |= {
            "availability": availability(lab, session, study, arrival),
            "preview": arrival.visitor.kind is Kind.PREVIEW,
            "identity": _identity(arrival),
            "visit": arrival.visit,
            "resumes": arrival.resumes,
        }
    return render_translated(request, "volunteer/study.html", context)


@router.get("/s/{name}/withdraw")
@router.get("/s/{name}/withdraw{ending}")
def withdrawal_page(name: str, request: Request, lab: TheLab, ending: str = "") -> HTMLResponse:
    if without_punctuation(ending):
        raise HTTPException(404)
    request = _with_mended_link(request)
    with lab.database.read() as session:
        study = find_study(session, name)
        context = _study_context(request, study, lab.catalogue(session, study))
    return render_translated(request, "volunteer/withdraw.html", context)


def _with_mended_link(request: Request) -> Request:
    query = urlencode(mended(request.query_params))
    return Request({**request.scope, "query_string": query.encode()})


def _study_context(request: Request, study: Study, catalogue: Catalogue) -> dict[str, Any]:
    """With every text in the page's language."""
    language, options = language_of(request), study.options
    texts = options.texts(language)
    return {
        "api": f"{root_path(request)}/s/{study.name}/api/",
        "tasks": [task.name for task in catalogue.tasks],
        "study": dict(options)
        | dict(texts)
        | {
            "name": study.name,
            "consent_html": as_html(texts.consent, options.text_format),
            "instructions_html": as_html(texts.instructions, options.text_format),
            "consent_version": options.consent_version,
            "consent_boxes": [box.offered(language) for box in options.consent_boxes],
            "questions": {
                stage.value: [q.asked(language) for q in options.questions if q.stage == stage]
                for stage in (Stage.QUESTIONS_BEFORE, Stage.QUESTIONS_AFTER)
            },
            "one_play": study.one_play_in_checks,
            "fixed_volume": options.fixed_volume_db is not None,
            "trials": catalogue.trials,
            "minutes": _minutes(options, catalogue),
        },
        "availability": "open",
        "preview": False,
        "identity": "",
        "visit": 1,
        "resumes": False,
    }


def _minutes(options: StudyOptions, catalogue: Catalogue) -> int:
    """How long a visit takes, rounded up to five."""
    trials = [trial for block in catalogue.blocks for trial in block]
    seconds = session_s(
        len(trials),
        fmean(sum(sound.duration_s for sound in trial.sounds) for trial in trials),
        further_s=fmean(trial.task.further_s(options) for trial in trials),
        questions=len(options.questions),
    )
    return 5 * ceil(seconds / 300)


def _identity(arrival: Arrival) -> str:
    """Lets a browser keep apart the sessions of different links, and visits, to one study."""
    recruit = arrival.visitor.recruit
    parts = ["preview"] if arrival.visitor.kind is Kind.PREVIEW else []
    if recruit is None:
        return "".join(parts)
    parts += [recruit.source, recruit.id]
    if arrival.visit > 1:
        parts.append(str(arrival.visit))
    return digest("/".join(parts))[:16]

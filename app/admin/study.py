"""A study's settings, state and record; duplicating and deleting it."""

from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response

from app.admin import questions
from app.admin.controls import controls
from app.admin.forms import edits, text_of
from app.admin.guard import Form, rights_of
from app.admin.pages import attachment, changing, comes_from, redirect, viewing
from app.lab import cautions
from app.lab.editing import change_settings, settings_of
from app.lab.problems import about
from app.lab.studies import delete_study
from app.protocol.calibration import calibration_tone
from app.protocol.options import StudyState, Texts, checked_name
from app.store import discarding, studies
from app.store.models import Study
from app.web.dependencies import TheLab
from app.web.languages import languages
from stimuli.audio import wav_bytes

router = APIRouter()
router.include_router(questions.router)


@router.get("/settings")
def settings_page(name: str, request: Request, saved: bool = False) -> Response:
    comes_from(request, f"/studies/{name}/settings")  # A way back must not say "Saved".
    with viewing(request, name) as view:
        session, study = view.session, view.study
        return view.page(
            "settings.html",
            values=_values(study),
            saved=saved,
            controls=controls(study.options, view.catalogue.tasks, rights_of(request).see_personal),
            languages=languages(),
            cautions=cautions.about_the_settings(study),
            empty=discarding.empty_sessions(session, study),
            has_volunteers=discarding.has_volunteers(session, study),
        )


@router.post("/settings")
def save_settings(name: str, request: Request, form: Form) -> Response:
    # A frozen field is disabled, so the browser leaves it out, and it stays as it is.
    with changing(request, name) as (session, study):
        change_settings(session, study, edits(form, _values(study)), languages())
        here = f"/studies/{study.name}/settings"
    then = {k: v for k, v in parse_qsl(text_of(form, "then")) if k in ("of", "item", "kind")}
    return redirect(request, f"{here}/item", **then) if then else redirect(request, here, saved="1")


@router.get("/calibration.wav")
def calibration_file(name: str, request: Request) -> Response:
    """With the study's fixed volume in it, for a player that changes nothing."""
    with viewing(request, name) as view:
        level_dbfs = view.catalogue.level_dbfs + (view.study.options.fixed_volume_db or 0)
        headers = attachment(f"{view.study.name}-calibration.wav")
    return Response(
        wav_bytes(*calibration_tone(level_dbfs)), media_type="audio/wav", headers=headers
    )


@router.post("/state/{state}")
def change_state(name: str, state: StudyState, request: Request, careful: bool = False) -> Response:
    """If `careful`, shows what speaks against opening the study, if anything does, instead."""
    if careful and state is StudyState.OPEN:
        with viewing(request, name) as view:
            if found := cautions.before_opening(view.study, view.catalogue):
                return view.page("opening.html", cautions=found)
    with changing(request, name) as (session, study):
        studies.set_state(session, study, state)
        return redirect(request, f"/studies/{study.name}")


@router.post("/discard-empty")
def discard_empty(name: str, request: Request) -> Response:
    with changing(request, name) as (session, study):
        discarding.discard_empty(session, study)
        return redirect(request, f"/studies/{study.name}/settings")


@router.post("/duplicate")
def duplicate(name: str, request: Request, form: Form) -> Response:
    comes_from(request, f"/studies/{name}/settings")
    with changing(request, name) as (session, study), about("name"):
        copy = studies.duplicate_study(session, study, checked_name(text_of(form, "name")))
        return redirect(request, f"/studies/{copy.name}/settings")


@router.post("/delete")
def delete(name: str, request: Request, lab: TheLab) -> Response:
    delete_study(lab, name)
    return redirect(request)


@router.get("/record")
def record_page(name: str, request: Request) -> Response:
    with viewing(request, name) as view:
        return view.page("record.html", events=studies.history(view.session, view.study))


def _values(study: Study) -> dict[str, Any]:
    translated = (f"{field}.{language}" for language in languages() for field in Texts.model_fields)
    return dict.fromkeys(translated, "") | settings_of(study)

"""A study's settings, state and record; duplicating and deleting it."""

from typing import Any

from fastapi import APIRouter, Request, Response
from pydantic import ValidationError

from app.admin.forms import text_of, texts_of
from app.admin.guard import Form
from app.admin.pages import changing, redirect, viewing
from app.lab.studies import delete_study
from app.protocol.options import ANSWER_STEPS_DEG, StudyOptions, StudyState, checked_name
from app.settings import describe_problems
from app.store import studies
from app.web.dependencies import TheLab
from stimuli.errors import InputError

router = APIRouter()


@router.get("/settings")
def settings_page(name: str, request: Request, saved: bool = False) -> Response:
    return _settings_page(request, name, {}, saved=saved)


@router.post("/settings")
def save_settings(name: str, request: Request, form: Form) -> Response:
    # A frozen field is disabled, so the browser leaves it out, and it stays as it is.
    typed = texts_of(form)
    changes = {field: typed[field] for field in StudyOptions.model_fields if field in typed}
    try:
        with changing(request, name) as (session, study):
            studies.edit_study(session, study, changes)
            return redirect(request, f"/studies/{study.name}/settings", saved="1")
    except ValidationError as error:
        return _settings_page(request, name, changes, 422, error=describe_problems(error))
    except InputError as error:
        return _settings_page(request, name, changes, 422, error=str(error))


@router.post("/state/{state}")
def change_state(name: str, state: StudyState, request: Request) -> Response:
    with changing(request, name) as (session, study):
        studies.set_state(session, study, state)
        return redirect(request, f"/studies/{study.name}")


@router.post("/duplicate")
def duplicate(name: str, request: Request, form: Form) -> Response:
    with changing(request, name) as (session, study):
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


def _settings_page(
    request: Request, name: str, typed: dict[str, str], status_code: int = 200, **context: Any
) -> Response:
    """With what was `typed` in place of what is stored, so that an error loses none of it."""
    with viewing(request, name) as view:
        values = StudyOptions.model_validate(view.study).model_dump(mode="json") | typed
        context = {"saved": False, "values": values, "steps_deg": ANSWER_STEPS_DEG} | context
        return view.page("settings.html", status_code, **context)

"""The form that makes a study, or gives one other sounds."""

from pathlib import Path

from fastapi import APIRouter, Request, Response
from starlette.datastructures import FormData

from app.admin import drafts
from app.admin.forms import text_of, texts_of
from app.admin.guard import Form
from app.admin.pages import redirect, viewing
from app.admin.preparing import start_preparing
from app.admin.source_form import form_page, read_source
from app.lab.drafts import keep_pending
from app.lab.preparing import Order
from app.lab.uploads import new_uploads
from app.protocol.options import checked_name
from app.sets.copying import has_manifest
from app.store.studies import require_free_name, require_unfrozen
from app.web.dependencies import TheLab, lab_of
from stimuli.errors import InputError

router = APIRouter()
router.include_router(drafts.router)


@router.get("/new")
def new_study_page(request: Request) -> Response:
    return form_page(request, replacing=None)


@router.post("/new")
def new_study(request: Request, lab: TheLab, form: Form) -> Response:
    try:
        name = checked_name(text_of(form, "name"))
        with lab.database.read() as session:
            require_free_name(session, name)
        return _start(request, form, name, replacing=False)
    except InputError as error:
        return form_page(request, 422, texts_of(form), replacing=None, error=str(error))


@router.get("/studies/{name}/stimuli/replace")
def replace_page(name: str, request: Request) -> Response:
    return form_page(request, replacing=_unfrozen_name(request, name))


@router.post("/studies/{name}/stimuli/replace")
def replace(name: str, request: Request, form: Form) -> Response:
    name = _unfrozen_name(request, name)
    try:
        return _start(request, form, name, replacing=True)
    except InputError as error:
        return form_page(request, 422, texts_of(form), replacing=name, error=str(error))


def _unfrozen_name(request: Request, name: str) -> str:
    with viewing(request, name) as view:
        require_unfrozen(view.study, "its stimuli")
        return view.study.name


def _start(request: Request, form: FormData, name: str, *, replacing: bool) -> Response:
    """Read the form now, and do the work in the background."""
    settings = lab_of(request).settings
    uploads = new_uploads(settings)
    source = read_source(form, uploads)
    if isinstance(source.material, Path) and _needs_draft(source.material):
        pending = keep_pending(settings, name, source.material, uploads, replacing=replacing)
        return redirect(request, f"/drafts/{pending.token}")
    return start_preparing(request, Order(name, replacing, source, uploads))


def _needs_draft(sounds: Path) -> bool:
    """One that cannot be read goes on to the job, which says why."""
    try:
        return not has_manifest(sounds)
    except InputError:
        return False

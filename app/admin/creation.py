"""The form that makes a study, or gives one other sounds."""

from functools import partial
from pathlib import Path

from fastapi import APIRouter, Request, Response
from starlette.datastructures import FormData

from app.admin import drafts
from app.admin.guard import Form
from app.admin.pages import redirect
from app.admin.slow import in_work_process
from app.admin.source_form import StudyForm, start_preparing
from app.lab.drafts import draft_for, keep_pending
from app.lab.problems import about
from app.lab.uploads import named_as_uploaded
from app.web.dependencies import lab_of

router = APIRouter()
router.include_router(drafts.router)


@router.get("/new")
def new_study_page(request: Request) -> Response:
    return StudyForm(request).page()


@router.post("/new")
def new_study(request: Request, form: Form) -> Response:
    return _start(StudyForm(request), form)


@router.get("/studies/{name}/stimuli/replace")
def replace_page(name: str, request: Request) -> Response:
    return StudyForm.of(request, name).page()


@router.post("/studies/{name}/stimuli/replace")
def replace(name: str, request: Request, form: Form) -> Response:
    return _start(StudyForm.of(request, name), form)


def _start(study_form: StudyForm, form: FormData) -> Response:
    """Read the form now, and do the work in the background."""
    request, kept = study_form.request, study_form.keep(form)
    order = study_form.order(kept)
    sounds = order.source.material
    if isinstance(sounds, Path):
        with about("folder.upload"), named_as_uploaded(kept.uploads.folder):
            if draft := in_work_process(request, partial(draft_for, sounds)):
                pending = keep_pending(lab_of(request).settings, order, sounds, draft)
                return redirect(request, pending.address)
    return start_preparing(request, order, kept.address(study_form.address))

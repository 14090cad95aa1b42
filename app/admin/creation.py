"""The form that makes a study, or gives one other sounds."""

from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import APIRouter, Request, Response
from starlette.datastructures import FormData

from app.admin import drafts
from app.admin.background import start_job
from app.admin.forms import text_of, texts_of
from app.admin.guard import Form
from app.admin.pages import redirect, viewing
from app.admin.source_form import form_page, named_as_uploaded, read_source
from app.lab.drafts import keep_pending
from app.lab.installation import Lab
from app.lab.studies import Progress, create_study, replace_stimuli
from app.protocol.options import StudyOptions, checked_name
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
    """Read the form now, and do the work in the background. Uploads last until it ends."""
    lab = lab_of(request)
    with ExitStack() as stack:
        uploads = Path(stack.enter_context(TemporaryDirectory(prefix="lateralize-upload-")))
        source = read_source(form, uploads)
        if isinstance(source.material, Path) and _needs_draft(source.material):
            pending = keep_pending(
                lab.settings, name, source.material, uploads, replacing=replacing
            )
            return redirect(request, f"/drafts/{pending.token}")
        cleanup = stack.pop_all()

    def work(lab: Lab, progress: Progress) -> None:
        with cleanup, named_as_uploaded(uploads):
            if replacing:
                replace_stimuli(lab, name, source, progress)
            else:
                create_study(lab, name, source, StudyOptions(), progress)

    job_id = start_job(request, f"Preparing the sounds of {name}", f"/studies/{name}/stimuli", work)
    return redirect(request, f"/jobs/{job_id}")


def _needs_draft(sounds: Path) -> bool:
    """One that cannot be read goes on to the job, which says why."""
    try:
        return not has_manifest(sounds)
    except InputError:
        return False

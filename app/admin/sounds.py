"""The Stimuli tab: a study's sounds beside what was measured on them, and mending them."""

from functools import partial

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import FileResponse

from app.admin.background import start_job
from app.admin.forms import text_of
from app.admin.guard import Form
from app.admin.pages import attachment, redirect, viewing
from app.lab.inputs import describe_inputs
from app.lab.studies import mend_stimuli
from app.protocol.catalogue import Remedy
from app.protocol.refusals import Reason, Refusal
from app.sets import wav
from app.sets.comparison import read_comparison
from app.sets.copying import COMPARISON_FIGURE, COMPARISON_TABLE
from app.sets.listing import listed
from app.store.studies import require_unfrozen
from stimuli.errors import InputError

router = APIRouter(prefix="/stimuli")


@router.get("")
def stimuli_page(name: str, request: Request) -> Response:
    with viewing(request, name) as view:
        folder = view.lab.shelf.folder / view.catalogue.folder
        return view.page(
            "stimuli.html",
            listed=listed,
            inputs=describe_inputs(view.catalogue.provenance),
            comparison=read_comparison(folder),
            has_figure=(folder / COMPARISON_FIGURE).is_file(),
        )


@router.get("/{sound_id:int}.wav")
def sound(name: str, sound_id: int, request: Request) -> Response:
    """The samples that a volunteer hears."""
    with viewing(request, name) as view:
        catalogue = view.catalogue
    if sound_id not in catalogue.by_id:
        raise Refusal(Reason.UNKNOWN_SOUND)
    contents = view.lab.shelf.read(catalogue, catalogue.by_id[sound_id])
    return Response(wav.anonymous(contents, catalogue.bit_depth), media_type="audio/wav")


@router.get(f"/{COMPARISON_FIGURE}")
def comparison_figure(name: str, request: Request) -> Response:
    return _set_file(request, name, COMPARISON_FIGURE, "image/png")


@router.get(f"/{COMPARISON_TABLE}")
def comparison_table(name: str, request: Request) -> Response:
    response = _set_file(request, name, COMPARISON_TABLE, "text/csv")
    response.headers.update(attachment(f"{name.lower()}-{COMPARISON_TABLE}"))
    return response


@router.post("/mend")
def mend(name: str, request: Request, form: Form) -> Response:
    """`set` is the one that the page showed, so that a second click does not flip it back."""
    remedies = [remedy for remedy in Remedy if remedy in form.getlist("remedy")]
    if not remedies:
        raise InputError("Choose to flip the azimuths or to equalise the levels.")
    with viewing(request, name) as view:
        require_unfrozen(view.study, "its stimuli")
        name = view.study.name
        if text_of(form, "set") not in ("", str(view.catalogue.id)):
            return redirect(request, f"/studies/{name}/stimuli")
    work = partial(mend_stimuli, name, remedies)
    tab = f"/studies/{name}/stimuli"
    return start_job(request, f"Mending the sounds of {name}", tab, work, retry=tab)


def _set_file(request: Request, name: str, file: str, media_type: str) -> Response:
    with viewing(request, name) as view:
        path = view.lab.shelf.folder / view.catalogue.folder / file
    if not path.is_file():
        raise HTTPException(404, f"This study's sounds came without {file}.")
    return FileResponse(path, media_type=media_type)

"""The experimenter's own algorithm: scenes go out as a download, and its outputs come back.

Outputs are only ever read as sound.
"""

from functools import partial
from pathlib import Path
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import FileResponse
from starlette.datastructures import FormData

from app.admin.background import start_job
from app.admin.forms import text_of, texts_of
from app.admin.guard import Form
from app.admin.pages import attachment, page, redirect
from app.admin.preparing import start_preparing
from app.admin.source_form import (
    form_page,
    material,
    read_recipe,
    size_in_words,
)
from app.lab.installation import Lab
from app.lab.leftovers import scratch
from app.lab.preparing import Order
from app.lab.scenes import SceneStore, WrittenScenes, write_scenes
from app.lab.studies import Source
from app.lab.uploads import new_uploads
from app.protocol.options import checked_name
from app.store.studies import find_study, require_free_name, require_unfrozen
from app.web.dependencies import TheLab, lab_of
from stimuli.errors import InputError

MAX_ALGORITHMS = 8
router = APIRouter(prefix="/scenes")


@router.post("/size")
def size(lab: TheLab, form: Form) -> dict[str, str]:
    """What the study form would make, as it stands."""
    with scratch(lab.settings) as uploads:
        try:
            return size_in_words(read_recipe(form, uploads))
        except InputError as error:
            return {"total": "", "detail": str(error)}


@router.post("")
def write(request: Request, lab: TheLab, form: Form) -> Response:
    """Takes the study form, and writes its scenes instead of generating its sounds."""
    store, replacing = SceneStore(lab.settings), text_of(form, "replacing") or None
    scenes_id = store.reserve()
    try:
        with store.discarded_on_failure(scenes_id):
            name = _usable_name(lab, replacing or text_of(form, "name"), bool(replacing))
            recipe = read_recipe(form, store.uploads(scenes_id))
    except InputError as error:
        return form_page(request, 422, texts_of(form), replacing=replacing, error=str(error))

    work = partial(write_scenes, scenes_id, recipe, name, bool(replacing))
    title = f"Writing the microphone signals of {name}"
    return redirect(request, f"/jobs/{start_job(request, title, f'/scenes/{scenes_id}', work)}")


@router.get("/{scenes_id}")
def scenes_page(scenes_id: str, request: Request, lab: TheLab) -> Response:
    return _page(request, _found(lab, scenes_id))


@router.get("/{scenes_id}/scenes.zip")
def download(scenes_id: str, lab: TheLab) -> Response:
    scenes = _found(lab, scenes_id)
    return FileResponse(
        SceneStore(lab.settings).archive(scenes.id),
        media_type="application/zip",
        headers=attachment(f"{scenes.study}-scenes.zip"),
    )


@router.post("/{scenes_id}")
def take_outputs(scenes_id: str, request: Request, lab: TheLab, form: Form) -> Response:
    scenes = _found(lab, scenes_id)
    uploads = new_uploads(lab.settings)
    try:
        wanted = scenes.study if scenes.replacing else text_of(form, "name")
        name = _usable_name(lab, wanted, scenes.replacing)
        source = Source(scenes.recipe, _outputs(form, uploads))
    except InputError as error:
        return _page(request, scenes, 422, texts_of(form), error=str(error))
    borrowed = (SceneStore(lab.settings).uploads(scenes.id),)
    order = Order(name, scenes.replacing, source, uploads, borrowed=borrowed)
    return start_preparing(request, order)


@router.post("/{scenes_id}/discard")
def discard(scenes_id: str, request: Request, lab: TheLab) -> Response:
    SceneStore(lab.settings).discard(scenes_id)
    return redirect(request, "/new")


def _found(lab: Lab, scenes_id: str) -> WrittenScenes:
    scenes = SceneStore(lab.settings).find(scenes_id)
    if scenes is None:
        raise HTTPException(404, "There are no such scenes. They may have been discarded.")
    return scenes


def _usable_name(lab: Lab, typed: str, replacing: bool) -> str:
    name = checked_name(typed)
    with lab.database.read() as session:
        if replacing:
            require_unfrozen(find_study(session, name), "its stimuli")
        else:
            require_free_name(session, name)
    return name


def _outputs(form: FormData, uploads: Path) -> dict[str, Path]:
    """By method, its zip or folder. One without a name is called after that."""
    from stimuli.sets.outside import checked_names  # slow to import

    names, paths = [], []
    for number in range(1, MAX_ALGORITHMS + 1):
        name = text_of(form, f"algorithm.{number}").strip()
        path = material(form, f"outputs.{number}", uploads)
        if path is None:
            if name:
                raise InputError(f"Choose the outputs of {name}: a zip, or the files.")
            continue
        loose = path.parent == uploads
        if loose and (zips := sorted(path.glob("*.[zZ][iI][pP]"))):
            if name or len(zips) < len(list(path.iterdir())):
                raise InputError("Give one zip for a method, or only zips and no name for several.")
            names += [archive.stem for archive in zips]
            paths += zips
        elif loose and not name:
            raise InputError("Say what to call the method whose files these are.")
        else:
            names.append(name or path.stem)
            paths.append(path)
    if not paths:
        raise InputError("Choose your algorithm's outputs: a zip, or the files.")
    return dict(zip(checked_names(names), paths, strict=True))


def _page(
    request: Request,
    scenes: WrittenScenes,
    status_code: int = 200,
    typed: dict[str, str] | None = None,
    **context: Any,
) -> Response:
    numbers = range(1, MAX_ALGORITHMS + 1)
    blank = {f"{field}.{number}": "" for field in ("algorithm", "outputs") for number in numbers}
    return page(
        request,
        "scenes.html",
        status_code,
        scenes=scenes,
        size=size_in_words(scenes.recipe, processed=1),
        numbers=numbers,
        values=blank | {"name": scenes.study} | (typed or {}),
        max_upload_mb=lab_of(request).settings.max_upload_mb,
        **context,
    )

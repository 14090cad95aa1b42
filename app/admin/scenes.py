"""The experimenter's own algorithm: scenes go out as a download, and its outputs come back.

Outputs are only ever read as sound.
"""

from functools import partial
from pathlib import Path
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import FileResponse

from app.admin.background import start_job
from app.admin.forms import text_of
from app.admin.guard import Form
from app.admin.kept_form import KeptForm, keep_form, read_form, typed_before
from app.admin.pages import attachment, page, redirect
from app.admin.source_form import StudyForm, free_name, recipe_file, size_in_words, start_preparing
from app.lab.installation import Lab
from app.lab.leftovers import scratch
from app.lab.preparing import SoundOrder, prepare_scenes
from app.lab.problems import FieldError, about
from app.lab.scenes import ARCHIVE, WrittenScenes
from app.lab.studies import SetSource
from app.lab.uploads import Uploads
from app.sets.forecast import study_size
from app.web.dependencies import TheLab
from stimuli.sets.outside import checked_names

MAX_ALGORITHMS = 8
_NUMBERS = range(1, MAX_ALGORITHMS + 1)
router = APIRouter(prefix="/scenes")


@router.post("/size")
def size(request: Request, lab: TheLab, form: Form) -> dict[str, Any]:
    """What the study form would make, as it stands."""
    with scratch(lab.settings) as folder:
        try:
            kept = read_form(request, form, folder, ["recipe"])
            if kept.typed.get("source") == "recipe":
                return size_in_words(recipe_file(kept))
        except FieldError as error:
            return {"total": "", "detail": " ".join(error.problems.values())}
    return StudyForm.of(request, text_of(form, "replacing")).forecast(kept.typed)


@router.post("")
def write(request: Request, lab: TheLab, form: Form) -> Response:
    """Takes the study form, and writes its scenes instead of generating its sounds."""
    study_form = StudyForm.of(request, text_of(form, "replacing"))
    kept, folder = study_form.keep(form), WrittenScenes.new_folder(lab.settings)
    order = study_form.order(kept, outside_methods=1)
    return start_job(
        request,
        f"Writing the microphone signals of {order.name}",
        f"/scenes/{folder.name}",
        partial(prepare_scenes, order, folder),
        retry=kept.address(study_form.address),
    )


@router.get("/{scenes_id}")
def scenes_page(scenes_id: str, request: Request, lab: TheLab) -> Response:
    scenes, typed = _found(lab, scenes_id), typed_before(request)
    blank = {f"{field}.{number}": "" for field in ("algorithm", "outputs") for number in _NUMBERS}
    return page(
        request,
        "scenes.html",
        scenes=scenes,
        size=size_in_words(scenes.recipe, processed=1),
        numbers=_NUMBERS,
        values=blank | {"name": scenes.study} | (typed or {}),
        forgotten=typed == {},
        max_upload_mb=lab.settings.max_upload_mb,
    )


@router.get("/{scenes_id}/scenes.zip")
def download(scenes_id: str, lab: TheLab) -> Response:
    scenes = _found(lab, scenes_id)
    headers = attachment(f"{scenes.study}-{ARCHIVE}")
    return FileResponse(scenes.folder / ARCHIVE, media_type="application/zip", headers=headers)


@router.post("/{scenes_id}")
def take_outputs(scenes_id: str, request: Request, lab: TheLab, form: Form) -> Response:
    scenes = _found(lab, scenes_id)
    kept = keep_form(request, form, scenes.address, [f"outputs.{number}" for number in _NUMBERS])
    replacing = StudyForm.of(request, scenes.study).replacing if scenes.replacing else None
    name, outputs = replacing or free_name(lab, text_of(form, "name")), _outputs(kept)
    study_size(scenes.recipe, len(outputs))
    source = SetSource(scenes.recipe, outputs, uploads=Uploads.within(scenes.folder))
    order = SoundOrder(name, scenes.replacing, source, (kept.uploads.folder,), scenes=scenes)
    return start_preparing(request, order, kept.address(scenes.address))


@router.post("/{scenes_id}/discard")
def discard(scenes_id: str, request: Request, lab: TheLab) -> Response:
    if scenes := WrittenScenes.find(lab.settings, scenes_id):
        scenes.discard()
    return redirect(request, "/new")


def _found(lab: Lab, scenes_id: str) -> WrittenScenes:
    if scenes := WrittenScenes.find(lab.settings, scenes_id):
        return scenes
    raise HTTPException(404, "There are no such scenes. They may have been discarded.")


def _outputs(kept: KeptForm) -> dict[str, Path]:
    """By method, its zip or folder."""
    outputs: dict[str, Path] = {}
    for number in _NUMBERS:
        found = _outputs_of(kept, number)
        with about(f"algorithm.{number}"):
            names = checked_names([*outputs, *(name for name, _ in found)])
        outputs = dict(zip(names, [*outputs.values(), *(path for _, path in found)], strict=True))
    if not outputs:
        plea = "Choose your algorithm's outputs: a zip, or the files."
        raise FieldError({"outputs.1.upload": plea})
    return outputs


def _outputs_of(kept: KeptForm, number: int) -> list[tuple[str, Path]]:
    """The methods in one row of the form. A zip or a folder gives its name to one without."""
    name_field, files_field = f"algorithm.{number}", f"outputs.{number}.upload"
    name, path = kept.typed.get(name_field, "").strip(), kept.path(f"outputs.{number}")
    if path is None:
        if name:
            raise FieldError({files_field: f"Choose the outputs of {name}: a zip, or the files."})
        return []
    loose = path.parent == kept.uploads.folder
    if loose and (zips := sorted(path.glob("*.[zZ][iI][pP]"))):
        if name or len(zips) < len(list(path.iterdir())):
            plea = "Give one zip for a method, or only zips and no name for several."
            raise FieldError({files_field: plea})
        return [(archive.stem, archive) for archive in zips]
    if loose and not name:
        raise FieldError({name_field: "Say what to call the method whose files these are."})
    return [(name or path.stem, path)]

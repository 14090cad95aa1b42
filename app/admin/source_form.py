"""The study form: its page, and from its fields and uploads to the source of a stimulus set."""

import os
import re
import shutil
from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Any

from fastapi import Request, Response
from starlette.datastructures import FormData, UploadFile

from app.admin.forms import text_of
from app.admin.pages import page
from app.lab.scenes import SceneStore
from app.lab.studies import Source
from app.lab.uploads import named_as_uploaded, unzipped
from app.sets.archive import MAX_SET_MB
from app.sets.paths import inside_path
from app.web.dependencies import lab_of
from stimuli.errors import InputError
from stimuli.recipe import Recipe, load_recipe

# Each field is named after its key in a recipe. One left empty has the default.
_SINGLE = (
    "experiment",
    "seed",
    "set.runs",
    "set.listen_to",
    "set.ask_about",
    "scene.snr_db",
    "weight.follows",
    "weight.eta",
    "noise.distance_m",
    "noise.diffuse_db",
    "speech.distance_m",
    "room.reverberation_s",
    "room.name",
    "room.orientation",
)
_LISTS = ("methods", "head.receivers", "room.size_m")
_AZIMUTHS = (
    "noise.azimuth_deg",
    "speech.azimuth_deg",
    "set.learning_azimuths_deg",
    "set.training_azimuths_deg",
    "set.anchor_azimuths_deg",
)
_TICKS = ("noise.diffuse", "head.mirror")
_MATERIAL = ("head.hrir", "speech.path", "noise.path")


def form_page(
    request: Request, status_code: int = 200, typed: dict[str, str] | None = None, **context: Any
) -> Response:
    """The form, as it was `typed`. Give `replacing`: the name of a study, or None for a new one."""
    settings, defaults = lab_of(request).settings, default_values()
    values, size = defaults | (typed or {}), {"total": "", "detail": ""}
    with suppress(InputError):
        size = size_in_words(load_recipe(None, _typed_settings(FormData(values))))
    return page(
        request,
        "new_study.html",
        status_code,
        values=values,
        changed=[field for field, default in defaults.items() if values[field] != default],
        size=size,
        waiting=SceneStore(settings).newest_first(),
        max_upload_mb=settings.max_upload_mb,
        max_set_mb=MAX_SET_MB,
        **context,
    )


def default_values() -> dict[str, str]:
    recipe = Recipe()
    return {
        **dict.fromkeys(("name", "levels", "folder"), ""),
        **{
            key: _as_typed(reduce(getattr, key.split("."), recipe))
            for key in (*_SINGLE, *_LISTS, *_AZIMUTHS, *_TICKS, *_MATERIAL)
        },
        "source": "generate",
    }


def size_in_words(recipe: Recipe, processed: int = 0) -> dict[str, str]:
    """The `total` of trials and minutes, and in `detail` how it comes about."""
    from stimuli.sets.size import set_size  # slow to import

    factors = {
        "method": len(recipe.methods) + processed,
        "level": len(recipe.levels_db),
        "run": recipe.set.runs,
        "noise azimuth": len(recipe.noise.azimuths_deg),
        "speech azimuth": len(recipe.speech.azimuths_deg),
    }
    crossed = " × ".join(
        _counted(count, noun)
        for noun, count in factors.items()
        if count > 1 or "azimuth" not in noun
    )
    anchors = _counted(len(recipe.set.anchor_azimuths_deg), "anchor")
    return {"total": f"{set_size(recipe, processed)}.", "detail": f"{crossed}, and {anchors}."}


def read_source(form: FormData, uploads: Path) -> Source:
    """Uploaded files are saved in `uploads`, which must outlast the source."""
    if text_of(form, "source") != "own":
        return Source(read_recipe(form, uploads))
    with named_as_uploaded(uploads):
        sounds = material(form, "folder", uploads)
    if sounds is None:
        raise InputError("Choose a zip or a folder, or name one on the server.")
    return Source(sounds)


def read_recipe(form: FormData, uploads: Path) -> Recipe:
    """The recipe file, or the one that the fields spell out. Too large a set is refused."""
    with named_as_uploaded(uploads):
        if text_of(form, "source") == "recipe":
            recipe_file = material(form, "recipe", uploads)
            if recipe_file is None:
                raise InputError("Choose a recipe file.")
            recipe = load_recipe(recipe_file)
        else:
            given = {key: path for key in _MATERIAL if (path := material(form, key, uploads))}
            paths = {key: unzipped(path, uploads) for key, path in given.items()}
            recipe = load_recipe(None, _typed_settings(form) | paths)
    size_in_words(recipe)
    return recipe


def _typed_settings(form: FormData) -> dict[str, object]:
    typed = {field: text_of(form, field).replace("−", "-").strip() for field in default_values()}
    levels = "set.snr_levels_db" if typed["experiment"] == "snr" else "set.lombard_levels_db"
    typed["room.size_m"] = re.sub("[xX×]", " ", typed["room.size_m"])
    return {
        levels: _listed(typed["levels"]),
        **{key: typed[key] or None for key in _SINGLE},
        **{key: _listed(typed[key]) for key in _LISTS},
        **{key: _azimuths(typed[key]) for key in _AZIMUTHS},
        **{key: bool(typed[key]) for key in _TICKS},
    }


def _as_typed(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_as_typed, value))
    if value is None or value is False or value == "off":
        return ""
    return f"{value:g}" if isinstance(value, float) else str(value)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _azimuths(text: str) -> list[str] | None:
    if halves := re.fullmatch(r"([-+]?\d+),(\d)°?", text):
        whole, part = halves.groups()
        raise InputError(f"Write {whole}.{part} for one azimuth, or {whole}, {part} for two.")
    return _listed(text.replace("°", " "))


def _listed(text: str) -> list[str] | None:
    """Items parted by spaces or semicolons, or else by commas: "2,5; 5" is two numbers."""
    if ";" in text:
        text = text.replace(",", ".")
    return re.findall(r"[^\s,;]+", text) or None


def material(form: FormData, field: str, uploads: Path) -> Path | None:
    """A field's one uploaded file, the folder of its several, or else the path typed beside it."""
    files = [
        file
        for file in form.getlist(f"{field}.upload")
        if isinstance(file, UploadFile) and file.filename
    ]
    if not files:
        typed = text_of(form, field).strip().strip('"').replace("\0", "")
        return Path(os.path.expanduser(typed)) if typed else None  # noqa: PTH111 (never raises)
    folder = uploads / field
    paths = [folder / inside_path(file.filename or "", "The upload") for file in files]
    for file, path in zip(files, paths, strict=True):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("wb") as saved:
                shutil.copyfileobj(file.file, saved)
        except OSError as error:
            raise InputError(f"{file.filename} cannot be saved: {error.strerror}.") from None
    return paths[0] if len(paths) == 1 else Path(os.path.commonpath(paths))

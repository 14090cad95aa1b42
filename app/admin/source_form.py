"""From the fields and uploads of the study form to the source of a stimulus set."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from starlette.datastructures import FormData, UploadFile

from app.admin.forms import text_of
from app.lab.studies import Source
from app.sets.paths import inside_path
from stimuli.errors import InputError
from stimuli.recipe import Recipe, load_recipe

# Each field is named after its key in a recipe.
_NUMBERS = ("seed", "set.runs", "noise.azimuth_deg", "speech.azimuth_deg", "scene.snr_db")
_MATERIAL = ("head.hrir", "speech.path", "noise.path")


def default_values() -> dict[str, str]:
    recipe = Recipe()
    numbers = (
        recipe.seed,
        recipe.set.runs,
        recipe.noise.azimuth_deg,
        recipe.speech.azimuth_deg,
        recipe.scene.snr_db,
    )
    return {
        **dict.fromkeys(("name", "levels", "folder", "noise.diffuse", *_MATERIAL), ""),
        **{key: f"{number:g}" for key, number in zip(_NUMBERS, numbers, strict=True)},
        "source": "generate",
        "experiment": recipe.experiment,
        "methods": ", ".join(recipe.methods),
    }


def read_source(form: FormData, uploads: Path) -> Source:
    """Uploaded files are saved in `uploads`, which must outlast the source."""
    with named_as_uploaded(uploads):
        match text_of(form, "source"):
            case "own":
                material = _material(form, "folder", uploads)
                if material is None:
                    raise InputError("Choose a zip or a folder, or name one on the server.")
                return Source(material)
            case "recipe":
                recipe_file = _material(form, "recipe", uploads)
                if recipe_file is None:
                    raise InputError("Choose a recipe file.")
                return Source(load_recipe(recipe_file))
            case _:
                return Source(load_recipe(None, _overrides(form, uploads)))


@contextmanager
def named_as_uploaded(uploads: Path) -> Iterator[None]:
    """Let errors name uploaded files as their owner knows them, without our temporary folder."""
    try:
        yield
    except InputError as error:
        folder = re.escape(f"{uploads}{os.sep}") + r"[a-z.]+[\\/]"
        raise InputError(re.sub(folder, "", str(error))) from None


def _overrides(form: FormData, uploads: Path) -> dict[str, object]:
    experiment = text_of(form, "experiment") or None
    return {
        "experiment": experiment,
        "methods": _listed(text_of(form, "methods")),
        "set.snr_levels_db" if experiment == "snr" else "set.lombard_levels_db": _listed(
            text_of(form, "levels").replace("−", "-")
        ),
        "noise.diffuse": bool(text_of(form, "noise.diffuse")),
        **{key: text_of(form, key).strip() or None for key in _NUMBERS},
        **{key: _material(form, key, uploads) for key in _MATERIAL},
    }


def _listed(text: str) -> list[str] | None:
    """Items parted by spaces or semicolons, or else by commas: "2,5; 5" is two numbers."""
    if ";" in text:
        text = text.replace(",", ".")
    return re.findall(r"[^\s,;]+", text) or None


def _material(form: FormData, field: str, uploads: Path) -> Path | None:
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

"""What a study's sounds were generated from: its recipe, and its speech, noise and head."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from pathlib import Path, PureWindowsPath
from typing import Any, Self

from pydantic import ValidationError

from app.lab.installation import Lab
from app.lab.uploads import Uploads
from app.protocol.catalogue import Catalogue
from app.sets.paths import name_some
from stimuli.recipe import Recipe, setting_keys

INPUTS = ("head.hrir", "speech.path", "noise.path")
"""The settings that name a file or a folder."""
TOLERANCE = "weight.itd_tolerance_ms"
KEPT_INPUT_MB = 100
"""A larger upload is not kept with its set, because every backup would carry it."""


@dataclass(frozen=True)
class Origin:
    """How a study's present sounds came about."""

    set_id: int
    recipe: Recipe | None
    """None for a lab's own sounds."""
    algorithms: list[str]
    """The outside ones among its methods."""
    inputs: Uploads

    @classmethod
    def of(cls, lab: Lab, catalogue: Catalogue) -> Self:
        try:
            recipe = Recipe.model_validate(catalogue.provenance.get("recipe"))
        except ValidationError:
            recipe = None
        processed = catalogue.provenance.get("processed")
        algorithms = list(processed) if isinstance(processed, dict) else []
        inputs = _inputs_of(lab.shelf.folder / catalogue.folder)
        return cls(catalogue.id, recipe, algorithms, inputs)


def recipe_settings(recipe: Recipe) -> dict[str, Any]:
    """Every setting, by its dotted key."""
    return {key: reduce(getattr, key.split("."), recipe) for key in setting_keys()}


def with_inputs(recipe: Recipe, moved: Callable[[str, Path], Path]) -> Recipe:
    """The recipe with `moved(key, path)` in place of each file or folder that it names."""
    settings = recipe.model_dump()
    for key in INPUTS:
        section, name = key.split(".")
        if path := settings[section][name]:
            settings[section][name] = moved(key, path)
    return Recipe.model_validate(settings)


def keep_inputs(recipe: Recipe, uploads: Uploads, set_folder: Path) -> None:
    """Keep an uploaded speech, noise or head with its set, for when the sounds are replaced."""
    for key in INPUTS:
        path = recipe_settings(recipe)[key]
        megabytes = sum(file.stat().st_size for file in uploads.files(key)) / 10**6
        if path and path.is_relative_to(uploads.folder) and megabytes <= KEPT_INPUT_MB:
            _inputs_of(set_folder).take(key, uploads)


def input_name(key: str, path: Path) -> str:
    """Files that were uploaded loose lie in a folder that is only named after their field."""
    name = PureWindowsPath(path).name  # It reads the paths of every system.
    return "the uploaded files" if name == key else name


def describe_inputs(provenance: Mapping[str, Any]) -> list[str]:
    """A generated set's speech, noise and head, in words. A lab's own file may have any shape."""
    inputs, sentences = provenance.get("inputs"), []
    for source in ("speech", "noise"):
        match inputs.get(source) if isinstance(inputs, dict) else None:
            case {"kind": "recorded", "sha256": dict(files)}:
                sentences.append(f"{source.title()}: {name_some(sorted(files))}.")
            case {"kind": "synthetic" | "speech-shaped" as kind}:
                sentences.append(f"{source.title()}: {kind}.")
    match provenance:
        case {"inputs": {"head": {"description": str(description)}}}:
            sentences.append(description.replace("Head: head.hrir.", "Head: the uploaded files."))
        case {"recipe": {"head": {"hrir": str(path)}}}:
            sentences.append(f"Head: {input_name('head.hrir', Path(path))}.")
        case {"inputs": {"head": {"kind": "sphere"}}}:
            sentences.append("Head: a sphere.")
    return sentences


def _inputs_of(set_folder: Path) -> Uploads:
    return Uploads(folder=set_folder / "inputs")

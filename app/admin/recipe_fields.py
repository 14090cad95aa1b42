"""The study form's fields for a recipe: from a recipe to their text, and back.

Each field is named after its key in a recipe, but for `levels`, whose key follows the experiment.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from app.admin.typed_lists import as_typed, read_number, read_numbers
from app.analysis.wording import counted
from app.lab.inputs import INPUTS, TOLERANCE, recipe_settings
from app.lab.problems import FieldError, in_plain_words
from stimuli.errors import InputError
from stimuli.recipe import CALIBRATED, Recipe, load_recipe

LABELS = {
    "experiment": "What varies",
    "levels": "Levels (dB)",
    "methods": "Methods",
    "seed": "Seed",
    "set.runs": "Noise runs",
    "set.listen_to": "Volunteers hear",
    "set.ask_about": "and point at",
    "set.learning_azimuths_deg": "Learning (°)",
    "set.training_azimuths_deg": "Training (°)",
    "set.anchor_azimuths_deg": "Anchors among the trials (°)",
    "scene.snr_db": "Input SNR (dB)",
    "weight.follows": "The robust weight follows",
    "weight.eta": "Noise left in, η",
    TOLERANCE: "ITD tolerance (ms)",
    "speech.azimuth_deg": "Speech azimuth (°)",
    "speech.distance_m": "Speech distance (m)",
    "speech.path": "Speech",
    "noise.azimuth_deg": "Noise azimuth (°)",
    "noise.distance_m": "Noise distance (m)",
    "noise.diffuse": "Only diffuse noise, from all round",
    "noise.diffuse_db": "Diffuse noise beside the source (dB)",
    "noise.path": "Noise",
    "room.reverberation_s": "Reverberation time (s)",
    "room.size_m": "Length, width, height (m)",
    "room.name": "Kayser room",
    "room.orientation": "Head orientation",
    "head.hrir": "Head",
    "head.receivers": "Receivers",
    "head.mirror": "Mirror the head: its left and right are swapped",
}
_SOURCES = ("noise.azimuth_deg", "speech.azimuth_deg")
_UNPROCESSED = ("set.learning_azimuths_deg", "set.training_azimuths_deg", "set.anchor_azimuths_deg")
_NUMBER_LISTS = {
    "levels": ("level", " dB"),
    "room.size_m": ("length", " m"),
    **dict.fromkeys((*_SOURCES, *_UNPROCESSED), ("azimuth", "°")),
}
_WORD_LISTS = ("methods", "head.receivers")
_TICKS = ("noise.diffuse", "head.mirror")
_HAS_A_UNIT = re.compile(r"_(db|m|ms|s)$|\.eta$")
_NOT_ONLY_DIFFUSE = (
    "This leaves no point source. Untick it, or else give one noise azimuth and no diffuse noise "
    "beside the source."
)


@cache
def paper_recipe() -> Recipe:
    """What a new study's form starts from."""
    return load_recipe(CALIBRATED)


def values_of(recipe: Recipe) -> dict[str, str]:
    """The fields' text. The paper's levels are left empty, to follow a change of experiment."""
    settings, key = recipe_settings(recipe), _levels_key(recipe.experiment)
    settings["levels"] = None if settings[key] == recipe_settings(Recipe())[key] else settings[key]
    return {field: _text(settings[field]) for field in LABELS}


def unlisted_settings(recipe: Recipe) -> dict[str, Any]:
    """Those that have no field, and are not the paper's."""
    usual, listed = recipe_settings(paper_recipe()), (*LABELS, _levels_key(recipe.experiment))
    return {
        key: value
        for key, value in recipe_settings(recipe).items()
        if key not in listed and value != usual[key]
    }


def recipe_of(
    typed: Mapping[str, str], paths: Mapping[str, Path | None], inherited: Mapping[str, Any]
) -> Recipe:
    """What the fields spell out. A setting that was not sent is `inherited`, or the paper's."""
    usual = recipe_settings(paper_recipe())
    levels_key = _levels_key(typed.get("experiment", ""))
    settings, problems = usual | dict(inherited) | dict(paths), {}
    for field in LABELS:
        if field in typed and field not in INPUTS:
            key = levels_key if field == "levels" else field
            try:
                value = _value(field, typed[field].replace("−", "-").strip())
            except InputError as error:
                problems[field] = str(error)
            else:
                settings[key] = usual[key] if value is None else value
    if str(settings["set.listen_to"]).lower() not in ("mixture", settings["set.ask_about"]):
        settings["set.ask_about"] = "auto"  # Its field is out of sight.
    try:
        recipe = Recipe.model_validate(_in_tables(settings))
    except ValidationError as error:
        raise FieldError(_problems(error, levels_key) | problems) from None
    if problems:
        raise FieldError(problems)
    return recipe


def require_lists(typed: Mapping[str, str]) -> None:
    """Refuse an emptied list that a set cannot do without."""
    problems = {
        field: "Choose at least one." if field == "methods" else "Give at least one azimuth."
        for field in ("methods", *_SOURCES)
        if not re.search(r"\w", typed.get(field, ""))
    }
    if problems:
        raise FieldError(problems)


def readings(typed: Mapping[str, str]) -> dict[str, str]:
    """By field, how a list was read, unless it is written just so."""
    said = {}
    for field, (noun, unit) in _NUMBER_LISTS.items():
        text = typed.get(field, "").strip()
        with suppress(InputError):
            numbers = _value(field, text)
            if isinstance(numbers, list) and numbers and as_typed(numbers) != text:
                each = ", ".join(as_typed([number]) + unit for number in numbers[:40])
                more = " and more" if numbers[40:] else ""
                said[field] = f"Read as {counted(len(numbers), noun)}: {each}{more}."
    return said


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\s,;]+", text)


def _value(field: str, text: str) -> object:
    """None stands for the paper's value."""
    if field in _TICKS:
        return bool(text)
    if field in _NUMBER_LISTS:
        text = re.sub("[xX×]", " ", text) if field == "room.size_m" else text
        numbers = read_numbers(text, _NUMBER_LISTS[field][0])
        return numbers if numbers or field in _UNPROCESSED else None
    if field in _WORD_LISTS:
        return words_of(text) or None
    if _HAS_A_UNIT.search(field) and text.lower() not in ("", "off"):
        return read_number(text)
    return text or None


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    if value is None or value is False or value == "off":
        return ""
    return as_typed([value]) if isinstance(value, float) else str(value)


def _levels_key(experiment: str) -> str:
    return "set.snr_levels_db" if experiment.strip().lower() == "snr" else "set.lombard_levels_db"


def _in_tables(settings: Mapping[str, Any]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for key, value in settings.items():
        section, _, name = key.rpartition(".")
        (tables.setdefault(section, {}) if section else tables)[name] = value
    return tables


def _problems(error: ValidationError, levels_key: str) -> dict[str, str]:
    """The first of each field."""
    problems: dict[str, str] = {}
    for problem in error.errors():
        key = ".".join(part for part in problem["loc"][:2] if isinstance(part, str))
        field, words = "levels" if key == levels_key else key, in_plain_words(problem)
        if key == "noise":
            field, words = "noise.diffuse", _NOT_ONLY_DIFFUSE
        elif key == "room.size_m" and problem["type"] in ("missing", "too_long"):
            words = "Give three lengths, such as 6, 5, 2.5."
        elif problem["type"] == "value_error":
            words = words[0].upper() + words[1:] if key == "methods" else f"It {words}"
        problems.setdefault(field, words)
    return problems

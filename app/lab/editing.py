"""A study's settings as the texts that the Settings page and `study edit` show and take.

A translation is named like `consent.pt-BR`. Questions and consent boxes are TOML or JSON.
"""

import json
import tomllib
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from sqlalchemy.orm import Session

from app.lab.problems import FieldError, about, in_plain_words
from app.protocol.fields import FaultIn
from app.protocol.options import SETTINGS, StudyOptions, Texts
from app.store.models import Study
from app.store.studies import edit_study, require_unfrozen
from stimuli.errors import InputError

Model = TypeVar("Model", bound=BaseModel)
LISTS = ("consent_boxes", "questions")
_LISTED_FIRST = (
    *("title", "consent", "instructions", "contact", "trial_question", "sound_word", "text_format"),
    *(*LISTS, "ask_image", "fixed_volume_db", "answer_step_deg", "rest_every", "volunteers_wanted"),
    *("headphone_check", "stop_on_failed_check", "recruiting", "sona_parameter", "completion_url"),
    *("screened_out_url", "visits", "hours_between_visits"),
)
"""These keep their lines in what `study edit` prints. Any other setting follows by itself."""
_MAX_DOTS_A_LINE = 300
"""tomllib's memory grows with the square of a dotted key's depth."""


def settings_of(study: Study) -> dict[str, Any]:
    options = study.options
    values = dict.fromkeys(_LISTED_FIRST) | options.model_dump(mode="json", include=set(SETTINGS))
    for name in LISTS:
        items = [each.model_dump(exclude_defaults=True) for each in getattr(options, name)]
        values[name] = json.dumps(items, ensure_ascii=False) if items else ""
    for language, texts in options.translations.items():
        values |= {f"{name}.{language}": text for name, text in texts if text}
    return values


def change_settings(
    session: Session, study: Study, typed: Mapping[str, Any], languages: Collection[str]
) -> None:
    """`languages` are those that the volunteer's pages have. Lock the study first."""
    translations = {language: dict(texts) for language, texts in study.options.translations.items()}
    changes: dict[str, Any] = {"translations": translations}
    for key, value in typed.items():
        name, _, language = key.partition(".")
        if language:
            if name not in Texts.model_fields:
                raise InputError(f"Only these have translations: {', '.join(Texts.model_fields)}.")
            translations.setdefault(_known(language, languages), {})[name] = value
        elif name in LISTS and isinstance(value, str):
            changes[name] = [_tidied(item, languages) for item in _read_list(name, value)]
        else:
            changes[name] = value
    after = checked(StudyOptions, study.options.model_dump() | changes)
    frozen = {name for name in after.differences(study.options) if SETTINGS[name].freezes}
    if fields := [key for key in typed if key.partition(".")[0] in frozen]:
        with about(*fields):
            require_unfrozen(study, "its protocol")
    edit_study(session, study, changes)


def checked(model: type[Model], values: dict[str, Any]) -> Model:
    """Refuses by the names that the forms and `study edit` give to the fields."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        problems = {
            _printable(_field_of(each, values)): _printable(in_plain_words(each))
            for each in error.errors()
        }
        raise FieldError(problems) from None


def _known(language: str, languages: Collection[str]) -> str:
    """`pt_br` and `pt` find `pt-BR`."""
    wish = language.lower().replace("_", "-")
    for known in sorted(languages, key=lambda tag: tag.lower() != wish):
        if wish in (known.lower(), known.partition("-")[0]):
            return known
    raise InputError(
        f"The volunteer's pages have no language {language!r}, only {', '.join(languages)}."
    )


def _read_list(name: str, text: str) -> list[dict[str, Any]]:
    """One TOML file can hold both lists."""
    if not text.strip():
        return []
    is_json = "".join(text.split())[:2] in ("[{", "[]")
    if not is_json and any(line.count(".") > _MAX_DOTS_A_LINE for line in text.split("\n")):
        raise InputError(f"{name} has a line with more than {_MAX_DOTS_A_LINE} dots.")
    try:
        items = json.loads(text) if is_json else tomllib.loads(text).get(name)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is neither TOML nor a JSON list: {error}.") from None
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{name} needs a table headed [[{name}]] for each.")
    return items


def _tidied(item: dict[str, Any], languages: Collection[str]) -> dict[str, Any]:
    translations = item.get("translations")
    if not isinstance(translations, dict):
        return item
    return item | {"translations": {_known(k, languages): v for k, v in translations.items()}}


def _field_of(error: Mapping[str, Any], values: Mapping[str, Any]) -> str:
    """Names a question by its name where it has one, or else by its place from 1."""
    match error["loc"]:
        case ("translations", language, name, *_):
            return f"{name}.{language}"
        case (name, int(index), *inner) if name in LISTS:
            item = str(values[name][index].get("name") or f"number {index + 1}")[:40]
            return ": ".join([name, item, *(each for each in inner if isinstance(each, str))])
        case (name, *_):
            return str(name)
    fault = error.get("ctx", {}).get("error")
    return fault.field if isinstance(fault, FaultIn) else ""


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()

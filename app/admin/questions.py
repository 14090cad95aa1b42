"""The pages that edit one of a study's questions, or one of its consent boxes."""

from typing import Any, Literal

from fastapi import APIRouter, Request, Response

from app.admin.forms import edits, text_of, texts_of
from app.admin.guard import Form
from app.admin.pages import changing, comes_from, redirect, viewing
from app.lab.editing import change_settings, checked
from app.lab.problems import FieldError
from app.protocol.questions import ConsentBox, Question, QuestionKind, Wording, whole_if_possible
from app.store.models import Study
from app.web.languages import languages
from stimuli.errors import InputError

router = APIRouter(prefix="/settings")
Which = Literal["questions", "consent_boxes"]
_MODELS: dict[str, type[Question | ConsentBox]] = {
    "questions": Question,
    "consent_boxes": ConsentBox,
}
_GONE = "That has been removed or renamed meanwhile."
_ONE_A_LINE = ("choices", "screen_out")


@router.get("/item")
def item_page(
    name: str,
    request: Request,
    of: Which = "questions",
    item: str = "",
    kind: QuestionKind = QuestionKind.CHOICE,
) -> Response:
    """`item` names the one to edit; without it, a new one of this `kind`."""
    with viewing(request, name) as view:
        values = _values(view.study, of, item, kind)
        return view.page(
            "question.html",
            of=of,
            item=item,
            kind=values["kind"],
            others=[each["name"] for each in _others(view.study, of, item)[0]],
            values=values,
            languages=languages(),
        )


@router.post("/item")
def save_item(
    name: str,
    request: Request,
    form: Form,
    of: Which = "questions",
    item: str = "",
    kind: QuestionKind = QuestionKind.CHOICE,
) -> Response:
    with changing(request, name) as (session, study):
        here, removing = f"/studies/{study.name}/settings", bool(text_of(form, "remove"))
        if item and not removing and all(each["name"] != item for each in _stored(study, of)):
            comes_from(request, f"{here}/item?of={of}&kind={kind}", always=True)
            raise InputError(f"{_GONE} Save again to add yours as a new one.")
        items, index = _others(study, of, item)
        if not removing:
            typed = texts_of(form)
            if "_was" in form:
                present = _values(study, of, item, kind)
                typed = present | edits(form, present)
            edited = _from_form(of, kind, typed)
            if (short := checked(_MODELS[of], edited).name) in (each["name"] for each in items):
                raise FieldError({"name": f"It must be its own, and two are named {short}."})
            place = typed.get("place", "")
            items.insert(int(place) if place in map(str, range(len(items) + 1)) else index, edited)
        change_settings(session, study, {of: items}, languages())
        return redirect(request, here, saved="1")


def _stored(study: Study, of: Which) -> list[dict[str, Any]]:
    return [each.model_dump(mode="json") for each in getattr(study.options, of)]


def _others(study: Study, of: Which, item: str) -> tuple[list[dict[str, Any]], int]:
    """The list without `item`, and its place there. A new one comes last."""
    items = _stored(study, of)
    names = [each["name"] for each in items]
    if item and item not in names:
        raise InputError(_GONE)
    others = [each for each in items if each["name"] != item]
    return others, names.index(item) if item else len(items)


def _from_form(of: Which, kind: QuestionKind, typed: dict[str, str]) -> dict[str, Any]:
    fields = _MODELS[of].model_fields
    item: dict[str, Any] = {"translations": {}}
    for key, text in typed.items():
        field, _, language = key.partition(".")
        if field not in fields or field == "translations":
            continue
        lines = [line for line in text.splitlines() if line.strip()]
        value = lines if field in _ONE_A_LINE else text
        if not language:
            item[field] = value
        elif lines and language in languages():
            item["translations"].setdefault(language, {})[field] = value
    return item | ({"kind": kind} if "kind" in fields else {})


def _values(study: Study, of: Which, item: str, kind: QuestionKind) -> dict[str, str]:
    """The form's fields for `item` as it is stored, or for a new one of this `kind`."""
    _, index = _others(study, of, item)
    stored = _stored(study, of)[index] if item else {}
    values: dict[str, Any] = dict.fromkeys(Question.model_fields)
    values |= {f"{field}.{tag}": None for field in Wording.model_fields for tag in languages()}
    values |= {"kind": kind, "required": True, "when": "before", "once": False, "place": index}
    if not item and kind is QuestionKind.SCALE:
        values |= {"minimum": 1, "maximum": 5}
    values |= stored
    for language, wording in stored.get("translations", {}).items():
        values |= {f"{field}.{language}": value for field, value in wording.items()}
    return {field: _as_text(value) for field, value in values.items()}


def _as_text(value: Any) -> str:
    if isinstance(value, list):
        return "\n".join(value)
    return "" if value is None else str(whole_if_possible(value))

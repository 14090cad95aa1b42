"""The pages that edit one of a study's questions, or one of its consent boxes."""

from typing import Any, Literal

from fastapi import APIRouter, Request, Response

from app.admin.forms import text_of, texts_of
from app.admin.guard import Form
from app.admin.pages import changing, redirect, viewing
from app.lab.editing import change_settings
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
    return _item_page(request, name, of, item, kind, {})


@router.post("/item")
def save_item(
    name: str,
    request: Request,
    form: Form,
    of: Which = "questions",
    item: str = "",
    kind: QuestionKind = QuestionKind.CHOICE,
) -> Response:
    typed = texts_of(form)
    try:
        with changing(request, name) as (session, study):
            items, index = _others(study, of, item)
            if not text_of(form, "remove"):
                place = typed.get("place", "")
                index = int(place) if place in map(str, range(len(items) + 1)) else index
                items.insert(index, _from_form(of, kind, typed))
            change_settings(session, study, {of: items}, languages())
            return redirect(request, f"/studies/{study.name}/settings", saved="1")
    except InputError as error:
        return _item_page(request, name, of, item, kind, typed, str(error))


def _others(study: Study, of: Which, item: str) -> tuple[list[dict[str, Any]], int]:
    """The list without `item`, and its place there. A new one comes last."""
    items = getattr(study, of)
    names = [each["name"] for each in items]
    if item and item not in names:
        raise InputError("That has been removed or renamed meanwhile.")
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


def _as_form(item: dict[str, Any]) -> dict[str, Any]:
    values = item | {
        f"{field}.{language}": value
        for language, wording in item.get("translations", {}).items()
        for field, value in wording.items()
    }
    return {
        field: "\n".join(value) if isinstance(value, list) else whole_if_possible(value)
        for field, value in values.items()
    }


def _item_page(
    request: Request,
    name: str,
    of: Which,
    item: str,
    kind: QuestionKind,
    typed: dict[str, str],
    error: str | None = None,
) -> Response:
    with viewing(request, name) as view:
        others, index = _others(view.study, of, item)
        stored = getattr(view.study, of)[index] if item else {}
        kind = QuestionKind(stored.get("kind", kind))
        blank = dict.fromkeys(Question.model_fields, "")
        blank |= {f"{field}.{tag}": "" for field in Wording.model_fields for tag in languages()}
        usual = {"required": True, "when": "before", "once": False, "place": index}
        if kind is QuestionKind.SCALE:
            usual |= {"minimum": 1, "maximum": 5}
        return view.page(
            "question.html",
            422 if error else 200,
            error=error,
            of=of,
            item=item,
            kind=kind,
            others=[each["name"] for each in others],
            values=blank | usual | _as_form(stored) | typed,
            languages=languages(),
        )

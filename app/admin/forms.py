"""Reading the fields of a submitted form.

Those whose names start with an underscore are the dashboard's own, and a script may omit them.
"""

import json
from collections.abc import Mapping
from contextlib import suppress

from starlette.datastructures import FormData, UploadFile

from app.lab.problems import FieldError
from app.store.columns import digest

AGAIN = "_again."


def text_of(form: FormData, field: str) -> str:
    value = form.get(field)
    return value if isinstance(value, str) else ""


def texts_of(form: FormData) -> dict[str, str]:
    return {
        field: value
        for field, value in form.items()
        if isinstance(value, str) and field != "csrf" and not field.startswith("_")
    }


def whole_number_of(form: FormData, field: str, lowest: int, highest: int) -> int:
    text = text_of(form, field).strip()
    if not (text.isdecimal() and len(text) < 10 and lowest <= int(text) <= highest):
        raise FieldError({field: f"The number must be between {lowest} and {highest}."})
    return int(text)


def chosen_files(form: FormData, field: str) -> list[str]:
    uploads = (each for each in form.getlist(field) if isinstance(each, UploadFile))
    return [each.filename for each in uploads if each.filename]


def awaited_files(form: FormData) -> dict[str, str]:
    """By field, the files that a page asked to have chosen again."""
    asked = (field for field in form if field.startswith(AGAIN))
    return {field.removeprefix(AGAIN): text_of(form, field) for field in asked}


def require_files(form: FormData) -> None:
    """Refuse a form that lacks a file which was chosen before, and has been asked for again."""
    for field in awaited_files(form):
        if not (chosen_files(form, field) or text_of(form, field.removesuffix(".upload")).strip()):
            raise FieldError({field: "The file has not been chosen again."})


def starting_point(values: Mapping[str, object]) -> str:
    """For the field `_was` of a form that changes something: what its page was showing."""
    return json.dumps({field: _mark(value) for field, value in values.items()})


def edited_only(form: FormData) -> FormData:
    """Without the fields that were left as their page showed them."""
    was = _was(form)
    return FormData([item for item in form.multi_items() if _mark(item[1]) != was.get(item[0])])


def edits(form: FormData, present: Mapping[str, object]) -> dict[str, str]:
    """Those of the `present` fields that were edited. Refuses to undo someone else's edit unseen.

    Lock what `present` was read from, until the edits are stored.
    """
    was = _was(form)
    edited = {name: text for name, text in texts_of(edited_only(form)).items() if name in present}
    conflicts = {
        name: "This was changed elsewhere while you were editing it, so nothing has been saved. "
        f"Save again to replace it with yours. It is now: “{_as_shown(present[name])}”"
        for name, text in edited.items()
        if name in was and _mark(present[name]) not in (was[name], _mark(text))
    }
    if conflicts:
        raise FieldError(conflicts)
    return edited


def _was(form: FormData) -> dict[str, str]:
    with suppress(ValueError, RecursionError):
        if isinstance(marks := json.loads(text_of(form, "_was")), dict):
            return marks
    return {}


def _as_shown(value: object) -> str:
    return "" if value is None else str(value)


def _mark(value: object) -> str:
    """Line ends are left out of account, since a browser sends its own."""
    lines = _as_shown(value).strip().splitlines()
    return digest(ascii(lines))[:12]

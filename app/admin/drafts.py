"""The page on which a manifest guessed from file names is corrected and confirmed."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.datastructures import FormData, UploadFile

from app.admin.forms import text_of, texts_of, whole_number_of
from app.admin.guard import Form
from app.admin.pages import attachment, page, redirect
from app.admin.preparing import start_preparing
from app.lab.drafts import KEPT_HOURS, PendingSet, find_pending
from app.lab.preparing import Order
from app.lab.studies import Source
from app.protocol.options import StudyOptions
from app.sets.copying import require_within_limits
from app.sets.draft import LEFT_OUT, Draft
from app.web.dependencies import TheLab
from stimuli.errors import InputError
from stimuli.manifest import (
    MANIFEST,
    MANIFEST_LIMIT_MB,
    REPEATS_LIMIT,
    STAGES,
    Manifest,
    load_manifest,
)

router = APIRouter(prefix="/drafts/{token}")
_SOUND_WORDS = ("sound", "talker", "noise")


def _pending(token: str, lab: TheLab) -> PendingSet:
    if pending := find_pending(lab.settings, token):
        return pending
    raise HTTPException(
        404, f"These sounds have been confirmed or discarded, or are over {KEPT_HOURS} hours old."
    )


Pending = Annotated[PendingSet, Depends(_pending)]


@router.get("")
def draft_page(request: Request, pending: Pending) -> Response:
    return _page(request, pending)


@router.post("")
def confirm(request: Request, lab: TheLab, pending: Pending, form: Form) -> Response:
    """The draft is kept until the work succeeds, so that a fault can be corrected."""
    pending = _remembering(pending, form)
    try:
        manifest = _uploaded_manifest(form) or _corrected(pending.draft, form).manifest()
        require_within_limits(manifest.stimuli)
    except InputError as error:
        return _page(request, pending, str(error))
    name, source = pending.name, Source(pending.source, manifest=manifest)
    word = text_of(form, "sound_word")
    options = StudyOptions(sound_word=word) if word in _SOUND_WORDS else StudyOptions()
    order = Order(name, pending.replacing, source, pending.folder, options, (pending.uploads,))
    return start_preparing(request, order)


@router.post(f"/{MANIFEST}")
def download(request: Request, pending: Pending, form: Form) -> Response:
    pending = _remembering(pending, form)
    try:
        contents = _corrected(pending.draft, form).csv()
    except InputError as error:
        return _page(request, pending, str(error))
    return Response(contents, media_type="text/csv", headers=attachment(MANIFEST))


@router.post("/discard")
def discard(request: Request, pending: Pending) -> Response:
    pending.discard()
    return redirect(request)


def _remembering(pending: PendingSet, form: FormData) -> PendingSet:
    typed = {field: text for field, text in texts_of(form).items() if field != "csrf"}
    pending = replace(pending, typed=typed)
    pending.save()
    return pending


def _fields(draft: Draft) -> dict[str, str]:
    """The form as guessed. Methods, columns and rows are known by their places."""
    return {
        "repeats": "1",
        "sound_word": _SOUND_WORDS[0],
        **{f"method.{place}": method for place, method in enumerate(draft.methods)},
        **{f"column.{name}": name for name in draft.further_columns},
        **{
            f"{place}.{column}": row[column]
            for place, row in enumerate(draft.rows)
            for column in draft.columns[1:]
        },
    }


def _corrected(draft: Draft, form: FormData) -> Draft:
    """A field that was not sent stays as guessed."""
    values = {field: text.strip() for field, text in (_fields(draft) | texts_of(form)).items()}
    rows = [
        row | {column: values[f"{place}.{column}"] for column in draft.columns[1:]}
        for place, row in enumerate(draft.rows)
    ]
    renamed = Draft(draft.columns, rows).renamed(
        methods={method: values[f"method.{place}"] for place, method in enumerate(draft.methods)},
        columns={name: values[f"column.{name}"] for name in draft.further_columns},
    )
    repeats = whole_number_of(form, "repeats", 1, REPEATS_LIMIT) if "repeats" in form else 1
    return renamed.extended(repeats=repeats, teachers=bool(text_of(form, "teachers")))


def _uploaded_manifest(form: FormData) -> Manifest | None:
    upload = form.get("manifest.upload")
    if not isinstance(upload, UploadFile) or not upload.filename:
        return None
    return load_manifest(upload.file.read(MANIFEST_LIMIT_MB * 10**6 + 1), source=upload.filename)


def _page(request: Request, pending: PendingSet, error: str | None = None) -> Response:
    return page(
        request,
        "draft.html",
        422 if error else 200,
        error=error,
        pending=pending,
        draft=pending.draft,
        values=_fields(pending.draft) | pending.typed,
        stages=(*STAGES, LEFT_OUT),
        sound_words=_SOUND_WORDS,
        repeats_limit=REPEATS_LIMIT,
    )

"""The page on which a manifest guessed from file names is corrected and confirmed."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.datastructures import FormData

from app.admin.forms import whole_number_of
from app.admin.guard import Form
from app.admin.kept_form import KeptForm, read_form
from app.admin.pages import attachment, comes_from, page, redirect
from app.admin.source_form import free_name, start_preparing
from app.lab.drafts import PendingSet
from app.lab.preparing import SoundOrder
from app.lab.problems import about
from app.lab.studies import SetSource
from app.lab.uploads import Uploads
from app.protocol.options import StudyOptions
from app.sets.copying import require_within_limits
from app.sets.draft import LEFT_OUT, ROLES, Draft
from app.web.dependencies import TheLab, lab_of
from stimuli.errors import InputError
from stimuli.manifest import MANIFEST, REPEATS_LIMIT, STAGES, Manifest, load_manifest

router = APIRouter(prefix="/drafts/{token}")
_SOUND_WORDS = ("sound", "talker", "noise")


def _pending(token: str, lab: TheLab) -> PendingSet:
    if pending := PendingSet.find(lab.settings, token):
        return pending
    hours = PendingSet.KEPT_HOURS
    raise HTTPException(
        404, f"These sounds have been confirmed or discarded, or are over {hours} hours old."
    )


Pending = Annotated[PendingSet, Depends(_pending)]


@router.get("")
def draft_page(request: Request, pending: Pending) -> Response:
    """The table is as it was typed. What is said about it follows the columns' present roles."""
    guessed = with_roles = pending.draft
    with suppress(InputError):
        with_roles = _with_roles(guessed, pending.typed)
    fields = _method_fields(guessed)
    methods = {fields[name]: name for name in with_roles.methods if name in fields}
    offered = with_roles.offered_names
    values = (
        {"name": pending.name, "repeats": "1", "sound_word": _SOUND_WORDS[0]}
        | _table(guessed)
        | {field: offered[name] for field, name in methods.items()}
        | pending.typed
    )
    return page(
        request,
        "draft.html",
        pending=pending,
        guessed=guessed,
        draft=replace(_with_names(with_roles, guessed, values), notes=guessed.notes),
        methods=methods,
        counts=with_roles.methods,
        offered=offered,
        values=values,
        roles=ROLES,
        stages=(*STAGES, LEFT_OUT),
        sound_words=_SOUND_WORDS,
        repeats_limit=REPEATS_LIMIT,
    )


@router.post("")
def confirm(request: Request, lab: TheLab, pending: Pending, form: Form) -> Response:
    """The draft is kept until the work succeeds, so that a fault can be corrected."""
    kept = _keep(request, pending, form)
    name = pending.name
    if not pending.replacing:
        name = free_name(lab, kept.typed.get("name", name))
    manifest = _uploaded_manifest(kept) or _corrected(pending.draft, form, kept.typed).manifest()
    require_within_limits(manifest.stimuli)
    source = SetSource(pending.source, manifest=manifest, uploads=Uploads.within(pending.folder))
    word = kept.typed.get("sound_word", "")
    options = StudyOptions(sound_word=word) if word in _SOUND_WORDS else StudyOptions()
    order = SoundOrder(
        name, pending.replacing, source, (pending.folder, kept.uploads.folder), options
    )
    return start_preparing(request, order, pending.address)


@router.post("/review")
def review(request: Request, pending: Pending, form: Form) -> Response:
    """Save the corrections, and show what follows from them."""
    _corrected(pending.draft, form, _keep(request, pending, form).typed)
    return redirect(request, pending.address)


@router.post(f"/{MANIFEST}")
def download(request: Request, pending: Pending, form: Form) -> Response:
    contents = _corrected(pending.draft, form, _keep(request, pending, form).typed).csv()
    return Response(contents, media_type="text/csv", headers=attachment(MANIFEST))


@router.post("/discard")
def discard(request: Request, pending: Pending) -> Response:
    pending.discard()
    return redirect(request)


def _keep(request: Request, pending: PendingSet, form: FormData) -> KeptForm:
    kept = read_form(request, form, Uploads.new_folder(lab_of(request).settings), ["manifest"])
    pending.save(typed=kept.typed)
    comes_from(request, pending.address, always=True)
    return kept


def _table(guessed: Draft) -> dict[str, str]:
    """The table's fields. Columns are known by their guessed names, and rows by their places."""
    columns = guessed.columns[1:]
    return {f"column.{column}": column for column in columns} | {
        f"{place}.{column}": row[column]
        for place, row in enumerate(guessed.rows)
        for column in columns
    }


def _method_fields(guessed: Draft) -> dict[str, str]:
    """The field that renames each method, and each value of a column that may become the method.

    So a field keeps its meaning when the roles change, as it must for a page in another tab.
    """
    values = (row[column] for column in guessed.columns[1:] for row in guessed.rows)
    names = dict.fromkeys([*guessed.methods, *values])
    return {name: f"method.{place}" for place, name in enumerate(names)}


def _with_roles(guessed: Draft, typed: Mapping[str, str]) -> Draft:
    """The table as typed. A field that was not sent stays as guessed."""
    values = {field: typed.get(field, text).strip() for field, text in _table(guessed).items()}
    columns = guessed.columns[1:]
    rows = [
        row | {column: values[f"{place}.{column}"] for column in columns}
        for place, row in enumerate(guessed.rows)
    ]
    names = {column: values[f"column.{column}"] for column in columns}
    return Draft(guessed.columns, rows).renamed(methods={}, columns=names)


def _with_names(draft: Draft, guessed: Draft, typed: Mapping[str, str]) -> Draft:
    names = {name: typed.get(field, "").strip() for name, field in _method_fields(guessed).items()}
    return draft.renamed(methods=names, columns={})


def _corrected(guessed: Draft, form: FormData, typed: Mapping[str, str]) -> Draft:
    draft = _with_names(_with_roles(guessed, typed), guessed, typed)
    repeats = whole_number_of(form, "repeats", 1, REPEATS_LIMIT) if "repeats" in form else 1
    return draft.extended(repeats=repeats, teachers=bool(typed.get("teachers")))


def _uploaded_manifest(kept: KeptForm) -> Manifest | None:
    if not kept.typed.get("manifest.kept") or not (path := kept.path("manifest")):
        return None
    with about("manifest.upload"):
        if not path.is_file():
            raise InputError("Choose one file.")
        return load_manifest(path, source=path.name)

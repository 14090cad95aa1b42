"""The links that bring volunteers in: public, personal, and as QR codes."""

from collections.abc import Sequence

from fastapi import APIRouter, Depends, Request, Response
from starlette.datastructures import FormData, UploadFile

from app.admin.forms import chosen_files, text_of, whole_number_of
from app.admin.guard import Form, require_editor, rights_of
from app.admin.pages import attachment, changing, redirect, study_links, viewing
from app.lab import cautions
from app.lab.links import links_csv, qr_code
from app.lab.problems import about
from app.protocol.participants import MAX_LIST_MB, read_participants
from app.protocol.recruiting import return_address
from app.store import invitations
from app.store.volunteers import previews
from stimuli.errors import InputError

router = APIRouter(prefix="/links")
_IDS_IN_A_TEST = 3
"""More ids than this on the link for testing suggest that it was published."""


@router.get("")
def links_page(name: str, request: Request) -> Response:
    return _links_page(request, name)


@router.post("")
def make_personal_links(name: str, request: Request, form: Form) -> Response:
    count = whole_number_of(form, "links", 1, invitations.MAX_INVITATIONS_AT_ONCE)
    with changing(request, name) as (session, study):
        invitations.add_invitations(session, study, count)
        return redirect(request, f"/studies/{study.name}/links")


@router.post("/list")
def invite_from_list(name: str, request: Request, form: Form) -> Response:
    """Answers with the page itself, for its notes. Sent again, the list makes no further link."""
    with about("list.upload" if chosen_files(form, "list.upload") else "list"):
        people, notes = read_participants(*_given_list(form))
    with changing(request, name) as (session, study):
        added = invitations.add_participants(session, study, people)
    made = len(added.made)
    return _links_page(request, name, made, len(people) - made, [*notes, *added.notes])


@router.post("/remove")
def remove_personal_link(name: str, request: Request, form: Form) -> Response:
    with changing(request, name) as (session, study):
        invitations.remove_invitation(session, study, text_of(form, "invite"))
        return redirect(request, f"/studies/{study.name}/links")


@router.get("/personal.csv", dependencies=[Depends(require_editor)])
def personal_links_file(name: str, request: Request) -> Response:
    with viewing(request, name) as view:
        personal = invitations.personal_links(view.session, view.study)
        content = links_csv(study_links(request, view.study), personal)
        headers = attachment(f"{view.study.name}-links.csv")
    return Response(content, media_type="text/csv", headers=headers)


@router.get("/qr.png")
def qr_image(name: str, request: Request, invite: str = "") -> Response:
    """Of the public link, or of one of the study's personal links."""
    with viewing(request, name) as view:
        links = study_links(request, view.study)
        codes = {each.code for each in invitations.personal_links(view.session, view.study)}
    is_personal = invite in codes and rights_of(request).see_personal
    link = links.personal(invite) if is_personal else links.public
    return Response(qr_code(link), media_type="image/png")


def _given_list(form: FormData) -> tuple[bytes, str]:
    """Its bytes, and its name for messages."""
    pasted, upload = text_of(form, "list"), form.get("list.upload")
    if not (isinstance(upload, UploadFile) and upload.filename):
        return pasted.encode(errors="replace"), "The list"
    if pasted.strip():
        raise InputError("Either paste a list or choose a file, not both.")
    return upload.file.read(MAX_LIST_MB * 1_000_000 + 1), upload.filename


def _links_page(
    request: Request, name: str, made: int | None = None, kept: int = 0, notes: Sequence[str] = ()
) -> Response:
    with viewing(request, name) as view:
        study = view.study
        previewed = previews(view.session, study)
        tried = previewed[-1] if previewed else None
        urls = {
            "finishing": study.options.completion_url,
            "being screened out": study.options.screened_out_url,
        }
        ways_back = {
            ending: return_address(url, tried.recruit_source, tried.recruit_id)
            for ending, url in urls.items()
            if url and tried
        }
        return view.page(
            "links.html",
            personal=invitations.personal_links(view.session, study),
            max_links=invitations.MAX_INVITATIONS_AT_ONCE,
            cautions=cautions.before_opening(study, view.catalogue),
            values={"list": ""},
            tried=tried,
            previewed_ids=sum(bool(each.recruit_id) for each in previewed),
            few_ids=_IDS_IN_A_TEST,
            ways_back=ways_back,
            made=made,
            kept=kept,
            notes=notes,
        )

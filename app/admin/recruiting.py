"""The links that bring volunteers in: public, personal, and as QR codes."""

from fastapi import APIRouter, Request, Response

from app.admin.forms import whole_number_of
from app.admin.guard import Form
from app.admin.pages import changing, redirect, study_links, viewing
from app.lab.links import qr_code
from app.store.studies import MAX_INVITATIONS_AT_ONCE, add_invitations, invitations

router = APIRouter(prefix="/links")


@router.get("")
def links_page(name: str, request: Request) -> Response:
    with viewing(request, name) as view:
        return view.page(
            "links.html",
            invitations=invitations(view.session, view.study),
            max_links=MAX_INVITATIONS_AT_ONCE,
        )


@router.post("")
def make_personal_links(name: str, request: Request, form: Form) -> Response:
    count = whole_number_of(form, "links", 1, MAX_INVITATIONS_AT_ONCE)
    with changing(request, name) as (session, study):
        add_invitations(session, study, count)
        return redirect(request, f"/studies/{study.name}/links")


@router.get("/qr.png")
def qr_image(name: str, request: Request, invite: str = "") -> Response:
    """Of the public link, or of one of the study's personal links."""
    with viewing(request, name) as view:
        links = study_links(request, view.study)
        is_personal = invite in dict(invitations(view.session, view.study))
    link = links.personal(invite) if is_personal else links.public
    return Response(qr_code(link), media_type="image/png")

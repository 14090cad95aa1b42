"""Who may use the dashboard, for what, and from which pages.

A browser holds one random cookie, which is signed in if the database knows its digest. Every form
carries a value derived from that cookie, which another site can neither read nor compute.
"""

import secrets
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request, Response
from starlette.datastructures import FormData

from app.admin.forms import require_files, text_of
from app.sets.archive import MAX_ENTRIES
from app.store import account
from app.store.actor import acting_as
from app.store.columns import digest
from app.store.models import Role
from app.web.dependencies import TheLab, lab_of
from app.web.templating import root_path

COOKIE = "lateralize_admin"
_MAX_FIELDS = 50_000
"""A form may have several fields for each sound of a set."""


class NotSignedIn(Exception):
    pass


@dataclass(frozen=True)
class Rights:
    """What the person behind a request may do. Templates know it as `may`."""

    name: str = ""
    role: Role | None = None

    @property
    def edit(self) -> bool:
        return self.role in (Role.OWNER, Role.EDITOR)

    @property
    def see_personal(self) -> bool:
        """Ids, free text, and links that let their holder in as someone else."""
        return self.edit

    @property
    def manage_people(self) -> bool:
        return self.role is Role.OWNER


def rights_of(request: Request) -> Rights:
    """None at all, unless the guard has found a sign-in."""
    return getattr(request.state, "rights", Rights())


def cookie_of(request: Request) -> str:
    return request.cookies.get(COOKIE, "")


def csrf_token(cookie: str) -> str:
    return digest(f"form/{cookie}")


def set_cookie(
    request: Request,
    response: Response,
    value: str,
    name: str = COOKIE,
    *,
    for_scripts: bool = False,
) -> None:
    public_url = lab_of(request).settings.public_url or ""
    response.set_cookie(
        name,
        value,
        path=f"{root_path(request)}/admin",
        max_age=None if value else 0,
        httponly=not for_scripts,
        samesite="lax",
        secure=request.url.scheme == "https" or public_url.startswith("https:"),
    )


def _signed_in(request: Request, lab: TheLab) -> Rights:
    with lab.database.read() as session:
        if person := account.signed_in_account(session, cookie_of(request)):
            return Rights(person.name, person.role)
    raise NotSignedIn


async def require_sign_in(
    request: Request, rights: Annotated[Rights, Depends(_signed_in)]
) -> AsyncIterator[None]:
    # A coroutine, since the route inherits the context of this task but not that of a thread.
    request.state.rights = rights
    with acting_as(rights.name):
        yield


async def require_editor(request: Request) -> None:
    if not rights_of(request).edit:
        raise HTTPException(403, "Your account can only view. An owner can make you an editor.")


async def require_editor_to_change(request: Request) -> None:
    if request.method != "GET":
        await require_editor(request)


async def require_owner(request: Request) -> None:
    if not rights_of(request).manage_people:
        raise HTTPException(403, "Only an owner can see and change the accounts.")


async def checked_form(request: Request) -> AsyncIterator[FormData]:
    """The form of a POST from one of our own pages; empty for a GET.

    Read here, not through `Form` parameters: FastAPI would take in a stranger's whole upload
    before asking who they are.
    """
    if request.method == "GET":
        yield FormData()
        return
    async with request.form(max_files=MAX_ENTRIES, max_fields=_MAX_FIELDS) as form:
        cookie, sent = cookie_of(request), text_of(form, "csrf")
        if not cookie or not secrets.compare_digest(digest(sent), digest(csrf_token(cookie))):
            raise HTTPException(403, "That page has expired, so nothing was changed. Try again.")
        request.state.form = form
        require_files(form)
        yield form


Form = Annotated[FormData, Depends(checked_form)]

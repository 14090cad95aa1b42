"""What the dashboard's routes share: rendering, redirecting, and the study in the address."""

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse
from sqlalchemy.orm import Session
from starlette.datastructures import FormData

from app.admin.forms import starting_point
from app.admin.guard import cookie_of, csrf_token, rights_of
from app.lab.installation import Lab
from app.lab.links import StudyLinks
from app.protocol.catalogue import Catalogue
from app.store.models import Study
from app.store.studies import find_study
from app.web.dependencies import lab_of
from app.web.templating import render, root_path


def page(request: Request, template: str, status_code: int = 200, **context: Any) -> HTMLResponse:
    shared = {
        "csrf": csrf_token(cookie_of(request)),
        "once": secrets.token_urlsafe(16),
        "origin": origin(request),
        "starting_point": starting_point,
        "error": None,
        "may": rights_of(request),
    }
    response = render(request, f"admin/{template}", shared | context, status_code)
    request.state.outcome = response
    return response


def redirect(request: Request, path: str = "", **query: str) -> RedirectResponse:
    """To a page of the dashboard, after a POST."""
    url = f"{root_path(request)}/admin{path}" + (f"?{urlencode(query)}" if query else "")
    response = request.state.outcome = RedirectResponse(url, 303)
    return response


def origin(request: Request) -> str:
    """The address, below /admin, of the page that was asked for or that a form was sent from."""
    own = request.url.path.removeprefix(f"{root_path(request)}/admin")
    own += f"?{request.url.query}" if request.url.query else ""
    said = getattr(request.state, "form", {}).get("_page")
    if isinstance(said, str) and (not said or is_below_admin(said)):
        return said
    return getattr(request.state, "usual_origin", own)


def comes_from(request: Request, address: str, *, always: bool = False) -> None:
    """Name the page to come back to, where the request does not say and its own address is wrong.

    With `always`, a browser's refusal goes there too, with every text of the form. Its files are
    not asked for again: the route has kept them for that page.
    """
    request.state.usual_origin = address
    if always:
        entries = request.state.form.multi_items()
        request.state.form = FormData(
            [(name, text) for name, text in entries if isinstance(text, str) and name[:1] != "_"]
        )


def is_below_admin(address: str) -> bool:
    """Whether a browser stays in the dashboard when `address` is put after /admin."""
    return bool(re.fullmatch(r"(/[\w-][\w.-]*)+(\?[!-~]*)?", address, re.ASCII))


def base_url(request: Request) -> str:
    """The public address, or else the one by which the experimenter came."""
    here = f"{request.url.scheme}://{request.url.netloc}{root_path(request)}"
    return lab_of(request).settings.public_url or here


def study_links(request: Request, study: Study) -> StudyLinks:
    return StudyLinks.of(study, base_url(request))


def attachment(file_name: str) -> dict[str, str]:
    """The header of a download. Names are made of a study's name, which is plain ASCII."""
    return {"content-disposition": f'attachment; filename="{file_name}"'}


@dataclass(frozen=True)
class StudyView:
    """A study, open for reading while one of its tabs is rendered."""

    request: Request
    lab: Lab
    session: Session
    study: Study
    catalogue: Catalogue

    def page(self, template: str, **context: Any) -> HTMLResponse:
        return page(
            self.request,
            template,
            study=self.study,
            catalogue=self.catalogue,
            here=f"{root_path(self.request)}/admin/studies/{self.study.name}",
            links=study_links(self.request, self.study),
            damaged=self.lab.shelf.damaged_files(self.catalogue),
            **context,
        )


@contextmanager
def viewing(request: Request, name: str) -> Iterator[StudyView]:
    lab = lab_of(request)
    with lab.database.read() as session:
        study = find_study(session, name)
        yield StudyView(request, lab, session, study, lab.catalogue(session, study))


@contextmanager
def changing(request: Request, name: str) -> Iterator[tuple[Session, Study]]:
    """A study, locked in a transaction that commits on leaving."""
    with lab_of(request).database.write() as session:
        yield session, find_study(session, name, lock=True)

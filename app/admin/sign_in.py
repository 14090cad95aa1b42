"""Choosing a password and signing in, the only dashboard pages that a stranger sees; and out."""

import secrets
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Any
from urllib.parse import quote, unquote

from fastapi import APIRouter, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException as UnreadableForm
from starlette.routing import Match

from app.admin.forms import text_of
from app.admin.guard import Form, NotSignedIn, cookie_of, csrf_token, set_cookie
from app.admin.pages import comes_from, is_below_admin, origin, page, redirect
from app.lab.problems import FieldError, about
from app.store import account, people
from app.web.dependencies import TheLab, lab_of
from app.web.errors import EarlyResponse
from app.web.middleware import FORM_BODY_BYTES
from app.web.templating import root_path

router = APIRouter()
signed_in_router = APIRouter()
_DESTINATION_COOKIE = "lateralize_next"
_USED_LINK = (
    "This link has been used or has expired. An owner can make a new one, "
    "and so does “lateralize reset-password” on the server."
)


async def ask_to_sign_in(request: Request) -> AsyncIterator[None]:
    """Lead a stranger to the sign-in page, and from there back to where they were."""
    try:
        yield
    except NotSignedIn:
        if request.method == "GET":
            response: Response = redirect(request, "/sign-in")
        else:
            await _read_if_small(request)
            error = "You are not signed in, so nothing was changed. Sign in, and send it again."
            response = await run_in_threadpool(
                _sign_in_form, request, _nearest_page(request), 403, error=error
            )
        set_cookie(request, response, quote(_nearest_page(request), safe=""), _DESTINATION_COOKIE)
        raise EarlyResponse(response) from None


@router.get("/sign-in")
def sign_in_page(request: Request) -> Response:
    return _sign_in_form(request, _destination(request))


@router.post("/sign-in")
def sign_in(request: Request, lab: TheLab, form: Form) -> Response:
    name, destination = text_of(form, "name"), _destination(request, text_of(form, "next"))
    try:
        token = account.sign_in(lab.database, name, text_of(form, "password"))
    except account.TooManyAttempts:
        minutes = account.ATTEMPTS_COUNT_FOR.seconds // 60
        error = f"Too many attempts at this account. Please wait {minutes} minutes."
        return _sign_in_form(request, destination, 429, error=error, name=name)
    if token is None:
        error = "Wrong name or password." if name else "Wrong password."
        return _sign_in_form(request, destination, 403, error=error, name=name)
    return _signed_in(request, token, destination)


@signed_in_router.post("/sign-out")
def sign_out(request: Request, lab: TheLab) -> Response:
    with lab.database.write() as session:
        account.sign_out(session, cookie_of(request))
    return redirect(request, "/sign-in")


@router.get("/setup")
def setup_page(request: Request, token: str = "") -> Response:
    with lab_of(request).database.read() as session:
        person = account.account_to_set_up(session, token)
        if person is None:
            raise HTTPException(403, _USED_LINK)
        name = person.name if len(people.all_accounts(session)) > 1 else None
    return _form(request, "setup.html", 200, token=token, name=name)


@router.post("/setup")
def choose_password(request: Request, lab: TheLab, form: Form) -> Response:
    setup_token, password = text_of(form, "token"), text_of(form, "password")
    comes_from(request, f"/setup?token={quote(setup_token)}")
    with lab.database.write() as session, about("password"):
        if password != text_of(form, "again") and account.account_to_set_up(session, setup_token):
            raise FieldError({"again": "The two passwords differ."})
        token = account.choose_password(session, setup_token, password)
    if token is None:
        raise HTTPException(403, _USED_LINK)
    return _signed_in(request, token)


async def _read_if_small(request: Request) -> None:
    """A stranger's form says which page it is from, but their upload is not taken in."""
    size = request.headers.get("content-length", "")
    if size.isdecimal() and int(size) <= FORM_BODY_BYTES:
        with suppress(UnreadableForm):
            async with request.form() as form:
                request.state.form = form


def _nearest_page(request: Request) -> str:
    """Where a request came from. Failing that, its own address may be one that only takes forms."""
    address, root = origin(request), root_path(request)
    while address:
        path = f"{root}/admin{address.partition('?')[0]}"
        scope = {"type": "http", "method": "GET", "root_path": root, "path": path}
        if any(route.matches(scope)[0] is Match.FULL for route in request.app.routes):
            break
        address = address.partition("?")[0].rpartition("/")[0]
    return address


def _destination(request: Request, said: str = "") -> str:
    address = said or unquote(request.cookies.get(_DESTINATION_COOKIE, ""))
    return address if is_below_admin(address) else ""


def _sign_in_form(request: Request, destination: str, status: int = 200, **said: str) -> Response:
    """`said` may give an `error`, and the `name` that was typed."""
    with lab_of(request).database.read() as session:
        facts = {
            "has_password": account.has_password(session),
            "several": len(people.all_accounts(session)) > 1,
        }
    return _form(request, "sign_in.html", status, next=destination, **facts, **said)


def _form(request: Request, template: str, status_code: int, **context: Any) -> Response:
    cookie = cookie_of(request) or secrets.token_urlsafe(32)
    shortest = account.PASSWORD_LENGTHS[0]
    response = page(
        request, template, status_code, csrf=csrf_token(cookie), shortest=shortest, **context
    )
    set_cookie(request, response, cookie)
    return response


def _signed_in(request: Request, token: str, destination: str = "") -> Response:
    """With a new cookie, so that one planted beforehand is worth nothing."""
    response = redirect(request, destination)
    set_cookie(request, response, token)
    set_cookie(request, response, "", _DESTINATION_COOKIE)
    return response

"""Choosing a password and signing in, the only dashboard pages that a stranger sees; and out."""

import secrets
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from app.admin.forms import text_of
from app.admin.guard import Form, cookie_of, csrf_token, set_cookie
from app.admin.pages import page, redirect
from app.store import account, people
from app.web.dependencies import TheLab, lab_of
from stimuli.errors import InputError

router = APIRouter()
signed_in_router = APIRouter()
_USED_LINK = (
    "This link has been used or has expired. An owner can make a new one, "
    "and so does “lateralize reset-password” on the server."
)


@router.get("/sign-in")
def sign_in_page(request: Request) -> Response:
    return _sign_in_form(request)


@router.post("/sign-in")
def sign_in(request: Request, lab: TheLab, form: Form) -> Response:
    name = text_of(form, "name")
    try:
        token = account.sign_in(lab.database, name, text_of(form, "password"))
    except account.TooManyAttempts:
        minutes = account.ATTEMPTS_COUNT_FOR.seconds // 60
        error = f"Too many attempts at this account. Please wait {minutes} minutes."
        return _sign_in_form(request, 429, name, error)
    if token is None:
        error = "Wrong name or password." if name else "Wrong password."
        return _sign_in_form(request, 403, name, error)
    return _signed_in(request, token)


@signed_in_router.post("/sign-out")
def sign_out(request: Request, lab: TheLab) -> Response:
    with lab.database.write() as session:
        account.sign_out(session, cookie_of(request))
    return redirect(request, "/sign-in")


@router.get("/setup")
def setup_page(request: Request, token: str = "") -> Response:
    return _setup_form(request, token)


@router.post("/setup")
def choose_password(request: Request, lab: TheLab, form: Form) -> Response:
    setup_token, password = text_of(form, "token"), text_of(form, "password")
    try:
        if password != text_of(form, "again"):
            raise InputError("The two passwords differ.")
        with lab.database.write() as session:
            token = account.choose_password(session, setup_token, password)
    except InputError as error:
        return _setup_form(request, setup_token, 422, str(error))
    if token is None:
        raise HTTPException(403, _USED_LINK)
    return _signed_in(request, token)


def _sign_in_form(
    request: Request, status_code: int = 200, name: str = "", error: str | None = None
) -> Response:
    with lab_of(request).database.read() as session:
        facts = {
            "has_password": account.has_password(session),
            "several": len(people.all_accounts(session)) > 1,
        }
    return _form(request, "sign_in.html", status_code, name=name, error=error, **facts)


def _setup_form(
    request: Request, token: str, status_code: int = 200, error: str | None = None
) -> Response:
    with lab_of(request).database.read() as session:
        person = account.account_to_set_up(session, token)
        if person is None:
            raise HTTPException(403, _USED_LINK)
        name = person.name if len(people.all_accounts(session)) > 1 else None
    return _form(request, "setup.html", status_code, token=token, name=name, error=error)


def _form(request: Request, template: str, status_code: int, **context: Any) -> Response:
    cookie = cookie_of(request) or secrets.token_urlsafe(32)
    shortest = account.PASSWORD_LENGTHS[0]
    response = page(
        request, template, status_code, csrf=csrf_token(cookie), shortest=shortest, **context
    )
    set_cookie(request, response, cookie)
    return response


def _signed_in(request: Request, token: str) -> Response:
    """With a new cookie, so that one planted beforehand is worth nothing."""
    response = redirect(request)
    set_cookie(request, response, token)
    return response

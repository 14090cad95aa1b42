"""The owners' page: who has an account, in which role, and their one-time links."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Request, Response
from sqlalchemy.orm import Session
from starlette.datastructures import FormData

from app.admin.forms import text_of
from app.admin.guard import Form
from app.admin.pages import base_url, page, redirect
from app.store import account, people
from app.store.models import Account, Role
from app.web.dependencies import lab_of
from stimuli.errors import InputError

router = APIRouter(prefix="/people")
AccountId = Annotated[int, Path(ge=1, lt=2**31)]


@router.get("")
def people_page(request: Request) -> Response:
    return _page(request)


@router.post("")
def invite(request: Request, form: Form) -> Response:
    def add(session: Session) -> Account:
        return people.add_account(session, text_of(form, "name"), _role(form))

    return _change(request, add, typed_name=text_of(form, "name"))


@router.post("/{account_id}")
def edit(account_id: AccountId, request: Request, form: Form) -> Response:
    def save(session: Session) -> None:
        person = _find(session, account_id)
        people.set_role(session, person, _role(form))
        people.rename(session, person, text_of(form, "name"))

    return _change(request, save)


@router.post("/{account_id}/link")
def new_link(account_id: AccountId, request: Request) -> Response:
    def find(session: Session) -> Account:
        person = _find(session, account_id)
        people.note(session, "link made", person.name)
        return person

    return _change(request, find)


@router.post("/{account_id}/remove")
def remove(account_id: AccountId, request: Request) -> Response:
    return _change(
        request, lambda session: people.remove_account(session, _find(session, account_id))
    )


def _change(
    request: Request, change: Callable[[Session], Account | None], **context: Any
) -> Response:
    """Make a change. If it returns an account, show that account a link, this once."""
    try:
        with lab_of(request).database.write() as session:
            person = change(session)
            if person is None:
                return redirect(request, "/people")
            name, token = person.name, account.replace_setup_token(session, person)
    except InputError as error:
        return _page(request, 422, error=str(error), **context)
    return _page(request, invited=name, link=account.setup_link(base_url(request), token))


def _find(session: Session, account_id: int) -> Account:
    person = session.get(Account, account_id)
    if person is None:
        raise HTTPException(404, "There is no such account.")
    return person


def _role(form: FormData) -> Role:
    try:
        return Role(text_of(form, "role"))
    except ValueError:
        raise InputError(f"A role is one of: {', '.join(Role)}.") from None


def _page(request: Request, status_code: int = 200, **context: Any) -> Response:
    with lab_of(request).database.read() as session:
        shown = {
            "accounts": people.all_accounts(session),
            "events": people.history(session),
            "roles": list(Role),
            "link": None,
            "typed_name": "",
        }
        return page(request, "people.html", status_code, **shown | context)

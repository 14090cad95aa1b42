"""The owners' page: who has an account, in which role, and their one-time links."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Request, Response
from sqlalchemy.orm import Session
from starlette.datastructures import FormData

from app.admin.forms import edits, text_of
from app.admin.guard import Form, rights_of
from app.admin.pages import base_url, page, redirect
from app.lab.problems import FieldError, about
from app.store import account, people
from app.store.models import Account, Role
from app.web.dependencies import TheLab, lab_of

router = APIRouter(prefix="/people")
AccountId = Annotated[int, Path(ge=1, lt=2**31)]


@router.get("")
def people_page(request: Request) -> Response:
    return _page(request)


@router.post("")
def invite(request: Request, lab: TheLab, form: Form) -> Response:
    with lab.database.write() as session, about("name"):
        person = people.add_account(session, text_of(form, "name"), _role(form))
        shown = _new_link(request, session, person)
    return _page(request, **shown)


@router.post("/{account_id}")
def edit(account_id: AccountId, request: Request, lab: TheLab, form: Form) -> Response:
    with lab.database.write() as session:
        person = _find(session, account_id)
        is_self = person.name == rights_of(request).name
        edited = edits(form, {"name": person.name, "role": person.role})
        if "role" in edited:
            with about("role"):
                people.set_role(session, person, _role(form))
        if "name" in edited:
            with about("name"):
                people.rename(session, person, edited["name"])
        stepped_down = is_self and person.role is not Role.OWNER
    return redirect(request, "" if stepped_down else "/people")


@router.post("/{account_id}/link")
def new_link(account_id: AccountId, request: Request, lab: TheLab) -> Response:
    with lab.database.write() as session:
        person = _find(session, account_id)
        people.note(session, "link made", person.name)
        shown = _new_link(request, session, person)
    return _page(request, **shown)


@router.post("/{account_id}/remove")
def remove(account_id: AccountId, request: Request, lab: TheLab) -> Response:
    with lab.database.write() as session:
        person = _find(session, account_id)
        people.remove_account(session, person)
        return redirect(request, "" if person.name == rights_of(request).name else "/people")


def _new_link(request: Request, session: Session, person: Account) -> dict[str, str]:
    token = account.replace_setup_token(session, person)
    return {"invited": person.name, "link": account.setup_link(base_url(request), token)}


def _find(session: Session, account_id: int) -> Account:
    people.all_accounts(session, lock=True)
    if person := session.get(Account, account_id):
        return person
    raise HTTPException(404, "There is no such account.")


def _role(form: FormData) -> Role:
    try:
        return Role(text_of(form, "role"))
    except ValueError:
        raise FieldError({"role": f"It must be one of: {', '.join(Role)}."}) from None


def _page(request: Request, invited: str = "", link: str = "") -> Response:
    with lab_of(request).database.read() as session:
        return page(
            request,
            "people.html",
            accounts=people.all_accounts(session),
            events=people.history(session),
            roles=list(Role),
            invited=invited,
            link=link,
        )

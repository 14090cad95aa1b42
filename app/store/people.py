"""The people who may use the dashboard. There is always an owner, and every change is recorded."""

import re
import unicodedata

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.models import Account, Event, Role
from stimuli._labels import fold
from stimuli.errors import InputError

MAX_ACCOUNTS = 200
_NAME = re.compile(r"\w[\w .@+'’-]{0,59}")


def all_accounts(session: Session, *, lock: bool = False) -> list[Account]:
    """Oldest first."""
    query = select(Account).order_by(Account.id)
    return list(session.scalars(query.with_for_update() if lock else query))


def first_owner(session: Session) -> Account:
    """The oldest of the owners, who may sign in without a name."""
    query = select(Account).filter_by(role=Role.OWNER).order_by(Account.id).limit(1)
    return session.scalars(query).one()


def find_account(session: Session, name: str) -> Account | None:
    return next((one for one in all_accounts(session) if fold(one.name) == fold(name)), None)


def add_account(session: Session, name: str, role: Role) -> Account:
    """It has no password until its link is used."""
    if len(all_accounts(session, lock=True)) >= MAX_ACCOUNTS:
        raise InputError(f"The limit is {MAX_ACCOUNTS} accounts. Remove one first.")
    account = Account(name=_free_name(session, name), role=role)
    session.add(account)
    session.flush()
    note(session, "invited", f"{account.name}, as {role}")
    return account


def rename(session: Session, account: Account, name: str) -> None:
    all_accounts(session, lock=True)
    name = _free_name(session, name, account)
    if name != account.name:
        note(session, "renamed", f"from {account.name} to {name}")
        account.name = name


def set_role(session: Session, account: Account, role: Role) -> None:
    if role is not account.role:
        _require_another_owner(session, account)
        note(session, "role changed", f"{account.name}, from {account.role} to {role}")
        account.role = role


def remove_account(session: Session, account: Account) -> None:
    """The record keeps the name."""
    _require_another_owner(session, account)
    note(session, "removed", account.name)
    session.delete(account)


def note(session: Session, action: str, detail: str) -> None:
    """Record what belongs to no study."""
    session.add(Event(action=action, detail=detail))


def history(session: Session) -> list[Event]:
    """What `note` recorded, newest first."""
    return list(session.scalars(select(Event).filter_by(study_id=None).order_by(Event.id.desc())))


def _free_name(session: Session, name: str, holder: Account | None = None) -> str:
    name = " ".join(unicodedata.normalize("NFKC", name).split())
    # Many scripts write vowels as combining marks, which `\w` does not take.
    letters = "".join("a" if unicodedata.category(sign)[0] == "M" else sign for sign in name)
    if not _NAME.fullmatch(letters):
        raise InputError(
            "A name takes 1 to 60 letters, digits, spaces or the signs . @ + ' - _, "
            "and starts with a letter or digit."
        )
    if find_account(session, name) not in (None, holder):
        raise InputError(f"There is already an account named {name}.")
    return name


def _require_another_owner(session: Session, account: Account) -> None:
    session.expire_all()  # What was read before the lock may be out of date.
    owners = [one for one in all_accounts(session, lock=True) if one.role is Role.OWNER]
    if account in owners and not any(one.password_hash for one in owners if one is not account):
        raise InputError(
            f"{account.name} is the only owner who can sign in. Make someone else an owner first."
        )

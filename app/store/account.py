"""Passwords, the browsers signed in with them, and the limit on guessing."""

import secrets
from datetime import timedelta

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.store.actor import acting_as
from app.store.columns import digest, now
from app.store.database import Database
from app.store.models import Account, AdminToken
from app.store.people import find_account, first_owner, note
from stimuli._labels import fold
from stimuli.errors import InputError

PASSWORD_LENGTHS = range(10, 257)
SIGNED_IN_FOR = timedelta(hours=12)
SETUP_LINK_LASTS = timedelta(hours=24)
MAX_SIGN_IN_ATTEMPTS = 10
ATTEMPTS_COUNT_FOR = timedelta(minutes=10)

_SIGNED_IN, _SETUP = "signed in", "setup"


class TooManyAttempts(Exception):
    pass


def has_password(session: Session) -> bool:
    """Whether anyone can sign in."""
    return bool(session.scalar(select(func.count(Account.password_hash))))


def new_setup_token(session: Session, account: Account | None = None) -> str:
    """The secret of a link that chooses a password once; by default the first owner's."""
    return _issue(session, _SETUP, SETUP_LINK_LASTS, account or first_owner(session))


def replace_setup_token(session: Session, account: Account) -> str:
    """As `new_setup_token`, ending the earlier links, which may have gone astray."""
    session.execute(delete(AdminToken).filter_by(purpose=_SETUP, account_id=account.id))
    return new_setup_token(session, account)


def setup_link(base_url: str, token: str) -> str:
    return f"{base_url}/admin/setup?token={token}"


def reset_password(session: Session, account: Account | None = None) -> str:
    """Forget a password, and return a setup token.

    This ends an account's sign-ins and links; or, for the first owner by default, everyone's.
    """
    if account is None:
        account = first_owner(session)
        session.execute(delete(AdminToken))
    _revoke(session, account)
    account.password_hash = None
    note(session, "password reset", account.name)
    return new_setup_token(session, account)


def account_to_set_up(session: Session, token: str) -> Account | None:
    return _holder(session, token, _SETUP)


def choose_password(session: Session, setup_token: str, password: str) -> str | None:
    """Set a password, using up its account's links. Returns a signed-in token if this one held."""
    account = account_to_set_up(session, setup_token)
    if account is None:
        return None
    if len(password) not in PASSWORD_LENGTHS:
        raise InputError(
            f"A password takes {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} characters."
        )
    # Of two uses at once, only one finds the link still there to delete.
    link = delete(AdminToken).filter_by(digest=digest(setup_token))
    if not session.scalar(link.returning(AdminToken.digest)):
        return None
    _revoke(session, account)
    account.password_hash = PasswordHasher().hash(password)
    with acting_as(account.name):
        note(session, "password chosen", account.name)
        session.flush()
    return _issue(session, _SIGNED_IN, SIGNED_IN_FOR, account)


def sign_in(database: Database, name: str, password: str) -> str | None:
    """A signed-in token for the right password. No name means the first owner.

    An attempt is counted before it is judged, so that guesses sent together cannot outrun the
    limit; and judged outside the transaction, so that slow hashing holds up nobody's answer.
    """
    with database.write() as session:
        account = find_account(session, name) if name.strip() else first_owner(session)
        if account:
            session.refresh(account, with_for_update=True)
        attempt = _attempt_at(account.name if account else name)
        recent = (AdminToken.purpose == attempt) & (AdminToken.expires_at > now())
        if session.execute(select(func.count()).where(recent)).scalar_one() >= MAX_SIGN_IN_ATTEMPTS:
            raise TooManyAttempts
        _issue(session, attempt, ATTEMPTS_COUNT_FOR, None)
        if account is None or account.password_hash is None:
            return None
        stored = account.password_hash
    try:
        PasswordHasher().verify(stored, password)
    except VerificationError:
        return None
    with database.write() as session:
        # By its salted hash, so that a password that was reset meanwhile opens nothing.
        account = session.scalar(select(Account).filter_by(password_hash=stored).with_for_update())
        session.execute(delete(AdminToken).filter_by(purpose=attempt))
        return _issue(session, _SIGNED_IN, SIGNED_IN_FOR, account) if account else None


def signed_in_account(session: Session, token: str) -> Account | None:
    return _holder(session, token, _SIGNED_IN)


def sign_out(session: Session, token: str) -> None:
    session.execute(delete(AdminToken).filter_by(digest=digest(token)))


def _attempt_at(name: str) -> str:
    """Counted by digest, since a password is sometimes typed into the name's field."""
    return f"attempt {digest(fold(name))}"


def _revoke(session: Session, account: Account) -> None:
    session.execute(delete(AdminToken).filter_by(account_id=account.id))
    session.execute(delete(AdminToken).filter_by(purpose=_attempt_at(account.name)))


def _issue(session: Session, purpose: str, lifetime: timedelta, account: Account | None) -> str:
    session.execute(delete(AdminToken).where(AdminToken.expires_at <= now()))
    token = secrets.token_urlsafe(32)
    expiry = now() + lifetime
    session.add(
        AdminToken(digest=digest(token), purpose=purpose, expires_at=expiry, account=account)
    )
    return token


def _holder(session: Session, token: str, purpose: str) -> Account | None:
    row = session.get(AdminToken, digest(token))
    return row.account if row and row.purpose == purpose and row.expires_at > now() else None

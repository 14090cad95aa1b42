"""The forms that have been sent, kept here so that every worker knows of a repeat."""

from datetime import timedelta

from sqlalchemy import delete, exc, update

from app.store.columns import now
from app.store.database import Database
from app.store.models import Submission

_KEPT_FOR = timedelta(days=1)


def claim(database: Database, key: str) -> Submission | None:
    """None for the one request that is to do the work. The others get its row."""
    try:
        with database.write() as session:
            session.execute(delete(Submission).where(Submission.sent_at < now() - _KEPT_FOR))
            if first := session.get(Submission, key):
                session.expunge(first)
                return first
            session.add(Submission(key=key))
    except exc.IntegrityError:  # PostgreSQL let two look before either had written.
        return claim(database, key)
    return None


def settle(database: Database, key: str, outcome: str | None) -> None:
    """Without an outcome nothing was done, and the form may be sent again."""
    change = delete(Submission) if outcome is None else update(Submission).values(outcome=outcome)
    with database.write() as session:
        session.execute(change.where(Submission.key == key))

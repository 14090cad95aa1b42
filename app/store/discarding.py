"""Discarding sessions without an answer, such as an experimenter's own try of the public link."""

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.protocol.stages import Stage
from app.store.columns import now
from app.store.database import erase
from app.store.models import Kind, Study, Visit
from app.store.studies import record
from app.store.volunteers import STALLED_AFTER, among, counted
from stimuli.errors import InputError


def empty_sessions(session: Session, study: Study) -> list[Visit]:
    """Those that `discard_empty` would take."""
    return list(session.scalars(select(Visit).where(_empty(study)).order_by(Visit.id)))


def discard_empty(session: Session, study: Study) -> int:
    """Returns how many. The study must be locked."""
    return _discard(session, study, _empty(study))


def discard(session: Session, visit: Visit) -> None:
    """One visit without a test answer, whatever else it has. The study must be locked."""
    study, title = visit.study, visit.title
    unanswered = among(study, Kind.REAL) & (Visit.answered == 0)
    if not _discard(session, study, unanswered & (Visit.id == visit.id)):
        raise InputError(f"{title} is not a real volunteer's session without an answer.")


def has_volunteers(session: Session, study: Study) -> bool:
    return session.scalar(select(Visit.id).where(among(study, Kind.REAL)).limit(1)) is not None


def _empty(study: Study) -> ColumnElement[bool]:
    """Spares those who are on their way to the test, or whose browser may hold answers to it.

    A screening or an exclusion is a result, and stays too.
    """
    idle = (Visit.stage == Stage.ABOUT) | (Visit.last_seen_at < now() - STALLED_AFTER)
    untested = (Visit.answered == 0) & (Visit.last_sent == 0)
    return counted(study, Kind.REAL) & untested & idle & (Visit.stage != Stage.SCREENED_OUT)


def _discard(session: Session, study: Study, which: ColumnElement[bool]) -> int:
    """A study with no real volunteer left has no data to keep comparable, and thaws."""
    if count := erase(session, Visit, which):
        record(session, study, "empty sessions discarded", str(count))
    if study.frozen_at and not has_volunteers(session, study):
        study.frozen_at = None
        record(session, study, "thawed", "no real volunteer is left")
    return count

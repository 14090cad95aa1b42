"""The few columns that every trial needs, found by token in one prepared query."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from app.protocol.options import StudyState
from app.protocol.refusals import Reason, Refusal
from app.store.columns import digest
from app.store.models import Kind, Study, Visit, VisitToken


class Seat(NamedTuple):
    """A volunteer's place in their study."""

    visit_id: int
    visit_number: int
    kind: Kind
    seed: int
    stage: str
    attempt: int
    answered: int
    last_sent: int
    four_sides: bool
    study_name: str
    study_state: StudyState
    set_id: int
    study_id: int
    edition: int


_SEATS = (
    select(Visit.id, Visit.number, Visit.kind, Visit.seed)
    .add_columns(Visit.stage, Visit.attempt, Visit.answered)
    .add_columns(Visit.last_sent, Visit.four_sides)
    .add_columns(Study.name, Study.state, Study.set_id, Study.id, Study.edition)
    .join_from(VisitToken, Visit)
    .join(Study)
)
_FIND = _SEATS.where(VisitToken.digest == bindparam("digest"))
_AMONG_DIGESTS = VisitToken.digest.in_(bindparam("digests", expanding=True))
# A whole group of answers is saved at once, so it must not wait for one volunteer's row.
_LOCK = (
    _SEATS.add_columns(VisitToken.digest)
    .where(_AMONG_DIGESTS)
    .with_for_update(of=Visit, skip_locked=True)
)
_KNOWN = select(VisitToken.digest).where(_AMONG_DIGESTS)


def find_seat(connection: Connection, study_name: str, token: str) -> Seat:
    row = connection.execute(_FIND, {"digest": digest(token)}).first()
    return seat_in(study_name, Seat(*row) if row else None)


def lock_seats(connection: Connection, tokens: Iterable[str]) -> tuple[dict[str, Seat], set[str]]:
    """The seats now locked, by token; and the tokens whose seat another transaction holds."""
    wanted = {digest(token): token for token in tokens}
    rows = connection.execute(_LOCK, {"digests": list(wanted)}).all()
    seats = {wanted.pop(row.digest): Seat(*row[:-1]) for row in rows}
    skipped = connection.scalars(_KNOWN, {"digests": list(wanted)}).all() if wanted else []
    return seats, {wanted[each] for each in skipped}


def seat_in(study_name: str, seat: Seat | None) -> Seat:
    """A token counts only in its own study."""
    if seat is None or seat.study_name != study_name.lower():
        raise Refusal(Reason.UNKNOWN_SESSION)
    return seat

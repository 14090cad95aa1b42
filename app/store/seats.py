"""The few columns that every trial needs, found by token in one prepared query."""

from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from app.protocol.options import StudyState
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage
from app.store.columns import digest
from app.store.models import Kind, Study, Volunteer, VolunteerToken


class Seat(NamedTuple):
    """A volunteer's place in their study."""

    volunteer_id: int
    kind: Kind
    seed: int
    stage: Stage
    attempt: int
    answered: int
    last_sent: int
    four_sides: bool
    study_name: str
    study_state: StudyState
    set_id: int
    answer_step_deg: int
    ask_image: bool


_FIND = (
    select(Volunteer.id, Volunteer.kind, Volunteer.seed)
    .add_columns(Volunteer.stage, Volunteer.attempt, Volunteer.answered)
    .add_columns(Volunteer.last_sent, Volunteer.four_sides)
    .add_columns(Study.name, Study.state, Study.set_id, Study.answer_step_deg, Study.ask_image)
    .join_from(VolunteerToken, Volunteer)
    .join(Study)
    .where(VolunteerToken.digest == bindparam("digest"))
)
_FIND_AND_LOCK = _FIND.with_for_update(of=Volunteer)


def find_seat(connection: Connection, study_name: str, token: str, *, lock: bool = False) -> Seat:
    row = connection.execute(_FIND_AND_LOCK if lock else _FIND, {"digest": digest(token)}).first()
    if row is None or row.name != study_name.lower():
        raise Refusal(Reason.UNKNOWN_SESSION)
    return Seat(*row)

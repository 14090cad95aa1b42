"""Saving the answer to a test trial: the busiest path, so three prepared statements by key."""

from datetime import datetime

from sqlalchemy import Connection, bindparam, insert, select, update
from sqlalchemy.orm import Session

from app.protocol.options import StudyState
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Image, Stage
from app.store.catalogue import Catalogues
from app.store.columns import now
from app.store.models import Answer, Kind, Volunteer
from app.store.seats import Seat, find_seat
from app.store.sent import SentSounds

_INSERT = insert(Answer)
_MOVE_ON = update(Volunteer).where(Volunteer.id == bindparam("volunteer_id"))


def save_answer(
    connection: Connection,
    catalogues: Catalogues,
    sent: SentSounds,
    study_name: str,
    token: str,
    trial: int,
    *,
    response_deg: int,
    plays: int,
    response_time_s: float,
    image: Image | None = None,
) -> int | None:
    """Store an answer unless it is there already. Returns the next trial; None after the last."""
    seat = find_seat(connection, study_name, token, lock=True)
    catalogue = catalogues.get(connection, seat.set_id)
    trials = len(catalogue.testing)
    if trial > trials:
        raise Refusal(Reason.INVALID, f"This study has {trials} trials.")

    if trial <= seat.answered:
        stored = select(Answer.response_deg, Answer.image)
        stored = stored.filter_by(volunteer_id=seat.volunteer_id, trial=trial)
        if tuple(connection.execute(stored).one()) != (response_deg, image):
            raise Refusal(Reason.ALREADY_ANSWERED)
        return seat.answered + 1 if seat.answered < trials else None

    if seat.stage is not Stage.TESTING:
        raise Refusal(Reason.WRONG_STAGE)
    if trial != seat.answered + 1:
        raise Refusal(Reason.OUT_OF_ORDER)
    if response_deg % seat.answer_step_deg:
        raise Refusal(Reason.INVALID, f"Answers go in steps of {seat.answer_step_deg}°.")
    if seat.ask_image != (image is not None):
        raise Refusal(Reason.INVALID, "An answer has an image if, and only if, the study asks.")
    closed = seat.study_state is StudyState.CLOSED and seat.kind is Kind.REAL
    if closed and trial > max(seat.last_sent, sent.unstored(seat.volunteer_id)):
        raise Refusal(Reason.CLOSED)

    moment = now()
    connection.execute(
        _INSERT,
        {
            "volunteer_id": seat.volunteer_id,
            "trial": trial,
            "stimulus_id": catalogue.trial_sound(seat.seed, trial).id,
            "response_deg": response_deg,
            "image": image,
            "plays": plays,
            "response_time_s": response_time_s,
            "answered_at": moment,
        },
    )
    ending = _ending(connection, seat, moment) if trial == trials else {}
    connection.execute(
        _MOVE_ON,
        {"volunteer_id": seat.volunteer_id, "answered": trial, "last_seen_at": moment, **ending},
    )
    return None if ending else trial + 1


def _ending(connection: Connection, seat: Seat, moment: datetime) -> dict[str, object]:
    """How the volunteer's row changes with their last answer."""
    with Session(connection) as session:
        volunteer = session.get_one(Volunteer, seat.volunteer_id)
        if volunteer.study.questions_at(Stage.QUESTIONS_AFTER, volunteer.visit):
            return {"stage": Stage.QUESTIONS_AFTER}
    return {"stage": Stage.DONE, "finished_at": moment}

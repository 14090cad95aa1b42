"""Storing the steps around the test. Each may be sent again; the volunteer's row is locked."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.protocol.catalogue import Catalogue
from app.protocol.exercises import Exercise
from app.protocol.options import StudyState
from app.protocol.questions import Reply, checked_replies
from app.protocol.refusals import Reason, Refusal
from app.protocol.route import Route
from app.protocol.stages import FINAL_STAGES, STAGES_AFTER_LISTENING, Stage
from app.store.columns import now
from app.store.models import Attempt, DeviceChange, Kind, Volunteer
from app.store.seats import Seat

_MAX_DEVICE_CHANGES = 200


def store_details(
    volunteer: Volunteer, catalogue: Catalogue, stage: Stage, details: Mapping[str, object]
) -> None:
    """Finish a stage whose whole outcome is some columns of the volunteer's row."""
    if volunteer.stage == stage:
        for column, value in details.items():
            setattr(volunteer, column, value)
        _advance(volunteer, catalogue)
    elif any(getattr(volunteer, column) != value for column, value in details.items()):
        raise Refusal(Reason.WRONG_STAGE)


def store_replies(
    volunteer: Volunteer, catalogue: Catalogue, stage: Stage, given: Mapping[str, Reply]
) -> None:
    """Finish a stage of the experimenter's questions."""
    questions = volunteer.study.options.questions_at(stage, volunteer.visit)
    replies = checked_replies(questions, given)
    if volunteer.stage == stage:
        volunteer.replies = volunteer.replies | replies
        screened_out = any(question.screens_out(replies[question.name]) for question in questions)
        # A pilot is not told what screens out, and is there to take the test.
        stops = screened_out and volunteer.kind is not Kind.SIMULATED
        _advance(volunteer, catalogue, "questions" if stops else None)
    elif not replies or volunteer.replies | replies != volunteer.replies:
        raise Refusal(Reason.WRONG_STAGE)


def store_attempt(
    session: Session,
    volunteer: Volunteer,
    catalogue: Catalogue,
    exercise: Exercise,
    number: int,
    answers: list[Any],
) -> None:
    stage = exercise.name
    if earlier := session.get(Attempt, (volunteer.id, stage, number)):
        if earlier.answers != answers:
            raise Refusal(Reason.ALREADY_ANSWERED)
        return
    if (volunteer.stage, volunteer.attempt) != (stage, number):
        raise Refusal(Reason.WRONG_STAGE)
    expected = exercise.key(volunteer, catalogue)
    score = exercise.score(answers, expected)
    session.add(
        Attempt(
            volunteer_id=volunteer.id,
            stage=stage,
            number=number,
            answers=answers,
            expected=expected,
            correct=score.correct,
            fault=score.fault,
        )
    )
    _advance(volunteer, catalogue, score.fault)


def store_check_trial(
    volunteer: Volunteer, stage: Stage, attempt: int, number: int, answer: int | None
) -> None:
    """Note that a trial of a headphone check has been played, and its answer once there is one.

    No other page then plays it again. A note that arrives after its attempt has no use.
    """
    trial = str(number)
    under_way = (volunteer.stage, volunteer.attempt) == (stage, attempt)
    if under_way and volunteer.check_trials.get(trial) is None:
        volunteer.check_trials = volunteer.check_trials | {trial: answer}


def store_device_change(
    session: Session, volunteer: Volunteer, key: str, answered: int, details: Mapping[str, object]
) -> None:
    """`answered` is the page's count, which includes answers that have yet to arrive."""
    stored = select(func.count()).where(DeviceChange.volunteer_id == volunteer.id)
    if session.get(DeviceChange, (volunteer.id, key)):
        return
    if session.execute(stored).scalar_one() >= _MAX_DEVICE_CHANGES:
        raise Refusal(Reason.INVALID, "This session has changed its device too often.")
    answered = max(answered, volunteer.answered)
    session.add(DeviceChange(volunteer_id=volunteer.id, key=key, answered=answered, **details))
    volunteer.last_seen_at = now()


def refuse_if_closed(volunteer: Volunteer | Seat, state: StudyState) -> None:
    """Closing a study ends the listening. Answers to the sounds already sent are still taken."""
    listening = volunteer.kind is Kind.REAL and volunteer.stage not in STAGES_AFTER_LISTENING
    if listening and state is StudyState.CLOSED:
        raise Refusal(Reason.CLOSED)


def _advance(volunteer: Volunteer, catalogue: Catalogue, fault: str | None = None) -> None:
    refuse_if_closed(volunteer, volunteer.study.state)
    route = Route(volunteer.study.options, catalogue, volunteer.visit)
    position = route.after(volunteer.position, fault)
    volunteer.stage, volunteer.attempt = position.stage, position.attempt
    volunteer.feedback, volunteer.check_trials = position.feedback, {}
    volunteer.last_seen_at = now()
    if position.stage in FINAL_STAGES:
        volunteer.finished_at = volunteer.last_seen_at

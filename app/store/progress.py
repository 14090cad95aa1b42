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
from app.store.models import Attempt, DeviceChange, Kind, Visit
from app.store.seats import Seat

_MAX_DEVICE_CHANGES = 200


def store_details(
    visit: Visit, catalogue: Catalogue, stage: Stage, details: Mapping[str, object]
) -> None:
    """Finish a stage whose whole outcome is some columns of the volunteer's row."""
    if visit.stage == stage:
        for column, value in details.items():
            setattr(visit, column, value)
        _advance(visit, catalogue)
    elif any(getattr(visit, column) != value for column, value in details.items()):
        raise Refusal(Reason.WRONG_STAGE)


def store_replies(
    visit: Visit, catalogue: Catalogue, stage: Stage, given: Mapping[str, Reply]
) -> None:
    """Finish a stage of the experimenter's questions."""
    questions = visit.study.options.questions_at(stage, visit.number)
    replies = checked_replies(questions, given)
    if visit.stage == stage:
        visit.replies = visit.replies | replies
        screened_out = any(question.screens_out(replies[question.name]) for question in questions)
        # A pilot is not told what screens out, and is there to take the test.
        stops = screened_out and visit.kind is not Kind.SIMULATED
        _advance(visit, catalogue, "questions" if stops else None)
    elif not replies or visit.replies | replies != visit.replies:
        raise Refusal(Reason.WRONG_STAGE)


def store_attempt(
    session: Session,
    visit: Visit,
    catalogue: Catalogue,
    exercise: Exercise,
    number: int,
    answers: list[Any],
) -> None:
    stage = exercise.name
    if earlier := session.get(Attempt, (visit.id, stage, number)):
        if earlier.answers != answers:
            raise Refusal(Reason.ALREADY_ANSWERED)
        return
    if (visit.stage, visit.attempt) != (stage, number):
        raise Refusal(Reason.WRONG_STAGE)
    expected = exercise.key(visit, catalogue)
    score = exercise.score(answers, expected)
    session.add(
        Attempt(
            visit_id=visit.id,
            stage=stage,
            number=number,
            answers=answers,
            expected=expected,
            correct=score.correct,
            fault=score.fault,
        )
    )
    _advance(visit, catalogue, score.fault)


def store_check_trial(
    visit: Visit, stage: Stage, attempt: int, number: int, answer: int | None
) -> None:
    """Note that a trial of a headphone check has been played, and its answer once there is one.

    No other page then plays it again. A note that arrives after its attempt has no use.
    """
    trial = str(number)
    under_way = (visit.stage, visit.attempt) == (stage, attempt)
    if under_way and visit.check_trials.get(trial) is None:
        visit.check_trials = visit.check_trials | {trial: answer}


def store_device_change(
    session: Session, visit: Visit, key: str, answered: int, details: Mapping[str, object]
) -> None:
    """`answered` is the page's count, which includes answers that have yet to arrive."""
    stored = select(func.count()).where(DeviceChange.visit_id == visit.id)
    if session.get(DeviceChange, (visit.id, key)):
        return
    if session.execute(stored).scalar_one() >= _MAX_DEVICE_CHANGES:
        raise Refusal(Reason.INVALID, "This session has changed its device too often.")
    answered = max(answered, visit.answered)
    session.add(DeviceChange(visit_id=visit.id, key=key, answered=answered, **details))
    visit.last_seen_at = now()


def refuse_if_closed(visit: Visit | Seat, state: StudyState) -> None:
    """Closing a study ends the listening. Answers to the sounds already sent are still taken."""
    listening = visit.kind is Kind.REAL and visit.stage not in STAGES_AFTER_LISTENING
    if listening and state is StudyState.CLOSED:
        raise Refusal(Reason.CLOSED)


def _advance(visit: Visit, catalogue: Catalogue, fault: str | None = None) -> None:
    refuse_if_closed(visit, visit.study.state)
    route = Route(visit.study.options, catalogue, visit.number)
    step = route.after(visit.step, fault)
    visit.stage, visit.attempt = step.stage, step.attempt
    visit.feedback, visit.check_trials = step.feedback, {}
    visit.last_seen_at = now()
    if step.stage in FINAL_STAGES:
        visit.finished_at = visit.last_seen_at

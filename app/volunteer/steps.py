"""API: what a volunteer answers. Each reply follows the commit; each request may be repeated."""

import asyncio
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path

from app.lab.installation import Lab
from app.protocol.scoring import CHECK_TRIALS
from app.protocol.stages import Stage
from app.store import progress
from app.store.answers import Given
from app.store.enrolment import find_volunteer
from app.volunteer import schemas
from app.volunteer.schemas import State
from app.volunteer.state import state_of
from app.volunteer.token import Token
from app.web.dependencies import TheLab

router = APIRouter(prefix="/session")
Ordinal = Annotated[int, Path(ge=1, le=1_000_000)]
CheckTrial = Annotated[int, Path(ge=1, le=CHECK_TRIALS)]
Check = Literal["huggins", "antiphase"]


@router.put("/answers/{trial}")
async def answer(
    name: str, trial: Ordinal, body: schemas.TrialAnswer, token: Token, lab: TheLab
) -> schemas.Saved:
    saved = lab.saves.submit(Given(name, token, trial, **body.model_dump()))
    next_trial = await asyncio.wrap_future(saved)
    return schemas.Saved(trial=trial, next_trial=next_trial)


@router.put("/about")
def about(name: str, body: schemas.About, token: Token, lab: TheLab) -> State:
    return _store_details(lab, name, token, Stage.ABOUT, body.model_dump())


@router.put("/questions_before")
def questions_before(name: str, body: schemas.Replies, token: Token, lab: TheLab) -> State:
    return _store_replies(lab, name, token, Stage.QUESTIONS_BEFORE, body)


@router.put("/questions_after")
def questions_after(name: str, body: schemas.Replies, token: Token, lab: TheLab) -> State:
    return _store_replies(lab, name, token, Stage.QUESTIONS_AFTER, body)


@router.put("/volume")
def volume(name: str, body: schemas.Volume, token: Token, lab: TheLab) -> State:
    return _store_details(lab, name, token, Stage.VOLUME, body.model_dump(exclude_none=True))


@router.put("/sides/{attempt}")
def sides(name: str, attempt: Ordinal, body: schemas.Sides, token: Token, lab: TheLab) -> State:
    return _store_attempt(lab, name, token, Stage.SIDES, attempt, body.answers)


@router.put("/huggins/{attempt}")
def huggins(
    name: str, attempt: Ordinal, body: schemas.Intervals, token: Token, lab: TheLab
) -> State:
    return _store_attempt(lab, name, token, Stage.HUGGINS, attempt, body.answers)


@router.put("/antiphase/{attempt}")
def antiphase(
    name: str, attempt: Ordinal, body: schemas.Intervals, token: Token, lab: TheLab
) -> State:
    return _store_attempt(lab, name, token, Stage.ANTIPHASE, attempt, body.answers)


@router.put("/{check}/{attempt}/plays/{number}", status_code=204)
def check_play(
    name: str, check: Check, attempt: Ordinal, number: CheckTrial, token: Token, lab: TheLab
) -> None:
    """Note that a trial of a headphone check has had its one play."""
    _store_check_trial(lab, name, token, Stage(check), attempt, number, None)


@router.put("/{check}/{attempt}/answers/{number}", status_code=204)
def check_answer(
    name: str,
    check: Check,
    attempt: Ordinal,
    number: CheckTrial,
    body: schemas.CheckAnswer,
    token: Token,
    lab: TheLab,
) -> None:
    """Keep its answer for a page that resumes the check. The attempt is still sent whole."""
    _store_check_trial(lab, name, token, Stage(check), attempt, number, body.answer)


@router.put("/learning/{attempt}")
def learning(
    name: str, attempt: Ordinal, body: schemas.Learning, token: Token, lab: TheLab
) -> State:
    return _store_attempt(lab, name, token, Stage.LEARNING, attempt, body.plays)


@router.put("/training/{attempt}")
def training(
    name: str, attempt: Ordinal, body: schemas.Training, token: Token, lab: TheLab
) -> State:
    return _store_attempt(lab, name, token, Stage.TRAINING, attempt, body.answers)


@router.put("/devices/{key}", status_code=204)
def device_change(
    name: str,
    key: Annotated[str, Path(pattern=r"^[A-Za-z0-9_-]{8,40}$")],
    body: schemas.Device,
    token: Token,
    lab: TheLab,
) -> None:
    with lab.database.write() as session:
        volunteer = find_volunteer(session, name, token, lock=True)
        details = body.model_dump(mode="json", exclude={"answered"})
        progress.store_device_change(session, volunteer, key, body.answered, details)


def _store_details(lab: Lab, name: str, token: str, stage: Stage, details: dict[str, Any]) -> State:
    with lab.database.write() as session:
        volunteer = find_volunteer(session, name, token, lock=True)
        catalogue = lab.catalogue(session, volunteer.study)
        progress.store_details(volunteer, catalogue, stage, details)
        return state_of(volunteer, catalogue)


def _store_check_trial(
    lab: Lab, name: str, token: str, stage: Stage, attempt: int, number: int, answer: int | None
) -> None:
    with lab.database.write() as session:
        volunteer = find_volunteer(session, name, token, lock=True)
        progress.store_check_trial(volunteer, stage, attempt, number, answer)


def _store_replies(lab: Lab, name: str, token: str, stage: Stage, body: schemas.Replies) -> State:
    with lab.database.write() as session:
        volunteer = find_volunteer(session, name, token, lock=True)
        catalogue = lab.catalogue(session, volunteer.study)
        progress.store_replies(volunteer, catalogue, stage, body.answers)
        return state_of(volunteer, catalogue)


def _store_attempt(
    lab: Lab, name: str, token: str, stage: Stage, attempt: int, answers: list[Any]
) -> State:
    with lab.database.write() as session:
        volunteer = find_volunteer(session, name, token, lock=True)
        catalogue = lab.catalogue(session, volunteer.study)
        progress.store_attempt(session, volunteer, catalogue, stage, attempt, answers)
        return state_of(volunteer, catalogue)

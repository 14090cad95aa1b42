"""API: what a volunteer answers. Each reply follows the commit; each request may be repeated."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Request
from sqlalchemy.orm import Session

from app.lab.installation import Lab
from app.protocol.catalogue import Catalogue
from app.protocol.checks import CHECK_TRIALS
from app.protocol.exercises import Exercise
from app.protocol.route import EXERCISES
from app.protocol.stages import Stage
from app.store import progress
from app.store.answers import Given
from app.store.enrolment import find_visit
from app.store.models import Visit
from app.volunteer import schemas
from app.volunteer.schemas import State
from app.volunteer.state import state_of
from app.volunteer.token import Token
from app.web.dependencies import TheLab, lab_of

router = APIRouter(prefix="/session")
Ordinal = Annotated[int, Path(ge=1, le=1_000_000)]
CheckTrial = Annotated[int, Path(ge=1, le=CHECK_TRIALS)]
Check = Literal["huggins", "antiphase"]


@router.put("/answers/{trial}")
async def answer(
    name: str, trial: Ordinal, body: schemas.AnyAnswer, token: Token, request: Request
) -> schemas.Saved:
    saved = lab_of(request).saves.submit(Given(name, token, trial, body))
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


def _add_route_of(exercise: Exercise) -> None:
    @router.put(f"/{exercise.name}/{{attempt}}", name=exercise.name)
    def submit(
        name: str,
        attempt: Ordinal,
        body: exercise.body,  # type: ignore[name-defined]
        token: Token,
        lab: TheLab,
    ) -> State:
        [answers] = dict(body).values()
        with _taking_a_step(lab, name, token) as (session, visit, catalogue):
            progress.store_attempt(session, visit, catalogue, exercise, attempt, answers)
            return state_of(visit, catalogue)


for each in EXERCISES.values():
    _add_route_of(each)


@router.put("/{check}/{attempt}/plays/{number}", status_code=204)
def check_play(
    name: str, check: Check, attempt: Ordinal, number: CheckTrial, token: Token, lab: TheLab
) -> None:
    """Note that a trial of a headphone check has had its one play."""
    with _taking_a_step(lab, name, token) as (_, visit, _):
        progress.store_check_trial(visit, Stage(check), attempt, number, None)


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
    with _taking_a_step(lab, name, token) as (_, visit, _):
        progress.store_check_trial(visit, Stage(check), attempt, number, body.answer)


@router.put("/devices/{key}", status_code=204)
def device_change(
    name: str,
    key: Annotated[str, Path(pattern=r"^[A-Za-z0-9_-]{8,40}$")],
    body: schemas.Device,
    token: Token,
    lab: TheLab,
) -> None:
    with _taking_a_step(lab, name, token) as (session, visit, _):
        details = body.model_dump(mode="json", exclude={"answered"})
        progress.store_device_change(session, visit, key, body.answered, details)


def _store_details(lab: Lab, name: str, token: str, stage: Stage, details: dict[str, Any]) -> State:
    with _taking_a_step(lab, name, token) as (_, visit, catalogue):
        progress.store_details(visit, catalogue, stage, details)
        return state_of(visit, catalogue)


def _store_replies(lab: Lab, name: str, token: str, stage: Stage, body: schemas.Replies) -> State:
    with _taking_a_step(lab, name, token) as (_, visit, catalogue):
        progress.store_replies(visit, catalogue, stage, body.answers)
        return state_of(visit, catalogue)


@contextmanager
def _taking_a_step(lab: Lab, name: str, token: str) -> Iterator[tuple[Session, Visit, Catalogue]]:
    """A transaction in which the volunteer's row is locked."""
    with lab.database.write() as session:
        visit = find_visit(session, name, token, lock=True)
        yield session, visit, lab.catalogue(session, visit.study)

"""A study's volunteers as the experimenter sees them: counted, listed, and excluded."""

from collections import Counter, defaultdict
from datetime import timedelta
from enum import StrEnum

from sqlalchemy import ColumnElement, case, delete, func, select
from sqlalchemy.orm import Session

from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import HEADPHONE_STAGES, MAX_ATTEMPTS, Stage
from app.store.columns import now
from app.store.models import Answer, Attempt, DeviceChange, Kind, Study, Volunteer
from app.store.studies import record
from stimuli.errors import InputError

STALLED_AFTER = timedelta(minutes=5)
MAX_REASON_CHARACTERS = 500
FLAGGED_SIDES_ATTEMPTS = 3
"""Swapped headphones explain a second attempt, but not a third."""


class Status(StrEnum):
    """In the order in which they are listed."""

    LISTENING = "listening"
    STALLED = "stalled"
    FINISHED = "finished"
    SCREENED_OUT = "screened out"
    EXCLUDED = "excluded"


def count_by_status(session: Session, study: Study, kind: Kind) -> Counter[Status]:
    ranks = select(_status_rank().label("rank")).where(among(study, kind)).subquery()
    rows = session.execute(select(ranks.c.rank, func.count()).group_by(ranks.c.rank))
    return Counter({list(Status)[rank]: count for rank, count in rows})


def statuses(session: Session, study: Study, kind: Kind) -> dict[int, Status]:
    """By volunteer id, in the order of `Status` and then newest first."""
    rank = _status_rank().label("rank")
    query = select(Volunteer.id, rank).where(among(study, kind))
    order = list(Status)
    rows = session.execute(query.order_by(rank, Volunteer.id.desc()))
    return {volunteer_id: order[index] for volunteer_id, index in rows}


def volunteer_by_label(session: Session, study: Study, label: str, visit: int = 1) -> Volunteer:
    query = select(Volunteer).filter_by(study_id=study.id, label=label.lower(), visit=visit)
    volunteer = session.scalar(query) if label.isalnum() and 1 <= visit <= study.visits else None
    if volunteer is None:
        raise Refusal(Reason.UNKNOWN_VOLUNTEER)
    return volunteer


def previews(session: Session, study: Study) -> list[Volunteer]:
    query = select(Volunteer).where(among(study, Kind.PREVIEW)).order_by(Volunteer.id)
    return list(session.scalars(query))


def visits_of(session: Session, volunteer: Volunteer) -> list[Volunteer]:
    query = select(Volunteer).where(same_person(volunteer)).order_by(Volunteer.visit)
    return list(session.scalars(query))


def answers_of(session: Session, volunteer: Volunteer) -> list[Answer]:
    query = select(Answer).filter_by(volunteer_id=volunteer.id).order_by(Answer.trial)
    return list(session.scalars(query))


def attempts_of(session: Session, volunteer: Volunteer) -> list[Attempt]:
    query = select(Attempt).filter_by(volunteer_id=volunteer.id).order_by(Attempt.made_at)
    return list(session.scalars(query))


def device_changes_of(session: Session, volunteer: Volunteer) -> list[DeviceChange]:
    query = select(DeviceChange).filter_by(volunteer_id=volunteer.id)
    return list(session.scalars(query.order_by(DeviceChange.changed_at)))


def session_flags(session: Session, who: ColumnElement[bool]) -> dict[int, list[str]]:
    """By volunteer id, the doubts raised by anything other than their test answers."""
    flags: dict[int, list[str]] = defaultdict(list)
    for stage in (*HEADPHONE_STAGES, Stage.TRAINING):
        failed = select(Attempt.volunteer_id).join(Volunteer).where(who, Attempt.fault.is_not(None))
        last = failed.where(Attempt.stage == stage, Attempt.number == MAX_ATTEMPTS[stage])
        what = (
            "missed the training"
            if stage is Stage.TRAINING
            else f"failed the {stage.title()} check"
        )
        for volunteer_id in session.scalars(last):
            flags[volunteer_id].append(what)
    tried = select(Attempt.volunteer_id, func.max(Attempt.number)).join(Volunteer).where(who)
    tried = tried.where(Attempt.stage == Stage.SIDES, Attempt.number >= FLAGGED_SIDES_ATTEMPTS)
    for volunteer_id, attempts in session.execute(tried.group_by(Attempt.volunteer_id)):
        flags[volunteer_id].append(f"took {attempts} attempts at the left-right check")
    changed = select(DeviceChange.volunteer_id).join(Volunteer).where(who).distinct()
    for volunteer_id in session.scalars(changed.where(DeviceChange.answered > 0)):
        flags[volunteer_id].append("changed device during the test")
    impaired = select(Volunteer.id).where(who, Volunteer.hearing_loss == "yes")
    for volunteer_id in session.scalars(impaired):
        flags[volunteer_id].append("reports hearing loss")
    return flags


def exclude(session: Session, volunteer: Volunteer, reason: str) -> None:
    """Leave all of a volunteer's visits out of the results. The answers stay, for `include`."""
    reason = " ".join(reason.replace("\0", " ").split())
    if not 0 < len(reason) <= MAX_REASON_CHARACTERS:
        raise InputError(f"An exclusion needs a reason of 1 to {MAX_REASON_CHARACTERS} characters.")
    if volunteer.exclusion_reason != reason:
        for visit in visits_of(session, volunteer):
            visit.exclusion_reason = reason
        record(session, volunteer.study, "excluded", reason, volunteer.id)


def include(session: Session, volunteer: Volunteer) -> None:
    if volunteer.exclusion_reason:
        for visit in visits_of(session, volunteer):
            visit.exclusion_reason = None
        record(session, volunteer.study, "included again", "", volunteer.id)


def remove_simulated(session: Session, study: Study) -> None:
    session.execute(delete(Volunteer).where(among(study, Kind.SIMULATED)))
    record(session, study, "simulated listeners removed")


def among(study: Study, *kinds: Kind) -> ColumnElement[bool]:
    """The condition that selects a study's volunteers of these kinds."""
    return (Volunteer.study_id == study.id) & Volunteer.kind.in_(kinds)


def same_person(volunteer: Volunteer) -> ColumnElement[bool]:
    """The condition that selects all of a volunteer's visits."""
    return (Volunteer.study_id == volunteer.study_id) & (Volunteer.label == volunteer.label)


def counted(study: Study, kind: Kind) -> ColumnElement[bool]:
    """The condition that selects those whose answers make the results."""
    return among(study, kind) & Volunteer.exclusion_reason.is_(None)


def _status_rank() -> ColumnElement[int]:
    rank = list(Status).index
    return case(
        (Volunteer.exclusion_reason.is_not(None), rank(Status.EXCLUDED)),
        (Volunteer.stage == Stage.DONE, rank(Status.FINISHED)),
        (Volunteer.stage == Stage.SCREENED_OUT, rank(Status.SCREENED_OUT)),
        (Volunteer.last_seen_at < now() - STALLED_AFTER, rank(Status.STALLED)),
        else_=rank(Status.LISTENING),
    )

"""A study's volunteers as the experimenter sees them: counted, listed, and excluded."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import ColumnElement, case, func, select
from sqlalchemy.orm import Session

from app.protocol.recruiting import Recruiting
from app.protocol.refusals import Reason, Refusal
from app.protocol.route import EXERCISES
from app.protocol.stages import Stage
from app.store.columns import now
from app.store.database import erase
from app.store.models import Attempt, ChangeReason, DeviceChange, Kind, Study, Visit
from app.store.studies import record
from stimuli.errors import InputError

STALLED_AFTER = timedelta(minutes=5)
MAX_REASON_CHARACTERS = 500
FLAGGED_SIDES_ATTEMPTS = 3
"""Swapped headphones explain a second attempt, but not a third."""
_FLAGGED_CHANGES = {
    "changed device during the test": (ChangeReason.RESUMED, ChangeReason.CHANGED),
    "changed the volume during the test": (ChangeReason.VOLUME,),
}


class Status(StrEnum):
    """How far a visit or a person is, in the order in which they are listed."""

    LISTENING = "listening"
    STALLED = "stalled"
    BETWEEN_VISITS = "between visits"
    """Of a person only: their latest visit is finished, and another is to come."""
    FINISHED = "finished"
    SCREENED_OUT = "screened out"
    EXCLUDED = "excluded"


class Person(NamedTuple):
    status: Status
    visits: dict[int, Status]
    """By id, from the first to the latest."""


def people_of(session: Session, study: Study, kind: Kind) -> dict[str, Person]:
    """By label, in the order of `Status` and then newest first. Every count of people is of these.

    A person is as far as their latest visit, but has finished only with their last.
    """
    comes_back = (Visit.recruit_source == Recruiting.PERSONAL) & (
        Visit.number < study.options.visits
    )
    query = select(Visit.id, Visit.label, _status_rank(), comes_back)
    order = list(Status)
    people: dict[str, Person] = {}
    for visit_id, label, rank, more in session.execute(
        query.where(among(study, kind)).order_by(Visit.id)
    ):
        earlier = people.pop(label).visits if label in people else {}
        status = order[rank]
        waits = more and status is Status.FINISHED
        people[label] = Person(
            Status.BETWEEN_VISITS if waits else status, earlier | {visit_id: status}
        )
    newest_first = reversed(people.items())
    return dict(sorted(newest_first, key=lambda item: order.index(item[1].status)))


def count_by_status(session: Session, study: Study, kind: Kind) -> Counter[Status]:
    """People, however many visits each has made."""
    return tally(people_of(session, study, kind))


def tally(people: Mapping[str, Person]) -> Counter[Status]:
    return Counter(person.status for person in people.values())


def possible_statuses(*studies: Study) -> list[Status]:
    several_visits = any(study.options.visits > 1 for study in studies)
    return [each for each in Status if several_visits or each is not Status.BETWEEN_VISITS]


def visit_by_label(session: Session, study: Study, label: str, number: int = 1) -> Visit:
    query = select(Visit).filter_by(study_id=study.id, label=label.lower(), number=number)
    visit = (
        session.scalar(query) if label.isalnum() and 1 <= number <= study.options.visits else None
    )
    if visit is None:
        raise Refusal(Reason.UNKNOWN_VOLUNTEER)
    return visit


def previews(session: Session, study: Study) -> list[Visit]:
    query = select(Visit).where(among(study, Kind.PREVIEW)).order_by(Visit.id)
    return list(session.scalars(query))


def visits_of(session: Session, visit: Visit) -> list[Visit]:
    query = select(Visit).where(same_person(visit)).order_by(Visit.number)
    return list(session.scalars(query))


def attempts_of(session: Session, visit: Visit) -> list[Attempt]:
    query = select(Attempt).filter_by(visit_id=visit.id).order_by(Attempt.made_at)
    return list(session.scalars(query))


def device_changes_of(session: Session, visit: Visit) -> list[DeviceChange]:
    query = select(DeviceChange).filter_by(visit_id=visit.id)
    return list(session.scalars(query.order_by(DeviceChange.changed_at)))


def session_flags(session: Session, who: ColumnElement[bool]) -> dict[int, list[str]]:
    """By volunteer id, the doubts raised by anything other than their test answers."""
    flags: dict[int, list[str]] = defaultdict(list)
    failed = select(Attempt.visit_id).join(Visit).where(who, Attempt.fault.is_not(None))
    for stage, exercise in EXERCISES.items():
        if exercise.flag:
            last = failed.where(Attempt.stage == stage, Attempt.number == exercise.attempts)
            for visit_id in session.scalars(last):
                flags[visit_id].append(exercise.flag)
    tried = select(Attempt.visit_id, func.max(Attempt.number)).join(Visit).where(who)
    tried = tried.where(Attempt.stage == Stage.SIDES, Attempt.number >= FLAGGED_SIDES_ATTEMPTS)
    for visit_id, attempts in session.execute(tried.group_by(Attempt.visit_id)):
        flags[visit_id].append(f"took {attempts} attempts at the left-right check")
    during_test = select(DeviceChange.visit_id).join(Visit).distinct()
    during_test = during_test.where(who, DeviceChange.answered > 0)
    for what, reasons in _FLAGGED_CHANGES.items():
        for visit_id in session.scalars(during_test.where(DeviceChange.reason.in_(reasons))):
            flags[visit_id].append(what)
    impaired = select(Visit.id).where(who, Visit.hearing_loss == "yes")
    for visit_id in session.scalars(impaired):
        flags[visit_id].append("reports hearing loss")
    return flags


def exclude(session: Session, visit: Visit, reason: str) -> None:
    """Leave all of a volunteer's visits out of the results. The answers stay, for `include`."""
    reason = " ".join(reason.replace("\0", " ").split())
    if not 0 < len(reason) <= MAX_REASON_CHARACTERS:
        raise InputError(f"An exclusion needs a reason of 1 to {MAX_REASON_CHARACTERS} characters.")
    if visit.exclusion_reason != reason:
        for each in visits_of(session, visit):
            each.exclusion_reason = reason
        record(session, visit.study, "excluded", reason, visit.id)


def include(session: Session, visit: Visit) -> None:
    if visit.exclusion_reason:
        for each in visits_of(session, visit):
            each.exclusion_reason = None
        record(session, visit.study, "included again", "", visit.id)


def remove_simulated(session: Session, study: Study) -> None:
    erase(session, Visit, among(study, Kind.SIMULATED))
    record(session, study, "simulated listeners removed")


def among(study: Study, *kinds: Kind) -> ColumnElement[bool]:
    """The condition that selects a study's volunteers of these kinds."""
    return (Visit.study_id == study.id) & Visit.kind.in_(kinds)


def same_person(visit: Visit) -> ColumnElement[bool]:
    """The condition that selects all of a volunteer's visits."""
    return (Visit.study_id == visit.study_id) & (Visit.label == visit.label)


def counted(study: Study, kind: Kind) -> ColumnElement[bool]:
    """The condition that selects those whose answers make the results."""
    return among(study, kind) & Visit.exclusion_reason.is_(None)


def _status_rank() -> ColumnElement[int]:
    rank = list(Status).index
    return case(
        (Visit.exclusion_reason.is_not(None), rank(Status.EXCLUDED)),
        (Visit.stage == Stage.DONE, rank(Status.FINISHED)),
        (Visit.stage == Stage.SCREENED_OUT, rank(Status.SCREENED_OUT)),
        (Visit.last_seen_at < now() - STALLED_AFTER, rank(Status.STALLED)),
        else_=rank(Status.LISTENING),
    )

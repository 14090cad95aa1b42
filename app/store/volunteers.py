"""A study's volunteers as the experimenter sees them: counted, listed, and excluded."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import ColumnElement, case, delete, func, select
from sqlalchemy.orm import Session

from app.protocol.recruiting import Recruiting
from app.protocol.refusals import Reason, Refusal
from app.protocol.route import EXERCISES
from app.protocol.stages import Stage
from app.store.columns import now
from app.store.models import Attempt, ChangeReason, DeviceChange, Kind, Study, Volunteer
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
    comes_back = (Volunteer.recruit_source == Recruiting.PERSONAL) & (
        Volunteer.visit < study.options.visits
    )
    query = select(Volunteer.id, Volunteer.label, _status_rank(), comes_back)
    order = list(Status)
    people: dict[str, Person] = {}
    for visit_id, label, rank, more in session.execute(
        query.where(among(study, kind)).order_by(Volunteer.id)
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


def volunteer_by_label(session: Session, study: Study, label: str, visit: int = 1) -> Volunteer:
    query = select(Volunteer).filter_by(study_id=study.id, label=label.lower(), visit=visit)
    volunteer = (
        session.scalar(query) if label.isalnum() and 1 <= visit <= study.options.visits else None
    )
    if volunteer is None:
        raise Refusal(Reason.UNKNOWN_VOLUNTEER)
    return volunteer


def previews(session: Session, study: Study) -> list[Volunteer]:
    query = select(Volunteer).where(among(study, Kind.PREVIEW)).order_by(Volunteer.id)
    return list(session.scalars(query))


def visits_of(session: Session, volunteer: Volunteer) -> list[Volunteer]:
    query = select(Volunteer).where(same_person(volunteer)).order_by(Volunteer.visit)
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
    failed = select(Attempt.volunteer_id).join(Volunteer).where(who, Attempt.fault.is_not(None))
    for stage, exercise in EXERCISES.items():
        if exercise.flag:
            last = failed.where(Attempt.stage == stage, Attempt.number == exercise.attempts)
            for volunteer_id in session.scalars(last):
                flags[volunteer_id].append(exercise.flag)
    tried = select(Attempt.volunteer_id, func.max(Attempt.number)).join(Volunteer).where(who)
    tried = tried.where(Attempt.stage == Stage.SIDES, Attempt.number >= FLAGGED_SIDES_ATTEMPTS)
    for volunteer_id, attempts in session.execute(tried.group_by(Attempt.volunteer_id)):
        flags[volunteer_id].append(f"took {attempts} attempts at the left-right check")
    during_test = select(DeviceChange.volunteer_id).join(Volunteer).distinct()
    during_test = during_test.where(who, DeviceChange.answered > 0)
    for what, reasons in _FLAGGED_CHANGES.items():
        for volunteer_id in session.scalars(during_test.where(DeviceChange.reason.in_(reasons))):
            flags[volunteer_id].append(what)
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

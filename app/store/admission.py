"""Who has opened a link, what they have done before, and whether they may start."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.protocol.options import StudyState
from app.protocol.recruiting import (
    PREVIEW_PARAMETER,
    Recruit,
    Recruiting,
    identify,
    mended,
    simulated_identity,
)
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage
from app.store.columns import digest, now
from app.store.models import Invitation, Kind, SpentLink, Study, Visit
from app.store.volunteers import among, counted

PLACE_HELD_FOR = timedelta(hours=1)
"""How long a silent, unfinished volunteer counts towards the number wanted."""
_SHUT = {
    StudyState.DRAFT: Reason.NOT_OPEN,
    StudyState.PAUSED: Reason.PAUSED,
    StudyState.CLOSED: Reason.CLOSED,
}


@dataclass(frozen=True)
class Visitor:
    """What a link says about whoever opened it."""

    kind: Kind
    recruit: Recruit | None = None
    has_preview_key: bool = False


@dataclass(frozen=True)
class Arrival:
    """A visitor, and what the study knows of them."""

    visitor: Visitor
    invitation: Invitation | None = None
    latest: Visit | None = None
    resumes: bool = False
    """Whether they go on with their `latest` visit, rather than start one."""

    @property
    def visit(self) -> int:
        if self.latest is None:
            return 1
        return self.latest.number if self.resumes else self.latest.number + 1


def read_link(study: Study, link: Mapping[str, str], *, simulated: bool = False) -> Visitor:
    link = mended(link)
    key = link.get(PREVIEW_PARAMETER)
    if key is not None and digest(key) != digest(study.preview_key):
        raise Refusal(Reason.BAD_LINK)
    if simulated and not key and study.options.recruiting is not Recruiting.OPEN:
        raise Refusal(
            Reason.ID_MISSING,
            "This study does not admit everyone, so simulated listeners need its preview link, "
            "which has the preview key. `lateralize study links` shows it.",
        )
    if simulated:
        recruit = simulated_identity(link) if study.options.visits > 1 else None
        return Visitor(Kind.SIMULATED, recruit, has_preview_key=bool(key))
    if key:
        return Visitor(Kind.PREVIEW, _tried_identity(study, link), has_preview_key=True)
    return Visitor(
        Kind.REAL, identify(link, study.options.recruiting, study.options.sona_parameter)
    )


def arrive(session: Session, study: Study, visitor: Visitor) -> Arrival:
    """Refuses a link that admits nobody."""
    recruit = visitor.recruit
    if recruit is None or visitor.kind is Kind.PREVIEW:
        return Arrival(visitor)
    invitation = None
    if recruit.source is Recruiting.PERSONAL and visitor.kind is Kind.REAL:
        query = select(Invitation).filter_by(study_id=study.id, code=recruit.id)
        if not (invitation := session.scalar(query)):
            raise Refusal(Reason.BAD_LINK)
    latest = _latest_visit(session, study, visitor.kind, recruit)
    if latest is None:
        if session.get(SpentLink, (study.id, link_digest(study, recruit))):
            raise Refusal(Reason.ALREADY_TAKEN)
        return Arrival(visitor, invitation)
    # A Prolific id is no secret, but the id of the submission is known only to its owner.
    submission = latest.platform_session
    if submission and _plain_id(submission) != _plain_id(recruit.platform_session or ""):
        raise Refusal(Reason.ALREADY_TAKEN)
    due = next_visit_at(latest)
    return Arrival(visitor, invitation, latest, resumes=due is None or due > now())


def obstacle(session: Session, study: Study, arrival: Arrival) -> Reason | None:
    """Why this visitor cannot come in now, if they cannot."""
    if arrival.resumes or arrival.visitor.has_preview_key:
        return None
    if study.state in _SHUT:
        return _SHUT[study.state]
    newcomer = arrival.visitor.kind is Kind.REAL and arrival.visit == 1
    wanted = study.options.volunteers_wanted
    if newcomer and wanted and _places_taken(session, study) >= wanted:
        return Reason.FULL
    return None


def next_visit_at(visit: Visit) -> datetime | None:
    """When the visit after this one can start; None unless this one is done and another follows."""
    done_at = visit.finished_at if visit.stage == Stage.DONE else None
    if not done_at or visit.exclusion_reason or visit.number >= visit.last_number:
        return None
    waits = visit.kind is Kind.REAL
    return done_at + timedelta(hours=visit.study.options.hours_between_visits if waits else 0)


def link_digest(study: Study, recruit: Recruit) -> str:
    """Tells that an id has been here, if one has the id. It differs from study to study."""
    return digest(f"{study.preview_key}/{recruit.source}/{_plain_id(recruit.id)}")


def _tried_identity(study: Study, link: Mapping[str, str]) -> Recruit | None:
    """The id that a platform gave a preview, with which the way back can be tried."""
    try:
        recruit = identify(link, study.options.recruiting, study.options.sona_parameter)
    except Refusal:
        return None
    return recruit if recruit and recruit.source is not Recruiting.PERSONAL else None


def _latest_visit(session: Session, study: Study, kind: Kind, recruit: Recruit) -> Visit | None:
    """Ids are stored as they came, and compared as `_plain_id` has them."""
    query = (
        select(Visit)
        .where(among(study, kind), Visit.recruit_source == recruit.source)
        .order_by(Visit.number.desc(), Visit.id)
        .limit(1)
    )
    if exact := session.scalar(query.where(Visit.recruit_id == recruit.id)):
        return exact
    plain = func.rtrim(func.lower(Visit.recruit_id), ".")
    return session.scalar(query.where(plain == _plain_id(recruit.id)))


def _plain_id(typed: str) -> str:
    return typed.lower().rstrip(".")


def _places_taken(session: Session, study: Study) -> int:
    """Someone who was screened out, at whichever visit, holds none."""
    screened_out = select(Visit.label).where(
        among(study, Kind.REAL), Visit.stage == Stage.SCREENED_OUT
    )
    return session.execute(
        select(func.count()).where(
            counted(study, Kind.REAL),
            Visit.number == 1,
            Visit.label.not_in(screened_out.correlate(None)),
            (Visit.stage == Stage.DONE) | (Visit.last_seen_at > now() - PLACE_HELD_FOR),
        )
    ).scalar_one()

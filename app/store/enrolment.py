"""Starting, resuming and withdrawing a volunteer's session."""

import re
import secrets
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, delete, func, select
from sqlalchemy.orm import Session, joinedload

from app.protocol.options import EARLIER_SAMPLE_VERSIONS, SAMPLE_CONSENT_VERSION
from app.protocol.questions import checked_ticks
from app.protocol.recruiting import Recruit
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage
from app.store.admission import Arrival, Visitor, arrive, link_digest, obstacle
from app.store.columns import digest, now
from app.store.models import Kind, SpentLink, Study, Volunteer, VolunteerToken
from app.store.studies import record
from app.store.volunteers import among, same_person, visits_of

_LABEL_PREFIX = {Kind.REAL: "v", Kind.SIMULATED: "sim", Kind.PREVIEW: "preview"}
_OF_THE_PERSON = ("label", "withdrawal_code", "age", "sex", "hearing_loss", "hearing_note")
# Crockford's base 32: no letter that could be misread as another.
_CODE_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_CODE_LOOKALIKES = str.maketrans("OIL", "011")
_BY_TOKEN = (
    select(Volunteer)
    .join(VolunteerToken)
    .where(VolunteerToken.digest == bindparam("digest"))
    .options(joinedload(Volunteer.study, innerjoin=True))
)


@dataclass(frozen=True)
class Consent:
    """What a volunteer agreed to, and the page on which they did."""

    version: str
    ticks: Collection[str] | None
    """None if the request says nothing of the boxes."""
    language: str
    engine: str | None


def enrol(
    session: Session,
    study: Study,
    visitor: Visitor,
    token: str,
    consent: Consent,
    *,
    max_per_minute: int,
) -> Volunteer:
    """The token's session: its own, the one of its recruiting id, or a new one.

    The study must be locked, which makes simultaneous starts take turns.
    """
    if session.get(VolunteerToken, digest(token)):
        return find_volunteer(session, study.name, token)
    arrival = arrive(session, study, visitor)
    if reason := obstacle(session, study, arrival):
        raise Refusal(reason)
    if arrival.latest and arrival.resumes:
        volunteer = arrival.latest
        _store_ticks_again(volunteer, consent)
    else:
        _require_present_text(study, consent.version)
        if _started_this_minute(session, study, visitor.kind) >= max_per_minute:
            raise Refusal(Reason.BUSY)
        volunteer = _start_visit(session, study, arrival, consent)
    session.add(VolunteerToken(digest=digest(token), volunteer_id=volunteer.id))
    return volunteer


def resume(session: Session, study: Study, visitor: Visitor, token: str) -> Volunteer:
    """Like `enrol`, but with no consent, and so never a new visit."""
    if not session.get(VolunteerToken, digest(token)):
        arrival = arrive(session, study, visitor)
        if not (arrival.latest and arrival.resumes):
            raise Refusal(Reason.UNKNOWN_SESSION, "This link has no session to resume.")
        session.add(VolunteerToken(digest=digest(token), volunteer_id=arrival.latest.id))
        session.flush()
    return find_volunteer(session, study.name, token)


def find_volunteer(
    session: Session, study_name: str, token: str, *, lock: bool = False
) -> Volunteer:
    query = _BY_TOKEN.with_for_update(of=Volunteer) if lock else _BY_TOKEN
    volunteer = session.scalar(query, {"digest": digest(token)})
    if volunteer is None or volunteer.study.name != study_name.lower():
        raise Refusal(Reason.UNKNOWN_SESSION)
    return volunteer


def find_by_code(session: Session, typed_code: str) -> Volunteer:
    """In whichever study. Letter case, spaces, hyphens and lookalike letters do not matter."""
    characters = re.sub(r"[^0-9A-Z]", "", typed_code.upper()).translate(_CODE_LOOKALIKES)
    volunteer = session.scalar(select(Volunteer).filter_by(withdrawal_code=_grouped(characters)))
    if volunteer is None:
        raise Refusal(Reason.UNKNOWN_CODE)
    return volunteer


def withdraw(session: Session, volunteer: Volunteer) -> None:
    """Erase every visit of a volunteer. The study's record keeps only that somebody withdrew.

    Withdrawing must not undo a screening or an exclusion, so in those cases the link stays spent.
    The study must be locked, so that no visit starts meanwhile.
    """
    study, source, recruit_id = volunteer.study, volunteer.recruit_source, volunteer.recruit_id
    if volunteer.kind is Kind.REAL:
        record(session, study, "a volunteer withdrew", "their data were erased")
        stages = [visit.stage for visit in visits_of(session, volunteer)]
        if source and recruit_id and (volunteer.exclusion_reason or Stage.SCREENED_OUT in stages):
            spent = link_digest(study, Recruit(source, recruit_id))
            session.merge(SpentLink(study_id=study.id, digest=spent))
    session.execute(delete(Volunteer).where(same_person(volunteer)))


def _require_present_text(study: Study, version: str) -> None:
    present = study.options.consent_version
    earlier_sample = present == SAMPLE_CONSENT_VERSION and version in EARLIER_SAMPLE_VERSIONS
    if version != present and not earlier_sample:
        raise Refusal(Reason.CONSENT_CHANGED)


def _store_ticks_again(volunteer: Volunteer, consent: Consent) -> None:
    """A page that was opened before the visit began asks for consent too. The last word counts."""
    if consent.ticks is not None:
        # Resuming needs no consent, so ticks that do not amount to one are no reason to refuse.
        with suppress(Refusal):
            _require_present_text(volunteer.study, consent.version)
            volunteer.ticks = checked_ticks(volunteer.study.options.consent_boxes, consent.ticks)


def _start_visit(session: Session, study: Study, arrival: Arrival, consent: Consent) -> Volunteer:
    kind = arrival.visitor.kind
    volunteer = Volunteer(
        study_id=study.id,
        kind=kind,
        visit=arrival.visit,
        seed=secrets.randbits(63),
        consent_version=consent.version,
        ticks=checked_ticks(study.options.consent_boxes, consent.ticks or ()),
        language=consent.language,
        engine=consent.engine,
    )
    if arrival.latest:
        _carry_over(arrival.latest, volunteer)
    else:
        volunteer.label, volunteer.withdrawal_code = _next_label(study, kind), _new_code()
    if invitation := arrival.invitation:
        volunteer.participant, volunteer.group = invitation.participant, invitation.group
    if recruit := arrival.visitor.recruit:
        volunteer.recruit_source, volunteer.recruit_id = recruit.source, recruit.id
        volunteer.platform_study = recruit.platform_study
        volunteer.platform_session = recruit.platform_session
        if kind is Kind.PREVIEW:  # A platform gives every preview the same id.
            earlier = among(study, kind) & (Volunteer.recruit_id == recruit.id)
            session.execute(delete(Volunteer).where(earlier))
    session.add(volunteer)
    session.flush()
    return volunteer


def _carry_over(earlier: Volunteer, later: Volunteer) -> None:
    """A later visit is the same person, who is not asked about themselves again."""
    study = earlier.study
    for column in _OF_THE_PERSON:
        setattr(later, column, getattr(earlier, column))
    later.replies = {q.name: earlier.replies.get(q.name) for q in study.options.questions if q.once}
    asks = study.options.questions_at(Stage.QUESTIONS_BEFORE, later.visit)
    later.stage = Stage.QUESTIONS_BEFORE if asks else Stage.VOLUME


def _next_label(study: Study, kind: Kind) -> str:
    if kind is Kind.REAL:
        number = study.real_started = study.real_started + 1
        study.frozen_at = study.frozen_at or now()
    else:
        number = study.others_started = study.others_started + 1
    return f"{_LABEL_PREFIX[kind]}{number:03}"


def _new_code() -> str:
    return _grouped("".join(secrets.choice(_CODE_ALPHABET) for _ in range(12)))


def _grouped(characters: str) -> str:
    return "-".join(characters[start : start + 4] for start in range(0, len(characters), 4))


def _started_this_minute(session: Session, study: Study, kind: Kind) -> int:
    """Counted per study, not per address: none is kept, and a classroom shares one."""
    return session.execute(
        select(func.count()).where(
            among(study, kind),
            Volunteer.consented_at > now() - timedelta(minutes=1),
        )
    ).scalar_one()

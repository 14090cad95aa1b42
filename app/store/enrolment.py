"""Starting, resuming and withdrawing a volunteer's session."""

import re
import secrets
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session, joinedload

from app.protocol.options import EARLIER_SAMPLE_VERSIONS, SAMPLE_CONSENT_VERSION
from app.protocol.questions import checked_ticks
from app.protocol.recruiting import Recruit
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage
from app.store.admission import Arrival, Visitor, arrive, link_digest, obstacle
from app.store.columns import digest, now
from app.store.database import erase
from app.store.models import Kind, SpentLink, Study, Visit, VisitToken
from app.store.studies import record
from app.store.volunteers import among, same_person, visits_of

_LABEL_PREFIX = {Kind.REAL: "v", Kind.SIMULATED: "sim", Kind.PREVIEW: "preview"}
_OF_THE_PERSON = ("label", "withdrawal_code", "age", "sex", "hearing_loss", "hearing_note")
# Crockford's base 32: no letter that could be misread as another.
_CODE_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_CODE_LOOKALIKES = str.maketrans("OIL", "011")
_BY_TOKEN = (
    select(Visit)
    .join(VisitToken)
    .where(VisitToken.digest == bindparam("digest"))
    .options(joinedload(Visit.study, innerjoin=True))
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
) -> Visit:
    """The token's session: its own, the one of its recruiting id, or a new one.

    The study must be locked, which makes simultaneous starts take turns.
    """
    if session.get(VisitToken, digest(token)):
        return find_visit(session, study.name, token)
    arrival = arrive(session, study, visitor)
    if reason := obstacle(session, study, arrival):
        raise Refusal(reason)
    if arrival.latest and arrival.resumes:
        visit = arrival.latest
        _store_ticks_again(visit, consent)
    else:
        _require_present_text(study, consent.version)
        if _started_this_minute(session, study, visitor.kind) >= max_per_minute:
            raise Refusal(Reason.BUSY)
        visit = _start_visit(session, study, arrival, consent)
    session.add(VisitToken(digest=digest(token), visit_id=visit.id))
    return visit


def resume(session: Session, study: Study, visitor: Visitor, token: str) -> Visit:
    """Like `enrol`, but with no consent, and so never a new visit."""
    if not session.get(VisitToken, digest(token)):
        arrival = arrive(session, study, visitor)
        if not (arrival.latest and arrival.resumes):
            raise Refusal(Reason.UNKNOWN_SESSION, "This link has no session to resume.")
        session.add(VisitToken(digest=digest(token), visit_id=arrival.latest.id))
        session.flush()
    return find_visit(session, study.name, token)


def find_visit(session: Session, study_name: str, token: str, *, lock: bool = False) -> Visit:
    query = _BY_TOKEN.with_for_update(of=Visit) if lock else _BY_TOKEN
    visit = session.scalar(query, {"digest": digest(token)})
    if visit is None or visit.study.name != study_name.lower():
        raise Refusal(Reason.UNKNOWN_SESSION)
    return visit


def find_by_code(session: Session, typed_code: str) -> Visit:
    """In whichever study. Letter case, spaces, hyphens and lookalike letters do not matter."""
    characters = re.sub(r"[^0-9A-Z]", "", typed_code.upper()).translate(_CODE_LOOKALIKES)
    visit = session.scalar(select(Visit).filter_by(withdrawal_code=_grouped(characters)))
    if visit is None:
        raise Refusal(Reason.UNKNOWN_CODE)
    return visit


def withdraw(session: Session, visit: Visit) -> None:
    """Erase every visit of a volunteer. The study's record keeps only that somebody withdrew.

    Withdrawing must not undo a screening or an exclusion, so in those cases the link stays spent.
    The study must be locked, so that no visit starts meanwhile.
    """
    study, source, recruit_id = visit.study, visit.recruit_source, visit.recruit_id
    if visit.kind is Kind.REAL:
        record(session, study, "a volunteer withdrew", "their data were erased")
        stages = [each.stage for each in visits_of(session, visit)]
        if source and recruit_id and (visit.exclusion_reason or Stage.SCREENED_OUT in stages):
            spent = link_digest(study, Recruit(source, recruit_id))
            session.merge(SpentLink(study_id=study.id, digest=spent))
    erase(session, Visit, same_person(visit))


def _require_present_text(study: Study, version: str) -> None:
    present = study.options.consent_version
    earlier_sample = present == SAMPLE_CONSENT_VERSION and version in EARLIER_SAMPLE_VERSIONS
    if version != present and not earlier_sample:
        raise Refusal(Reason.CONSENT_CHANGED)


def _store_ticks_again(visit: Visit, consent: Consent) -> None:
    """A page that was opened before the visit began asks for consent too. The last word counts."""
    if consent.ticks is not None:
        # Resuming needs no consent, so ticks that do not amount to one are no reason to refuse.
        with suppress(Refusal):
            _require_present_text(visit.study, consent.version)
            visit.ticks = checked_ticks(visit.study.options.consent_boxes, consent.ticks)


def _start_visit(session: Session, study: Study, arrival: Arrival, consent: Consent) -> Visit:
    kind = arrival.visitor.kind
    visit = Visit(
        study_id=study.id,
        kind=kind,
        number=arrival.visit,
        seed=secrets.randbits(63),
        consent_version=consent.version,
        ticks=checked_ticks(study.options.consent_boxes, consent.ticks or ()),
        language=consent.language,
        engine=consent.engine,
    )
    if arrival.latest:
        _carry_over(arrival.latest, visit)
    else:
        visit.label, visit.withdrawal_code = _next_label(study, kind), _new_code()
    if invitation := arrival.invitation:
        visit.participant, visit.group = invitation.participant, invitation.group
    if recruit := arrival.visitor.recruit:
        visit.recruit_source, visit.recruit_id = recruit.source, recruit.id
        visit.platform_study = recruit.platform_study
        visit.platform_session = recruit.platform_session
        if kind is Kind.PREVIEW:  # A platform gives every preview the same id.
            erase(session, Visit, among(study, kind) & (Visit.recruit_id == recruit.id))
    session.add(visit)
    session.flush()
    return visit


def _carry_over(earlier: Visit, later: Visit) -> None:
    """A later visit is the same person, who is not asked about themselves again."""
    study = earlier.study
    for column in _OF_THE_PERSON:
        setattr(later, column, getattr(earlier, column))
    later.replies = {q.name: earlier.replies.get(q.name) for q in study.options.questions if q.once}
    asks = study.options.questions_at(Stage.QUESTIONS_BEFORE, later.number)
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
            Visit.consented_at > now() - timedelta(minutes=1),
        )
    ).scalar_one()

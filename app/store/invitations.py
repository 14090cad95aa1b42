"""Personal links: making them, and seeing what has become of each."""

import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.protocol.participants import Participant
from app.protocol.recruiting import Recruit, Recruiting
from app.protocol.stages import Stage
from app.store.admission import link_digest
from app.store.database import erase
from app.store.models import Invitation, Kind, SpentLink, Study, Visit
from app.store.studies import record
from app.store.volunteers import among
from stimuli._labels import Labels, label_key
from stimuli.errors import InputError
from stimuli.manifest import lookalikes

MAX_INVITATIONS_AT_ONCE = 500


@dataclass(frozen=True)
class PersonalLink:
    code: str
    participant: str | None
    group: str | None
    used_by: str | None
    visits_done: int
    spent: bool


@dataclass(frozen=True)
class Added:
    """The new links, and sentences on what else a list of participants changed."""

    made: list[Invitation]
    notes: list[str]


def add_invitations(session: Session, study: Study, count: int) -> list[Invitation]:
    """Links that name nobody."""
    if not 1 <= count <= MAX_INVITATIONS_AT_ONCE:
        raise InputError(f"Make between 1 and {MAX_INVITATIONS_AT_ONCE} personal links at a time.")
    return _add(session, study, [Invitation() for _ in range(count)])


def add_participants(session: Session, study: Study, people: Sequence[Participant]) -> Added:
    """A link for each person who has none yet. The others keep theirs, and take the new group."""
    earlier = _of(session, study)
    known = {label_key(each.participant): each for each in earlier if each.participant}
    groups = Labels(each.group for each in earlier if each.group)
    fresh, changes, respelt = [], [], {}
    for person in people:
        group = person.group and groups.spell(person.group)
        if group != person.group:
            respelt[person.group] = group
        invitation = known.get(label_key(person.code))
        if invitation is None:
            fresh.append(Invitation(participant=person.code, group=group))
        elif group and label_key(group) != label_key(invitation.group or ""):
            changes.append(
                f"{invitation.participant} from {invitation.group or 'no group'} to {group}"
            )
            invitation.group = group
            visits = update(Visit).filter_by(study_id=study.id, recruit_id=invitation.code)
            session.execute(visits.values(group=group))
    notes = [
        f"The group “{theirs}” was taken as “{ours}”, which the study already has."
        for theirs, ours in respelt.items()
    ]
    if changes:
        record(session, study, "groups changed", f"of {len(changes)} in the list")
        notes.append(f"The group was changed for {'; '.join(changes)}.")
    everyone = [*earlier, *fresh]
    notes += lookalikes((each.group for each in everyone if each.group), "groups")
    notes += lookalikes((each.participant for each in everyone if each.participant), "codes")[:5]
    return Added(_add(session, study, fresh), notes)


def remove_invitation(session: Session, study: Study, code: str) -> None:
    """The link then admits nobody, and its participant code and group are erased."""
    link = next((each for each in personal_links(session, study) if each.code == code), None)
    if link is None:
        raise InputError("There is no such personal link.")
    if link.used_by:
        raise InputError(f"{link.used_by} has used this link, so it stays.")
    erase(session, Invitation, Invitation.code == code)
    if spent := session.get(SpentLink, (study.id, _digest(study, code))):
        session.delete(spent)
    record(session, study, "personal link removed")


def personal_links(session: Session, study: Study) -> list[PersonalLink]:
    """In the order in which they were made."""
    labels: dict[str | None, str] = {}
    done: dict[str | None, int] = defaultdict(int)
    for code, label, stage in session.execute(
        select(Visit.recruit_id, Visit.label, Visit.stage).where(
            among(study, Kind.REAL), Visit.recruit_source == Recruiting.PERSONAL
        )
    ):
        labels[code] = label
        done[code] += stage == Stage.DONE
    spent = set(session.scalars(select(SpentLink.digest).filter_by(study_id=study.id)))
    return [
        PersonalLink(
            each.code,
            each.participant,
            each.group,
            used_by=labels.get(each.code),
            visits_done=done[each.code],
            spent=_digest(study, each.code) in spent,
        )
        for each in _of(session, study)
    ]


def _of(session: Session, study: Study) -> Sequence[Invitation]:
    query = select(Invitation).filter_by(study_id=study.id).order_by(Invitation.id)
    return session.scalars(query).all()


def _add(session: Session, study: Study, made: list[Invitation]) -> list[Invitation]:
    for invitation in made:
        invitation.study_id, invitation.code = study.id, secrets.token_hex(10)
    session.add_all(made)
    if made:
        record(session, study, "personal links made", str(len(made)))
    return made


def _digest(study: Study, code: str) -> str:
    return link_digest(study, Recruit(Recruiting.PERSONAL, code))

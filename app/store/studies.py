"""Finding, adding and changing studies. Every change is recorded."""

import secrets
from collections.abc import Mapping

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.protocol.options import SETTINGS, STUDY_NAME, StudyOptions, StudyState
from app.protocol.refusals import Reason, Refusal
from app.store.database import erase
from app.store.models import Event, StimulusSet, Study, Visit
from stimuli.errors import InputError


def all_studies(session: Session) -> list[Study]:
    return list(session.scalars(select(Study).order_by(Study.name)))


def find_study(session: Session, name: str, *, lock: bool = False) -> Study:
    query = select(Study).filter_by(name=name.lower())
    valid = STUDY_NAME.fullmatch(name.lower())
    if lock:
        # FOR NO KEY UPDATE: rows that refer to the study can still be added meanwhile.
        query = query.with_for_update(key_share=True)
    study = session.scalar(query) if valid else None
    if study is None:
        raise Refusal(Reason.UNKNOWN_STUDY)
    return study


def require_free_name(session: Session, name: str) -> None:
    if session.scalar(select(Study.id).filter_by(name=name)):
        raise InputError(f"There is already a study named {name}.")


def require_unfrozen(study: Study, what: str) -> None:
    if study.frozen_at:
        raise InputError(
            f"A real volunteer has started {study.name}, so {what} can no longer change. "
            "Duplicate the study, and change the copy; or, if nobody has answered, discard the "
            "empty sessions."
        )


def record(
    session: Session, study: Study, action: str, detail: str = "", visit_id: int | None = None
) -> None:
    session.add(Event(study_id=study.id, visit_id=visit_id, action=action, detail=detail))


def history(session: Session, study: Study, visit: Visit | None = None) -> list[Event]:
    """Newest first."""
    query = select(Event).filter_by(study_id=study.id).order_by(Event.id.desc())
    return list(session.scalars(query.filter_by(visit_id=visit.id) if visit else query))


def add_study(
    session: Session, name: str, set_id: int, options: StudyOptions, origin: str
) -> Study:
    """A new draft."""
    require_free_name(session, name)
    study = Study(
        name=name,
        set_id=set_id,
        state=StudyState.DRAFT,
        preview_key=secrets.token_urlsafe(16),
        options=options,
    )
    session.add(study)
    session.flush()
    record(session, study, "created", origin)
    return study


def duplicate_study(session: Session, study: Study, name: str) -> Study:
    copy = add_study(session, name, study.set_id, study.options, f"as a copy of {study.name}")
    copy.one_play_in_checks = study.one_play_in_checks
    return copy


def edit_study(session: Session, study: Study, changes: Mapping[str, object]) -> None:
    """Apply those of StudyOptions' fields that `changes` names. Lock the study first."""
    before = study.options
    after = StudyOptions.model_validate({**before.model_dump(), **changes})
    changed = after.differences(before)
    if frozen := [name for name in changed if SETTINGS[name].freezes]:
        require_unfrozen(study, ", ".join(frozen))
    if changed:
        study.options = after
        record(session, study, "edited", ", ".join(changed))


def set_state(session: Session, study: Study, state: StudyState) -> None:
    if state is StudyState.DRAFT and study.frozen_at:
        raise InputError(f"A real volunteer has started {study.name}. Pause or close it instead.")
    if state is not study.state:
        record(session, study, "state changed", f"from {study.state} to {state}")
        study.state = state


def replace_set(session: Session, study: Study, set_id: int, origin: str) -> str | None:
    """Give a study other sounds. Returns the old set's folder if nothing uses it any more."""
    require_unfrozen(study, "its stimuli")
    # Only previews and simulated listeners can be here, and they answered to the old sounds.
    erase(session, Visit, Visit.study_id == study.id)
    old_set_id, study.set_id = study.set_id, set_id
    record(session, study, "stimuli replaced", origin)
    return _drop_if_unused(session, old_set_id)


def delete_study(session: Session, study: Study) -> str | None:
    """Returns the folder of the study's set if nothing uses it any more."""
    if study.frozen_at:
        raise InputError(f"A real volunteer has started {study.name}, so it cannot be deleted.")
    erase(session, Study, Study.id == study.id)
    return _drop_if_unused(session, study.set_id)


def _drop_if_unused(session: Session, set_id: int) -> str | None:
    session.flush()
    if session.scalar(select(Study.id).filter_by(set_id=set_id).limit(1)):
        return None
    return session.scalar(delete(StimulusSet).filter_by(id=set_id).returning(StimulusSet.folder))

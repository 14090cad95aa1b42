"""What a browser is told of a study and of its session."""

from sqlalchemy.orm import Session

from app.lab.installation import Lab
from app.protocol.catalogue import Catalogue
from app.protocol.recruiting import return_address
from app.protocol.refusals import Reason
from app.protocol.stages import Stage
from app.store import enrolment
from app.store.models import Kind, Study, Volunteer
from app.store.progress import answer_key
from app.volunteer.schemas import State
from app.volunteer.sounds import EXAMPLE_NUMBER, sound_count
from stimuli.headphones import ANTIPHASE_INTERVALS_S, HUGGINS_INTERVALS_S

_INTERVALS_S = {Stage.HUGGINS: HUGGINS_INTERVALS_S, Stage.ANTIPHASE: ANTIPHASE_INTERVALS_S}


def availability(lab: Lab, session: Session, study: Study, visitor: enrolment.Visitor) -> str:
    """`open`, or the code of the refusal that this visitor would meet."""
    if lab.shelf.damaged_files(lab.catalogue(session, study)):
        return Reason.DAMAGED.code
    returning = enrolment.returning_volunteer(session, study, visitor)
    reason = None if returning else enrolment.obstacle(session, study, visitor)
    return reason.code if reason else "open"


def state_of(volunteer: Volunteer, catalogue: Catalogue) -> State:
    study, stage = volunteer.study, volunteer.stage
    folder = f"session/sounds/{stage}/{volunteer.attempt}"
    shows_positions = stage in (Stage.LEARNING, Stage.TRAINING)
    return State(
        volunteer=volunteer.label,
        kind=volunteer.kind,
        stage=stage,
        attempt=volunteer.attempt,
        feedback=volunteer.feedback,
        sounds=[f"{folder}/{index + 1}" for index in range(sound_count(volunteer, catalogue))],
        example=f"{folder}/{EXAMPLE_NUMBER}" if stage is Stage.HUGGINS else None,
        intervals_s=list(_INTERVALS_S.get(stage, ())),
        # Sorting matches the learning sounds' order, and hides that of the training sounds.
        positions_deg=sorted(answer_key(volunteer, catalogue)) if shows_positions else [],
        next_trial=volunteer.answered + 1,
        trials=len(catalogue.testing),
        answer_step_deg=study.answer_step_deg,
        rest_every=study.rest_every,
        volume_sound="session/sounds/volume",
        side_sounds={side: f"session/sounds/{side}" for side in ("left", "right")},
        withdrawal_code=volunteer.withdrawal_code,
        return_url=_return_url(volunteer),
    )


def _return_url(volunteer: Volunteer) -> str | None:
    """The address earns payment or credit, so only a real volunteer sees it, at the end."""
    study = volunteer.study
    urls = {Stage.DONE: study.completion_url, Stage.SCREENED_OUT: study.screened_out_url}
    url = urls.get(volunteer.stage, "") if volunteer.kind is Kind.REAL else ""
    return return_address(url, volunteer.recruit_source, volunteer.recruit_id)

"""What a browser is told of a study and of its session."""

from sqlalchemy.orm import Session

from app.lab.installation import Lab
from app.lab.links import return_url
from app.protocol.catalogue import Catalogue
from app.protocol.options import StudyState
from app.protocol.refusals import Reason
from app.protocol.stages import Stage
from app.store.admission import Arrival, next_visit_at, obstacle
from app.store.models import Study, Volunteer
from app.store.progress import answer_key
from app.volunteer.schemas import State
from app.volunteer.sounds import EXAMPLE_NUMBER, sound_count
from stimuli.headphones import ANTIPHASE_INTERVALS_S, HUGGINS_INTERVALS_S

_INTERVALS_S = {Stage.HUGGINS: HUGGINS_INTERVALS_S, Stage.ANTIPHASE: ANTIPHASE_INTERVALS_S}


def availability(lab: Lab, session: Session, study: Study, arrival: Arrival) -> str:
    """`open`, or the code of the refusal that this visitor would meet."""
    if lab.shelf.damaged_files(lab.catalogue(session, study)):
        return Reason.DAMAGED.code
    reason = obstacle(session, study, arrival)
    return reason.code if reason else "open"


def state_of(volunteer: Volunteer, catalogue: Catalogue) -> State:
    study, stage = volunteer.study, volunteer.stage
    folder = f"session/sounds/{stage}/{volunteer.attempt}"
    shows_positions = stage in (Stage.LEARNING, Stage.TRAINING)
    questions = study.options.questions_at(stage, volunteer.visit)
    calibrated = study.options.fixed_volume_db is not None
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
        answer_step_deg=study.options.answer_step_deg,
        rest_every=study.options.rest_every,
        volume_sound="session/sounds/volume",
        side_sounds={side: f"session/sounds/{side}" for side in ("left", "right")},
        withdrawal_code=volunteer.withdrawal_code,
        return_url=return_url(volunteer),
        questions=[question.asked(volunteer.language) for question in questions],
        ask_image=study.options.ask_image,
        fixed_volume_db=study.options.fixed_volume_db,
        calibration_sound="session/sounds/calibration" if calibrated else None,
        visit=volunteer.visit,
        visits=volunteer.visits,
        next_visit_at=None if study.state is StudyState.CLOSED else next_visit_at(volunteer),
        volume_db=volunteer.volume_db_at(len(catalogue.testing)),
        one_play=study.one_play_in_checks,
        check_trials=volunteer.check_trials,
    )

"""What a browser is told of a study and of its session."""

from typing import Any

from sqlalchemy.orm import Session

from app.lab.installation import Lab
from app.lab.links import return_url
from app.protocol.catalogue import Catalogue
from app.protocol.exercises import EXAMPLE_NUMBER
from app.protocol.options import StudyState
from app.protocol.refusals import Reason
from app.protocol.route import EXERCISES
from app.protocol.stages import Stage
from app.store.admission import Arrival, next_visit_at, obstacle
from app.store.models import Study, Visit
from app.volunteer.schemas import State


def availability(lab: Lab, session: Session, study: Study, arrival: Arrival) -> str:
    """`open`, or the code of the refusal that this visitor would meet."""
    if lab.shelf.damaged_files(lab.catalogue(session, study)):
        return Reason.DAMAGED.code
    reason = obstacle(session, study, arrival)
    return reason.code if reason else "open"


def state_of(visit: Visit, catalogue: Catalogue) -> State:
    """Of the study's settings, `State` takes those that it names, and no other."""
    study, options = visit.study, visit.study.options
    questions = options.questions_at(visit.stage, visit.number)
    calibrated = options.fixed_volume_db is not None
    own = {
        "volunteer": visit.label,
        "kind": visit.kind,
        "stage": visit.stage,
        "attempt": visit.attempt,
        "feedback": visit.feedback,
        "next_trial": visit.answered + 1,
        "trials": catalogue.trials,
        "volume_sound": "session/sounds/volume",
        "side_sounds": {side: f"session/sounds/{side}" for side in ("left", "right")},
        "withdrawal_code": visit.withdrawal_code,
        "return_url": return_url(visit),
        "questions": [question.asked(visit.language) for question in questions],
        "calibration_sound": "session/sounds/calibration" if calibrated else None,
        "visit": visit.number,
        "visits": visit.last_number,
        "next_visit_at": None if study.state is StudyState.CLOSED else next_visit_at(visit),
        "volume_db": visit.volume_db_at(catalogue.trials),
        "one_play": study.one_play_in_checks,
        "check_trials": visit.check_trials,
    }
    return State.model_validate(dict(options) | own | _of_the_stage(visit, catalogue))


def _of_the_stage(visit: Visit, catalogue: Catalogue) -> dict[str, Any]:
    folder = f"session/sounds/{visit.stage}/{visit.attempt}"
    told: dict[str, Any] = {"sounds": [], "test": [], "example": None}
    if exercise := EXERCISES.get(visit.stage):
        key = exercise.key(visit, catalogue)
        told["sounds"] = [f"{folder}/{number}" for number in range(1, len(key) + 1)]
        told["example"] = f"{folder}/{EXAMPLE_NUMBER}" if exercise.has_example else None
        told |= exercise.told(key)
    elif visit.stage == Stage.TESTING:
        for number in range(1, catalogue.trials + 1):
            task, sounds = catalogue.trial(visit.seed, number)
            first = f"{folder}/{number}"
            further = (f"{first}?part={part}" for part in range(2, len(sounds) + 1))
            told["sounds"].append(first)
            told["test"].append({"task": task.name, "sounds": [first, *further]})
    return told

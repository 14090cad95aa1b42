"""Who is how far, and whether their data look sound: for the overview, the terminal and exports."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.analysis.quality import Quality, assess
from app.lab.responses import load_responses
from app.protocol.catalogue import Catalogue
from app.protocol.stages import Stage
from app.store.models import Volunteer
from app.store.volunteers import session_flags

STAGE_NAMES = {
    Stage.ABOUT: "About you",
    Stage.QUESTIONS_BEFORE: "Questions before",
    Stage.VOLUME: "Volume",
    Stage.SIDES: "Left and right",
    Stage.HUGGINS: "Huggins check",
    Stage.ANTIPHASE: "Antiphase check",
    Stage.LEARNING: "Learning",
    Stage.TRAINING: "Training",
    Stage.TESTING: "Testing",
    Stage.QUESTIONS_AFTER: "Questions after",
    Stage.DONE: "Done",
    Stage.SCREENED_OUT: "Screened out",
}
_NO_ANSWERS_YET = Quality(None, None, None, ())


@dataclass(frozen=True)
class Standing:
    volunteer: Volunteer
    quality: Quality
    flags: tuple[str, ...]

    @property
    def step(self) -> str:
        """Such as "Training, attempt 2" or "Trial 17"."""
        volunteer = self.volunteer
        if volunteer.stage is Stage.TESTING:
            return f"Trial {volunteer.answered + 1}"
        again = f", attempt {volunteer.attempt}" if volunteer.attempt > 1 else ""
        return STAGE_NAMES[volunteer.stage] + again


def standings(
    session: Session, catalogue: Catalogue, who: ColumnElement[bool]
) -> dict[int, Standing]:
    """By id, each visit that `who` selects within one study."""
    qualities = assess(load_responses(session, catalogue, who, by_visit=True))
    flags = session_flags(session, who)
    judged = {}
    for volunteer in session.scalars(select(Volunteer).where(who).order_by(Volunteer.id)):
        quality = qualities.get(str(volunteer.id), _NO_ANSWERS_YET)
        all_flags = (*flags.get(volunteer.id, ()), *quality.flags)
        judged[volunteer.id] = Standing(volunteer, quality, all_flags)
    return judged

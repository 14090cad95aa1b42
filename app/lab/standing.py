"""Who is how far, and whether their data look sound: for the overview, the terminal and exports."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.analysis.quality import Quality, assess_visits
from app.lab.responses import load_responses
from app.protocol.catalogue import Catalogue
from app.protocol.route import STAGES
from app.protocol.stages import Stage
from app.store.models import Volunteer


@dataclass(frozen=True)
class Standing:
    volunteer: Volunteer
    quality: Quality

    @property
    def flags(self) -> tuple[str, ...]:
        return self.quality.flags

    @property
    def step(self) -> str:
        """Such as "Training, attempt 2" or "Trial 17"."""
        volunteer = self.volunteer
        if volunteer.stage == Stage.TESTING:
            return f"Trial {volunteer.answered + 1}"
        again = f", attempt {volunteer.attempt}" if volunteer.attempt > 1 else ""
        return STAGES[volunteer.stage] + again


def standings(
    session: Session, catalogue: Catalogue, who: ColumnElement[bool]
) -> dict[int, Standing]:
    """By id, each visit that `who` selects within one study."""
    qualities = assess_visits(load_responses(session, catalogue, who))
    return {
        each.id: Standing(each, qualities.get((each.label, str(each.visit)), Quality()))
        for each in session.scalars(select(Volunteer).where(who).order_by(Volunteer.id))
    }

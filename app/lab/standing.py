"""Who is how far, and whether their data look sound: for the overview, the terminal and exports."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.analysis.contract import analysis_of
from app.analysis.quality import Quality, VisitKey, assess_visits
from app.lab.responses import load_responses
from app.protocol.catalogue import Catalogue
from app.protocol.route import STAGES
from app.protocol.stages import Stage
from app.store.models import Visit


@dataclass(frozen=True)
class Standing:
    visit: Visit
    quality: Quality

    @property
    def flags(self) -> tuple[str, ...]:
        return self.quality.flags

    @property
    def step(self) -> str:
        """Such as "Training, attempt 2" or "Trial 17"."""
        visit = self.visit
        if visit.stage == Stage.TESTING:
            return f"Trial {visit.answered + 1}"
        again = f", attempt {visit.attempt}" if visit.attempt > 1 else ""
        return STAGES[visit.stage] + again


def standings(
    session: Session, catalogue: Catalogue, who: ColumnElement[bool]
) -> dict[int, Standing]:
    """By id, each visit that `who` selects within one study."""
    qualities: dict[VisitKey, Quality] = defaultdict(Quality)
    for task in map(analysis_of, catalogue.tasks):
        for visit, quality in assess_visits(load_responses(session, catalogue, task, who)).items():
            qualities[visit] |= quality
    return {
        each.id: Standing(each, qualities[each.label, str(each.number)])
        for each in session.scalars(select(Visit).where(who).order_by(Visit.id))
    }

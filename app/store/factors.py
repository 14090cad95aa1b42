"""What is known of volunteers that an analysis can divide them by."""

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.protocol.questions import QuestionKind
from app.store.models import Study, Visit


def factors_of(
    session: Session, study: Study, who: ColumnElement[bool]
) -> dict[int, dict[str, str]]:
    """By the id of each visit, its level of each factor that it has one of. No free text."""
    questions = [each for each in study.options.questions if each.kind is not QuestionKind.TEXT]
    query = select(Visit.id, Visit.group, Visit.number, Visit.hearing_loss)
    found = {}
    for row in session.execute(query.add_columns(Visit.sex, Visit.replies).where(who)):
        levels = {
            "group": row.group,
            "visit": row.number if study.options.visits > 1 else None,
            "hearing_loss": row.hearing_loss,
            "sex": row.sex,
        } | {question.column: row.replies.get(question.name) for question in questions}
        found[row.id] = {name: str(level) for name, level in levels.items() if level is not None}
    return found

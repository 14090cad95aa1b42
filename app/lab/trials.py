"""Stored answers with a row for each sound, as the exports and a volunteer's page list them."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import ColumnElement, Row, select
from sqlalchemy.orm import Session

from app.protocol.catalogue import Catalogue, Sound
from app.protocol.columns import Cells, Column, arranged
from app.protocol.options import StudyOptions
from app.protocol.tasks import tasks
from app.store.models import Answer


def answered_sounds(
    session: Session, catalogue: Catalogue, which: ColumnElement[bool]
) -> Iterator[tuple[Row[Any], Sound, Cells]]:
    """In the order of visits and trials: the answer's row, a sound of it, and that one's cells."""
    query = select(Answer).where(which).order_by(Answer.visit_id, Answer.trial)
    for answer in session.connection().execute(query).all():
        ids = (answer.stimulus_id, *(answer.further_sounds or ()))
        sounds = [catalogue.by_id[each] for each in ids]
        of_sounds = tasks()[sounds[0].task].cells(answer.response, sounds)
        for sound, cells in zip(sounds, of_sounds, strict=True):
            shared = {
                "trial": answer.trial,
                "task": sound.task,
                "method": sound.method,
                "level_db": sound.level_db,
                "azimuth_deg": sound.azimuth_deg,
                "plays": answer.plays,
                "response_time_s": answer.response_time_s,
                "answered_at": answer.answered_at,
            }
            yield answer, sound, shared | cells


def shown_columns(catalogue: Catalogue, options: StudyOptions) -> list[Column]:
    """The parts of an answer that a volunteer's list shows."""
    return arranged((), (column for task in catalogue.tasks for column in task.shown(options)))

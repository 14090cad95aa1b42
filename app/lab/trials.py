"""Stored answers with a row for each sound, as the exports and a volunteer's page list them."""

import json
from collections.abc import Iterator
from functools import cache

from sqlalchemy import ColumnElement, Text, cast, select
from sqlalchemy.orm import Session

from app.protocol.catalogue import Catalogue, Sound
from app.protocol.columns import Cells, Column, arranged
from app.protocol.options import StudyOptions
from app.protocol.tasks import tasks
from app.store.models import Answer


def answered_sounds(
    session: Session, catalogue: Catalogue, which: ColumnElement[bool]
) -> Iterator[tuple[int, Sound, Cells]]:
    """In the order of visits and trials: the visit's id, a trial's sound, and that one's cells."""
    query = (
        select(Answer.visit_id, Answer.trial, Answer.plays, Answer.response_time_s)
        .add_columns(Answer.answered_at, Answer.stimulus_id)
        .add_columns(cast(Answer.further_sounds, Text), cast(Answer.response, Text))
        .where(which)
        .order_by(Answer.visit_id, Answer.trial)
    )
    decoded = cache(json.loads)  # Volunteers often say the same.
    rows = session.connection().execute(query).all()
    for visit_id, trial, plays, time_s, answered_at, first, further, response in rows:
        sounds = [catalogue.by_id[each] for each in (first, *decoded(further or "[]"))]
        of_sounds = tasks()[sounds[0].task].cells(decoded(response), sounds)
        for sound, cells in zip(sounds, of_sounds, strict=True):
            shared = {
                "trial": trial,
                "task": sound.task,
                "method": sound.method,
                "level_db": sound.level_db,
                "azimuth_deg": sound.azimuth_deg,
                "plays": plays,
                "response_time_s": time_s,
                "answered_at": answered_at,
            }
            yield visit_id, sound, shared | cells


def shown_columns(catalogue: Catalogue, options: StudyOptions) -> list[Column]:
    """The parts of an answer that a volunteer's list shows."""
    return arranged((), (column for task in catalogue.tasks for column in task.shown(options)))

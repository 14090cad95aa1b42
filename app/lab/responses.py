"""Test answers in bulk, for the analysis."""

from collections import defaultdict
from itertools import chain

import numpy as np
from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from app.analysis.responses import Responses
from app.protocol.catalogue import Catalogue
from app.protocol.stages import Stage
from app.store.models import Answer, Attempt, Volunteer
from stimuli.manifest import ANCHOR

_ROWS_AT_A_TIME = 20_000


def load_responses(session: Session, catalogue: Catalogue, who: ColumnElement[bool]) -> Responses:
    """The answers of the volunteers that `who` selects. Sounds are joined in NumPy, not SQL."""
    answering = who & (Volunteer.answered > 0)
    people = session.execute(
        select(Volunteer.id, Volunteer.label).where(answering).order_by(Volunteer.id)
    ).all()
    query = (
        select(Answer.volunteer_id, Answer.stimulus_id, Answer.response_deg, Answer.response_time_s)
        .join(Volunteer)
        .where(who)
        .execution_options(yield_per=_ROWS_AT_A_TIME)
    )
    cells = chain.from_iterable(
        chain.from_iterable(session.connection().execute(query).partitions())
    )
    volunteer_id, sound_id, response_deg, time_s = np.fromiter(cells, float).reshape(-1, 4).T

    sounds = catalogue.testing
    methods = tuple(dict.fromkeys(sound.method for sound in sounds))
    sound_index = np.searchsorted([sound.id for sound in sounds], sound_id)
    facts = np.array([(sound.level_db, sound.run, sound.azimuth_deg) for sound in sounds], float)
    level_db, run, azimuth_deg = facts[sound_index].T
    return Responses(
        volunteers=tuple(person.label for person in people),
        methods=methods,
        volunteer_index=np.asarray(np.searchsorted([person.id for person in people], volunteer_id)),
        method_index=np.array([methods.index(sound.method) for sound in sounds])[sound_index],
        level_db=level_db,
        run=run,
        azimuth_deg=azimuth_deg,
        response_deg=response_deg,
        response_time_s=time_s,
    )


def mean_azimuths(
    session: Session, catalogue: Catalogue, who: ColumnElement[bool]
) -> dict[str, dict[float | None, float]]:
    """The mean answer by method and level, summed by the database: cheap enough to show live."""
    query = (
        select(Answer.stimulus_id, func.sum(Answer.response_deg), func.count())
        .join(Volunteer)
        .where(who)
        .group_by(Answer.stimulus_id)
        .order_by(Answer.stimulus_id)
    )
    totals: dict[str, dict[float | None, list[tuple[int, int]]]] = defaultdict(dict)
    for sound_id, total_deg, count in session.execute(query):
        sound = catalogue.by_id[sound_id]
        if sound.method != ANCHOR:
            totals[sound.method].setdefault(sound.level_db, []).append((total_deg, count))
    return {
        method: {
            level_db: sum(total for total, _ in runs) / sum(count for _, count in runs)
            for level_db, runs in levels.items()
        }
        for method, levels in totals.items()
    }


def last_trainings(session: Session, who: ColumnElement[bool]) -> dict[str, tuple[int, int]]:
    """By label, the sounds placed right in the last attempt at the training, and its number."""
    query = (
        select(Volunteer.label, Attempt.correct, Attempt.number)
        .join_from(Attempt, Volunteer)
        .where(who, Attempt.stage == Stage.TRAINING)
        .order_by(Attempt.number)
    )
    return {label: (correct, number) for label, correct, number in session.execute(query)}

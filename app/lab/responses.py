"""Test answers in bulk, for the analysis."""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np
from sqlalchemy import ColumnElement, case, func, literal, select
from sqlalchemy.orm import Session

from app.analysis.responses import IMAGE, UNKNOWN, Factor, Integers, Responses
from app.protocol.catalogue import Catalogue
from app.protocol.stages import Image, Stage
from app.store.models import Answer, Attempt, Stimulus, Volunteer

_ROWS_AT_A_TIME = 20_000


def load_responses(
    session: Session,
    catalogue: Catalogue,
    who: ColumnElement[bool],
    *,
    by_visit: bool = False,
    factors: Mapping[int, Mapping[str, str]] | None = None,
    images: bool = False,
) -> Responses:
    """The answers of the visits that `who` selects. Sounds are joined in NumPy, not SQL.

    A person is one volunteer; `by_visit` makes each visit one, named by its id. With `factors`,
    which are each visit's by its id, those and the manifest's further columns come along.
    """
    visits = session.execute(
        select(Volunteer.id, Volunteer.label, Volunteer.answered)
        .where(who, Volunteer.answered > 0)
        .order_by(Volunteer.id)
    ).all()
    wanted: list[ColumnElement[int]] = []
    if images:
        codes = ((Answer.image == image, code) for code, image in enumerate(Image))
        wanted.append(case(*codes, else_=UNKNOWN))
    query = (
        select(Answer.volunteer_id, Answer.stimulus_id, Answer.response_deg, Answer.response_time_s)
        .add_columns(*wanted)
        .join(Volunteer)
        .where(who)
        .execution_options(yield_per=_ROWS_AT_A_TIME)
    )
    cells = chain.from_iterable(
        chain.from_iterable(session.connection().execute(query).partitions())
    )
    table = np.fromiter(cells, float).reshape(-1, 4 + len(wanted))
    visit_id, sound_id, response_deg, time_s, *image = table.T

    sounds = catalogue.testing
    sound = np.asarray(np.searchsorted([each.id for each in sounds], sound_id))
    visit = np.asarray(np.searchsorted([each.id for each in visits], visit_id))
    methods, method_index = _named([each.method for each in sounds])
    volunteers, volunteer_index = _named([str(v.id) if by_visit else v.label for v in visits])
    facts = np.array([(s.level_db, s.run, s.azimuth_deg, s.duration_s) for s in sounds], float)
    level_db, run, azimuth_deg, duration_s = (column[sound] for column in facts.T)
    columns: dict[str, Factor] = {}
    if factors is not None:
        columns |= _columns([factors.get(each.id, {}) for each in visits], visit)
        columns |= _columns([each.extra for each in sounds], sound)
    if images:
        columns[IMAGE] = Factor(tuple(Image), image[0].astype(np.int8))
    return Responses(
        volunteers=volunteers,
        methods=methods,
        volunteer_index=volunteer_index[visit],
        method_index=method_index[sound],
        level_db=level_db,
        run=run,
        azimuth_deg=azimuth_deg,
        response_deg=response_deg.copy(),  # A view would keep the whole table.
        decision_time_s=time_s - duration_s,
        unfinished=np.array([each.answered < len(sounds) for each in visits], bool)[visit],
        columns=columns,
    )


def _named(names: Sequence[str]) -> tuple[tuple[str, ...], Integers]:
    places: dict[str, int] = {}
    index = np.array([places.setdefault(name, len(places)) for name in names], np.int64)
    return tuple(places), index


def _columns(records: Sequence[Mapping[str, str]], of_answer: Integers) -> dict[str, Factor]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: Factor.of(each.get(name) for each in records).at(of_answer) for name in names}


def sound_totals(
    session: Session, who: ColumnElement[bool], *, errors: bool
) -> dict[int, tuple[int, float, float]]:
    """By sound, the number of answers, their sum and, with `errors`, that of their errors.

    The database adds them up, which is cheap enough to show live.
    """
    source = Stimulus.azimuth_deg
    front = case((source > 90, 180 - source), (source < -90, -180 - source), else_=source)
    error = func.sum(func.abs(Answer.response_deg - front)) if errors else literal(0)
    query = select(Answer.stimulus_id, func.count(), func.sum(Answer.response_deg), error)
    query = query.select_from(Answer).join(Volunteer).where(who).group_by(Answer.stimulus_id)
    if errors:
        query = query.join(Stimulus, Stimulus.id == Answer.stimulus_id)
    return {
        sound_id: (count, float(total_deg), float(error_deg or 0))
        for sound_id, count, total_deg, error_deg in session.execute(query)
    }


def last_trainings(session: Session, who: ColumnElement[bool]) -> dict[str, tuple[int, int]]:
    """By label, the sounds placed right in the last attempt at the training, and its number."""
    query = (
        select(Volunteer.label, Attempt.correct, Attempt.number)
        .join_from(Attempt, Volunteer)
        .where(who, Attempt.stage == Stage.TRAINING)
        .order_by(Volunteer.visit, Attempt.number)
    )
    return {label: (correct, number) for label, correct, number in session.execute(query)}

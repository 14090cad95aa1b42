"""Test answers in bulk, for the analysis."""

import json
from array import array
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import chain

import numpy as np
from sqlalchemy import ColumnElement, Text, cast, select
from sqlalchemy.orm import Session

from app.analysis.contract import TaskAnalysis
from app.analysis.responses import VISIT, Factor, Floats, Integers, Responses
from app.protocol.catalogue import Catalogue, Sound
from app.protocol.columns import Cells
from app.protocol.tasks import tasks
from app.store.models import Answer, Visit
from app.store.volunteers import session_flags

_ROWS_FETCHED = 500
_ROWS_AT_A_TIME = 100
"""Few enough to be freed before the garbage collector looks at them."""


def load_responses(
    session: Session,
    catalogue: Catalogue,
    task: TaskAnalysis,
    who: ColumnElement[bool],
    factors: Mapping[int, Mapping[str, str]] | None = None,
) -> Responses:
    """The answers to one task of the visits that `who` selects, with an entry for each sound.

    A person is one volunteer, whose visits the column `VISIT` tells apart. With `factors`, which
    are each visit's by its id, those and all further columns come along.
    """
    everyone = session.execute(
        select(Visit.id, Visit.label, Visit.number, Visit.answered).where(who).order_by(Visit.id)
    ).all()
    visits = [each for each in everyone if each.answered]
    said, entry, visit_id, time_s = _answers(session, catalogue, task.name, who)

    sounds = [each for each in catalogue.testing if each.task == task.name]
    sound = np.searchsorted([each.id for each in sounds], [each.id for each, _ in said])[entry]
    visit = np.asarray(np.searchsorted([each.id for each in visits], visit_id))
    methods, method_index = _named([each.method for each in sounds])
    volunteers, volunteer_index = _named([each.label for each in visits])
    facts = np.array([(s.level_db, s.run, s.azimuth_deg, s.duration_s) for s in sounds], float)
    level_db, run, source, duration_s = (column[sound] for column in facts.reshape(-1, 4).T)
    columns: dict[str, Factor] = {}
    if factors is not None:
        columns |= _columns([factors.get(each.id, {}) for each in visits], visit)
        columns |= _columns([each.extra for each in sounds], sound)
    if any(each.number > 1 for each in visits):
        columns.setdefault(VISIT, Factor.of(str(each.number) for each in visits).at(visit))
    for name in task.further_columns if factors is not None else ():
        if (further := Factor.of(cells.get(name) for _, cells in said)).levels:
            columns[name] = further.at(entry)
    flags = session_flags(session, who)
    return Responses(
        task=task,
        volunteers=volunteers,
        methods=methods,
        volunteer_index=volunteer_index[visit],
        method_index=method_index[sound],
        level_db=level_db,
        run=run,
        source=source,
        response=np.array([cells.get(task.response_column) for _, cells in said], float)[entry],
        decision_time_s=time_s - duration_s,
        unfinished=np.array([each.answered < catalogue.trials for each in visits], bool)[visit],
        columns=columns,
        flags={(v.label, str(v.number)): flags[v.id] for v in everyone if v.id in flags},
    )


def _answers(
    session: Session, catalogue: Catalogue, task: str, who: ColumnElement[bool]
) -> tuple[list[tuple[Sound, Cells]], Integers, Integers, Floats]:
    """The different things said of sounds; and for each entry, its place there, visit and time.

    Volunteers often say the same, so each response to each trial is decoded only once.
    """
    said: list[tuple[Sound, Cells]] = []
    decoded = cache(json.loads)

    @cache
    def places(first: int, further: str | None, response: str) -> tuple[int, ...]:
        ids = (first, *decoded(further)) if further else (first,)
        sounds, start = [catalogue.by_id[each] for each in ids], len(said)
        if sounds[0].task == task:
            said.extend(zip(sounds, tasks()[task].cells(decoded(response), sounds), strict=True))
        return tuple(range(start, len(said)))

    query = (
        select(Answer.visit_id, Answer.response_time_s, Answer.stimulus_id)
        .add_columns(cast(Answer.further_sounds, Text), cast(Answer.response, Text))
        .join(Visit)
        .where(who)
        .execution_options(yield_per=_ROWS_FETCHED)
    )
    visit_ids, times_s = array("q"), array("d")
    of_answers: list[tuple[int, ...]] = []
    for rows in session.connection().execute(query).partitions(_ROWS_AT_A_TIME):
        visit_id, time_s, *stored = zip(*rows, strict=True)
        visit_ids.extend(visit_id)
        times_s.extend(time_s)
        of_answers += map(places, *stored)
    sounds = np.fromiter(map(len, of_answers), np.int64)
    place = np.fromiter(chain.from_iterable(of_answers), np.int64)
    return said, place, np.repeat(visit_ids, sounds), np.repeat(times_s, sounds)


def _named(names: Sequence[str]) -> tuple[tuple[str, ...], Integers]:
    places: dict[str, int] = {}
    index = np.array([places.setdefault(name, len(places)) for name in names], np.int64)
    return tuple(places), index


def _columns(records: Sequence[Mapping[str, str]], of_answer: Integers) -> dict[str, Factor]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: Factor.of(each.get(name) for each in records).at(of_answer) for name in names}

"""Test answers in bulk, for the analysis."""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np
from sqlalchemy import ColumnElement, case, select
from sqlalchemy.orm import Session

from app.analysis.responses import IMAGE, UNKNOWN, VISIT, Factor, Integers, Responses
from app.protocol.catalogue import Catalogue
from app.store.models import Answer, Volunteer
from app.store.volunteers import session_flags

IMAGES = ("one", "spread", "two")
_ROWS_AT_A_TIME = 500
"""Few enough to be freed before the garbage collector looks at them, which halves the time."""


def load_responses(
    session: Session,
    catalogue: Catalogue,
    who: ColumnElement[bool],
    *,
    factors: Mapping[int, Mapping[str, str]] | None = None,
    images: bool = False,
) -> Responses:
    """The answers of the visits that `who` selects. Sounds are joined in NumPy, not SQL.

    A person is one volunteer, whose visits the column `VISIT` tells apart. With `factors`, which
    are each visit's by its id, those and the manifest's further columns come along.
    """
    everyone = session.execute(
        select(Volunteer.id, Volunteer.label, Volunteer.visit, Volunteer.answered)
        .where(who)
        .order_by(Volunteer.id)
    ).all()
    visits = [each for each in everyone if each.answered]
    wanted: list[ColumnElement[int]] = []
    if images:
        codes = ((Answer.response["image"].as_string() == each, n) for n, each in enumerate(IMAGES))
        wanted.append(case(*codes, else_=UNKNOWN))
    query = (
        select(Answer.volunteer_id, Answer.stimulus_id, Answer.response["response_deg"].as_float())
        .add_columns(Answer.response_time_s, *wanted)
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
    volunteers, volunteer_index = _named([each.label for each in visits])
    facts = np.array([(s.level_db, s.run, s.azimuth_deg, s.duration_s) for s in sounds], float)
    level_db, run, azimuth_deg, duration_s = (column[sound] for column in facts.T)
    columns: dict[str, Factor] = {}
    if factors is not None:
        columns |= _columns([factors.get(each.id, {}) for each in visits], visit)
        columns |= _columns([each.extra for each in sounds], sound)
    if any(each.visit > 1 for each in visits):
        columns.setdefault(VISIT, Factor.of(str(each.visit) for each in visits).at(visit))
    if images:
        columns[IMAGE] = Factor(IMAGES, image[0].astype(np.int8))
    flags = session_flags(session, who)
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
        unfinished=np.array([each.answered < catalogue.trials for each in visits], bool)[visit],
        columns=columns,
        flags={(v.label, str(v.visit)): flags[v.id] for v in everyone if v.id in flags},
    )


def _named(names: Sequence[str]) -> tuple[tuple[str, ...], Integers]:
    places: dict[str, int] = {}
    index = np.array([places.setdefault(name, len(places)) for name in names], np.int64)
    return tuple(places), index


def _columns(records: Sequence[Mapping[str, str]], of_answer: Integers) -> dict[str, Factor]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: Factor.of(each.get(name) for each in records).at(of_answer) for name in names}

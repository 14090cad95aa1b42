"""The rows of the exported tables, read a few volunteers at a time so that memory stays flat."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.exports import columns
from app.exports.table import Table
from app.lab.installation import Lab
from app.lab.standing import standings
from app.protocol.catalogue import Catalogue
from app.protocol.stages import HEADPHONE_STAGES, Stage
from app.store.models import Answer, Attempt, Kind, Volunteer
from app.store.studies import find_study
from app.store.volunteers import among

Row = Sequence[object]
_VOLUNTEERS_AT_A_TIME = 100


@dataclass(frozen=True)
class _Batch:
    session: Session
    study: str
    catalogue: Catalogue
    volunteers: dict[int, Volunteer]


def study_tables(
    lab: Lab, name: str, *, include_simulated: bool = False, include_ids: bool = False
) -> dict[str, Table]:
    """Previews are never exported; excluded volunteers are, and are marked."""
    kinds = (Kind.REAL, Kind.SIMULATED) if include_simulated else (Kind.REAL,)
    with lab.database.read() as session:
        study = find_study(session, name)
        name, who, catalogue = study.name, among(study, *kinds), lab.catalogue(session, study)

    def rows(of_batch: Callable[[_Batch], Iterable[Row]]) -> Iterator[Row]:
        query = select(Volunteer).where(who).order_by(Volunteer.id).limit(_VOLUNTEERS_AT_A_TIME)
        last_id = 0
        while True:
            # A short transaction for each batch: a slow download must not hold a connection.
            with lab.database.read() as session:
                found = {v.id: v for v in session.scalars(query.where(Volunteer.id > last_id))}
                if not found:
                    return
                batch = list(of_batch(_Batch(session, name, catalogue, found)))
            yield from batch
            last_id = max(found)

    volunteer_columns = columns.VOLUNTEERS + (columns.RECRUITING if include_ids else ())
    volunteer_rows = partial(_volunteers, include_ids=include_ids)
    tables = (
        Table("responses", columns.RESPONSES, partial(rows, _responses)),
        Table("volunteers", volunteer_columns, partial(rows, volunteer_rows)),
        Table("training", columns.TRAINING, partial(rows, _training)),
        Table("checks", columns.CHECKS, partial(rows, _checks)),
    )
    return {table.name: table for table in tables}


def _responses(batch: _Batch) -> Iterator[Row]:
    conditions = {
        sound.id: (
            (sound.method, sound.level_db, sound.run, sound.azimuth_deg),
            (sound.file, batch.catalogue.duration_s, sound.measured.get("predicted_azimuth_deg")),
        )
        for sound in batch.catalogue.testing
    }
    people = {
        v.id: (v.label, (v.kind.value, *_exclusion(v), v.stage is Stage.DONE))
        for v in batch.volunteers.values()
    }
    query = (
        select(Answer.volunteer_id, Answer.trial, Answer.stimulus_id)
        .add_columns(Answer.response_deg, Answer.plays, Answer.response_time_s, Answer.answered_at)
        .where(Answer.volunteer_id.in_(people))
        .order_by(Answer.volunteer_id, Answer.trial)
    )
    for volunteer_id, trial, sound_id, *answer in batch.session.connection().execute(query).all():
        (label, standing), (condition, sound) = people[volunteer_id], conditions[sound_id]
        yield (batch.study, label, trial, *condition, *answer, *standing, *sound)


def _volunteers(batch: _Batch, include_ids: bool) -> Iterator[Row]:
    judged = standings(batch.session, batch.catalogue, Volunteer.id.in_(batch.volunteers))
    for v in batch.volunteers.values():
        quality, flags = judged[v.id].quality, judged[v.id].flags
        measures = (quality.anchor_error_deg, quality.repeat_spread_deg)
        source = v.recruit_source and v.recruit_source.value
        ids = (source, v.recruit_id, v.platform_study, v.platform_session) if include_ids else ()
        yield (
            *(batch.study, v.label, v.kind.value, v.stage.value, v.answered),
            *(*_exclusion(v), "; ".join(flags)),
            *(None if measure is None else round(measure, 1) for measure in measures),
            *(v.age, v.sex, v.hearing_loss, v.hearing_note, v.language, v.sample_rate_hz),
            *(v.consent_version, v.consented_at, v.finished_at, f"{v.seed:#x}", *ids),
        )


def _exclusion(volunteer: Volunteer) -> tuple[bool, str | None]:
    return bool(volunteer.exclusion_reason), volunteer.exclusion_reason


def _training(batch: _Batch) -> Iterator[Row]:
    for who, _, rest in _attempted_sounds(batch, [Stage.TRAINING]):
        yield (*who, *rest)


def _checks(batch: _Batch) -> Iterator[Row]:
    for who, stage, rest in _attempted_sounds(batch, [Stage.SIDES, *HEADPHONE_STAGES]):
        yield (*who, stage.value, *rest)


def _attempted_sounds(batch: _Batch, stages: list[Stage]) -> Iterator[tuple[Row, Stage, Row]]:
    query = (
        select(Attempt)
        .where(Attempt.volunteer_id.in_(batch.volunteers), Attempt.stage.in_(stages))
        .order_by(Attempt.volunteer_id, Attempt.made_at)
    )
    for attempt in batch.session.scalars(query):
        volunteer = batch.volunteers[attempt.volunteer_id]
        who = (batch.study, volunteer.label, volunteer.kind.value)
        pairs = zip(attempt.expected, attempt.answers, strict=True)
        for sound, pair in enumerate(pairs, start=1):
            # Volunteers see the intervals numbered from 1.
            shown = (
                [str(index + 1) for index in pair] if attempt.stage in HEADPHONE_STAGES else pair
            )
            rest = (attempt.number, sound, *shown, not attempt.fault, attempt.made_at)
            yield who, attempt.stage, rest

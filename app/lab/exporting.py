"""The rows of the exported tables, read a few volunteers at a time so that memory stays flat."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from app.exports import columns
from app.exports.cells import typed
from app.exports.table import Column, Table
from app.lab.installation import Lab
from app.lab.standing import standings
from app.protocol.catalogue import Catalogue
from app.protocol.questions import ConsentBox, Question, QuestionKind
from app.protocol.stages import HEADPHONE_STAGES, Stage
from app.store.models import Answer, Attempt, Kind, Volunteer
from app.store.studies import find_study
from app.store.volunteers import among

Row = Sequence[object]
_VOLUNTEERS_AT_A_TIME = 100


@dataclass(frozen=True)
class _Export:
    """What is being exported, and for whom."""

    study: str
    catalogue: Catalogue
    questions: Sequence[Question]
    boxes: Sequence[ConsentBox]
    ids: bool
    free_text: bool

    @cached_property
    def closed_questions(self) -> list[Question]:
        """Those that can be factors, and so stand beside each response too."""
        return [each for each in self.questions if each.kind is not QuestionKind.TEXT]

    @cached_property
    def sounds(self) -> dict[int, tuple[Row, Row, Row]]:
        """By id, a test sound's cells in the three places where the responses have them."""
        testing, names = self.catalogue.testing, self.catalogue.extra_columns
        cells = {name: typed(s.extra[name] for s in testing if name in s.extra) for name in names}
        return {
            sound.id: (
                (sound.method, sound.level_db, sound.run, sound.azimuth_deg),
                (sound.file, sound.duration_s, sound.measured.get("predicted_azimuth_deg")),
                [cells[name].get(sound.extra.get(name, "")) for name in names],
            )
            for sound in testing
        }

    def written(self, text: object) -> object:
        """Text that somebody typed, which may name them."""
        return text if self.free_text else None

    def exclusion(self, volunteer: Volunteer) -> Row:
        return bool(volunteer.exclusion_reason), self.written(volunteer.exclusion_reason)

    def reply(self, volunteer: Volunteer, question: Question) -> object:
        reply = volunteer.replies.get(question.name)
        return self.written(reply) if question.kind is QuestionKind.TEXT else reply


@dataclass(frozen=True)
class _Batch:
    session: Session
    volunteers: dict[int, Volunteer]


def study_tables(
    lab: Lab,
    name: str,
    *,
    include_simulated: bool = False,
    include_ids: bool = False,
    personal: bool = True,
) -> dict[str, Table]:
    """Previews are never exported; excluded volunteers are, and are marked.

    Without `personal` there are no ids, whatever is asked, and the cells of free text are empty.
    """
    kinds = (Kind.REAL, Kind.SIMULATED) if include_simulated else (Kind.REAL,)
    with lab.database.read() as session:
        study = find_study(session, name)
        who, by_visit = among(study, *kinds), study.options.visits > 1
        export = _Export(
            study.name,
            lab.catalogue(session, study),
            study.options.questions,
            study.options.consent_boxes,
            ids=include_ids and personal,
            free_text=personal,
        )

    def rows(of_batch: Callable[[_Export, _Batch], Iterable[Row]]) -> Iterator[Row]:
        query = select(Volunteer).where(who).order_by(Volunteer.id).limit(_VOLUNTEERS_AT_A_TIME)
        query = query.options(selectinload(Volunteer.changes))
        last_id = 0
        while True:
            # A short transaction for each batch: a slow download must not hold a connection.
            with lab.database.read() as session:
                found = {v.id: v for v in session.scalars(query.where(Volunteer.id > last_id))}
                if not found:
                    return
                batch = list(of_batch(export, _Batch(session, found)))
            yield from batch
            last_id = max(found)

    tables = {
        "responses": (_response_columns(export), _responses),
        "volunteers": (_volunteer_columns(export), _volunteers),
        "training": (columns.TRAINING, _training),
        "checks": (columns.CHECKS, _checks),
    }
    return {
        table: Table(table, described, partial(rows, of_batch), by_visit)
        for table, (described, of_batch) in tables.items()
    }


def _response_columns(export: _Export) -> Sequence[Column]:
    return (
        *columns.RESPONSES,
        *map(columns.of_manifest, export.catalogue.extra_columns),
        *map(columns.of_question, export.closed_questions),
        columns.TRIAL_VOLUME,
    )


def _responses(export: _Export, batch: _Batch) -> Iterator[Row]:
    trials = len(export.catalogue.testing)
    visits = {
        v.id: (
            (export.study, v.label),
            (v.kind.value, *export.exclusion(v), v.answered == trials),
            (v.visit, v.group),
            [export.reply(v, question) for question in export.closed_questions],
        )
        for v in batch.volunteers.values()
    }
    query = (
        select(Answer.volunteer_id, Answer.trial, Answer.stimulus_id, Answer.image)
        .add_columns(Answer.response_deg, Answer.plays, Answer.response_time_s, Answer.answered_at)
        .where(Answer.volunteer_id.in_(visits))
        .order_by(Answer.volunteer_id, Answer.trial)
    )
    for visit_id, trial, sound_id, image, *answer in (
        batch.session.connection().execute(query).all()
    ):
        who, standing, visit, replies = visits[visit_id]
        condition, sound, extra = export.sounds[sound_id]
        yield (
            *(*who, trial, *condition, *answer, *standing, *sound),
            *(*visit, image and image.value, *extra, *replies),
            batch.volunteers[visit_id].volume_db_at(trial),
        )


def _volunteer_columns(export: _Export) -> Sequence[Column]:
    return (
        *columns.VOLUNTEERS,
        *((*columns.RECRUITING, columns.PARTICIPANT) if export.ids else ()),
        *columns.VISITS,
        *map(columns.of_question, export.questions),
        *map(columns.of_box, export.boxes),
        columns.VOLUME_CHANGES,
    )


def _volunteers(export: _Export, batch: _Batch) -> Iterator[Row]:
    judged = standings(batch.session, export.catalogue, Volunteer.id.in_(batch.volunteers))
    for v in batch.volunteers.values():
        quality, flags = judged[v.id].quality, judged[v.id].flags
        measures = (quality.anchor_error_deg, quality.repeat_spread_deg)
        source = v.recruit_source and v.recruit_source.value
        ids = (source, v.recruit_id, v.platform_study, v.platform_session, v.participant)
        yield (
            *(export.study, v.label, v.kind.value, v.stage.value, v.answered),
            *(*export.exclusion(v), "; ".join(flags)),
            *(None if measure is None else round(measure, 1) for measure in measures),
            *(v.age, v.sex, v.hearing_loss, export.written(v.hearing_note)),
            *(v.language, v.sample_rate_hz),
            *(v.consent_version, v.consented_at, v.finished_at, f"{v.seed:#x}"),
            *(ids if export.ids else ()),
            *(v.visit, v.group, v.engine, v.volume_db_at(1)),
            *(export.reply(v, question) for question in export.questions),
            *(v.ticks.get(box.name) for box in export.boxes),
            "; ".join(_volume_changes(v)),
        )


def _volume_changes(volunteer: Volunteer) -> Iterator[str]:
    for answered in sorted({change.answered for change in volunteer.changes} - {0}):
        before_db, after_db = map(volunteer.volume_db_at, (answered, answered + 1))
        if after_db is not None and after_db != before_db:
            yield f"trial {answered + 1}: {after_db:g} dB"


def _training(export: _Export, batch: _Batch) -> Iterator[Row]:
    for who, _, rest in _attempted_sounds(batch, [Stage.TRAINING]):
        yield (export.study, *who, *rest)


def _checks(export: _Export, batch: _Batch) -> Iterator[Row]:
    for who, stage, rest in _attempted_sounds(batch, [Stage.SIDES, *HEADPHONE_STAGES]):
        yield (export.study, *who, stage.value, *rest)


def _attempted_sounds(batch: _Batch, stages: list[Stage]) -> Iterator[tuple[Row, Stage, Row]]:
    query = (
        select(Attempt)
        .where(Attempt.volunteer_id.in_(batch.volunteers), Attempt.stage.in_(stages))
        .order_by(Attempt.volunteer_id, Attempt.made_at)
    )
    for attempt in batch.session.scalars(query):
        volunteer = batch.volunteers[attempt.volunteer_id]
        who = (volunteer.label, volunteer.kind.value)
        pairs = zip(attempt.expected, attempt.answers, strict=True)
        for sound, pair in enumerate(pairs, start=1):
            # Volunteers see the intervals numbered from 1.
            shown = (
                [str(index + 1) for index in pair] if attempt.stage in HEADPHONE_STAGES else pair
            )
            rest = (
                attempt.number,
                sound,
                *shown,
                not attempt.fault,
                attempt.made_at,
                volunteer.visit,
            )
            yield who, attempt.stage, rest

"""The rows of the exported tables, read a few volunteers at a time so that memory stays flat."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from app.exports import columns
from app.exports.cells import typed
from app.exports.table import ExportTable
from app.lab.installation import Lab
from app.lab.standing import standings
from app.lab.trials import answered_sounds
from app.protocol.catalogue import Catalogue
from app.protocol.columns import BidsTask, Cells, Column, arranged
from app.protocol.exercises import AttemptTable
from app.protocol.options import StudyOptions
from app.protocol.questions import Question, QuestionKind
from app.protocol.route import CHECKS, EXERCISES
from app.store.models import Answer, Attempt, Kind, Visit
from app.store.studies import find_study
from app.store.volunteers import among

_VOLUNTEERS_AT_A_TIME = 100
_STORED_AS_EXPORTED = (
    *("stage", "age", "sex", "hearing_loss", "language", "sample_rate_hz", "engine"),
    *("consent_version", "consented_at", "finished_at"),
    *("recruit_id", "platform_study", "platform_session"),
)


@dataclass(frozen=True)
class _Export:
    """What is being exported, and for whom."""

    study: str
    catalogue: Catalogue
    options: StudyOptions
    ids: bool
    free_text: bool

    @cached_property
    def sounds(self) -> dict[int, Cells]:
        """By id, what the responses say of a test sound."""
        testing, names = self.catalogue.testing, self.catalogue.extra_columns
        cells = {name: typed(s.extra[name] for s in testing if name in s.extra) for name in names}
        return {
            sound.id: {"file": sound.file, "duration_s": sound.duration_s, "run": sound.run}
            | {name: cells[name].get(sound.extra.get(name, "")) for name in names}
            for sound in testing
        }

    @cached_property
    def measures(self) -> list[Column]:
        return [column for task in self.catalogue.tasks for column in task.measures]

    def visit(self, v: Visit) -> Cells:
        """What any table may say of a visit."""
        replies = {q.column: self._reply(v, q) for q in self.options.questions}
        return replies | {
            "study": self.study,
            "volunteer": v.label,
            "kind": v.kind.value,
            "excluded": bool(v.exclusion_reason),
            "exclusion_reason": self.written(v.exclusion_reason),
            "finished": v.answered == self.catalogue.trials,
            "visit": v.number,
            "group": v.group,
        }

    def written(self, text: object) -> object:
        """Text that somebody typed, which may name them."""
        return text if self.free_text else None

    def _reply(self, visit: Visit, question: Question) -> object:
        reply = visit.replies.get(question.name)
        return self.written(reply) if question.kind is QuestionKind.TEXT else reply


_RowsOf = Callable[[_Export, Session, dict[int, Visit]], Iterable[Cells]]


def study_tables(
    lab: Lab,
    name: str,
    *,
    include_simulated: bool = False,
    include_ids: bool = False,
    personal: bool = True,
) -> dict[str, ExportTable]:
    """Previews are never exported; excluded volunteers are, and are marked.

    Without `personal` there are no ids, whatever is asked, and the cells of free text are empty.
    """
    kinds = (Kind.REAL, Kind.SIMULATED) if include_simulated else (Kind.REAL,)
    with lab.database.read() as session:
        study = find_study(session, name)
        who, catalogue = among(study, *kinds), lab.catalogue(session, study)
        export = _Export(study.name, catalogue, study.options, include_ids and personal, personal)

    def rows(header: list[str], rows_of: _RowsOf) -> Iterator[Sequence[object]]:
        query = select(Visit).where(who).order_by(Visit.id).limit(_VOLUNTEERS_AT_A_TIME)
        query = query.options(selectinload(Visit.changes))
        last_id = 0
        while True:
            # A short transaction for each batch: a slow download must not hold a connection.
            with lab.database.read() as session:
                found = {v.id: v for v in session.scalars(query.where(Visit.id > last_id))}
                if not found:
                    return
                batch = [tuple(map(row.get, header)) for row in rows_of(export, session, found)]
            yield from batch
            last_id = max(found)

    tables: dict[str, ExportTable] = {}

    def add(name: str, listed: list[Column], rows_of: _RowsOf, bids: dict[str, BidsTask]) -> None:
        fetch = partial(rows, [column.name for column in listed], rows_of)
        tables[name] = ExportTable(name, listed, fetch, export.options.visits > 1, bids)

    bids = {task.name: task.bids for task in catalogue.tasks}
    add("responses", _response_columns(export), _responses, bids)
    add("volunteers", _volunteer_columns(export), _volunteers, {})
    for each in attempt_tables(catalogue):
        bids = {each.name: BidsTask(each.name, each.description)}
        add(each.name, arranged(columns.ATTEMPTS, each.columns), partial(_attempts, each), bids)
    return tables


def attempt_tables(catalogue: Catalogue) -> list[AttemptTable]:
    exercises = (*(each for task in catalogue.tasks for each in task.exercises), *CHECKS)
    return list(dict.fromkeys(each.table for each in exercises if each.table))


def _response_columns(export: _Export) -> list[Column]:
    # Free text cannot be a factor, and so need not stand beside each response.
    closed = (each for each in export.options.questions if each.kind is not QuestionKind.TEXT)
    return [
        *arranged(columns.RESPONSES, columns.of_tasks(export.catalogue.tasks)),
        *map(columns.of_manifest, export.catalogue.extra_columns),
        *map(columns.of_question, closed),
        columns.TRIAL_VOLUME,
    ]


def _responses(export: _Export, session: Session, visits: dict[int, Visit]) -> Iterator[Cells]:
    of_visit = {key: export.visit(visit) for key, visit in visits.items()}
    which = Answer.visit_id.in_(visits)
    for visit_id, sound, cells in answered_sounds(session, export.catalogue, which):
        volume_db = visits[visit_id].volume_db_at(cells["trial"])
        yield {**of_visit[visit_id], **cells, **export.sounds[sound.id], "volume_db": volume_db}


def _volunteer_columns(export: _Export) -> list[Column]:
    return [
        *arranged(columns.VOLUNTEERS, export.measures),
        *((*columns.RECRUITING, columns.PARTICIPANT) if export.ids else ()),
        *columns.VISITS,
        *map(columns.of_question, export.options.questions),
        *map(columns.of_box, export.options.consent_boxes),
        columns.VOLUME_CHANGES,
    ]


def _volunteers(export: _Export, session: Session, visits: dict[int, Visit]) -> Iterator[Cells]:
    judged = standings(session, export.catalogue, Visit.id.in_(visits))
    for v in visits.values():
        measures = {c.name: judged[v.id].quality.measures.get(c.name) for c in export.measures}
        yield {
            **export.visit(v),
            **{name: getattr(v, name) for name in _STORED_AS_EXPORTED},
            **{name: value and round(value, 1) for name, value in measures.items()},
            **{box.column: v.ticks.get(box.name) for box in export.options.consent_boxes},
            "trials_answered": v.answered,
            "flags": "; ".join(judged[v.id].flags),
            "hearing_note": export.written(v.hearing_note),
            "order_seed": f"{v.seed:#x}",
            "recruit_source": v.recruit_source and v.recruit_source.value,
            "participant_code": v.participant,
            "volume_db": v.volume_db_at(1),
            "volume_changes": "; ".join(_volume_changes(v)),
        }


def _volume_changes(visit: Visit) -> Iterator[str]:
    for answered in sorted({change.answered for change in visit.changes} - {0}):
        before_db, after_db = map(visit.volume_db_at, (answered, answered + 1))
        if after_db is not None and after_db != before_db:
            yield f"trial {answered + 1}: {after_db:g} dB"


def _attempts(
    table: AttemptTable, export: _Export, session: Session, visits: dict[int, Visit]
) -> Iterator[Cells]:
    stages = [stage for stage, exercise in EXERCISES.items() if exercise.table is table]
    query = (
        select(Attempt)
        .where(Attempt.visit_id.in_(visits), Attempt.stage.in_(stages))
        .order_by(Attempt.visit_id, Attempt.made_at)
    )
    for attempt in session.scalars(query):
        shared = export.visit(visits[attempt.visit_id]) | {
            "attempt": attempt.number,
            "passed": not attempt.fault,
            "submitted_at": attempt.made_at,
        }
        pairs = zip(attempt.expected, attempt.answers, strict=True)
        for sound, pair in enumerate(pairs, start=1):
            yield shared | {"sound": sound} | EXERCISES[attempt.stage].cells(*pair)

"""Saving answers to test trials: the busiest path, so three statements for a whole group."""

from typing import Any, NamedTuple

from pydantic import ValidationError
from sqlalchemy import Connection, bindparam, insert, select, update

from app.protocol.catalogue import Trial
from app.protocol.options import StudyState
from app.protocol.refusals import Reason, Refusal
from app.protocol.route import Route
from app.protocol.stages import Stage, Step
from app.protocol.tasks import TrialAnswer
from app.store.catalogue import Catalogues
from app.store.columns import now
from app.store.database import Locked
from app.store.models import Answer, Kind, Visit
from app.store.seats import Seat, lock_seats, seat_in
from app.store.sent import SentSounds

_INSERT = insert(Answer)
_MOVE_ON = update(Visit).where(Visit.id == bindparam("visit_id"))


class Given(NamedTuple):
    study_name: str
    token: str
    trial: int
    answer: TrialAnswer


def save_answers(
    catalogues: Catalogues, sent: SentSounds, connection: Connection, answers: list[Given]
) -> list[int | Refusal | Locked | None]:
    """Store each unless it is there already. Gives the next trial, or None after the last."""
    seats, held_by_others = lock_seats(connection, [given.token for given in answers])
    group = _Group(connection, catalogues, sent)
    results: list[int | Refusal | Locked | None] = []
    for given in answers:
        if given.token in held_by_others:
            results.append(Locked("Another transaction holds a volunteer's row"))
            continue
        try:
            results.append(group.take(seat_in(given.study_name, seats.get(given.token)), given))
        except Refusal as refusal:
            results.append(refusal)
    group.write()
    return results


class _Group:
    """Answers accepted but not yet written. A later one in the group sees the earlier ones."""

    def __init__(self, connection: Connection, catalogues: Catalogues, sent: SentSounds) -> None:
        self._connection, self._catalogues, self._sent = connection, catalogues, sent
        self._moment = now()
        self._rows: dict[tuple[int, int], dict[str, Any]] = {}
        self._moved: dict[int, Seat] = {}

    def take(self, seat: Seat, given: Given) -> int | None:
        seat, number = self._moved.get(seat.visit_id, seat), given.trial
        catalogue = self._catalogues.get(self._connection, seat.set_id)
        if number > catalogue.trials:
            raise Refusal(Reason.INVALID, f"This study has {catalogue.trials} trials.")
        trial = catalogue.trial(seat.seed, number)
        answer = _as_answer_to(trial, given.answer)
        if number <= seat.answered:
            if self._response_to(seat, number) != answer.response:
                raise Refusal(Reason.ALREADY_ANSWERED)
            return seat.answered + 1 if seat.answered < catalogue.trials else None

        self._require_due(seat, number)
        options = self._catalogues.options(self._connection, seat.study_id, seat.edition)
        trial.task.check(answer, options, trial.sounds)
        self._require_heard(seat, number)
        self._rows[seat.visit_id, number] = {
            "visit_id": seat.visit_id,
            "trial": number,
            "stimulus_id": trial.sounds[0].id,
            "further_sounds": [sound.id for sound in trial.sounds[1:]] or None,
            "response": answer.response,
            "plays": answer.plays,
            "response_time_s": answer.response_time_s,
            "answered_at": self._moment,
        }
        stage, is_last = seat.stage, number == catalogue.trials
        if is_last:
            stage = Route(options, catalogue, seat.visit_number).after(Step(stage)).stage
        self._moved[seat.visit_id] = seat._replace(answered=number, stage=stage)
        return None if is_last else number + 1

    def write(self) -> None:
        if not self._rows:
            return
        self._connection.execute(_INSERT, list(self._rows.values()))
        places = [
            {
                "visit_id": seat.visit_id,
                "answered": seat.answered,
                "stage": seat.stage,
                "last_seen_at": self._moment,
                "finished_at": self._moment if seat.stage == Stage.DONE else None,
            }
            for seat in self._moved.values()
        ]
        self._connection.execute(_MOVE_ON, places)

    def _require_due(self, seat: Seat, number: int) -> None:
        if seat.stage != Stage.TESTING:
            raise Refusal(Reason.WRONG_STAGE)
        if number != seat.answered + 1:
            raise Refusal(Reason.OUT_OF_ORDER)

    def _require_heard(self, seat: Seat, number: int) -> None:
        """A closed study takes answers only to sounds that it had sent."""
        closed = seat.study_state is StudyState.CLOSED and seat.kind is Kind.REAL
        if closed and number > max(seat.last_sent, self._sent.unstored(seat.visit_id)):
            raise Refusal(Reason.CLOSED)

    def _response_to(self, seat: Seat, number: int) -> object:
        if row := self._rows.get((seat.visit_id, number)):
            return row["response"]
        stored = select(Answer.response).filter_by(visit_id=seat.visit_id, trial=number)
        return self._connection.execute(stored).scalar_one()


def _as_answer_to(trial: Trial, answer: TrialAnswer) -> TrialAnswer:
    """The route cannot know a trial's task, and so takes the answer of any."""
    if type(answer) is trial.task.answer:
        return answer
    try:
        return trial.task.answer.model_validate_json(answer.model_dump_json(exclude_unset=True))
    except ValidationError:
        raise Refusal(Reason.INVALID, f"This trial's task is {trial.task.name}.") from None

"""Saving answers to test trials: the busiest path, so four statements for a whole group."""

from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, insert, select, update

from app.protocol.options import StudyOptions, StudyState
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Image, Stage
from app.store.catalogue import Catalogues
from app.store.columns import now
from app.store.database import Locked
from app.store.models import Answer, Kind, Study, Volunteer
from app.store.seats import Seat, lock_seats, seat_in
from app.store.sent import SentSounds

_INSERT = insert(Answer)
_OPTIONS = select(Study.options).where(Study.id == bindparam("study_id"))
_MOVE_ON = update(Volunteer).where(Volunteer.id == bindparam("volunteer_id"))


class Given(NamedTuple):
    study_name: str
    token: str
    trial: int
    response_deg: int
    plays: int
    response_time_s: float
    image: Image | None = None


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
        self._options: dict[int, StudyOptions] = {}

    def take(self, seat: Seat, given: Given) -> int | None:
        seat, trial = self._moved.get(seat.volunteer_id, seat), given.trial
        catalogue = self._catalogues.get(self._connection, seat.set_id)
        trials = len(catalogue.testing)
        if trial > trials:
            raise Refusal(Reason.INVALID, f"This study has {trials} trials.")
        if trial <= seat.answered:
            if self._answer_to(seat, trial) != (given.response_deg, given.image):
                raise Refusal(Reason.ALREADY_ANSWERED)
            return seat.answered + 1 if seat.answered < trials else None

        self._require_due(seat, given)
        self._rows[seat.volunteer_id, trial] = {
            "volunteer_id": seat.volunteer_id,
            "trial": trial,
            "stimulus_id": catalogue.trial_sound(seat.seed, trial).id,
            "response_deg": given.response_deg,
            "image": given.image,
            "plays": given.plays,
            "response_time_s": given.response_time_s,
            "answered_at": self._moment,
        }
        stage = Stage.TESTING if trial < trials else self._stage_after_the_test(seat)
        self._moved[seat.volunteer_id] = seat._replace(answered=trial, stage=stage)
        return trial + 1 if trial < trials else None

    def write(self) -> None:
        if not self._rows:
            return
        self._connection.execute(_INSERT, list(self._rows.values()))
        places = [
            {
                "volunteer_id": seat.volunteer_id,
                "answered": seat.answered,
                "stage": seat.stage,
                "last_seen_at": self._moment,
                "finished_at": self._moment if seat.stage is Stage.DONE else None,
            }
            for seat in self._moved.values()
        ]
        self._connection.execute(_MOVE_ON, places)

    def _require_due(self, seat: Seat, given: Given) -> None:
        if seat.stage is not Stage.TESTING:
            raise Refusal(Reason.WRONG_STAGE)
        if given.trial != seat.answered + 1:
            raise Refusal(Reason.OUT_OF_ORDER)
        options = self._options_of(seat.study_id)
        if given.response_deg % options.answer_step_deg:
            raise Refusal(Reason.INVALID, f"Answers go in steps of {options.answer_step_deg}°.")
        if options.ask_image != (given.image is not None):
            raise Refusal(Reason.INVALID, "An answer has an image if, and only if, the study asks.")
        closed = seat.study_state is StudyState.CLOSED and seat.kind is Kind.REAL
        if closed and given.trial > max(seat.last_sent, self._sent.unstored(seat.volunteer_id)):
            raise Refusal(Reason.CLOSED)

    def _answer_to(self, seat: Seat, trial: int) -> tuple[object, ...]:
        if row := self._rows.get((seat.volunteer_id, trial)):
            return row["response_deg"], row["image"]
        stored = select(Answer.response_deg, Answer.image)
        stored = stored.filter_by(volunteer_id=seat.volunteer_id, trial=trial)
        return tuple(self._connection.execute(stored).one())

    def _stage_after_the_test(self, seat: Seat) -> Stage:
        asked = self._options_of(seat.study_id).questions_at(Stage.QUESTIONS_AFTER, seat.visit)
        return Stage.QUESTIONS_AFTER if asked else Stage.DONE

    def _options_of(self, study_id: int) -> StudyOptions:
        if study_id not in self._options:
            found = self._connection.execute(_OPTIONS, {"study_id": study_id})
            self._options[study_id] = found.scalar_one()
        return self._options[study_id]

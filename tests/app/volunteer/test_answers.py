import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import event
from sqlalchemy.exc import OperationalError

from app.store.models import Answer, Attempt, Visit
from tests.support.labs import SMALL_TRIALS, configure
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import ABOUT


def test_a_whole_study_answers_each_sound_once(volunteer, lab):
    volunteer().reach("done")
    answers = stored(lab, Answer)
    assert [answer.trial for answer in answers] == list(range(1, SMALL_TRIALS + 1))
    assert len({answer.stimulus_id for answer in answers}) == SMALL_TRIALS
    [row] = stored(lab, Visit)
    assert (row.age, row.sample_rate_hz, row.consent_version) == (30, 48_000, "sample-2")
    assert row.consented_at < row.finished_at


def test_an_answer_is_stored_with_its_plays_and_time(volunteer, lab):
    reply = volunteer().reach("testing").answer(1, -37, plays=3, response_time_s=6.25)
    assert reply.json() == {"trial": 1, "next_trial": 2}
    [answer] = stored(lab, Answer)
    assert (answer.response["response_deg"], answer.plays, answer.response_time_s) == (-37, 3, 6.25)


def test_the_same_answer_twice_is_one_answer_and_the_first_stands(volunteer, lab):
    listener = volunteer().reach("testing")
    listener.answer(1, 10), listener.answer(2, 20)
    before = snapshot(lab)
    assert listener.answer(1, 10).json() == {"trial": 1, "next_trial": 3}
    assert listener.answer(1, 11).json()["code"] == "already_answered"
    assert snapshot(lab) == before


def test_the_last_answer_can_be_sent_again(volunteer, lab):
    listener = volunteer().reach("done")
    last = stored(lab, Answer)[-1]
    assert listener.answer(last.trial, last.response["response_deg"]).json()["next_trial"] is None


def test_simultaneous_saves_overwrite_nothing(volunteer, lab):
    listeners = [volunteer().reach("testing") for _ in range(3)]
    races = [(listener, response_deg) for listener in listeners for response_deg in range(6)]
    with ThreadPoolExecutor(len(races)) as pool:
        replies = list(pool.map(lambda race: race[0].answer(1, race[1]).status_code, races))
    assert sorted(replies) == [200] * 3 + [409] * 15
    confirmed = [deg for (_, deg), status in zip(races, replies, strict=True) if status == 200]
    assert [answer.response["response_deg"] for answer in stored(lab, Answer)] == confirmed


def test_a_failed_commit_is_never_confirmed(volunteer, client, lab):
    listener = volunteer().reach("testing")
    engine = client.app.state.lab.database.engine

    def refuse(_connection):
        raise OperationalError("COMMIT", None, Exception("database or disk is full"))

    event.listen(engine, "commit", refuse)
    reply = listener.answer(1, 5)
    event.remove(engine, "commit", refuse)
    assert (reply.status_code, reply.headers["retry-after"]) == (503, "1")
    assert stored(lab, Answer) == []
    assert listener.answer(1, 5).is_success


def test_no_stage_or_trial_can_be_skipped(volunteer, lab):
    listener = volunteer().reach("about")
    before = snapshot(lab)
    for path, body in {
        "volume": {"sample_rate_hz": 48_000},
        "sides/1": {"answers": ["left"] * 4},
        "huggins/1": {"answers": [0] * 6},
        "learning/1": {"plays": [1] * 13},
        "training/1": {"answers": list(range(-90, 91, 30))},
        "answers/1": {"response_deg": 0, "plays": 1, "response_time_s": 3},
    }.items():
        assert listener.send("PUT", f"session/{path}", body).json()["code"] == "wrong_stage"
    assert listener.send("GET", "session/sounds/testing/1/1").status_code == 409
    assert snapshot(lab) == before
    assert listener.reach("testing").answer(2, 0).json()["code"] == "out_of_order"


def test_bad_answers_are_refused_and_change_nothing(volunteer, lab):
    configure(lab, "small", answer_step_deg=5)
    listener = volunteer().reach("testing")
    before = snapshot(lab)
    replies = [
        *(listener.answer(1, response) for response in (95, -95, 7, 5.5, "5", None, True)),
        listener.answer(1, 0, plays=0),
        listener.answer(1, 0, response_time_s=-1),
        *(listener.answer(trial, 0) for trial in (0, SMALL_TRIALS + 1, 10**30)),
        *(
            listener.send(
                "PUT",
                "session/answers/1",
                content=body,
                headers={"content-type": "application/json"},
            )
            for body in (
                b"",
                b"{",
                b"\xff\xfe\xfd",
                b"[" * 10_000,
                b'{"response_deg": 0, "plays": 1, "response_time_s": NaN}',
                b'{"response_deg": 0, "plays": 1, "response_time_s": 1, "\\ud800": 1}',
            )
        ),
    ]
    assert {reply.json()["code"] for reply in replies} == {"invalid"}
    assert snapshot(lab) == before


def test_each_step_can_be_sent_again(volunteer, lab):
    listener = volunteer().reach("sides")
    key = listener.key
    first = listener.attempt(key).json()
    before = snapshot(lab)
    assert listener.send("PUT", "session/sides/1", {"answers": key}).json() == first
    assert listener.send("PUT", "session/about", ABOUT).json() == first
    assert listener.send("PUT", "session/about", ABOUT | {"age": 31}).status_code == 409
    assert listener.send("PUT", "session/sides/1", {"answers": ["both"] * 4}).status_code == 409
    assert snapshot(lab) == before


def test_learning_needs_every_sound_heard(volunteer):
    listener = volunteer().reach("learning")
    assert listener.attempt([1] * 12).status_code == 422
    assert listener.attempt([1] * 12 + [0]).status_code == 422
    assert listener.state["stage"] == "learning"


def test_every_training_attempt_is_stored(volunteer, lab):
    listener = volunteer()
    for _ in range(3):
        first, second, *rest = listener.reach("training").key
        state = listener.attempt([second, first, *rest]).json()
    assert state["stage"] == "testing"
    attempts = [attempt for attempt in stored(lab, Attempt) if attempt.stage == "training"]
    assert [(a.number, a.correct, a.fault) for a in attempts] == [
        (number, 5, "missed") for number in (1, 2, 3)
    ]


@pytest.mark.parametrize("note", ["R&B 007 Müller <b>'; --", "\0", "\ud800"])
def test_text_is_stored_as_typed_or_refused(volunteer, lab, note):
    reply = (
        volunteer()
        .reach("about")
        .send(
            "PUT",
            "session/about",
            content=json.dumps(ABOUT | {"hearing_note": note}),
            headers={"content-type": "application/json"},
        )
    )
    expected = (200, note) if note.isprintable() else (422, None)
    assert (reply.status_code, stored(lab, Visit)[0].hearing_note) == expected


def test_an_answer_is_judged_by_the_settings_as_they_are_now(volunteer, lab):
    listener = volunteer()
    listener.start(simulated=True)
    listener.reach("testing")
    assert listener.answer(1, 7).status_code == 200
    configure(lab, "small", answer_step_deg=5)
    assert [listener.answer(2, deg).status_code for deg in (7, 5)] == [422, 200]

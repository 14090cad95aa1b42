"""A lab's own protocol, as the API takes a volunteer through it."""

import io
from datetime import datetime, timedelta

import numpy as np
import pytest
import soundfile
from sqlalchemy import update

from app.store import volunteers
from app.store.factors import factors_of
from app.store.models import Answer, DeviceChange, Kind, StimulusSet, Visit
from app.store.studies import find_study
from stimuli.errors import InputError
from tests.support.labs import SMALL_TRIALS, configure
from tests.support.protocols import BOXES, QUESTIONS, personal_link
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import preview_link


def test_questions_come_before_and_after_and_are_stored_once(volunteer, lab):
    configure(lab, "small", questions=QUESTIONS, completion_url="PAID")
    listener = volunteer().reach("questions_before", language="pt-BR")
    aid, _ = listener.state["questions"]
    assert (aid["text"], aid["choices"][0]) == ("Usa aparelho?", {"value": "no", "label": "não"})
    assert "screen" not in str(listener.state)

    before = snapshot(lab)
    for wrong in ({"aid": None}, {"sleep": 25}, {"sleep": True}, {"effort": 3}):
        assert listener.reply(**wrong).status_code == 422
    early = listener.send("PUT", "session/questions_after", {"answers": {"effort": 3}})
    assert (early.json()["code"], snapshot(lab)) == ("wrong_stage", before)

    answers = {"aid": "hearing aid", "sleep": 7.5}
    for sent, status in [(answers, 200), (answers, 200), (answers | {"sleep": 8}, 409)]:
        assert (
            listener.send("PUT", "session/questions_before", {"answers": sent}).status_code
            == status
        )
    state = listener.reach("questions_after").state
    assert (state["next_trial"], state["return_url"]) == (SMALL_TRIALS + 1, None)
    assert listener.reply(effort=4, remarks=None).json()["return_url"].endswith("PAID")
    [row] = stored(lab, Visit)
    assert row.replies == answers | {"effort": 4, "remarks": None}
    assert row.finished_at == row.last_seen_at


def test_an_answer_screens_out_before_any_sound(volunteer, lab):
    configure(lab, "small", questions=QUESTIONS, screened_out_url="OUT")
    state = volunteer().reach("questions_before").reply(aid="implant").json()
    assert (state["stage"], state["feedback"]) == ("screened_out", "questions")
    assert state["return_url"].endswith("OUT")


def test_a_required_box_must_be_ticked_and_every_state_is_stored(volunteer, lab):
    configure(lab, "small", consent_boxes=BOXES)
    for ticks in ([], ["recontact"], ["adult", "other"]):
        assert volunteer().start(ticks=ticks).status_code == 422
    assert volunteer().start(ticks=["adult"]).json()["volunteer"] == "v001"
    assert stored(lab, Visit)[0].ticks == {"adult": True, "recontact": False}


def test_consent_to_the_earlier_sample_is_stored_as_that(volunteer, lab):
    assert volunteer().start(consent_version="sample-1").is_success
    assert stored(lab, Visit)[0].consent_version == "sample-1"


def test_the_second_question_is_part_of_the_answer(volunteer, lab):
    configure(lab, "small", ask_image=True)
    listener = volunteer().reach("testing")
    sent = [{}, {"image": "three"}, {"image": "two"}, {"image": "two"}, {"image": "one"}]
    assert [listener.answer(1, 0, **each).status_code for each in sent] == [422, 422, 200, 200, 409]
    assert [answer.response.get("image") for answer in stored(lab, Answer)] == ["two"]


def test_the_engine_and_each_volume_are_stored(volunteer, lab):
    listener = volunteer().reach("volume", engine="gecko")
    listener.send("PUT", "session/volume", {"sample_rate_hz": 48_000, "volume_db": -12.5})
    device = {"sample_rate_hz": 44_100, "reason": "resumed", "volume_db": -3, "engine": "webkit"}
    listener.send("PUT", "session/devices/abcdefgh", device)
    rows = [*stored(lab, Visit), *stored(lab, DeviceChange)]
    assert [(row.engine, row.volume_db) for row in rows] == [("gecko", -12.5), ("webkit", -3)]


def test_the_calibration_tone_is_as_loud_as_the_test(volunteer, experimenter, lab):
    configure(lab, "small", fixed_volume_db=-10)
    listener = volunteer().reach("volume")
    assert listener.state["fixed_volume_db"] == -10
    in_the_page = listener.send("GET", listener.state["calibration_sound"])
    download = experimenter.get("/studies/small/calibration.wav")
    for reply, gain_db in [(in_the_page, 0), (download, -10)]:
        audio, rate_hz = soundfile.read(io.BytesIO(reply.content))
        level_dbfs = 10 * np.log10(np.mean(audio**2, axis=0))
        assert level_dbfs == pytest.approx(
            stored(lab, StimulusSet)[0].level_dbfs + gain_db, abs=0.01
        )
        assert np.argmax(np.abs(np.fft.rfft(audio[:rate_hz, 0]))) == 1_000


def test_two_visits_are_one_volunteer_until_withdrawal_erases_both(volunteer, client, lab):
    options = {"recruiting": "personal", "visits": 2, "hours_between_visits": 24}
    configure(lab, "small", **options, questions=QUESTIONS, volunteers_wanted=1, completion_url="X")
    link = personal_link(lab)
    first = volunteer().reach("questions_before", link=link)
    first.reply(aid="hearing aid", sleep=8)
    ended = first.reach("done").state
    finished_at = stored(lab, Visit)[0].finished_at
    assert datetime.fromisoformat(ended["next_visit_at"]) == finished_at + timedelta(hours=24)
    assert (ended["return_url"], volunteer().start(link).json()["visit"]) == (None, 1)

    def identity():
        return client.get("/s/small", params=link).text.split("data-identity=")[1][:18]

    too_early = identity()
    with lab.database.write() as session:
        session.execute(update(Visit).values(finished_at=finished_at - timedelta(hours=24)))
    due = identity()
    second = volunteer()
    state = second.start(link).json()
    assert too_early != due == identity()
    assert (state["volunteer"], state["visit"], state["next_trial"]) == ("v001", 2, 1)
    assert state["withdrawal_code"] == ended["withdrawal_code"]
    assert [question["name"] for question in state["questions"]] == ["sleep"]
    second.reply(sleep=6)
    ended = second.reach("done").state
    assert (ended["next_visit_at"], ended["return_url"][-1]) == (None, "X")
    assert (volunteer().start(link).json()["visit"], first.state["visit"]) == (2, 1)

    sounds = [answer.stimulus_id for answer in stored(lab, Answer)]
    one, two = sounds[:SMALL_TRIALS], sounds[SMALL_TRIALS:]
    assert (one != two, sorted(one)) == (True, sorted(two))
    with lab.database.read() as session:
        study = find_study(session, "small")
        factors = factors_of(session, study, volunteers.among(study, Kind.REAL))
    person = {"group": "NH", "hearing_loss": "no", "sex": "female", "q_aid": "hearing aid"}
    assert [factors[each] for each in sorted(factors)] == [
        person | {"visit": "1", "q_sleep": "8", "q_effort": "1"},
        person | {"visit": "2", "q_sleep": "6", "q_effort": "1"},
    ]

    with lab.database.write() as session:
        row = volunteers.visit_by_label(session, find_study(session, "small"), "v001", 2)
        volunteers.exclude(session, row, "Asleep")
    assert [row.exclusion_reason for row in stored(lab, Visit)] == ["Asleep"] * 2
    assert first.send("DELETE", "session").status_code == 204
    assert (stored(lab, Visit), stored(lab, Answer)) == ([], [])


def test_someone_screened_out_at_their_second_visit_frees_their_place(volunteer, lab):
    options = {"recruiting": "personal", "visits": 2, "hours_between_visits": 0}
    configure(
        lab, "small", **options, questions=[QUESTIONS[0] | {"once": False}], volunteers_wanted=1
    )
    link, other = personal_link(lab), personal_link(lab, "P02")
    volunteer().reach("done", link=link)
    assert volunteer().start(other).json()["code"] == "full"
    volunteer().reach("questions_before", link=link).reply(aid="implant")
    assert volunteer().start(other).json()["volunteer"] == "v002"


def test_a_pilot_makes_every_visit_at_once_and_no_answer_screens_it_out(volunteer, lab):
    options = {"recruiting": "personal", "visits": 2, "hours_between_visits": 24}
    configure(lab, "small", **options, questions=QUESTIONS)
    start = {"link": preview_link(lab) | {"listener": "ab12"}, "simulated": True}
    first = volunteer().reach("questions_before", **start)
    assert first.reply(aid="implant").json()["stage"] == "volume"
    assert first.reach("done").state["next_visit_at"]
    state = volunteer().start(**start).json()
    assert (state["volunteer"], state["visit"]) == ("sim001", 2)
    assert volunteer().start({"invite": "ab12"}).json()["code"] == "bad_link"


def test_the_protocol_freezes_in_every_language(volunteer, lab):
    configure(lab, "small", translations={"pt-BR": {"consent": "Nosso texto."}})
    volunteer().start()
    for change in [
        {"questions": QUESTIONS},
        {"consent_boxes": BOXES},
        {"translations": {}},
        {"trial_question": "Where?"},
        {"sound_word": "talker"},
        {"ask_image": True},
        {"fixed_volume_db": 0},
        {"text_format": "plain"},
        {"visits": 2, "recruiting": "personal"},
    ]:
        with pytest.raises(InputError, match="can no longer change"):
            configure(lab, "small", **change)
    configure(lab, "small", translations={"pt-BR": {"consent": "Nosso texto.", "title": "Oi"}})

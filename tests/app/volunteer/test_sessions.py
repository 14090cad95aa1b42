from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import update

from app.store import studies
from app.store.columns import now
from app.store.invitations import add_invitations
from app.store.models import Answer, DeviceChange, Event, Study, Visit
from tests.support.labs import configure
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import ABOUT, preview_link

PROLIFIC = {"PROLIFIC_PID": "5f00aa", "STUDY_ID": "s1", "SESSION_ID": "sub1"}


def invite(lab):
    with lab.database.write() as session:
        [made] = add_invitations(session, studies.find_study(session, "small"), 1)
        return {"invite": made.code}


def test_opening_a_link_stores_nothing(client, lab):
    link = invite(lab)
    before = snapshot(lab)
    for method in ("GET", "HEAD"):
        reply = client.request(method, "/s/small", params=link)
        assert (reply.status_code, reply.cookies) == (200, {})
    assert snapshot(lab) == before


def test_a_wrong_link_is_refused_in_words(client):
    for path in ("/s/other", "/s/%00", "/nothing"):
        reply = client.get(path)
        assert (reply.status_code, reply.headers["content-type"][:9]) == (404, "text/html")
    for query in ("invite=guess", "preview=guess", "PROLIFIC_PID={{%25PROLIFIC_PID%25}}"):
        assert client.get(f"/s/small?{query}").status_code == 403


def test_starting_twice_makes_one_volunteer(volunteer, lab):
    listener = volunteer()
    with ThreadPoolExecutor(6) as pool:
        labels = set(pool.map(lambda _: listener.start().json()["volunteer"], range(6)))
    assert labels == {"v001"}
    assert len(stored(lab, Visit)) == 1


def test_one_volunteer_cannot_reach_another(volunteer, client, lab):
    first, stranger = volunteer().reach("testing"), volunteer()
    with lab.database.write() as session:
        studies.duplicate_study(session, studies.find_study(session, "small"), "copy")
    elsewhere = volunteer("copy")
    elsewhere.token = first.token
    before = snapshot(lab)
    for intruder in (stranger, elsewhere):
        assert intruder.answer(1, 0).status_code == 401
        for method, path in [("GET", ""), ("DELETE", ""), ("GET", "/sounds/testing/1/1")]:
            assert intruder.send(method, f"session{path}").status_code == 401
    assert elsewhere.start().status_code == 401
    assert client.get("/s/small/api/session").status_code == 401
    assert snapshot(lab) == before
    assert first.token not in str(before)

    stranger.reach("testing").answer(1, 45)
    assert first.state["next_trial"] == 1


@pytest.mark.parametrize(
    ("state", "code"), [("draft", "not_open"), ("paused", "paused"), ("closed", "closed")]
)
def test_only_an_open_study_admits_anyone_but_a_preview(volunteer, lab, state, code):
    configure(lab, "small", state=state)
    assert volunteer().start().json()["code"] == code
    assert volunteer().start(simulated=True).json()["code"] == code
    [study] = stored(lab, Study)
    preview = volunteer().reach("done", link={"preview": study.preview_key}).state
    assert (preview["kind"], stored(lab, Study)[0].frozen_at) == ("preview", None)


def test_pausing_lets_the_started_finish_and_closing_still_takes_queued_answers(volunteer, lab):
    listener = volunteer().reach("about")
    configure(lab, "small", state="paused")
    listener.reach("testing").fetch(1)
    configure(lab, "small", state="closed")
    assert listener.send("GET", "session").json()["code"] == "closed"
    assert listener.answer(1, 0).is_success


def test_consent_is_to_the_text_that_was_read(volunteer, lab):
    configure(lab, "small", consent="Our own text.")
    assert volunteer().start(consent_version="sample-1").json()["code"] == "consent_changed"
    assert volunteer().start().is_success


def test_a_rush_cannot_overfill_a_study_and_an_abandoned_place_comes_free(volunteer, lab):
    configure(lab, "small", volunteers_wanted=3)
    with ThreadPoolExecutor(8) as pool:
        statuses = list(pool.map(lambda _: volunteer().start().status_code, range(8)))
    assert sorted(statuses) == [200] * 3 + [403] * 5
    with lab.database.write() as session:
        long_ago = now() - timedelta(minutes=61)
        session.execute(update(Visit).filter_by(label="v001").values(last_seen_at=long_ago))
    assert [volunteer().start().status_code for _ in range(2)] == [200, 403]


def test_a_classroom_fits_and_a_flood_waits(volunteer, lab):
    assert lab.settings.max_new_sessions_per_minute >= 300
    lab.settings.max_new_sessions_per_minute = 30
    assert all(volunteer().start().is_success for _ in range(30))
    refused = volunteer().start()
    assert (refused.status_code, refused.headers["retry-after"]) == (429, "5")


def test_a_prolific_id_has_one_session_on_any_device(volunteer, lab):
    configure(lab, "small", recruiting="prolific", completion_url="C0DE", volunteers_wanted=1)
    assert volunteer().start().json()["code"] == "id_missing"
    phone = volunteer().reach("testing", link=PROLIFIC)
    phone.answer(1, 0)
    assert "C0DE" not in str(phone.state)
    laptop = volunteer()
    assert laptop.start(PROLIFIC).json()["next_trial"] == 2
    assert volunteer().start({"PROLIFIC_PID": "5f00aa"}).json()["code"] == "already_taken"
    return_url = laptop.reach("done").state["return_url"]
    assert return_url == "https://app.prolific.com/submissions/complete?cc=C0DE"
    assert len(stored(lab, Visit)) == 1
    pilot = volunteer().reach("done", link=preview_link(lab), simulated=True)
    assert pilot.state["return_url"] is None


def test_the_screened_out_have_their_own_return(volunteer, lab):
    options = {"completion_url": "PAID", "screened_out_url": "OUT", "stop_on_failed_check": True}
    configure(lab, "small", **options)
    listener = volunteer().reach("huggins", link=PROLIFIC)
    for _ in range(2):
        state = listener.attempt([(right + 1) % 3 for right in listener.key]).json()
    assert (state["stage"], state["return_url"][-6:]) == ("screened_out", "cc=OUT")
    assert volunteer().start(PROLIFIC).json()["stage"] == "screened_out"


def test_sona_gets_its_survey_code_back_as_typed(volunteer, lab):
    credit = "https://uni.example/webstudy_credit.aspx?experiment_id=7&credit_token=ab"
    url = f"{credit}&survey_code=XXXX"
    configure(lab, "small", recruiting="sona", sona_parameter="code", completion_url=url)
    state = volunteer().reach("done", link={"code": "007"}).state
    assert state["return_url"] == f"{credit}&survey_code=007"


def test_a_personal_link_is_one_session(volunteer, lab):
    configure(lab, "small", recruiting="personal")
    link = invite(lab)
    assert volunteer().start({"invite": "guess"}).json()["code"] == "bad_link"
    assert {volunteer().start(link).json()["volunteer"] for _ in range(2)} == {"v001"}


def test_a_device_change_is_recorded_once(volunteer, lab):
    listener = volunteer().reach("about")
    body = {"sample_rate_hz": 96_000, "reason": "changed"}
    for _ in range(2):
        assert listener.send("PUT", "session/devices/abcdefgh", body).status_code == 204
    assert [change.sample_rate_hz for change in stored(lab, DeviceChange)] == [96_000]


@pytest.mark.parametrize("by_code", [False, True])
def test_withdrawal_erases_one_volunteer_wholly(volunteer, client, lab, by_code):
    volunteer().reach("done")
    before = snapshot(lab)
    leaver = volunteer().reach("about", link=PROLIFIC)
    leaver.send("PUT", "session/about", ABOUT | {"hearing_note": "tinnitus since Leipzig"})
    code = leaver.reach("testing").state["withdrawal_code"]
    leaver.answer(1, 0)
    if by_code:
        typed = f" {code.lower().replace('-', ' ').replace('0', 'o')} "
        assert client.post("/s/small/api/withdrawal", json={"code": typed}).status_code == 204
    else:
        assert leaver.send("DELETE", "session").status_code == 204

    after = snapshot(lab)
    assert {name for name in after if after[name] != before[name]} == {"studies", "events"}
    assert stored(lab, Event)[-1].visit_id is None
    for file in lab.settings.data.glob("*.sqlite3*"):
        assert b"Leipzig" not in file.read_bytes()
        assert b"5f00aa" not in file.read_bytes()
    assert leaver.answer(2, 0).status_code == 401
    assert client.post("/s/small/api/withdrawal", json={"code": code}).status_code == 404
    assert volunteer().start().json()["volunteer"] == "v003"
    assert len(stored(lab, Answer)) == 14

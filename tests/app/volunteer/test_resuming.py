"""What a second page may do with a session that the first began."""

from app.store.models import Event, Visit
from app.store.studies import duplicate_study, find_study
from tests.support.labs import configure
from tests.support.protocols import BOXES, personal_link
from tests.support.snapshot import stored


def test_resuming_never_starts_a_visit(volunteer, lab):
    configure(lab, "small", recruiting="personal", visits=2)
    link = personal_link(lab)

    def resume(listener):
        return listener.send("POST", "resumption", {"link": link})

    assert resume(volunteer()).status_code == 401
    first, second = volunteer().reach("volume", link=link), volunteer()
    assert resume(second).json() == resume(second).json() == first.state
    second.reach("done")
    assert resume(volunteer()).status_code == 401
    assert len(stored(lab, Visit)) == 1


def test_a_consent_that_is_given_again_is_stored(volunteer, lab):
    configure(lab, "small", consent_boxes=BOXES)
    link = personal_link(lab)
    version = volunteer().send("GET", "study").json()["consent_version"]
    for fields, recontact in [
        ({"ticks": ["adult", "recontact"]}, True),
        ({}, True),
        ({"ticks": []}, True),
        ({"ticks": ["adult"], "consent_version": "another"}, True),
        ({"ticks": ["adult"]}, False),
    ]:
        body = {"consent_version": version, "link": link} | fields
        assert volunteer().send("POST", "session", body).status_code == 200
        (row,) = stored(lab, Visit)
        assert row.ticks == {"adult": True, "recontact": recontact}, fields


def test_a_checks_plays_and_first_answers_are_kept_for_that_attempt_alone(volunteer):
    listener = volunteer().reach("huggins")
    for path, body in [
        ("huggins/1/answers/1", {"answer": 0}),
        ("huggins/1/plays/1", None),
        ("huggins/1/answers/1", {"answer": 2}),
        ("huggins/1/plays/2", None),
        ("huggins/2/plays/3", None),
        ("antiphase/1/plays/4", None),
    ]:
        assert listener.send("PUT", f"session/{path}", body).status_code == 204
    assert listener.send("PUT", "session/huggins/1/plays/7").status_code == 422
    assert listener.state["check_trials"] == {"1": 0, "2": None}
    state = listener.attempt([(interval + 1) % 3 for interval in listener.key]).json()
    assert (state["attempt"], state["check_trials"]) == (2, {})


def test_a_withdrawal_code_works_at_any_studys_address(volunteer, client, lab):
    with lab.database.write() as session:
        duplicate_study(session, find_study(session, "small"), "other")
    configure(lab, "small", title="Noise", translations={"pt-BR": {"title": "Ruído"}})
    code = {"code": volunteer().reach("about").state["withdrawal_code"]}
    found = client.post("/s/other/api/withdrawal/study?lang=pt-BR", json=code)
    assert found.json() == {"name": "small", "title": "Ruído"}
    (row,) = stored(lab, Visit)
    assert client.post("/s/other/api/withdrawal", json=code).status_code == 204
    assert stored(lab, Visit) == []
    assert stored(lab, Event)[-1].study_id == row.study_id
    assert client.post("/s/other/api/withdrawal/study", json=code).status_code == 404

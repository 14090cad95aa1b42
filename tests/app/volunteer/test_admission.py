"""Who gets in by which link, and what a closed study still takes."""

import re
import time
from urllib.parse import parse_qsl

import pytest

from app.store import sent, volunteers
from app.store.models import Answer, Kind, SpentLink, Study, Visit
from app.store.studies import find_study
from tests.support.labs import configure
from tests.support.protocols import QUESTIONS, personal_link
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import preview_link


def test_mangled_links_are_understood(client, volunteer, lab):
    def opened(address):
        page = client.get(f"/s/small{address}")
        assert page.status_code == 200, address
        return re.search(
            r'<html lang="(.*?)".*data-identity="(.*?)"', page.text, re.DOTALL
        ).groups()

    code, key = personal_link(lab)["invite"], preview_link(lab)["preview"]
    for clean, mangled in {
        "": [".", ")", ").", "%20", "%3E"],
        f"?preview={key}": [f"?preview={key}."],
        f"?lang=pt-BR&invite={code}": [
            f"?lang=pt-BR&invite={code}.",
            f"?lang=pt-BR&amp;invite={code})",
            f"?invite={code.upper()}&amp;amp;lang=pt-BR,",
            f"?invite={code}?lang=pt-BR",
        ],
        "?lang=pt-BR&PROLIFIC_PID=abc&SESSION_ID=s": ["?lang=pt-BR?PROLIFIC_PID=abc&SESSION_ID=s."],
    }.items():
        assert {opened(address) for address in mangled} == {opened(clean)}
        links = [dict(parse_qsl(address[1:])) for address in (clean, *mangled)]
        if "lang" in clean:
            assert len({volunteer().start(link).json()["volunteer"] for link in links}) == 1
    statuses = [client.get(f"/s/small/withdraw{end}").status_code for end in ("", ").", "n")]
    assert statuses == [200, 200, 404]


def test_letter_case_makes_no_second_prolific_session(volunteer, lab):
    links = [{"PROLIFIC_PID": typed} for typed in ("DEF", "def", "Def")]
    assert {volunteer().start(link).json()["volunteer"] for link in links} == {"v001"}
    assert stored(lab, Visit)[0].recruit_id == "DEF"


def test_a_pilot_needs_the_preview_key_unless_everyone_may_come(volunteer, lab):
    assert volunteer().start(simulated=True).is_success
    for recruiting in ("personal", "prolific", "sona"):
        configure(lab, "small", recruiting=recruiting)
        refused = volunteer().start({"PROLIFIC_PID": "a", "id": "1"}, simulated=True)
        assert (refused.status_code, "preview" in refused.json()["detail"]) == (403, True)
        assert volunteer().start(preview_link(lab), simulated=True).is_success


def test_withdrawing_undoes_neither_a_screening_nor_an_exclusion(volunteer, client, lab):
    configure(lab, "small", questions=QUESTIONS)
    links = [{"PROLIFIC_PID": "5f00aa"}, personal_link(lab), {"PROLIFIC_PID": "other"}]
    screened, excluded, ordinary = (volunteer().reach("questions_before", link=k) for k in links)
    screened.reply(aid="implant")
    with lab.database.write() as session:
        row = volunteers.visit_by_label(session, find_study(session, "small"), "v002")
        volunteers.exclude(session, row, "Loudspeakers")
    for leaver in (screened, excluded, ordinary):
        leaver.send("DELETE", "session").raise_for_status()

    assert len(stored(lab, SpentLink)) == 2
    assert "5f00aa" not in str(snapshot(lab))
    for link in ({"PROLIFIC_PID": "5F00AA"}, links[1]):
        assert volunteer().start(link).json()["code"] == "already_taken"
        assert client.get("/s/small", params=link).status_code == 403
    assert volunteer().start(links[2]).is_success


def test_a_platforms_preview_makes_the_round_trip_and_no_volunteer(volunteer, lab):
    credit = "https://uni.example/webstudy_credit.aspx?survey_code="
    configure(lab, "small", recruiting="sona", completion_url=f"{credit}XXXX")
    link = preview_link(lab) | {"id": "42"}
    assert volunteer().reach("done", link=link).state["return_url"] == f"{credit}42"
    assert volunteer().start(link).json()["stage"] == "about"
    assert volunteer().start(link | {"id": "%SURVEY_CODE%"}).json()["kind"] == "preview"
    assert stored(lab, Study)[0].frozen_at is None
    assert volunteer().start({"id": "42"}).json()["volunteer"] == "v001"


@pytest.mark.parametrize("sent_by", ["this server", "another server"])
def test_a_closed_study_takes_only_answers_to_sounds_that_it_sent(
    volunteer, lab, monkeypatch, sent_by
):
    monkeypatch.setattr(sent, "STORE_AFTER_S", 60 if sent_by == "this server" else 0.01)
    listener, latecomer = volunteer().reach("testing"), volunteer().reach("sides")
    listener.fetch(1)
    if sent_by == "this server":
        listener.fetch(2)
    else:
        lab.sent.note(stored(lab, Visit)[0].id, 2)
        deadline = time.monotonic() + 20
        while stored(lab, Visit)[0].last_sent < 2 and time.monotonic() < deadline:
            time.sleep(0.01)
    key = latecomer.key
    configure(lab, "small", state="closed")
    assert [listener.answer(trial, 0).status_code for trial in (1, 2, 3)] == [200, 200, 403]
    assert len(stored(lab, Answer)) == 2
    assert latecomer.send("PUT", "session/sides/1", {"answers": key}).json()["code"] == "closed"


def test_a_third_attempt_at_the_sides_is_flagged(volunteer, lab):
    for failures in (1, 2):
        listener = volunteer().reach("sides")
        for _ in range(failures):
            listener.attempt(["both"] * len(listener.key))
        listener.pass_stage()
    with lab.database.read() as session:
        who = volunteers.among(find_study(session, "small"), Kind.REAL)
        flags = volunteers.session_flags(session, who)
    assert flags == {stored(lab, Visit)[1].id: ["took 3 attempts at the left-right check"]}

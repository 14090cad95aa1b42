"""Setting a protocol up: the Settings and Links pages, opening, and discarding."""

import csv
import html
import re
from datetime import timedelta

from sqlalchemy import update

from app.store.columns import now
from app.store.models import Invitation, Study, Visit
from tests.support.dashboard import Experimenter
from tests.support.labs import configure
from tests.support.protocols import BOXES, QUESTIONS, personal_link
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import preview_link

HERE = "/studies/small"


def test_questions_are_added_moved_and_removed(experimenter, lab):
    def names():
        return [question.name for question in stored(lab, Study)[0].options.questions]

    onward = experimenter.post(f"{HERE}/settings", {"title": "Kept", "then": "kind=number"})
    assert onward.headers["location"].endswith("/settings/item?kind=number")
    assert stored(lab, Study)[0].options.title == "Kept"

    item = f"{HERE}/settings/item"
    age = {"name": "Years worn", "text": "How long?", "minimum": "0", "maximum": ""}
    experimenter.post(f"{item}?kind=number", age)
    hand = {"name": "hand", "text": "Which?", "choices": "left\r\n\r\nright ", "place": "0"}
    refused = experimenter.post(item, hand | {"choices.pt-BR": "esquerda"})
    assert (refused.status_code, names()) == (422, ["years_worn"])
    assert "needs its 2 choices in pt-BR" in refused.text
    assert ">esquerda</textarea>" in refused.text
    experimenter.post(item, hand | {"screen_out": "left", "text.en": ""})
    assert names() == ["hand", "years_worn"]
    assert stored(lab, Study)[0].options.questions[0].choices == ["left", "right"]
    assert "two are named hand" in experimenter.post(item, hand).text
    assert ">left\nright</textarea>" in experimenter.get(item, item="hand").text

    experimenter.post(f"{item}?item=hand", {"remove": "1"})
    assert names() == ["years_worn"]
    assert experimenter.get(item, item="hand").status_code == 422


def test_the_page_is_in_the_volunteers_language(experimenter, client):
    texts = {"title": "Ears", "title.pt-BR": "Ouvidos", "title.en": ""}
    experimenter.post(f"{HERE}/settings", texts)
    for language, title in [("pt", "Ouvidos"), ("en", "Ears"), ("de", "Ears")]:
        page = client.get("/s/small", headers={"accept-language": language})
        assert f"<title>{title}</title>" in page.text


def test_a_list_becomes_links_and_a_group_can_be_corrected(experimenter, volunteer, lab):
    experimenter.post(f"{HERE}/links/list", {"list": "P01\tNH\r\n=P02\tHI"})
    download = experimenter.get(f"{HERE}/links/personal.csv").content.decode("utf-8-sig")
    first, second = csv.DictReader(download.splitlines())
    assert (first["participant"], second["participant"], second["group"]) == ("P01", "'=P02", "HI")
    codes = [row["link"].partition("=")[2] for row in (first, second)]
    volunteer().start({"invite": codes[0]})

    upload = {"list.upload": ("list.csv", b"Code;Group\np01;HI\nP03;NH\n")}
    assert "Links made: 1." in experimenter.post(f"{HERE}/links/list", files=upload).text
    assert [(row.participant, row.group) for row in stored(lab, Visit)] == [("P01", "HI")]
    removals = [experimenter.post(f"{HERE}/links/remove", {"invite": code}) for code in codes]
    assert [reply.status_code for reply in removals] == [422, 303]
    assert [row.participant for row in stored(lab, Invitation)] == ["P01", "P03"]

    before = snapshot(lab)
    refused = experimenter.post(f"{HERE}/links/list", {"list": "P04\nP04"})
    assert (refused.status_code, snapshot(lab)) == (422, before)
    assert ">P04\nP04</textarea>" in refused.text


def test_opening_says_first_what_speaks_against_it(experimenter, lab):
    configure(lab, "small", state="draft")
    [button] = re.findall(r'action="/admin([^"]*state/open[^"]*)"', experimenter.get(HERE).text)
    warned = experimenter.post(button).text
    assert ("sample text" in warned, "no contact" in warned) == (True, True)
    assert stored(lab, Study)[0].state == "draft"
    experimenter.post(f"{HERE}/state/open")
    assert stored(lab, Study)[0].state == "open"

    configure(lab, "small", state="draft", consent="Ours.", contact="Room 2")
    experimenter.post(button)
    assert stored(lab, Study)[0].state == "open"


def test_sonas_address_is_warned_of_and_its_round_trip_shown(experimenter, volunteer, lab):
    credit = "https://uni.example/webstudy_credit.aspx?experiment_id=7&survey_code="
    experimenter.post(f"{HERE}/settings", {"completion_url": f"{credit}XXXX"})
    assert "no credit" in experimenter.get(f"{HERE}/settings").text
    experimenter.post(f"{HERE}/settings", {"recruiting": "sona"})
    assert "no credit" not in experimenter.get(f"{HERE}/settings").text

    volunteer().start(preview_link(lab) | {"id": "12345"})
    page = html.unescape(experimenter.get(f"{HERE}/links").text)
    for sample in ("%SURVEY_CODE%", "12345"):
        assert f'?preview={preview_link(lab)["preview"]}&id={sample}"' in page
    assert f'href="{credit}12345"' in page
    for person in "123":
        volunteer().start(preview_link(lab) | {"id": person})
    assert "4 different ids" in experimenter.get(f"{HERE}/links").text


def test_discarding_empty_sessions_frees_the_quota_and_thaws(experimenter, volunteer, lab):
    configure(lab, "small", volunteers_wanted=3)
    assert [volunteer().start().status_code for _ in range(4)] == [200, 200, 200, 403]
    assert "v001; v002; v003" in experimenter.get(f"{HERE}/settings").text
    experimenter.post(f"{HERE}/discard-empty")
    configure(lab, "small", rest_every=5)
    assert volunteer().start().json()["volunteer"] == "v004"


def test_discarding_spares_whatever_may_hold_an_answer(experimenter, volunteer, client, lab):
    volunteer().reach("testing").answer(1, 0)
    volunteer().reach("testing").fetch(1)
    volunteer().reach("sides")
    client.app.state.lab.sent.store()
    with lab.database.write() as session:
        session.execute(update(Visit).values(last_seen_at=now() - timedelta(days=1)))
    volunteer().reach("sides")
    experimenter.post(f"{HERE}/discard-empty")
    assert [row.label for row in stored(lab, Visit)] == ["v001", "v002", "v004"]
    one_by_one = [experimenter.post(f"{HERE}/volunteers/v00{n}/discard") for n in (1, 2, 4)]
    assert [reply.status_code for reply in one_by_one] == [422, 303, 303]
    assert (len(stored(lab, Visit)), bool(stored(lab, Study)[0].frozen_at)) == (1, True)


def test_a_volunteers_page_shows_each_visit(experimenter, volunteer, lab):
    options = {"recruiting": "personal", "visits": 2, "ask_image": True}
    configure(lab, "small", **options, questions=QUESTIONS, consent_boxes=BOXES)
    link = personal_link(lab)
    volunteer().reach("questions_after", link=link).reply(remarks="<b>Tiring</b>")
    volunteer().start(link)
    first, second = (experimenter.get(f"{HERE}/volunteers/v001", visit=n).text for n in (1, 2))
    for shown in ("v001, visit 1", "P01", "Not ticked", "&lt;b&gt;Tiring", "<td>spread</td>"):
        assert shown in first
    assert ("v001, visit 2" in second, "Tiring" in second) == (True, False)
    assert experimenter.get(f"{HERE}/volunteers/v001", visit=10**30).status_code == 404
    assert "1 of 2 done" in experimenter.get(f"{HERE}/links").text


def test_a_viewer_sees_no_id_link_free_text_or_control(client, volunteer, lab):
    options = {"recruiting": "prolific", "completion_url": "PAYCODE"}
    configure(lab, "small", **options, questions=QUESTIONS, consent_boxes=BOXES)
    link = personal_link(lab, "OURCODE")
    volunteer().reach("questions_after", link=link).reply(remarks="Leipzig")
    volunteer().start(preview_link(lab) | {"PROLIFIC_PID": "5f00aa"})
    volunteer().start({"PROLIFIC_PID": "5f00aa"})
    viewer = Experimenter(client, lab, "viewer")
    hidden = [
        *link.values(),
        *preview_link(lab).values(),
        "PAYCODE",
        "OURCODE",
        "Leipzig",
        "5f00aa",
    ]
    for path in (
        "settings",
        "settings/item?item=aid",
        "links",
        "volunteers/v001",
        "volunteers/v002",
    ):
        page = viewer.get(f"{HERE}/{path}").raise_for_status().text.partition("<main")[2]
        assert [each for each in (*hidden, "<form") if each in page] == []
    assert viewer.get(f"{HERE}/links/personal.csv").status_code == 403
    qr_codes = {viewer.get(f"{HERE}/links/qr.png", **query).content for query in ({}, link)}
    assert len(qr_codes) == 1

"""What holds for every form of the dashboard: nothing entered is lost, and nothing done twice."""

import html
import re
import zlib
from base64 import b64decode
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient
from sqlalchemy import update

from app.factory import create_app
from app.resources import TEMPLATES
from app.store.columns import now
from app.store.models import Account, AdminToken, Invitation, Study, Submission, Visit
from tests.support.dashboard import PASSWORD, Experimenter, setup_token
from tests.support.forms import form_to, forms_of
from tests.support.labs import configure
from tests.support.pages import words
from tests.support.protocols import BOXES, QUESTIONS, personal_link
from tests.support.snapshot import snapshot, stored

HERE = "/studies/small"
REFUSED = {"_again.a-file": "a file that never comes"}
"""Makes any form fail before its route is reached."""
on_sqlite = pytest.mark.parametrize("database_url", [None])


def problems(response):
    """By field, the message that stands beside it."""
    notes = re.findall(r'id="([^"]+)-problem"[^>]*>([^<]*)', response.text)
    return {name: html.unescape(note) for name, note in notes}


def other_entries(form):
    """For each visible field, something other than what it holds."""
    entries = {}
    for name, kind in form.kinds.items():
        others = [each for each in form.choices.get(name, ()) if each not in form.values[name]]
        if kind == "checkbox":
            entries[name] = others
        elif kind in ("select", "radio"):
            entries[name] = others[-1:] or form.values[name]
        elif kind == "textarea":
            entries[name] = [f"\n</textarea> {name}\n& é"]
        elif kind not in ("hidden", "file"):
            entries[name] = [f'"><b> {name} &amp; é']
    return entries


def test_every_template_gives_its_forms_the_dashboards_own_fields():
    sources = "".join(path.read_text("utf-8") for path in (TEMPLATES / "admin").glob("*.html"))
    forms = re.findall(r'<form[^>]*method="post".*?</form>', sources, re.DOTALL)
    assert len(forms) > 15
    assert [form for form in forms if "token(" not in form] == []


@on_sqlite
def test_every_route_that_takes_a_form_refuses_on_the_page_it_came_from(experimenter, lab):
    paths = [
        re.sub(r"\{[^}]*\}", "1", route.path.removeprefix("/admin"))
        for route in iter_route_contexts(experimenter.client.app.routes)
        if (route.path or "").startswith("/admin") and "POST" in route.methods
    ]
    assert len(paths) > 25
    before = snapshot(lab)
    for path in paths:
        reply = experimenter.post(path, {"_page": "/people", "_once": "1"} | REFUSED)
        assert (reply.status_code, "Invite someone" in reply.text) == (422, True), path
    assert snapshot(lab) == before


@on_sqlite
def test_every_form_comes_back_as_it_was_filled_in(experimenter, client, volunteer, lab):
    configure(lab, "small", questions=QUESTIONS, consent_boxes=BOXES)
    volunteer().start(simulated=True)
    (listener,) = stored(lab, Visit)
    items = [f"item={each['name']}" for each in QUESTIONS] + ["of=consent_boxes"]
    tabs = ["", "/links", "/settings", "/stimuli/replace", f"/volunteers/{listener.label}"]
    tabs += [f"/settings/item?{item}" for item in items]
    filled = 0
    for path in ["/new", "/people", *(HERE + tab for tab in tabs)]:
        for place, form in enumerate(forms_of(experimenter.get(path))):
            if form.method == "post" and (entries := other_entries(form)):
                reply = form.send(client, entries | REFUSED)
                again = forms_of(reply)[place].values
                assert reply.status_code == 422
                assert {name: again[name] for name in entries} == entries, form.action
                filled += 1
    assert filled >= 12


@on_sqlite
@pytest.mark.parametrize(
    ("page", "ending", "entries", "field", "message"),
    [
        ("/settings", "/duplicate", {"name": "a b"}, "name", "Name of the copy: A study's name"),
        ("/settings", "/settings", {"rest_every": "2,5"}, "rest_every", "rests: “2,5” is not a"),
        ("/settings", "/settings", {"title.pt-BR": "x" * 201}, "title.pt-BR", "most 200 char"),
        ("/settings/item", "/item", {"name": "9", "text": "?"}, "name", "Short name: takes 1"),
        ("/links", "/links", {"links": "0"}, "links", "How many: The number must be between"),
        ("/links", "/list", {"list": "P1\nP1"}, "list", "Paste the list: "),
    ],
)
def test_a_refusal_stands_beside_its_field_under_its_label(
    experimenter, client, page, ending, entries, field, message
):
    reply = form_to(experimenter.get(HERE + page), ending).send(client, entries)
    assert reply.status_code == 422
    assert message in problems(reply)[field]
    before_it = reply.text.partition(f'id="{field}-problem"')[0]
    assert "<details>" not in before_it.rpartition("</details>")[2]


@on_sqlite
def test_a_bad_query_shows_its_page(experimenter):
    reply = experimenter.get(f"{HERE}/settings", saved="perhaps")
    assert (reply.status_code, "Save settings" in reply.text) == (422, True)
    assert "“perhaps” is neither yes nor no" in words(reply)


@pytest.mark.slow
@on_sqlite
def test_a_query_refused_in_a_work_process_keeps_its_ticks(experimenter):
    reply = experimenter.get(f"{HERE}/results", ticked="1")
    assert "Methods to compare: Tick at least one" in problems(reply)["method"]
    assert (reply.status_code, form_to(reply, "/results").values["method"]) == (422, [])


@on_sqlite
def test_a_chosen_file_is_asked_for_until_it_comes_or_is_waived(experimenter, client, lab):
    form = form_to(experimenter.get(f"{HERE}/links"), "/list")
    reply = form.send(client, files={"list.upload": ("ours.csv", b"P1\nP1")})
    for _ in range(2):
        assert "Choose ours.csv again" in words(reply)
        form = form_to(reply, "/list")
        reply = form.send(client)
        assert "has not been chosen again" in problems(reply)["list.upload"]
    assert "not been chosen" not in form.send(client, {"_again.list.upload": []}).text
    assert form.send(client, files={"list.upload": ("ours.csv", b"P1\nP2")}).status_code == 200
    assert len(stored(lab, Invitation)) == 2


def test_a_form_sent_to_two_workers_at_once_is_done_once(experimenter, client, lab):
    form = form_to(experimenter.get(f"{HERE}/settings"), "/duplicate")
    with (
        TestClient(create_app(lab.settings), cookies=client.cookies, follow_redirects=False) as two,
        ThreadPoolExecutor(4) as pool,
    ):
        replies = list(pool.map(form.send, [client, two] * 2))
    assert {reply.headers.get("location") for reply in replies} == {
        "/admin/studies/small-2/settings"
    }
    assert form.send(client, {"name": "third"}).status_code == 303
    assert len(stored(lab, Study)) == 3


@on_sqlite
@pytest.mark.parametrize(("ending", "entries"), [("/people", {"name": "b"}), ("/1/link", {})])
def test_a_reload_shows_the_same_link_which_the_database_does_not_hold(
    experimenter, client, lab, ending, entries
):
    form = form_to(experimenter.get("/people"), ending)
    first, second = (form.send(client, entries) for _ in range(2))
    assert (second.status_code, second.text) == (200, first.text)
    token = re.search(r"token=([\w-]+)", second.text)[1]
    assert experimenter.get("/setup", token=token).status_code == 200
    assert token not in str(snapshot(lab))
    with pytest.raises(zlib.error):
        zlib.decompress(b64decode(stored(lab, Submission)[0].outcome))


@on_sqlite
def test_a_script_has_each_request_done_and_so_has_a_page_shown_anew(experimenter, client, lab):
    for _ in range(2):
        experimenter.post(f"{HERE}/links", {"links": "1"})
        form_to(experimenter.get(f"{HERE}/links"), "/links").send(client)
    assert len(stored(lab, Invitation)) == 2 * (1 + 8)


@on_sqlite
def test_a_repeat_of_a_form_whose_worker_died_says_so(experimenter, client, lab):
    form = form_to(experimenter.get(f"{HERE}/links"), "/links")
    form.send(client)
    with lab.database.write() as session:
        session.execute(update(Submission).values(outcome=None, sent_at=now() - timedelta(hours=1)))
    assert "This was sent before" in words(form.send(client))
    assert len(stored(lab, Invitation)) == 8


@on_sqlite
def test_a_double_click_on_choosing_a_password_signs_in(client, lab):
    form = form_to(client.get("/admin/setup", params={"token": setup_token(lab)}), "/setup")
    refused = form.send(client, {"password": PASSWORD, "again": "another one"})
    assert ("again" in problems(refused), PASSWORD in refused.text) == (True, False)
    cookie = client.cookies["lateralize_admin"]
    for _ in range(2):
        browser = TestClient(client.app, headers={"cookie": f"lateralize_admin={cookie}"})
        reply = form.send(
            browser, {"password": PASSWORD, "again": PASSWORD}, follow_redirects=False
        )
        assert (reply.status_code, "lateralize_admin" in reply.cookies) == (303, True)


def test_an_older_tab_saves_only_its_edits_and_is_shown_a_conflict(experimenter, client, lab):
    configure(lab, "small", instructions="One\ntwo")
    first, second, third = (
        form_to(experimenter.get(f"{HERE}/settings"), "/settings") for _ in range(3)
    )
    first.send(client, {"consent": "Approved.", "instructions": "New", "ask_image": "True"})
    older = {"contact": "Room 2", "instructions": "One\r\ntwo", "ask_image": "True"}
    assert second.send(client, older).status_code == 303
    (study,) = stored(lab, Study)
    assert (study.options.consent, study.options.instructions, study.options.contact) == (
        "Approved.",
        "New",
        "Room 2",
    )

    refused = third.send(client, {"consent": "Mine.", "title": "Ears"})
    assert list(problems(refused)) == ["consent"]
    assert "It is now: “Approved.”" in problems(refused)["consent"]
    assert stored(lab, Study)[0].options.title == ""
    form_to(refused, "/settings").send(client)
    (study,) = stored(lab, Study)
    assert (study.options.consent, study.options.title, study.options.contact) == (
        "Mine.",
        "Ears",
        "Room 2",
    )


@on_sqlite
def test_a_question_edited_in_two_tabs_keeps_both_edits_or_is_offered_anew(
    experimenter, client, lab
):
    configure(lab, "small", questions=QUESTIONS)
    page = experimenter.get(f"{HERE}/settings/item", item="aid")
    form, before = form_to(page, "/item"), stored(lab, Study)[0].options.questions
    form.send(client, {"text": "Reworded?"})
    form.send(client, {"once": str(not before[0].once)})
    edited = before[0].model_copy(update={"text": "Reworded?", "once": not before[0].once})
    assert stored(lab, Study)[0].options.questions == [edited, *before[1:]]

    configure(lab, "small", questions=[])
    refused = form.send(client, {"text": "Mine?"})
    assert "removed or renamed meanwhile" in words(refused)
    form_to(refused, "/item").send(client)
    assert stored(lab, Study)[0].options.questions == [
        before[0].model_copy(update={"text": "Mine?"})
    ]


@on_sqlite
def test_a_study_frozen_meanwhile_refuses_beside_the_text(experimenter, client, volunteer):
    form = form_to(experimenter.get(f"{HERE}/settings"), "/settings")
    volunteer().start()
    refused = form.send(client, {"consent": "Too late."})
    assert "A real volunteer has started" in problems(refused)["consent"]
    assert ">Too late.</textarea>" in refused.text


@on_sqlite
def test_an_owner_who_steps_down_lands_on_the_studies(experimenter, client, lab):
    Experimenter(TestClient(client.app, follow_redirects=False), lab, "owner")
    form = form_to(experimenter.get("/people"), "/people/1")
    assert form.send(client, {"role": "editor"}).headers["location"] == "/admin"
    assert stored(lab, Account)[0].role == "editor"
    reply = experimenter.get("/people")
    assert (reply.status_code, "New study" in reply.text) == (403, True)
    assert "Only an owner" in reply.text


@on_sqlite
def test_excluding_from_a_second_visit_stays_there(experimenter, client, volunteer, lab):
    configure(lab, "small", recruiting="personal", visits=2)
    link = personal_link(lab)
    volunteer().reach("done", link=link)
    volunteer().start(link)
    address = f"/admin{HERE}/volunteers/v001?visit=2"
    refused = form_to(client.get(address), "/exclude").send(client, {"reason": "  "})
    assert ("v001, visit 2" in refused.text, list(problems(refused))) == (True, ["reason"])
    assert (
        form_to(refused, "/exclude").send(client, {"reason": "Ill"}).headers["location"] == address
    )
    assert form_to(client.get(address), "/include").send(client).headers["location"] == address


@on_sqlite
def test_signing_in_leads_back_to_the_page_and_never_out(experimenter, client, lab):
    def signed_in_from(page, **entries):
        reply = form_to(page, "/sign-in").send(client, {"password": "wrong"} | entries)
        return form_to(reply, "/sign-in").send(client, {"password": PASSWORD}).headers["location"]

    form = form_to(experimenter.get(f"{HERE}/settings", saved=1), "/duplicate")
    with lab.database.write() as session:
        session.execute(update(AdminToken).values(expires_at=now()))
    asked = form.send(client)
    assert (asked.status_code, signed_in_from(asked)) == (403, f"/admin{HERE}/settings")

    client.cookies.clear()
    assert signed_in_from(experimenter.post(f"{HERE}/links/list")) == f"/admin{HERE}/links"
    client.cookies.clear()
    wanted = f"/admin{HERE}/results?method=MWF&method=a%2Bb"
    assert signed_in_from(client.get(wanted, follow_redirects=True)) == wanted
    for elsewhere in ("//lab.example", "https://lab.example", "/../s/small", "/\\x", "/%2e%2e/x"):
        assert signed_in_from(experimenter.get("/sign-in"), next=elsewhere) == "/admin"


@on_sqlite
def test_only_a_link_that_admits_volunteers_is_offered(experimenter, lateralize, lab):
    def offered():
        pages = "".join(experimenter.get(path).text for path in (HERE, f"{HERE}/links"))
        printed = lateralize("study", "links", "small", settings=lab.settings).out
        links = re.findall(r"/s/small([^\s\"<]*)", html.unescape(pages) + printed)
        return {link.partition("=")[0] for link in links} - {"?preview"}

    assert offered() == {""}
    configure(lab, "small", recruiting="prolific")
    assert offered() == {"?PROLIFIC_PID"}
    configure(lab, "small", recruiting="personal")
    assert offered() == set()


@on_sqlite
def test_form_and_command_warn_of_a_text_that_markdown_changes(experimenter, lateralize, lab):
    ran = lateralize("study", "edit", "small", "consent.pt=> 18 anos", settings=lab.settings)
    warning = "Consent text (pt-BR): “> 18 anos” loses its first sign"
    assert warning in ran.err
    assert warning in words(experimenter.get(f"{HERE}/settings"))
    assert warning in words(experimenter.post(f"{HERE}/state/open?careful=1"))

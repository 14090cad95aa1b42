import re

import pytest
from fastapi.testclient import TestClient

from app.store.models import Account, Event
from tests.support.dashboard import PASSWORD, Experimenter, csrf_of
from tests.support.snapshot import snapshot, stored


def browser(client):
    """Another browser on the same server."""
    return TestClient(client.app, follow_redirects=False)


def token_in(reply):
    return re.search(r"/admin/setup\?token=([\w-]+)", reply.text)[1]


def try_signing_in(client, name, password=PASSWORD):
    other = browser(client)
    fields = {"csrf": csrf_of(other.get("/admin/sign-in")), "name": name, "password": password}
    return other.post("/admin/sign-in", data=fields).status_code


def invite(owner, lab, name, role):
    reply = owner.post("/people", {"name": name, "role": role})
    return Experimenter(browser(owner.client), lab, token=token_in(reply))


def test_an_invitation_works_once_and_the_record_says_who_did_what(experimenter, lab, lateralize):
    token = token_in(experimenter.post("/people", {"name": "Zoë  Ñ", "role": "editor"}))
    editor = Experimenter(browser(experimenter.client), lab, token=token)
    assert editor.get("/setup", token=token).status_code == 403
    assert experimenter.get("").status_code == 200
    assert try_signing_in(experimenter.client, " ZOE\u0308 ñ") == 303

    editor.post("/studies/small/state/paused")
    lateralize("study", "state", "small", "closed", settings=lab.settings)
    assert [(event.actor, event.action) for event in stored(lab, Event)[-4:]] == [
        ("owner", "invited"),
        ("Zoë Ñ", "password chosen"),
        ("Zoë Ñ", "state changed"),
        ("(command line)", "state changed"),
    ]
    experimenter.post("/people/2/remove")
    assert editor.get("").status_code == 303
    assert "Zoë Ñ" in experimenter.get("/studies/small/record").text


def test_background_work_is_recorded_under_whoever_started_it(client, lab, small_set):
    editor = Experimenter(client, lab, "editor")
    editor.wait_for(editor.post("/new", {"name": "b", "source": "own", "folder": str(small_set)}))
    created = [event for event in stored(lab, Event) if event.action == "created"]
    assert created[-1].actor == "the editor"


def test_guessing_at_one_account_leaves_the_others_open(experimenter, lab):
    client = experimenter.client
    invite(experimenter, lab, "second", "viewer")
    for name in ("", "OWNER") * 5:
        assert try_signing_in(client, name, "a wrong guess") == 403
    assert [try_signing_in(client, name) for name in ("", "owner", "second")] == [429, 429, 303]
    assert try_signing_in(client, "owner") == 429
    assert [try_signing_in(client, "nobody\0") for _ in range(11)] == [403] * 10 + [429]


def test_a_change_of_role_holds_at_once(experimenter, lab):
    editor = invite(experimenter, lab, "second", "editor")
    experimenter.post("/people/2", {"name": "second", "role": "viewer"})
    assert editor.post("/studies/small/state/paused").status_code == 403


def test_the_last_owner_who_can_sign_in_stays(experimenter, lab):
    token = token_in(experimenter.post("/people", {"name": "heir", "role": "owner"}))
    before = snapshot(lab)
    for path in ("/people/1", "/people/1/remove"):
        assert "only owner" in experimenter.post(path, {"name": "x", "role": "editor"}).text
    assert snapshot(lab) == before
    Experimenter(browser(experimenter.client), lab, token=token)
    assert experimenter.post("/people/1/remove").status_code == 303
    assert [account.name for account in stored(lab, Account)] == ["heir"]
    assert try_signing_in(experimenter.client, "") == 303


def test_a_new_link_ends_the_last_and_its_use_ends_the_old_sign_ins(experimenter, lab):
    forgetful = invite(experimenter, lab, "second", "editor")
    astray, token = (token_in(experimenter.post("/people/2/link")) for _ in range(2))
    assert forgetful.get("/setup", token=astray).status_code == 403
    assert forgetful.get("").status_code == 200
    Experimenter(browser(experimenter.client), lab, token=token)
    assert forgetful.get("").status_code == 303


@pytest.mark.parametrize("database_url", [None])
def test_bad_names_and_roles_are_refused(experimenter, lab):
    before = snapshot(lab)
    for name in ("", " Owner", "(command line)", "<b>", "a\0", "\x1b[2J", "x" * 61):
        assert experimenter.post("/people", {"name": name, "role": "viewer"}).status_code == 422
    assert experimenter.post("/people", {"name": "fine", "role": "root"}).status_code == 422
    assert snapshot(lab) == before
    assert experimenter.post("/people", {"name": "प्रयोगशाला", "role": "viewer"}).is_success


def test_the_commands_do_what_the_page_does(experimenter, lab, lateralize):
    def run(*arguments):
        return lateralize(*arguments, settings=lab.settings)

    token = run("people", "invite", "second", "viewer").out.split("=")[-1].strip()
    second = Experimenter(browser(experimenter.client), lab, token=token)
    run("people", "role", "Second", "owner")
    assert re.search(r"second +owner +chosen", run("people", "list").out)
    run("reset-password", "second")
    assert (second.get("").status_code, experimenter.get("").status_code) == (303, 200)
    assert "The accounts: owner, second." in run("people", "remove", "third").err
    run("people", "remove", "second")
    assert len(stored(lab, Account)) == 1

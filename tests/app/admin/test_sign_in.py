import re
from datetime import timedelta

import pytest
from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient
from sqlalchemy import update

from app.factory import create_app
from app.store.columns import now
from app.store.models import Account, AdminToken, Visit
from tests.support.dashboard import PASSWORD, Experimenter, csrf_of, setup_token
from tests.support.labs import configure
from tests.support.protocols import QUESTIONS, personal_link
from tests.support.snapshot import snapshot, stored
from tests.support.volunteer import ABOUT

OPEN_TO_STRANGERS = {"/admin/sign-in", "/admin/setup"}
FOR_EDITORS = re.compile(r"^/admin/(new|scenes|drafts)|/stimuli/replace|/links/personal\.csv")
EXAMPLES = {"name": "small", "label": "v001", "state": "closed", "table": "responses"}


def admin_routes(app):
    """Every (method, path) under /admin in the route table, with its parameters filled in."""
    routes = [
        (method, re.sub(r"\{(\w+)[^}]*\}", lambda name: EXAMPLES.get(name[1], "1"), route.path))
        for route in iter_route_contexts(app.routes)
        if (route.path or "").startswith("/admin") and route.path not in OPEN_TO_STRANGERS
        for method in route.methods
    ]
    assert len(routes) > 30
    return routes


def try_password(client, password):
    csrf = csrf_of(client.get("/admin/sign-in"))
    return client.post("/admin/sign-in", data={"csrf": csrf, "password": password})


def expire_tokens(lab):
    with lab.database.write() as session:
        session.execute(update(AdminToken).values(expires_at=now() - timedelta(seconds=1)))


def test_every_admin_route_refuses_a_stranger(client, lab, experimenter, volunteer):
    listener = volunteer().reach("testing")
    client.cookies.clear()
    csrf = csrf_of(client.get("/admin/sign-in"))
    before = snapshot(lab)
    for method, path in admin_routes(client.app):
        reply = client.request(
            method, path, data={"csrf": csrf}, headers={"Authorization": f"Bearer {listener.token}"}
        )
        refusal = (303, "/admin/sign-in") if method == "GET" else (403, None)
        assert (reply.status_code, reply.headers.get("location")) == refusal, path
    assert snapshot(lab) == before


@pytest.mark.parametrize("role", ["viewer", "editor", "owner"])
def test_every_admin_route_lets_a_role_do_what_it_may_and_no_more(client, lab, volunteer, role):
    volunteer().reach("testing")
    person = Experimenter(client, lab, role)
    before = snapshot(lab)
    for method, path in admin_routes(client.app):
        if path == "/admin/sign-out":
            continue
        changes = method != "GET"
        # Without its CSRF token, a change that the role allows stops at the next check.
        fields = {"csrf": person.csrf if role == "viewer" else "stale"} if changes else None
        reply = client.request(method, path, data=fields)
        refused = reply.status_code == 403 and "has expired" not in reply.text
        if path.startswith("/admin/people"):
            assert refused == (role != "owner"), path
        elif role != "viewer":
            assert not refused, path
        elif changes:
            assert refused, path
        else:
            assert refused == bool(FOR_EDITORS.search(path)), path
    assert snapshot(lab) == before
    assert person.post("/sign-out").status_code == 303
    assert person.get("").status_code == 303


@pytest.mark.slow
def test_no_page_shows_a_viewer_an_id_or_free_text(client, lab, experimenter, volunteer):
    configure(lab, "small", questions=QUESTIONS, recruiting="personal")
    link = personal_link(lab, "SECRET01")
    listener = volunteer().reach("about", link=link)
    listener.send("PUT", "session/about", ABOUT | {"hearing_note": "Dr Secret"})
    listener.reach("questions_after").reply(effort=4, remarks="Ask Secret")
    experimenter.post("/studies/small/volunteers/v001/exclude", {"reason": "Secret's twin"})
    (row,) = stored(lab, Visit)
    private = ["secret", link["invite"], row.withdrawal_code, row.recruit_id]

    def seen():
        paths = [path for method, path in admin_routes(client.app) if method == "GET"]
        pages = (client.get(path, params={"ids": 1}).text for path in paths if "demo" not in path)
        text = " ".join(pages).casefold()
        return [word for word in private if word.casefold() in text]

    assert {"secret", link["invite"]} <= set(seen())
    Experimenter(client, lab, "viewer")
    assert seen() == []


def test_every_form_needs_its_csrf_token(client, lab, experimenter):
    before = snapshot(lab)
    posts = [path for method, path in admin_routes(client.app) if method != "GET"]
    for path in [*posts, *OPEN_TO_STRANGERS]:
        for fields in ({}, {"csrf": "0" * 64}, {"csrf": "ü"}):
            reply = client.post(path, data={"password": PASSWORD, "name": "copy"} | fields)
            assert (reply.status_code, "has expired" in reply.text) == (403, True), path
    assert snapshot(lab) == before


def test_there_is_no_default_password(client):
    assert "No password has been chosen" in client.get("/admin/sign-in").text
    assert client.get("/admin/setup").status_code == 403
    assert client.get("/admin/setup?token=guess").status_code == 403


def test_the_setup_link_works_once_and_only_a_hash_is_kept(client, lab):
    token = setup_token(lab)
    csrf = csrf_of(client.get("/admin/setup", params={"token": token}))
    planted = client.cookies["lateralize_admin"]

    def choose(password, again):
        fields = {"csrf": csrf, "token": token, "password": password, "again": again}
        return client.post("/admin/setup", data=fields)

    assert "10 to 256 characters" in choose("short", "short").text
    assert "differ" in choose(PASSWORD, PASSWORD.upper()).text
    assert choose(PASSWORD, PASSWORD).status_code == 303
    assert client.cookies["lateralize_admin"] != planted
    assert client.get("/admin/setup", params={"token": token}).status_code == 403
    assert stored(lab, Account)[0].password_hash.startswith("$argon2id$")
    for secret in (PASSWORD, token, client.cookies["lateralize_admin"]):
        assert secret not in str(snapshot(lab))


def test_guessing_is_limited_across_servers_and_the_limit_lapses(client, lab, experimenter):
    client.cookies.clear()
    assert {try_password(client, "a wrong guess").status_code for _ in range(10)} == {403}
    with TestClient(create_app(lab.settings), follow_redirects=False) as other_server:
        assert try_password(other_server, PASSWORD).status_code == 429
    expire_tokens(lab)
    assert try_password(client, PASSWORD).status_code == 303
    assert client.get("/admin").status_code == 200


@pytest.mark.parametrize("ending", ["sign out", "expiry", "reset"])
def test_a_session_ends(client, lab, experimenter, lateralize, ending):
    if ending == "sign out":
        experimenter.post("/sign-out")
    elif ending == "expiry":
        expire_tokens(lab)
    else:
        link = lateralize("reset-password", settings=lab.settings).out.split()[-1]
        assert client.get(link.removeprefix("http://127.0.0.1:8000")).status_code == 200
    assert client.get("/admin").status_code == 303

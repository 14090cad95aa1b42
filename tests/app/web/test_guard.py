import re

import pytest
from fastapi.testclient import TestClient

from app.factory import create_app
from app.web.languages import choose_language
from tests.support.dashboard import Experimenter
from tests.support.snapshot import snapshot


def test_every_kind_of_reply_carries_the_strict_policy(client):
    for path in ("/s/small", "/admin", "/admin/sign-in", "/static/base.css", "/health", "/none"):
        headers = client.get(path).headers
        assert headers["content-security-policy"].startswith("default-src 'none'")
        assert not re.search(r"unsafe|\*|http", headers["content-security-policy"])
        assert headers["referrer-policy"] == "no-referrer"


@pytest.mark.parametrize("declared", [True, False])
def test_an_oversized_body_is_refused(volunteer, lab, declared):
    listener = volunteer().reach("about")
    before, body = snapshot(lab), b" " * 20_000
    reply = listener.send("PUT", "session/about", content=body if declared else iter([body]))
    assert (reply.status_code, reply.json()["code"]) == (413, "too_large")
    assert snapshot(lab) == before


def test_an_upload_has_its_own_limit(experimenter, lab):
    lab.settings.max_upload_mb = 1
    fields = {"name": "new", "source": "own"}
    reply = experimenter.post("/new", fields, files={"folder.upload": ("a.zip", bytes(10**6))})
    assert (reply.status_code, "the limit is 1 MB" in reply.text) == (413, True)


@pytest.mark.slow
def test_every_link_honours_the_root_path_stripped_or_not(client, lab, volunteer):
    volunteer().reach("done")
    Experimenter(client, lab)
    cookie = {"cookie": f"lateralize_admin={client.cookies['lateralize_admin']}"}
    settings = lab.settings.model_copy(update={"root_path": "/lab"})
    with TestClient(create_app(settings), headers=cookie, follow_redirects=False) as under_root:
        waiting, seen = {"/lab/", "/lab/admin", "/lab/s/small", "/lab/s/small/withdraw"}, set()
        while waiting:
            seen.add(path := waiting.pop())
            reply = under_root.get(path)
            assert reply.status_code == 200, path
            if reply.headers["content-type"].startswith("text/html"):
                text = reply.text.replace("http://testserver", "")
                assert not re.findall(r'(?:href|src|action|data-\w+)="/(?!lab/)[^"]*', text), path
                waiting |= set(re.findall(r'(?:href|src)="(/[^"?#]*)', text)) - seen
        assert len(seen) > 25
        for path in ("/static/base.css", "/s/small/api/study", "/admin"):
            assert under_root.get(path).content == under_root.get(f"/lab{path}").content


@pytest.mark.parametrize(
    ("asked", "accepted", "chosen"),
    [
        (None, "", "en"),
        (None, "de-DE,pt-PT;q=0.8,en;q=0.5", "pt-BR"),
        ("pt_br", "en", "pt-BR"),
        ("../../etc", "en-GB", "en"),
    ],
)
def test_the_language_is_the_one_asked_for_or_the_browsers(asked, accepted, chosen):
    assert choose_language(asked, accepted) == chosen

"""Answers that wait in a page of a released version reach the upgraded server."""

import mimetypes
import re
from functools import partial
from urllib.parse import urlencode, urlsplit
from zipfile import ZipFile

import httpx
import pytest
from playwright.sync_api import expect

from tests.support.browser_volunteer import LOST_CONNECTION
from tests.support.released import FIRST, SECOND
from tests.support.server import running_server
from tests.upgrade.outputs import csv_tables, sign_in

MIDWAY = [
    pytest.param(release, name, id=f"{release.commit} {name}")
    for release, name in [(FIRST, "midway"), (SECOND, "midway"), (SECOND, "midway with images")]
]
"""Each has answered two trials."""
QUEUED = {3: ("Home", "-90", "spread"), 4: ("End", "90", "two")}
REMEMBER_SESSION = """token => {
    const { api, identity } = document.body.dataset;
    const prefix = `lateralize ${api} `;
    localStorage.setItem(`${prefix}current ${identity}`, JSON.stringify(token));
    const session = { token, identity, startedAt: 0, volumeDb: -6 };
    session.sampleRateHz = new AudioContext().sampleRate;
    localStorage.setItem(`${prefix}session ${token}`, JSON.stringify(session));
}"""


def serve_the_released_page(release, route):
    path = urlsplit(route.request.url).path.lstrip("/")
    name = re.sub(r"^static/[0-9a-f]{10}/", "static/", path)  # Without the hash of its version.
    with ZipFile(release.folder / "page.zip") as page:
        if name in page.namelist():
            kind = mimetypes.guess_type(name)[0] or "text/html"
            return route.fulfill(body=page.read(name), content_type=kind)
    assert not name.startswith("static/"), f"The released page lacks {name}"
    return route.abort() if "/answers/" in name else route.continue_()


def exported_answers(release, server, study):
    with httpx.Client(base_url=server.url, timeout=60) as client:
        sign_in(client, release.outputs["owner"])
        columns = csv_tables(client, study)["responses"]["columns"]
    wanted = (columns[name] for name in ("volunteer", "trial", "response_deg", "image", "file"))
    return sorted(zip(*wanted, strict=True))


@pytest.mark.parametrize("then", ["stays open", "is reloaded"])
@pytest.mark.parametrize(("release", "name"), MIDWAY)
def test_queued_answers_arrive(page, expected_errors, database_url, tmp_path, release, name, then):
    was = release.expected["volunteers"][name]
    state, asks_image = was["state"], was["state"].get("ask_image")
    expected_errors.append(LOST_CONNECTION)
    page.on("dialog", lambda dialog: dialog.accept())
    with running_server(release.lay_out(tmp_path / "data", database_url)) as server:
        before = exported_answers(release, server, was["study"])
        address = f"{server.url}/s/{was['study']}?{urlencode(was.get('link', {}))}"
        page.route("**/*", partial(serve_the_released_page, release))
        page.goto(address)
        page.evaluate(REMEMBER_SESSION, was["token"])
        page.reload()
        page.get_by_role("button", name="Continue").click()
        for trial, (key, _, image) in QUEUED.items():
            pointer = page.get_by_role("slider", name=f"Sound {trial} of")
            expect(pointer).to_be_visible()
            page.get_by_role("button", name="Play").click()
            expect(page.get_by_text("Mark the place on the arc.")).to_be_visible()
            pointer.press(key)
            if asks_image:
                page.get_by_role("radio", name=re.compile(image, re.IGNORECASE)).check()
            page.get_by_role("button", name="Confirm").click()
        expect(page.locator("#sign")).to_have_text("Waiting to send: 2")

        if then == "is reloaded":
            page.goto("about:blank")
        page.unroute_all(behavior="ignoreErrors")
        if then == "is reloaded":
            page.goto(address)
            expect(page.get_by_text(f"Answered: 4 of {state['trials']}")).to_be_visible()
        expect(page.locator("#sign")).not_to_contain_text(re.compile("Waiting|Saving"))
        after = exported_answers(release, server, was["study"])
    queued = [
        (state["volunteer"], str(trial), deg, image if asks_image else "", was["order"][trial - 1])
        for trial, (_, deg, image) in QUEUED.items()
    ]
    assert after == sorted(before + queued)

"""Answers that wait in a page of the released version reach the upgraded server."""

import mimetypes
import re
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from app.store.models import Answer
from tests.support.browser_volunteer import LOST_CONNECTION
from tests.support.released import EXPECTED, RELEASE, lay_out_release
from tests.support.server import running_server
from tests.support.snapshot import stored

MIDWAY = EXPECTED["volunteers"]["midway"]
REMEMBER_SESSION = """token => {
    const prefix = "lateralize /s/small/api/ ";
    localStorage.setItem(`${prefix}current `, JSON.stringify(token));
    const session = { token, identity: "", startedAt: 0, volumeDb: -6 };
    session.sampleRateHz = new AudioContext().sampleRate;
    localStorage.setItem(`${prefix}session ${token}`, JSON.stringify(session));
}"""


def serve_the_released_page(route):
    name = urlsplit(route.request.url).path.lstrip("/")
    with ZipFile(RELEASE / "page.zip") as page:
        if name in page.namelist():
            kind = mimetypes.guess_type(name)[0] or "text/html"
            return route.fulfill(body=page.read(name), content_type=kind)
    return route.abort() if "/answers/" in name else route.continue_()


@pytest.mark.parametrize("then", ["stays open", "is reloaded"])
def test_queued_answers_arrive(page, expected_errors, database_url, tmp_path, then):
    expected_errors.append(LOST_CONNECTION)
    page.on("dialog", lambda dialog: dialog.accept())
    with running_server(lay_out_release(tmp_path / "data", database_url)) as server:
        before = len(stored(server.lab, Answer))
        page.route("**/*", serve_the_released_page)
        page.goto(f"{server.url}/s/small")
        page.evaluate(REMEMBER_SESSION, MIDWAY["token"])
        page.reload()
        page.get_by_role("button", name="Continue").click()
        for trial, key in {3: "Home", 4: "End"}.items():
            pointer = page.get_by_role("slider", name=f"Sound {trial} of")
            expect(pointer).to_be_visible()
            page.get_by_role("button", name="Play").click()
            expect(page.get_by_text("Mark the place on the arc.")).to_be_visible()
            pointer.press(key)
            page.get_by_role("button", name="Confirm").click()
        expect(page.locator("#sign")).to_have_text("Waiting to send: 2")

        if then == "is reloaded":
            page.goto("about:blank")
        page.unroute_all(behavior="ignoreErrors")
        if then == "is reloaded":
            page.goto(f"{server.url}/s/small")
            expect(page.get_by_text("Answered: 4 of 5")).to_be_visible()
        expect(page.locator("#sign")).not_to_contain_text(re.compile("Waiting|Saving"))
        answers = stored(server.lab, Answer)
    theirs = next(answer.volunteer_id for answer in answers if answer.response_deg == -12)
    assert [a.response_deg for a in answers if a.volunteer_id == theirs] == [-12, 40, -90, 90]
    assert len(answers) == before + 2

"""A page that cannot start says why, and one that can runs a single version's scripts."""

import re

import pytest
from playwright.sync_api import expect

from app.store.models import DeviceChange
from app.web.assets import fingerprint
from tests.support.accessibility import assert_accessible
from tests.support.browser_volunteer import LOST_CONNECTION


@pytest.fixture(autouse=True)
def _loading_fails(expected_errors):
    expected_errors += [LOST_CONNECTION, "Uncaught"]


def says_only(page, reason):
    expect(page.get_by_role("heading", level=1)).to_have_text("The page could not start")
    expect(page.get_by_text(reason)).to_be_visible()


@pytest.mark.parametrize("path", ["", "/withdraw"])
def test_without_javascript(new_page, site, path):
    page = new_page(java_script_enabled=False)
    page.goto(site.url + path)
    says_only(page, "This page needs JavaScript")


@pytest.mark.parametrize("module", ["outbox", "localisation", "pointer"])
def test_a_module_that_does_not_arrive(volunteer, page, site, module):
    site.configure(contact="lab@example.org")
    page.route(f"**/{module}.js", lambda route: route.abort(), times=1)
    volunteer.open()
    says_only(page, "Part of this page did not arrive")
    volunteer.reads("lab@example.org")
    assert_accessible(page)
    page.get_by_role("link", name="Reload").click()
    volunteer.sees("Where is the noise?")


def test_a_module_that_is_very_late(volunteer, page, site):
    held = []
    page.clock.install()
    page.route("**/outbox.js", lambda route: held.append(route))
    with page.expect_request("**/outbox.js"):
        page.goto(site.url, wait_until="commit")
    expect(page.get_by_role("heading", level=1)).to_have_text("Loading…")
    page.clock.fast_forward(20_000)
    says_only(page, "Part of this page did not arrive")
    held[0].continue_()
    volunteer.sees("Where is the noise?")


@pytest.mark.parametrize(
    "lack", ["delete window.AudioContext", "delete AbortSignal.prototype.throwIfAborted"]
)
def test_a_browser_that_lacks_something(page, site, lack):
    page.add_init_script(lack)
    page.goto(site.url)
    says_only(page, "This browser is too old")


@pytest.mark.parametrize("module", ["random", "pointer"])
def test_a_browser_that_cannot_read_a_module(page, site, module):
    page.route(
        f"**/{module}.js", lambda route: route.fulfill(body="?", content_type="text/javascript")
    )
    page.goto(site.url)
    says_only(page, "This browser is too old")


def test_a_server_that_cannot_be_reached(volunteer, page):
    volunteer.open()
    volunteer.consent()
    page.route("**/api/session", lambda route: route.abort())
    page.reload()
    volunteer.reads("The server cannot be reached")
    assert_accessible(page)
    page.unroute("**/api/session")
    volunteer.sees("Welcome back")


def test_no_file_comes_from_an_address_that_another_version_used(volunteer, page):
    addresses = []
    page.on("request", lambda request: addresses.append(request.url))
    volunteer.open()
    volunteer.sees("Where is the noise?")
    files = [address for address in addresses if re.search(r"\.(js|css)$", address)]
    assert len(files) > 30
    assert all(f"/static/{fingerprint()}/" in address for address in files)


def test_answers_that_the_first_release_queued_are_sent(volunteer, page, site):
    volunteer.token = token = "a-session-of-the-first-release".ljust(43, "-")
    state = volunteer.behind_the_page(lambda it: it.reach("testing").state)
    body = {"plays": 1, "response_time_s": 3.5}
    stored = {
        "current ": token,
        f"session {token}": {"token": token, "identity": "", "startedAt": 1_790_000_000_000}
        | {"volunteer": state["volunteer"], "withdrawalCode": state["withdrawal_code"]}
        | {"volumeDb": -6, "sampleRateHz": 16_000, "recheck": None},
    }
    for trial, path, fields in [
        (2, "session/answers/2", body | {"response_deg": 20}),
        (1, "session/answers/1", body | {"response_deg": -10}),
        (0, "session/devices/AAAAAAAAAAAAAAAA", {"sample_rate_hz": 16_000, "reason": "changed"}),
    ]:
        entry = {"token": token, "trial": trial, "path": path, "body": fields}
        stored[f"outbox {token} {path}"] = entry
    volunteer.open()
    volunteer.store(stored)
    volunteer.resume()
    volunteer.trial(3, 30)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [-10, 20, 30]
    assert len(site.rows(DeviceChange)) == 1

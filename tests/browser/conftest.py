"""A real browser. A page fails its test by an error on its console or a call to another host."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from app.settings import Settings
from tests.support.browser_volunteer import BrowserVolunteer, Site
from tests.support.engines.chromium import PLAIN_HTTP_HOST, launch
from tests.support.server import running_server

TIMEOUT_MS = 30_000

expect.set_options(timeout=TIMEOUT_MS)


# Not for the whole session: Playwright's event loop would get in the way of asyncio.run elsewhere.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        browser = launch(playwright, ignore_default_args=["--disable-back-forward-cache"])
        yield browser
        browser.close()


@pytest.fixture
def expected_errors():
    """Add a regular expression for each console error that the test provokes, such as "404"."""
    return []


@pytest.fixture
def new_page(browser, expected_errors):
    """Opens a page in a browser profile of its own. Takes the options of `Browser.new_context`."""
    contexts, errors, hosts = [], [], set()

    def note_message(message):
        if message.type == "error":
            errors.append(f"{message.text} ({message.location['url']})")

    def new_page(**options):
        context = browser.new_context(**{"locale": "en-GB"} | options)
        context.set_default_timeout(TIMEOUT_MS)
        context.on("console", note_message)
        context.on("weberror", lambda event: errors.append(f"Uncaught {event.error}"))
        context.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        contexts.append(context)
        return context.new_page()

    yield new_page
    unexpected = [
        error
        for error in errors
        if not any(re.search(pattern, error) for pattern in expected_errors)
    ]
    for context in contexts:
        context.close()
    assert not unexpected
    assert hosts <= {"127.0.0.1", "localhost", PLAIN_HTTP_HOST, None}


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """One server for many tests, each of which opens a study of its own on it."""
    data = tmp_path_factory.mktemp("shared") / "data"
    with running_server(Settings(data=data, database_url=None)) as server:
        yield server


@pytest.fixture
def site(shared_server, small_set):
    """A new open study of 14 trials, with no headphone check."""
    return Site(shared_server, small_set, headphone_check="none")


@pytest.fixture
def volunteer(page, site):
    return BrowserVolunteer(page, site)

"""Chrome, Chromium or Edge, by Playwright."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import Error, sync_playwright

from tests.support.needs import unavailable

PLAIN_HTTP_HOST = "lab.test"
"""Loopback under a name that browsers do not trust, as they do not trust a lab's own network."""
_PROGRAMS = ("google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "msedge")
_CHANNELS = ("chrome", "msedge")
_ARGUMENTS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP {PLAIN_HTTP_HOST} 127.0.0.1, "
    "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
)


def _launch_choices():
    """LATERALIZE_BROWSER alone if it is set; else what is installed, then Playwright's own."""
    if chosen := os.environ.get("LATERALIZE_BROWSER"):
        return [{"executable_path": shutil.which(chosen) or chosen}]
    installed = [{"executable_path": path} for path in map(shutil.which, _PROGRAMS) if path]
    return [*installed, *({"channel": channel} for channel in _CHANNELS), {}]


def launch(playwright, **options):
    for choice in _launch_choices():
        try:
            return playwright.chromium.launch(args=_ARGUMENTS, **choice, **options)
        except Error as error:
            problem = error.message.splitlines()[0]
    return unavailable(
        "no Chrome, Chromium or Edge would start: install one, name it in LATERALIZE_BROWSER, "
        f"or run `playwright install chromium` ({problem})"
    )


class Chromium:
    def __init__(self, page):
        self.open, self.evaluate, self.click = page.goto, page.evaluate, page.mouse.click
        self.type, self.screenshot = page.keyboard.type, page.screenshot


@contextmanager
def chromium(card):
    with sync_playwright() as playwright:
        browser = launch(playwright, env=card.environment, ignore_default_args=["--mute-audio"])
        yield Chromium(browser.new_page(locale="en-GB"))
        browser.close()

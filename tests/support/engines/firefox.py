"""Firefox, by Marionette."""

import json
import warnings
from contextlib import contextmanager

from tests.support.engines.desk import TIMEOUT_S, program, running, wait_for
from tests.support.needs import unavailable

_NO_BACKGROUND_NETWORKING = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.update.enabled": False,
    "browser.startup.page": 0,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
}
BLOCK_ALL_COOKIES = {"network.cookie.cookieBehavior": 2}


class Firefox:
    def __init__(self, client):
        self._client, self.open = client, client.navigate

    def evaluate(self, expression):
        return self._client.execute_script(f"return {expression}", sandbox=None)

    def click(self, x, y):
        mouse = self._client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(x, y).click().perform()

    def type(self, text):
        self._client.actions.sequence("key", "keyboard").send_keys(text).perform()

    def screenshot(self):
        return self._client.screenshot(format="binary", full=False)


def _marionette():
    """Its library imports telnetlib, which Python 3.11 warns of and 3.13 lacks."""
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            from marionette_driver.marionette import Marionette
    except ImportError as error:
        unavailable(f"Firefox needs marionette_driver, which cannot be imported: {error}")
    return Marionette


@contextmanager
def firefox(card, preferences=None):
    command = [program("Firefox", "firefox-esr", "firefox"), "--headless", "--marionette"]
    profile = card.home / "firefox"
    profile.mkdir()
    # Port 0 lets Firefox choose a free one, which it then writes into the profile.
    preferences = _NO_BACKGROUND_NETWORKING | {"marionette.port": 0} | (preferences or {})
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in preferences.items()]
    (profile / "user.js").write_text("\n".join(lines))
    port_file = profile / "MarionetteActivePort"
    with running([*command, "--no-remote", "--profile", profile], env=card.environment):
        port = wait_for(lambda: port_file.exists() and port_file.read_text(), "Firefox")
        # A frozen tab then fails its test, rather than hanging it.
        client = _marionette()(port=int(port), socket_timeout=TIMEOUT_S)
        client.start_session()
        try:
            yield Firefox(client)
        finally:
            client.delete_session(send_request=False)

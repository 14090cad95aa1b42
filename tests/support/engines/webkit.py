"""WebKitGTK, Safari's engine on Linux, by the W3C's WebDriver protocol."""

from base64 import b64decode
from contextlib import contextmanager, suppress

import httpx

from tests.support.engines.desk import TIMEOUT_S, program, running, virtual_screen, wait_for
from tests.support.postgres import free_port


class WebKit:
    def __init__(self, client):
        self._client, self._session = client, ""
        # Without options the driver starts its own MiniBrowser, with --automation.
        session_id = self._post("", capabilities={})["sessionId"]
        self._session = f"/{session_id}"
        self._post("/window/rect", width=1280, height=900)

    def _post(self, path, **body):
        reply = self._client.post(f"/session{self._session}{path}", json=body)
        assert reply.is_success, reply.text
        return reply.json()["value"]

    def open(self, url):
        self._post("/url", url=url)

    def evaluate(self, expression):
        return self._post("/execute/sync", script=f"return {expression}", args=[])

    def click(self, x, y):
        steps = [{"type": "pointerMove", "x": x, "y": y}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._post("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def type(self, text):
        steps = [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")]
        self._post("/actions", actions=[{"type": "key", "id": "keyboard", "actions": steps}])

    def screenshot(self):
        return b64decode(self._client.get(f"/session{self._session}/screenshot").json()["value"])


def _answers(client):
    with suppress(httpx.TransportError):
        return client.get("/status").is_success


@contextmanager
def webkit(card):
    driver, port = program("WebKit", "WebKitWebDriver"), free_port()
    plain = {"NO_AT_BRIDGE": "1", "GTK_A11Y": "none", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    with (
        virtual_screen() as display,
        running([driver, f"--port={port}"], env=card.environment | plain | {"DISPLAY": display}),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=TIMEOUT_S) as client,
    ):
        wait_for(lambda: _answers(client), "WebKitWebDriver")
        yield WebKit(client)

"""The volunteer's API as a browser uses it: a secret token per visit, and each request retried.

Each write may be repeated, so a request whose reply was lost is simply sent again.
"""

import asyncio
import random
import re
import secrets
import ssl
import time
from dataclasses import dataclass
from functools import cache
from typing import Any, Self, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from app.protocol.questions import Asked, OfferedBox
from app.protocol.tasks import DEFAULT_TASK
from stimuli.errors import InputError

PATIENCE_S = 75.0
"""How long one request is retried: a minute's outage, and time for the server to start."""
FIRST_CONTACT_PATIENCE_S = 10.0
"""Shorter, because a server that has never answered more likely means a mistyped address."""

_TIMEOUT_S = 20.0
_FIRST_WAIT_S = 0.1
_LONGEST_WAIT_S = 2.0
_DONE_ONCE = ("about", "questions_before", "volume", "questions_after")
_STUDY_PATH = re.compile(r"(.*/s/[^/]+)/?")

Model = TypeVar("Model", bound=BaseModel)


class PilotError(Exception):
    """A listener cannot go on. The message says why."""


class SeenStudy(BaseModel):
    consent_version: str
    consent_boxes: list[OfferedBox] = []


class SeenTrial(BaseModel):
    task: str = DEFAULT_TASK
    sounds: list[str]


class SeenState(BaseModel, extra="allow"):
    """What a listener acts on. An older server sends less, and a task's own keys are extra."""

    volunteer: str
    stage: str
    attempt: int
    feedback: str | None
    sounds: list[str]
    intervals_s: list[tuple[float, float]]
    test: list[SeenTrial] = []
    questions: list[Asked] = []
    fixed_volume_db: float | None = None
    visit: int = 1
    visits: int = 1
    next_visit_at: str | None = None


class Confirmation(BaseModel):
    trial: int


class _Refusal(BaseModel):
    code: str
    detail: str


@dataclass(frozen=True)
class StudyLink:
    """Where a study's API lies, and the query that its page would pass on."""

    api: httpx.URL
    query: dict[str, str]

    @classmethod
    def parse(cls, study_url: str) -> Self:
        fault = f"{study_url} is not a study's link, such as http://127.0.0.1:8000/s/lombard."
        try:
            url = httpx.URL(study_url.strip())
        except httpx.InvalidURL:
            raise InputError(fault) from None
        path = _STUDY_PATH.fullmatch(url.path)
        if not (path and url.host and url.scheme in ("http", "https") and (url.port or 0) < 2**16):
            raise InputError(fault)
        return cls(
            url.copy_with(path=f"{path[1]}/api/", query=None, fragment=None), dict(url.params)
        )

    def connect(self, transport: httpx.AsyncBaseTransport | None = None) -> httpx.AsyncClient:
        """A client for one listener at a time, as one browser is. Close it after use."""
        return httpx.AsyncClient(
            base_url=self.api,
            transport=transport,
            timeout=_TIMEOUT_S,
            verify=_certificates(),
            # A proxy named in the environment cannot reach this computer's loopback.
            trust_env=self.api.host not in ("127.0.0.1", "localhost", "::1"),
        )


@cache
def _certificates() -> ssl.SSLContext:
    """Loaded once: it takes longer than a hundred requests."""
    return httpx.create_ssl_context()


class VolunteerClient:
    """One simulated volunteer's requests. `retries` counts those that had to be sent again."""

    def __init__(self, http: httpx.AsyncClient, link: StudyLink) -> None:
        self._http, self._link = http, link
        self._identity = secrets.token_hex(16)
        self._headers = _new_token()
        self.retries = 0

    async def study(self) -> SeenStudy:
        return _parsed(SeenStudy, await self._send("GET", "study", None, FIRST_CONTACT_PATIENCE_S))

    async def start(self, study: SeenStudy) -> SeenState:
        """Consent, ticking every box, and begin this listener's next visit."""
        self._headers = _new_token()
        body: dict[str, Any] = {
            "consent_version": study.consent_version,
            "link": self._link.query | {"listener": self._identity},
            "simulated": True,
        }
        if study.consent_boxes:
            body["ticks"] = [box.name for box in study.consent_boxes]
        return _parsed(SeenState, await self._send("POST", "session", body, PATIENCE_S))

    async def state(self) -> SeenState:
        return _parsed(SeenState, await self._send("GET", "session", None, PATIENCE_S))

    async def sound(self, address: str) -> bytes:
        """The WAV file at one of a state's addresses."""
        reply = await self._send("GET", address, None, PATIENCE_S)
        # A reply and its stream refer to each other, which would keep every file in memory
        # until the next garbage collection.
        reply.stream = httpx.ByteStream(b"")
        return reply.content

    async def submit(self, state: SeenState, body: dict[str, Any]) -> SeenState:
        """Finish the present stage, or the present attempt at it."""
        attempt = "" if state.stage in _DONE_ONCE else f"/{state.attempt}"
        path = f"session/{state.stage}{attempt}"
        return _parsed(SeenState, await self._send("PUT", path, body, PATIENCE_S))

    async def answer(self, trial: int, body: dict[str, Any]) -> Confirmation:
        """Returns once the server has confirmed the answer."""
        reply = await self._send("PUT", f"session/answers/{trial}", body, PATIENCE_S)
        return _parsed(Confirmation, reply)

    async def _send(
        self, method: str, path: str, body: object, patience_s: float
    ) -> httpx.Response:
        deadline, wait_s = time.monotonic() + patience_s, _FIRST_WAIT_S
        while True:
            try:
                reply = await self._http.request(method, path, json=body, headers=self._headers)
            except httpx.RequestError as error:
                fault = str(error) or type(error).__name__
            else:
                if reply.is_success:
                    return reply
                fault, may_pass = _explain(reply)
                if not may_pass:
                    raise PilotError(fault)
            if time.monotonic() >= deadline:
                place = self._link.api.netloc.decode()
                raise PilotError(f"Gave up on {place} after {patience_s:g} s: {fault}")
            # At random within the wait, so that listeners do not all return at one instant.
            await asyncio.sleep(wait_s * random.uniform(0.5, 1))
            wait_s = min(2 * wait_s, _LONGEST_WAIT_S)
            self.retries += 1


def _new_token() -> dict[str, str]:
    return {"Authorization": f"Bearer {secrets.token_urlsafe(32)}"}


def _explain(reply: httpx.Response) -> tuple[str, bool]:
    """Why a request failed, and whether waiting may mend it."""
    may_pass = reply.is_server_error or reply.status_code == httpx.codes.TOO_MANY_REQUESTS
    try:
        refusal = _Refusal.model_validate_json(reply.content)
    except ValidationError:
        moved = f", to {reply.headers['location']}" if reply.has_redirect_location else ""
        return f"The server answered {reply.status_code} {reply.reason_phrase}{moved}.", may_pass
    return refusal.detail, may_pass and refusal.code != "damaged"


def _parsed(model: type[Model], reply: httpx.Response) -> Model:
    try:
        return model.model_validate_json(reply.content)
    except ValidationError:
        raise PilotError(
            f"The reply to {reply.url.path} is not that of a Lateralize study."
        ) from None

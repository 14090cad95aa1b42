"""A form that is sent twice, by a double click or a reload, is done once. Both get one outcome.

Two requests are the same if they come from the same showing of a page, with the same contents.
A script that leaves out the page's `_once` field gets each of its requests done.
"""

import json
import time
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from datetime import timedelta
from hashlib import shake_256
from urllib.parse import quote

from fastapi import Request, Response
from starlette.datastructures import FormData

from app.admin.forms import text_of
from app.admin.guard import Form, set_cookie
from app.store import submissions
from app.store.columns import digest, now
from app.store.database import Database
from app.web.dependencies import TheLab
from app.web.errors import EarlyResponse
from stimuli.errors import InputError

_DONE_COOKIE = "lateralize_done"
"""Tells `unsaved.js` which form has gone through."""
_PATIENCE = timedelta(minutes=2)
_LOOK_AGAIN_S = 0.1


def done_once(request: Request, lab: TheLab, form: Form) -> Iterator[None]:
    if not text_of(form, "_once"):
        yield
        return
    secret = _identity(request, form)
    key = digest(secret)
    if first := _first_outcome(lab.database, key):
        raise EarlyResponse(_unsealed(first, secret))
    sealed = None
    try:
        yield
        # Only `page` and `redirect` leave an outcome. A download changes nothing.
        outcome: Response | None = getattr(request.state, "outcome", None)
        if outcome and outcome.status_code < 400:
            set_cookie(
                request, outcome, quote(text_of(form, "_once")[:64]), _DONE_COOKIE, for_scripts=True
            )
            sealed = _sealed(outcome, secret)
    finally:
        submissions.settle(lab.database, key, sealed)


def _identity(request: Request, form: FormData) -> str:
    contents = [
        (field, value if isinstance(value, str) else (value.filename, value.size))
        for field, value in form.multi_items()
    ]
    return json.dumps([request.url.path, request.url.query, contents])


def _first_outcome(database: Database, key: str) -> str | None:
    """Waits for an earlier request that is still at work. None if this one is the first."""
    while first := submissions.claim(database, key):
        if first.outcome:
            return first.outcome
        if now() - first.sent_at > _PATIENCE:
            raise InputError(
                "This was sent before, and the server has not said how it ended. "
                "Check whether it was done before you send it again."
            )
        time.sleep(_LOOK_AGAIN_S)
    return None


def _sealed(outcome: Response, secret: str) -> str:
    """An outcome may hold a link that sets a password, which the database must not give away."""
    parts = [outcome.status_code, outcome.headers.items(), bytes(outcome.body).decode()]
    return b64encode(_masked(zlib.compress(json.dumps(parts).encode()), secret)).decode()


def _unsealed(sealed: str, secret: str) -> Response:
    status, headers, body = json.loads(zlib.decompress(_masked(b64decode(sealed), secret)))
    outcome = Response(body, status)
    outcome.raw_headers = [(name.encode(), value.encode("latin-1")) for name, value in headers]
    return outcome


def _masked(data: bytes, secret: str) -> bytes:
    """A stream cipher, and its own inverse. Only the sender has `secret`, which seals one text."""
    stream = shake_256(secret.encode()).digest(len(data))
    return bytes(a ^ b for a, b in zip(data, stream, strict=True))

"""Turning refusals and storage faults into replies: JSON for programs, a page for people."""

import logging
import re
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.protocol.refusals import Reason, Refusal
from app.store.database import STORAGE_FAULTS
from app.web.templating import render, render_translated, root_path
from stimuli.errors import InputError

_log = logging.getLogger("lateralize")
_STATUS = {
    Reason.UNKNOWN_SESSION: 401,
    **dict.fromkeys((Reason.NOT_OPEN, Reason.PAUSED, Reason.CLOSED, Reason.FULL), 403),
    **dict.fromkeys((Reason.ID_MISSING, Reason.BAD_LINK), 403),
    **dict.fromkeys((Reason.UNKNOWN_STUDY, Reason.UNKNOWN_VOLUNTEER), 404),
    **dict.fromkeys((Reason.UNKNOWN_CODE, Reason.UNKNOWN_SOUND), 404),
    **dict.fromkeys((Reason.CONSENT_CHANGED, Reason.ALREADY_TAKEN, Reason.WRONG_STAGE), 409),
    **dict.fromkeys((Reason.ALREADY_ANSWERED, Reason.OUT_OF_ORDER), 409),
    Reason.TOO_LARGE: 413,
    Reason.INVALID: 422,
    Reason.BUSY: 429,
    **dict.fromkeys((Reason.UNAVAILABLE, Reason.DAMAGED), 503),
}
_HEADINGS = {
    **dict.fromkeys((404, 405), "There is nothing at this address"),
    503: "Please try again in a moment",
}
_RETRY_AFTER_S = {429: 5, 503: 1}
_FOR_PROGRAMS = re.compile(r"/s/[^/]*/api/.*|/health", re.DOTALL)


class RefusalBody(BaseModel, title="Problem"):
    """Every refusal. Retry after 429 and 503; the others are final."""

    code: str
    detail: str


class EarlyResponse(Exception):
    """Lets a dependency give the response, in its route's place."""

    def __init__(self, response: Response) -> None:
        self.response = response


def handle_errors(app: FastAPI) -> None:
    refused = (Refusal, InputError, RequestValidationError, ClientDisconnect)
    for kind in (*refused, *STORAGE_FAULTS, OSError):
        app.exception_handler(kind)(_refused)
    app.exception_handler(HTTPException)(_http_error)
    app.exception_handler(EarlyResponse)(_given)


async def _given(_request: Request, early: EarlyResponse) -> Response:
    return early.response


async def _refused(request: Request, error: Exception) -> Response:
    refusal = _as_refusal(error)
    return _reply(request, _STATUS[refusal.reason], refusal.reason.code, str(refusal))


def _as_refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case InputError():
            return Refusal(Reason.INVALID, str(error))
        case ClientDisconnect():
            return Refusal(Reason.INVALID, "The request was cut off.")
        case RequestValidationError():
            # Not FastAPI's reply, which repeats the input: NaN or half a character would break it.
            found = (f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors()[:5])
            return Refusal(Reason.INVALID, "; ".join(found).encode(errors="replace").decode())
    # The first line only: a driver's further lines may quote a volunteer's data.
    cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
    _log.error("Storage fault (%s): %s", type(error).__name__, cause)
    return Refusal(Reason.UNAVAILABLE)


async def _http_error(request: Request, error: HTTPException) -> Response:
    known = {400: Reason.INVALID.code, 413: Reason.TOO_LARGE.code}
    code = known.get(error.status_code, HTTPStatus(error.status_code).name.lower())
    response = _reply(request, error.status_code, code, error.detail)
    response.headers.update(error.headers or {})
    return response


def _reply(request: Request, status: int, code: str, detail: str) -> Response:
    path = request.scope["path"].removeprefix(root_path(request))
    response: Response
    if _FOR_PROGRAMS.fullmatch(path):
        response = JSONResponse(RefusalBody(code=code, detail=detail).model_dump(), status)
    elif path.startswith("/admin"):
        context = {
            "heading": _HEADINGS.get(status, "That could not be done"),
            "detail": "" if detail == HTTPStatus(status).phrase else detail,
        }
        response = render(request, "admin/problem.html", context, status)
    else:
        response = render_translated(request, "volunteer/problem.html", {"status": status}, status)
    if status in _RETRY_AFTER_S:
        response.headers["retry-after"] = str(_RETRY_AFTER_S[status])
    if status == HTTPStatus.UNAUTHORIZED:
        response.headers["www-authenticate"] = "Bearer"
    return response

"""Whatever the dashboard refuses comes back as the page that it was asked from, with the reason.

So a route only raises: a `FieldError` if it knows the field, or else any `InputError`.
"""

from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import suppress
from urllib.parse import unquote, urlencode

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, Headers
from starlette.exceptions import HTTPException
from starlette.types import Message

from app.admin.forms import edited_only
from app.admin.pages import origin
from app.admin.refill import refilled
from app.lab.problems import FieldError, in_plain_words
from app.web.errors import EarlyResponse
from app.web.templating import root_path
from stimuli.errors import InputError

_OF_THE_CONNECTION = ("type", "asgi", "http_version", "scheme", "server", "client", "root_path")


class _NotAPage(Exception):
    pass


async def show_refusals(request: Request) -> AsyncIterator[None]:
    try:
        yield
    except (InputError, RequestValidationError, HTTPException) as error:
        status = error.status_code if isinstance(error, HTTPException) else 422
        asked_for_nothing = request.method == "GET" and status == 404
        if not 400 <= status < 500 or asked_for_nothing or hasattr(request.state, "refused"):
            raise
        problems = _problems(error)
        for address in _pages_to_show(request, problems):
            with suppress(_NotAPage):
                html, headers = await _fetch(request, address)
                shown = await run_in_threadpool(
                    refilled, html, request.url.path, _entered(request), problems
                )
                cookie = {name: value for name, value in headers.items() if name == "set-cookie"}
                raise EarlyResponse(HTMLResponse(shown, status, cookie)) from None
        raise


def _problems(error: Exception) -> dict[str, str]:
    match error:
        case FieldError():
            return error.problems
        case RequestValidationError():
            return {str(each["loc"][1]): in_plain_words(each) for each in error.errors()}
        case HTTPException():
            return {"": error.detail}
    return {"": str(error)}


def _entered(request: Request) -> FormData:
    if request.method == "GET":
        return FormData(list(request.query_params.multi_items()))
    return edited_only(getattr(request.state, "form", FormData()))


def _pages_to_show(request: Request, problems: Mapping[str, str]) -> Iterator[str]:
    """Addresses below /admin, the best first: the form's own page, and then those above it."""
    path = request.url.path.removeprefix(f"{root_path(request)}/admin")
    if request.method != "GET":
        yield origin(request)
    elif query := request.query_params.multi_items():
        harmless = [(name, value) for name, value in query if name not in problems]
        if 0 < len(harmless) < len(query):
            yield f"{path}?{urlencode(harmless)}"
        yield path
    while path:
        path = path.rpartition("/")[0]
        yield path


async def _fetch(request: Request, address: str) -> tuple[str, Headers]:
    """A page, by the application's own routes and with the rights of whoever was refused."""
    path, _, query = address.partition("?")
    if "." in path.rpartition("/")[2]:
        raise _NotAPage  # A file, which may take long to make.
    scope = {key: request.scope[key] for key in _OF_THE_CONNECTION if key in request.scope} | {
        "method": "GET",
        "path": unquote(f"{root_path(request)}/admin{path}"),
        "query_string": query.encode(),
        "headers": [each for each in request.headers.raw if each[0] in (b"host", b"cookie")],
        "state": {"refused": True},
    }
    replies: list[Message] = []

    async def keep(message: Message) -> None:
        replies.append(message)

    await request.app(scope, request.receive, keep)
    if not replies or replies[0]["status"] != 200:
        raise _NotAPage
    headers = Headers(scope=replies[0])
    if not headers.get("content-type", "").startswith("text/html"):
        raise _NotAPage
    return b"".join(each.get("body", b"") for each in replies).decode(), headers

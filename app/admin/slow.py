"""Routes, and steps of routes, that run in a work process, as they would hold up volunteers."""

import asyncio
import inspect
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial, wraps
from types import SimpleNamespace
from typing import Any, TypeVar

from anyio import from_thread
from fastapi import FastAPI, HTTPException, Request, Response
from starlette.types import Message, Receive, Scope, Send

from app.lab.installation import Lab
from app.work.messages import Tell
from app.work.pool import Lane, Pool
from app.work.process import WorkLost
from stimuli.errors import InputError

RouteFunction = Callable[..., Response]
Result = TypeVar("Result")
_OF_THE_REQUEST = (
    *("type", "method", "scheme", "server", "root_path", "path", "query_string", "headers"),
    *("path_params", "state"),
)


@asynccontextmanager
async def with_pool(app: FastAPI) -> AsyncIterator[None]:
    """The dashboard's lifespan."""
    app.state.pool = Pool(app.state.lab)
    try:
        yield
    finally:
        await app.state.pool.close()


def pool_of(request: Request) -> Pool:
    pool: Pool = request.app.state.pool
    return pool


def slow(lane: Lane = Lane.PAGE) -> Callable[[RouteFunction], Callable[..., Awaitable[Response]]]:
    """Run a route in a work process, once the server has checked its sender and its arguments.

    The route takes `request`, and otherwise only what can be pickled. It returns a Response.
    """

    def decorate(route: RouteFunction) -> Callable[..., Awaitable[Response]]:
        @wraps(route)
        async def relay(request: Request, **arguments: Any) -> Response:
            facts = {key: request.scope[key] for key in _OF_THE_REQUEST if key in request.scope}
            work = partial(_answer, relay, facts, arguments)
            return _Relayed(partial(pool_of(request).run, lane, work))

        return relay

    return decorate


def in_work_process(request: Request, step: Callable[[], Result]) -> Result:
    """For a plain route that reads a form: the result of a `partial` of a module's function."""
    told: asyncio.Queue[Result] = asyncio.Queue()
    try:
        from_thread.run(pool_of(request).run, Lane.PAGE, partial(_tell_result, step), told.put)
    except WorkLost as lost:
        raise InputError(str(lost)) from None
    return told.get_nowait()


def _tell_result(step: Callable[[], object], _lab: Lab, tell: Tell) -> None:
    tell(step())


class _Relayed(Response):
    """Passes a work process's response on as it comes, until the browser leaves."""

    def __init__(self, run: Callable[[Send], Awaitable[None]]) -> None:
        super().__init__()
        self._run = run

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def pass_on(message: Message) -> None:
            if message["type"] == "http.response.body" and not message.get("more_body"):
                leaving.cancel()  # What follows the response is not abandoned with it.
            await send(message)

        async def stop_when_left() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            working.cancel()

        working = asyncio.ensure_future(self._run(pass_on))
        leaving = asyncio.create_task(stop_when_left())
        try:
            await asyncio.wait([working])
            if not working.cancelled():
                working.result()
        except WorkLost as lost:
            raise HTTPException(503, str(lost)) from None
        finally:
            working.cancel()
            leaving.cancel()


def _answer(
    relay: Callable[..., object], facts: Scope, arguments: dict[str, Any], lab: Lab, tell: Tell
) -> None:
    """In the work process. A route is pickled by its name, under which its relay is found."""
    scope = {**facts, "app": SimpleNamespace(state=SimpleNamespace(lab=lab))}
    response: Response = inspect.unwrap(relay)(request=Request(scope), **arguments)

    async def receive() -> Message:
        return await asyncio.Future()  # Only the server hears from the browser.

    async def send(message: Message) -> None:
        tell(message)

    asyncio.run(response(scope, receive, send))

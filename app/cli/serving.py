"""Running the application under uvicorn, with what each operating system needs for it."""

import asyncio
import multiprocessing
import os
import selectors
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.process import BaseProcess

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from app.cli.console import warn
from app.settings import Settings

_SHUTDOWN_S = 10
# The second is the most that every macOS grants, whatever its hard limit says.
_OPEN_FILES_WANTED = (65_536, 10_240)
_FEW_OPEN_FILES = 1024
_SOCKETS_A_SELECT = 500
_POLL_EVERY_S = 0.002


def run(settings: Settings, listener: socket.socket) -> None:
    os.environ.update(settings.as_variables())
    config = uvicorn.Config(
        f"{__name__}:worker_app",
        factory=True,
        workers=settings.workers,
        loop=f"{__name__}:windows_loop" if sys.platform == "win32" else "auto",
        # An access log would hold addresses and recruiting ids.
        access_log=False,
        log_level="warning",
        server_header=False,
        ws="none",
        # Longer than a trial, so that a volunteer keeps one connection.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=_SHUTDOWN_S,
    )
    if settings.workers > 1:
        Multiprocess(config, sockets=[listener]).run()
    else:
        uvicorn.Server(config).run(sockets=[listener])


def allow_many_open_files() -> None:
    """Every connection is an open file, and macOS starts a program with room for 256."""
    if sys.platform == "win32":
        return
    import resource

    limit, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
    if limit == resource.RLIM_INFINITY:
        return
    for wanted in _OPEN_FILES_WANTED:
        wanted = wanted if ceiling == resource.RLIM_INFINITY else min(wanted, ceiling)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(limit, wanted), ceiling))
            limit = max(limit, wanted)
    if limit < _FEW_OPEN_FILES:
        warn(
            f"The system allows only {limit} open files, and each connection takes one. "
            "For a crowd, raise the limit (ulimit -n, or systemd's LimitNOFILE)."
        )


def worker_app() -> FastAPI:
    """The application of a worker that ends with its parent, rather than keep the port."""
    from app.factory import create_app

    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_after, args=[parent], daemon=True).start()
    return create_app()


def _end_after(parent: BaseProcess) -> None:
    parent.join()
    signal.raise_signal(signal.SIGTERM)  # uvicorn closes the port, and ends the requests in hand.
    time.sleep(_SHUTDOWN_S + 5)
    os._exit(1)


def windows_loop() -> asyncio.AbstractEventLoop:
    """Windows' default loop closes the port for good if a client resets while it is accepted.

    See https://github.com/python/cpython/issues/93821.
    """
    return asyncio.SelectorEventLoop(_SelectInTurns())


class _SelectInTurns(selectors.SelectSelector):
    """On Windows `select` raises, and so would end the server, when given over 512 sockets."""

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if len(self.get_map()) <= _SOCKETS_A_SELECT:
            return super().select(timeout)
        keys, ready = list(self.get_map().values()), []
        for start in range(0, len(keys), _SOCKETS_A_SELECT):
            with selectors.SelectSelector() as turn:
                for key in keys[start : start + _SOCKETS_A_SELECT]:
                    turn.register(key.fd, key.events, key.data)
                ready += turn.select(0)
        if not ready and timeout != 0:
            time.sleep(_POLL_EVERY_S)
        return ready

"""The event loop for Windows, with Windows' limit on `select` simulated."""

import asyncio
import selectors
import socket
import struct
import sys

import uvicorn

from app.cli import serving
from app.settings import Settings


def test_windows_loop_survives_resets_and_more_sockets_than_select_takes(monkeypatch):
    select = selectors.SelectSelector._select

    def limited(_self, readers, writers, others, timeout=None):
        if max(len(readers), len(writers)) > 8:
            raise ValueError("too many file descriptors in select()")
        return select(readers, writers, others, timeout)

    async def echo(reader, writer):
        writer.write(await reader.readline())
        writer.close()

    async def crowd():
        async with await asyncio.start_server(echo, "127.0.0.1", 0) as server:
            address = server.sockets[0].getsockname()
            with socket.create_connection(address) as reset:
                reset.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            clients = [await asyncio.open_connection(*address) for _ in range(30)]
            replies = []
            for number, (reader, writer) in enumerate(clients):
                writer.write(b"%d\n" % number)
                replies.append(int(await reader.readline()))
                writer.close()
            return replies

    factories = []
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr("os.environ", {})
        windows.setattr(uvicorn.Config, "configure_logging", lambda _: None)
        windows.setattr(
            uvicorn.Server, "run", lambda it, **_: factories.append(it.config.get_loop_factory())
        )
        serving.run(Settings(workers=1), None)
    monkeypatch.setattr(selectors.SelectSelector, "_select", limited)
    monkeypatch.setattr(serving, "_SOCKETS_A_SELECT", 8)
    with asyncio.Runner(loop_factory=factories[0]) as runner:
        assert isinstance(runner.get_loop(), asyncio.SelectorEventLoop)
        assert runner.run(crowd()) == list(range(30))

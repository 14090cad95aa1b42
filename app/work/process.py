"""One work process, as the server sees it.

It is a fresh interpreter, as with multiprocessing's `spawn`. The standard pool is not used, since
it can neither end one task nor watch its memory, and runs a lab's own start script once more.
"""

import asyncio
import os
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

import psutil

from app.work.messages import WorkOrder, read_message, write_message

MEMORY_LIMIT_MB = 1000
_LOOK_EVERY_S = 0.05
_DEAF_TO_CTRL_C: dict[str, Any]
if sys.platform == "win32":
    _LOW_PRIORITY = psutil.BELOW_NORMAL_PRIORITY_CLASS
    _DEAF_TO_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _LOW_PRIORITY = 10
    _DEAF_TO_CTRL_C = {"process_group": 0}


class WorkLost(Exception):
    """The process ended before its work did. The message says why."""


class WorkProcess:
    def __init__(self) -> None:
        # The server's own code, wherever that was found. Small matrices need no further threads.
        variables = {"PYTHONPATH": os.pathsep.join(str(Path(each).resolve()) for each in sys.path)}
        variables |= {"OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg"}
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "app.work"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | variables,
            **_DEAF_TO_CTRL_C,
        )
        self._orders = cast(IO[bytes], self._process.stdin)
        self._messages = cast(IO[bytes], self._process.stdout)
        self._pipes = ThreadPoolExecutor(1, thread_name_prefix="work")
        self._next: Future[Any] | None = None
        self._watched = psutil.Process(self._process.pid)
        with suppress(psutil.Error):
            self._watched.nice(_LOW_PRIORITY)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def memory_mb(self) -> float:
        try:
            # On Windows, a virtual environment's python.exe only starts the real one.
            others = self._watched.children() if sys.platform == "win32" else []
            return float(sum(each.memory_info().rss for each in (self._watched, *others)) / 1e6)
        except psutil.Error:
            return 0

    def begin(self, order: WorkOrder) -> None:
        self._next = self._pipes.submit(self._send, order)

    async def next_message(self) -> Any:
        """A wait that is cancelled loses no message."""
        self._next = self._next or self._pipes.submit(read_message, self._messages)
        arrival = asyncio.wrap_future(self._next)
        arrival.add_done_callback(asyncio.Future.exception)  # Heard of, even if we have left.
        while self.memory_mb <= MEMORY_LIMIT_MB:
            if (await asyncio.wait([arrival], timeout=_LOOK_EVERY_S))[0]:
                self._next = None
                try:
                    return arrival.result()
                except (EOFError, OSError):
                    raise WorkLost(await asyncio.to_thread(self._cause_of_death)) from None
        raise WorkLost(
            f"This work was stopped, as it took more than {MEMORY_LIMIT_MB:,} MB of memory. "
            "The same command in a terminal has no such limit."
        )

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        self._pipes.shutdown()
        with suppress(OSError):
            self._orders.close()
        self._messages.close()

    def _send(self, order: WorkOrder) -> Any:
        """Returns the first message."""
        write_message(self._orders, order)
        return read_message(self._messages)

    def _cause_of_death(self) -> str:
        if (status := self._process.wait()) < 0:
            return (
                f"The process that did this work was ended by signal {-status}, "
                "as happens when the computer runs out of memory."
            )
        return (
            f"The process that did this work ended with status {status}. "
            "The server's output has the details."
        )

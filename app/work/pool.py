"""Giving work to processes: a few at a time, and only while somebody wants its outcome."""

import asyncio
import atexit
import secrets
import threading
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from enum import Enum, auto
from typing import Any

from app.lab.installation import Lab
from app.lab.leftovers import clear_leftovers
from app.store.actor import actor
from app.work.messages import Ended, Work, WorkOrder
from app.work.process import WorkLost, WorkProcess

AT_ONCE = 2
"""In each lane."""
GRACE_S = 2.0
"""Abandoned work may end by itself for about as long as a new process takes to start."""
_KEPT_UNDER_MB = 400
_KEPT_IDLE_S = 900


class Lane(Enum):
    """Work waits only for other work of its own lane."""

    PAGE = auto()
    DOWNLOAD = auto()
    JOB = auto()


class Pool:
    """The slow work of one application, on its event loop."""

    def __init__(self, lab: Lab) -> None:
        self._lab, self._lab_key = lab, secrets.token_hex(8)
        self._turns = {lane: asyncio.Semaphore(AT_ONCE) for lane in Lane}
        self._background: set[asyncio.Task[None]] = set()

    async def run(self, lane: Lane, work: Work, hear: Callable[[Any], Awaitable[None]]) -> None:
        """Wait for a turn, and let `hear` have what the work tells. Cancelling this stops the work.

        Raises what the work raises, or WorkLost.
        """
        await self._turns[lane].acquire()
        try:
            process = _idle.take() or WorkProcess()
        except BaseException:
            self._turns[lane].release()
            raise
        ended, grace_s = None, GRACE_S
        try:
            process.begin(WorkOrder(self._lab_key, self._lab.settings, actor(), work))
            while not isinstance(message := await process.next_message(), Ended):
                await hear(message)
            ended = message
        except WorkLost:
            grace_s = 0
            raise
        finally:
            if ended:
                _idle.keep(process)
                self._turns[lane].release()
            else:
                self.in_background(self._wind_up(lane, process, grace_s))
        if ended.error:
            raise ended.error

    def in_background(self, coroutine: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run it until it ends, or the pool closes."""
        task = asyncio.create_task(coroutine)
        self._background.add(task)
        task.add_done_callback(self._background.discard)
        return task

    async def close(self) -> None:
        while tasks := set(self._background):
            await asyncio.sleep(0)  # One that has not begun would skip its own cleaning up.
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)

    async def _wind_up(self, lane: Lane, process: WorkProcess, grace_s: float) -> None:
        ended = False
        try:
            with suppress(Exception):
                async with asyncio.timeout(grace_s):
                    while not ended:
                        ended = isinstance(await process.next_message(), Ended)
        finally:
            if ended:
                _idle.keep(process)
            else:
                await asyncio.to_thread(self._end, process)
            self._turns[lane].release()

    def _end(self, process: WorkProcess) -> None:
        process.end()
        clear_leftovers(self._lab.settings)


class _IdleProcesses:
    """Those that have their libraries loaded. The last one used is used first."""

    def __init__(self) -> None:
        self._timers: dict[WorkProcess, threading.Timer] = {}
        self._lock = threading.Lock()
        atexit.register(self._end_all)

    def take(self) -> WorkProcess | None:
        with self._lock:
            while self._timers:
                process, timer = self._timers.popitem()
                timer.cancel()
                if process.alive:
                    return process
                process.end()
        return None

    def keep(self, process: WorkProcess) -> None:
        """For a while; but not one so large that it would leave the next work too little."""
        wait_s = _KEPT_IDLE_S if process.memory_mb < _KEPT_UNDER_MB else 0
        timer = threading.Timer(wait_s, self._end, [process])
        timer.daemon = True
        with self._lock:
            self._timers[process] = timer
        timer.start()

    def _end(self, process: WorkProcess) -> None:
        with self._lock:
            still_idle = self._timers.pop(process, None)
        if still_idle:
            process.end()

    def _end_all(self) -> None:
        while process := self.take():
            process.end()


_idle = _IdleProcesses()

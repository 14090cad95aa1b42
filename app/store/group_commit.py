"""Many small writes, one commit.

A commit waits for the disk, for milliseconds. Writes that arrive meanwhile share the next one, so a
crowd makes the groups larger instead of the queue longer. Nobody is answered before their commit.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import Generic, TypeVar

from sqlalchemy import Connection

from app.store.database import Database, Locked
from app.store.postgresql import WAIT_FOR_LOCK_S

Item = TypeVar("Item")
Result = TypeVar("Result")

_LARGEST_GROUP = 500
_TRY_AGAIN_S = 0.01


@dataclass
class _Request(Generic[Item, Result]):
    item: Item
    outcome: Future[Result]
    deadline: float


class GroupCommit(Generic[Item, Result]):
    """`write` stores a group of items, and returns the result or the refusal of each.

    A refusal waits for the commit too: "already answered" may rest on a write of its own group.
    An item whose result is `Locked` joins the front of the next groups, until its time is up.
    """

    def __init__(
        self,
        database: Database,
        write: Callable[[Connection, list[Item]], Sequence[Result | Exception]],
    ) -> None:
        self._database, self._write = database, write
        self._waiting: SimpleQueue[_Request[Item, Result]] = SimpleQueue()
        self._writer = ThreadPoolExecutor(1, thread_name_prefix="group-commit")

    def submit(self, item: Item) -> Future[Result]:
        outcome: Future[Result] = Future()
        self._waiting.put(_Request(item, outcome, time.monotonic() + WAIT_FOR_LOCK_S))
        self._writer.submit(self._commit_waiting)
        return outcome

    def _commit_waiting(self) -> None:
        group = self._arrivals(wait_s=0)
        while group and (postponed := self._commit(group)):
            group = postponed + self._arrivals(wait_s=_TRY_AGAIN_S)

    def _arrivals(self, wait_s: float) -> list[_Request[Item, Result]]:
        arrived = []
        with suppress(Empty):
            arrived.append(self._waiting.get(timeout=wait_s))
            while len(arrived) < _LARGEST_GROUP:
                arrived.append(self._waiting.get_nowait())
        return [request for request in arrived if request.outcome.set_running_or_notify_cancel()]

    def _commit(self, group: list[_Request[Item, Result]]) -> list[_Request[Item, Result]]:
        """Returns those to try again."""
        try:
            with self._database.write_connection() as connection:
                results = self._write(connection, [request.item for request in group])
        except Exception as fault:
            results = [fault] * len(group)
        postponed = []
        for request, result in zip(group, results, strict=True):
            if isinstance(result, Locked) and time.monotonic() < request.deadline:
                postponed.append(request)
            elif isinstance(result, Exception):
                request.outcome.set_exception(result)
            else:
                request.outcome.set_result(result)
        return postponed

"""Many small writes, one commit.

A commit waits for the disk, for milliseconds. Writes that arrive meanwhile share the next one, so a
crowd makes the groups larger instead of the queue longer. Nobody is answered before their commit.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue
from typing import Generic, TypeVar

from sqlalchemy import Connection

from app.store.database import Database

Item = TypeVar("Item")
Result = TypeVar("Result")

_LARGEST_GROUP = 500


class GroupCommit(Generic[Item, Result]):
    """`write` stores a group of items, and returns the result or the refusal of each.

    A refusal waits for the commit too: "already answered" may rest on a write of its own group.
    """

    def __init__(
        self,
        database: Database,
        write: Callable[[Connection, list[Item]], Sequence[Result | Exception]],
    ) -> None:
        self._database, self._write = database, write
        self._waiting: SimpleQueue[tuple[Item, Future[Result]]] = SimpleQueue()
        self._writer = ThreadPoolExecutor(1, thread_name_prefix="group-commit")

    def submit(self, item: Item) -> Future[Result]:
        outcome: Future[Result] = Future()
        self._waiting.put((item, outcome))
        self._writer.submit(self._commit_waiting)
        return outcome

    def _commit_waiting(self) -> None:
        waiting = [self._waiting.get() for _ in range(min(self._waiting.qsize(), _LARGEST_GROUP))]
        group = [(item, end) for item, end in waiting if end.set_running_or_notify_cancel()]
        if not group:
            return
        try:
            with self._database.write_connection() as connection:
                results = self._write(connection, [item for item, _ in group])
        except Exception as fault:
            results = [fault] * len(group)
        for (_, outcome), result in zip(group, results, strict=True):
            if isinstance(result, Exception):
                outcome.set_exception(result)
            else:
                outcome.set_result(result)

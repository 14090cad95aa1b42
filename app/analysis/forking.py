"""Work for a second core, in a copy of this process, which has its libraries loaded already."""

import multiprocessing
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

Result = TypeVar("Result")


@contextmanager
def meanwhile(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Yields a function for the result. Without a copy, or if it dies, that does the work."""
    if sys.platform != "linux" or threading.active_count() > 1:
        yield work
        return
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def send() -> None:
        with suppress(BaseException):  # The original meets the same fault, and reports it.
            sender.send(work())

    copy = multiprocessing.get_context("fork").Process(target=send)
    copy.start()
    sender.close()

    def result() -> Result:
        try:
            received: Result = receiver.recv()
        except EOFError:
            return work()
        return received

    try:
        yield result
    finally:
        copy.kill()
        copy.join()
        receiver.close()

"""Who is acting, for the record. The dashboard's guard and the commands say so once, for all."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

COMMAND_LINE = "(command line)"
"""No account can have this name."""

_actor: ContextVar[str] = ContextVar("actor", default="")


def actor() -> str:
    """Empty where a volunteer or the server itself acts."""
    return _actor.get()


@contextmanager
def acting_as(name: str) -> Iterator[None]:
    before = _actor.set(name)
    try:
        yield
    finally:
        _actor.reset(before)

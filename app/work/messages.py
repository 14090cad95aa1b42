"""What passes between the server and a work process, pickled, through a pair of pipes."""

import io
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any

from app.lab.installation import Lab
from app.settings import Settings

Tell = Callable[[Any], None]
Work = Callable[[Lab, Tell], None]
"""A module's function, or a `partial` of one. Whatever it tells is handed on in the server."""


@dataclass(frozen=True)
class WorkOrder:
    """`lab_key` stays the same for as long as the caches of the server's lab hold."""

    lab_key: str
    settings: Settings
    actor: str
    work: Work


@dataclass(frozen=True)
class Ended:
    """An order's last message."""

    error: Exception | None


def write_message(pipe: IO[bytes], message: object) -> None:
    whole = io.BytesIO()  # So that one which cannot be pickled leaves nothing in the pipe.
    _Pickler(whole).dump(message)
    pipe.write(whole.getbuffer())
    pipe.flush()


def read_message(pipe: IO[bytes]) -> Any:
    """Raises EOFError once the other side is gone, even in mid-message."""
    try:
        return pickle.load(pipe)
    except pickle.UnpicklingError:
        raise EOFError from None


def _rebuilt(kind: type[Exception], arguments: tuple[object, ...]) -> Exception:
    return kind.__new__(kind, *arguments)


class _Pickler(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        """Plain pickling would call an error's constructor, which may take other arguments."""
        if isinstance(thing, Exception) and type(thing).__reduce__ is Exception.__reduce__:
            return _rebuilt, (type(thing), thing.args), vars(thing)
        return NotImplemented

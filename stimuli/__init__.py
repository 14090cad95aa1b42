"""The generator: arrays in, arrays and files out.

The public names load on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stimuli.auditory.location import Location
    from stimuli.filters.solver import solve
    from stimuli.measures.hearing import locate
    from stimuli.streaming.processor import Processor

__all__ = ["Location", "Processor", "locate", "solve"]

_HOMES = {
    "Location": "stimuli.auditory.location",
    "Processor": "stimuli.streaming.processor",
    "locate": "stimuli.measures.hearing",
    "solve": "stimuli.filters.solver",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)

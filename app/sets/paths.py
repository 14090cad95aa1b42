"""File names that come from outside."""

from collections.abc import Iterable
from pathlib import PurePosixPath, PureWindowsPath

from stimuli.errors import InputError

_NAMES_SHOWN = 5


def inside_path(name: str, container: str) -> PurePosixPath:
    """An archive member's or upload's name, refused if it leads out of its folder on any system."""
    path = PureWindowsPath(name)
    has_drive = any(PureWindowsPath(part).drive for part in path.parts)
    if path.anchor or has_drive or ".." in path.parts or "\0" in name:
        raise InputError(f"{container} holds a path that points outside its folder: {name}")
    return PurePosixPath(*path.parts)


def name_some(files: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    names = list(dict.fromkeys(files))
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")

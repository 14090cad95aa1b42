"""How any recipe stays under 1 GB: work in batches, large arrays on disk, and three limits.

Audio and spectra grow with the number of microphones, and covariances with its square. With the
usual six, nothing is split and no limit can be reached.
"""

import pickle
import weakref
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any, TypeVar

from stimuli.errors import InputError

_Item = TypeVar("_Item")

# Of seconds times microphones: a run's spectra, and a scene with its lead-in for an algorithm.
RUN_LIMIT = 320
SCENE_LIMIT = 900
# Of seconds times the microphones squared: the mixing matrices of a diffuse noise.
DIFFUSE_LIMIT = 2560

SPOOL_BYTES = 50_000_000
"""Less than this is not worth putting on disk."""

# Levels times the microphones squared that are solved at once, which takes about 130 MB.
_LEVEL_BATCH = 200 * 6**2


def level_batches(levels: int, microphones: int) -> list[slice]:
    return batches(levels, max(_LEVEL_BATCH // microphones**2, 1))


def batches(count: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]


def require_within(seconds: float, longest_s: float, microphones: int, what: str) -> None:
    """Refuse `what`, which lasts `seconds`, if with these microphones it may not."""
    if seconds > longest_s:
        allowed_s = int(100 * longest_s) / 100
        raise InputError(
            f"With {microphones} microphones, {what} can be at most {allowed_s:g} s, "
            f"not {seconds:g} s: more would not fit in memory. Shorten it, or choose fewer "
            "microphones with head.microphones_deg or head.receivers."
        )


class Spool(Sequence[_Item]):
    """Items kept in a temporary file in `folder`, and read back one at a time."""

    def __init__(self, items: Iterable[_Item], folder: Path | None = None) -> None:
        where = str(folder) if folder else None
        self._file = SpooledTemporaryFile(SPOOL_BYTES, dir=where)  # noqa: SIM115
        self._closer = weakref.finalize(self, self._file.close)
        self._starts = []
        for item in items:
            self._starts.append(self._file.tell())
            pickle.dump(item, self._file)

    def close(self) -> None:
        self._closer()

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, index: Any) -> Any:
        self._file.seek(self._starts[index])
        return pickle.load(self._file)

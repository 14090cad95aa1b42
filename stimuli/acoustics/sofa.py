"""Impulse responses in a SOFA file (AES69), which is HDF5.

SOFA's x points ahead, y left and z up, so its azimuth grows to the left: the opposite of ours.
`Data.IR` is (measurements, receivers, taps), or has an axis of emitters too. A sound comes from
an emitter, which is placed on a source, which is placed in the room like the listener. Other
variables have a row for each measurement, or one row for all.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from stimuli.acoustics.measured import UNKNOWN_DISTANCE, Database, Position, Response, chosen_ears
from stimuli.errors import InputError
from stimuli.filters.arrays import Real

FILE_LIMIT_MB = 2000
# The most measurements, receivers and taps.
SHAPE_LIMIT = (200_000, 32, 1_000_000)
# A bound on memory: the samples from one direction, and those that are compressed as one piece.
_SAMPLE_LIMIT = 16_000_000

_AHEAD, _LEFT, _UP = np.eye(3)
_UPRIGHT = (0, 0, 1), (0, 90, 1)
_NO_DIRECTION = -1.0


def read_sofa(path: Path, receivers: tuple[int, ...] | None = None) -> Database:
    """Index a file. An impulse response is read only when it is wanted."""
    if path.stat().st_size > FILE_LIMIT_MB * 1_000_000:
        raise InputError(f"{path} is larger than {FILE_LIMIT_MB:,} MB.")
    with _opened(path) as file:
        _require_directions(file, path)
        count, channels, emitters, emitter_axis = _shape(file, path)
        left, right = _ears(file, path, channels, receivers)
        rates_hz = np.broadcast_to(np.ravel(file["Data.SamplingRate"]), count)
        delays = np.asarray(file.get("Data.Delay", 0.0), float)
        delays = delays if delays.ndim == 3 else delays[..., None]
        delays = np.broadcast_to(delays, (count, channels, emitters))
        head = np.broadcast_to(_frame(file, "Listener"), (count, 3, 3))
        places = _places(file, head, emitters)
    if not np.isfinite(places).all():
        raise InputError(f"{path}: SourcePosition holds values that are not finite.")
    positions = []
    # A source at the side is in the head's own horizon however the head nods: level heads first.
    for row in np.argsort(-head[:, 2, 2].round(2), kind="stable").tolist():
        for emitter, (azimuth, elevation, distance) in enumerate(places[row].round(3).tolist()):
            if distance == _NO_DIRECTION:
                continue
            index = (row, *[slice(None)] * (emitter_axis - 1), emitter) if emitter_axis else (row,)
            read = partial(_read, path, index, left + right, rates_hz[row], delays[row, :, emitter])
            positions.append(Position(azimuth, elevation, distance, read))
    if not positions:
        raise InputError(f"{path} gives no directions: every source is where the listener is.")
    return Database.of("sofa", path, left, right, positions)


@contextmanager
def _opened(path: Path) -> Iterator[h5py.File]:
    with path.open("rb") as stream:
        try:
            with h5py.File(stream, "r") as file:
                yield file
        except InputError:
            raise
        except (OSError, RuntimeError):
            raise InputError(
                f"{path} is not a SOFA file, or is truncated or damaged. "
                "A head is a SOFA file, a folder of the Kayser database or one of WAV files."
            ) from None
        except (ValueError, TypeError, IndexError, KeyError, AttributeError) as error:
            raise InputError(f"{path} does not follow the SOFA conventions: {error}") from None


def _require_directions(file: h5py.File, path: Path) -> None:
    for name in ("EmitterPosition", "ReceiverPosition", "SourcePosition"):
        if name in file and "harmonic" in _text(file[name], "Type"):
            raise InputError(
                f"{path} holds spherical harmonics ({name}), which cannot be used here. Convert "
                "it to impulse responses from single directions to microphones at the ears, as "
                "in the convention SimpleFreeFieldHRIR."
            )


def _shape(file: h5py.File, path: Path) -> tuple[int, int, int, int]:
    """How many measurements, receivers and emitters, and the emitters' axis, or 0 if none."""
    for name in ("Data.IR", "Data.SamplingRate", "SourcePosition"):
        if name not in file:
            raise InputError(f"{path} has no {name}. It must be a SOFA file of impulse responses.")
    shape: tuple[int, ...] = file["Data.IR"].shape
    if len(shape) not in (3, 4) or shape[1] < 2:
        raise InputError(
            f"{path}: Data.IR is {shape}. It must be (measurements, receivers, taps), perhaps "
            "with an axis of emitters, and have two receivers or more."
        )
    count, receivers, *rest = shape
    emitters, axis = 1, 0
    if len(shape) == 4:
        # FIR-E has the emitters last, and the older FIRE the taps.
        emitters = len(file["EmitterPosition"]) if "EmitterPosition" in file else 1
        if emitters not in rest:
            raise InputError(
                f"{path}: Data.IR is {shape}, but EmitterPosition has {emitters} rows."
            )
        axis = 2 if rest[1] != emitters or _text(file, "DataType") == "fire" else 3
    if np.greater((count * emitters, receivers, max(rest)), SHAPE_LIMIT).any():
        raise InputError(f"{path}: Data.IR is {shape}, beyond the limit of {SHAPE_LIMIT}.")
    if (samples := math.prod(shape) // max(count * emitters, 1)) > _SAMPLE_LIMIT:
        raise InputError(
            f"{path} holds {samples:,} samples for each direction, over its receivers; the limit "
            f"is {_SAMPLE_LIMIT:,}. Shorten the responses, or keep fewer receivers."
        )
    if file["Data.IR"].compression and math.prod(file["Data.IR"].chunks) > _SAMPLE_LIMIT:
        raise InputError(
            f"{path} is compressed in pieces of more than {_SAMPLE_LIMIT:,} samples, which are too "
            "large to unpack. Save it again without compression."
        )
    return count, receivers, emitters, axis


def _ears(
    file: h5py.File, path: Path, channels: int, receivers: tuple[int, ...] | None
) -> tuple[list[int], list[int]]:
    """The left and the right receivers: those chosen, or else all, front first."""
    # Published files put the first of two on the right although its data are the left ear's.
    if channels == 2:
        return chosen_ears(receivers or (1, 2), channels, path)
    x, y = np.zeros((2, channels))
    if "ReceiverPosition" in file:
        x, y, _ = _rows(file["ReceiverPosition"]).T
    placed = len(y) == channels and (np.abs(y) > 1e-6).all() and y.min() < 0 < y.max()
    if receivers:
        return chosen_ears(receivers, channels, path, (y > 0).tolist() if placed else ())
    if not placed:
        raise InputError(
            f"{path}: ReceiverPosition does not put each of the {channels} receivers at the "
            "left ear (y > 0) or the right (y < 0), with one at least at each. "
            "Choose them with head.receivers."
        )
    front_first = np.argsort(-x.round(5), kind="stable").tolist()
    return [r for r in front_first if y[r] > 0], [r for r in front_first if y[r] < 0]


def _places(file: h5py.File, head: Real, emitters: int) -> Real:
    """Azimuth, elevation and distance from the head, (measurements, emitters, 3).

    The distance is `_NO_DIRECTION` where the sound comes from the middle of the head.
    """
    source = _rows(file["SourcePosition"], "spherical")[:, None]
    listener = _rows(file["ListenerPosition"])[:, None] if "ListenerPosition" in file else 0.0
    axes = _frame(file, "Source")
    towards = source + _offsets(file, len(head), emitters) @ axes - listener

    # A radius of 0 gives a direction alone: the source's, or the emitter's if those differ.
    rays = _rows(file["SourcePosition"], "spherical", radius=1.0)[:, None] * _is_zero(source)
    bare = _is_zero(towards) | (~_is_zero(rays) & _differ(rays))
    if _differ(emitter_rays := _offsets(file, len(head), emitters, radius=1.0)):
        bare, rays = _is_zero(towards), emitter_rays @ axes
    towards = np.broadcast_to(np.where(bare, rays, towards), (len(head), emitters, 3))

    x, y, z = np.moveaxis(towards @ head.swapaxes(1, 2), -1, 0)
    azimuth = (180 - np.degrees(np.arctan2(y, x))) % 360 - 180
    distance = np.where(bare[..., 0], UNKNOWN_DISTANCE, np.sqrt(x**2 + y**2 + z**2))
    distance[_is_zero(towards)[..., 0]] = _NO_DIRECTION
    return np.stack([azimuth, np.degrees(np.arctan2(z, np.hypot(x, y))), distance], axis=-1)


def _is_zero(vectors: Real) -> NDArray[np.bool_]:
    return np.asarray(np.linalg.norm(vectors, axis=-1, keepdims=True) < 1e-6)


def _differ(vectors: Real) -> bool:
    return not _is_zero(vectors - vectors[0, 0]).all()


def _offsets(file: h5py.File, count: int, emitters: int, radius: float | None = None) -> Real:
    """Where the emitters are on the source, (measurements or 1, emitters, 3).

    If several sound in each response, the source as a whole is its place.
    """
    if "EmitterPosition" in file:
        offsets = np.nan_to_num(_cartesian(file["EmitterPosition"], radius=radius))
        if offsets.shape[1] == emitters:
            return offsets
        if offsets.shape[:2] == (1, count):  # A row for each measurement, as other variables have.
            return offsets.swapaxes(0, 1)
    return np.zeros((1, 1, 3))


def _frame(file: h5py.File, whose: str) -> Real:
    """The listener's or source's own axes, ahead, left and up, as (measurements or 1, 3, 3)."""
    if (stored := file.get(f"{whose}View")) is None:
        return np.eye(3)[None]
    ahead = _unit(_rows(stored, radius=1.0), otherwise=_AHEAD)
    up: Real = _UP
    # Up should have the view's type, but "upright" is found written in the other's way.
    given = file.get(f"{whose}Up")
    if given is not None and not any((np.reshape(given, (-1, 3)) == way).all() for way in _UPRIGHT):
        up = _rows(given, _text(stored, "Type"), radius=1.0)
    left = _unit(np.cross(up, ahead), otherwise=_unit(np.cross(_UP, ahead), otherwise=_LEFT))
    return np.stack(np.broadcast_arrays(ahead, left, np.cross(ahead, left)), axis=1)


def _unit(vectors: Real, otherwise: Real) -> Real:
    length = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.where(length > 1e-9, vectors / np.maximum(length, 1e-9), otherwise)


def _rows(variable: h5py.Dataset, usual_type: str = "", radius: float | None = None) -> Real:
    """A variable's positions as (rows, 3). Of a further axis of measurements, the first."""
    return np.asarray(_cartesian(variable, usual_type, radius, measurements=1)[0])


def _cartesian(
    variable: h5py.Dataset,
    usual_type: str = "",
    radius: float | None = None,
    measurements: int | None = None,
) -> Real:
    """Positions (rows, 3), perhaps with an axis of measurements, as (measurements or 1, rows, 3).

    They are in metres. A `radius` replaces that of spherical ones.
    """
    stored = variable[..., :measurements] if variable.ndim == 3 else variable
    values = np.moveaxis(np.atleast_3d(np.asarray(stored, float)), -1, 0)
    if "spherical" not in (_text(variable, "Type") or usual_type):
        return values
    angles = values[..., :2] if "rad" in _text(variable, "Units") else np.radians(values[..., :2])
    azimuth, elevation = np.moveaxis(angles, -1, 0)
    level = np.cos(elevation)
    unit = np.stack([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)], axis=-1)
    return np.asarray((values[..., 2:] if radius is None else radius) * unit)


def _text(variable: h5py.HLObject, attribute: str) -> str:
    value = variable.attrs.get(attribute, "")
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).lower()


def _read(
    path: Path, index: tuple[int | slice, ...], order: list[int], rate_hz: float, delays: Real
) -> Response:
    with _opened(path) as file:
        taps = np.asarray(file["Data.IR"][index], float)
        return Response(path, taps[order].T, float(rate_hz), delays[order])

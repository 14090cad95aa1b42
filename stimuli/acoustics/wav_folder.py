"""Impulse responses in a folder of sound files: one file an azimuth, one channel a microphone.

The azimuth is in the name, as in `hall_az_-60.wav` or `hall_m60deg.wav`, and so is any elevation.
The left ear's channels come first, unless `receivers` says otherwise.
"""

import math
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from stimuli import _file_names
from stimuli._file_names import AHEAD, AZIMUTH, ELEVATION, Name
from stimuli.acoustics.measured import (
    ELEVATION_LIMIT_DEG,
    INTERPOLATION_LIMIT_DEG,
    UNKNOWN_DISTANCE,
    Database,
    Position,
    Response,
    _wrapped,
    chosen_ears,
)
from stimuli.audio import open_audio, read_audio
from stimuli.errors import InputError
from stimuli.folders import find_files

FILE_NAME = re.compile(rf".*(?:{AZIMUTH.pattern}|{AHEAD}).*\.(?:wav|flac)", re.IGNORECASE)
LONGEST_S = 20
CHANNEL_LIMIT = 64
_SAMPLE_LIMIT = 16_000_000  # Over all channels: a bound on memory.


def read_wav_folder(folder: Path, receivers: tuple[int, ...] | None = None) -> Database:
    """Index a folder that holds one such file at least. Each is read only when it is wanted."""
    files, warnings = _by_direction(folder)
    sideways = files[max(files, key=lambda direction: _sidewaysness(*direction))]
    with open_audio(sideways) as file:
        channels = file.channels
    if channels > CHANNEL_LIMIT or (channels % 2 and not receivers):
        raise InputError(
            f"{sideways} has {channels} channel{'s' * (channels > 1)}. An impulse response has as "
            f"many for the left ear as for the right, and {CHANNEL_LIMIT} at most."
        )
    left, right = chosen_ears(receivers or range(1, channels + 1), channels, folder)
    read = partial(_read, channels=channels, order=left + right)
    positions = [
        Position(*direction, UNKNOWN_DISTANCE, partial(read, file))
        for direction, file in files.items()
    ]
    for azimuth_deg, file in _stand_ins(files).items():
        swapped = partial(read, file, order=right + left)
        positions.append(Position(azimuth_deg, 0.0, UNKNOWN_DISTANCE, swapped, mirrored=True))
        warnings.append(
            f"Azimuth {azimuth_deg:g}° was measured only at another elevation, which is not used. "
            f"{file.name} stands in for it, with its ears swapped."
        )
    if not receivers and _alternate(read(sideways)):
        order = [*range(1, channels + 1, 2), *range(2, channels + 1, 2)]
        warnings.append(
            f"The channels of {sideways} seem to run left, right, left, right, but the first half "
            f"is taken for the left ear. Try head.receivers = {order}."
        )
    return Database.of("wav", folder, left, right, positions, warnings=tuple(warnings))


def _by_direction(folder: Path) -> tuple[dict[tuple[float, float], Path], list[str]]:
    """The files by azimuth and elevation, and how doubtful names were read."""
    found = find_files(folder, FILE_NAME)
    # Beside az_-60.wav, a sweep_r10.wav is no response from 10° to the right.
    surely = re.compile(replace(AZIMUTH, likely=()).pattern, re.IGNORECASE)
    found = [file for file in found if surely.search(file.name)] or found
    names = [Name.of(file.relative_to(folder)) for file in found]
    elevation_notes = _file_names.read(names, ELEVATION)
    notes = _file_names.read(names, AZIMUTH) + elevation_notes
    files: dict[tuple[float, float], Path] = {}
    for file, name in zip(found, names, strict=True):
        if (azimuth_deg := name.numbers.get(AZIMUTH.column)) is None:
            continue
        first = files.setdefault((azimuth_deg, name.numbers.get(ELEVATION.column, 0.0)), file)
        if first != file:
            raise InputError(
                f"{first} and {file} are both at {azimuth_deg:g}°. "
                "Name a folder with one room and one distance."
            )
    if not files:
        raise InputError(f"No file in {folder} has an azimuth in its name, as az_-60.wav has.")
    wrapped = {
        (_wrapped(azimuth_deg), _wrapped(elevation_deg)): file
        for (azimuth_deg, elevation_deg), file in files.items()
    }
    return wrapped, notes


def _stand_ins(files: dict[tuple[float, float], Path]) -> dict[float, Path]:
    """The other side's file, where leaving out other elevations opens a gap too wide to bridge."""
    level = {
        azimuth_deg: file
        for (azimuth_deg, elevation_deg), file in files.items()
        if abs(elevation_deg) <= ELEVATION_LIMIT_DEG
    }

    def gap_deg(azimuth_deg: float) -> float:
        turns_deg = [(other_deg - azimuth_deg) % 360 for other_deg in level]
        return min(turns_deg) + 360 - max(turns_deg)

    return {
        azimuth_deg: level[-azimuth_deg]
        for azimuth_deg, _ in files
        if azimuth_deg not in level
        and -azimuth_deg in level
        and gap_deg(azimuth_deg) > INTERPOLATION_LIMIT_DEG
    }


def _sidewaysness(azimuth_deg: float, elevation_deg: float) -> float:
    return abs(math.sin(math.radians(azimuth_deg)) * math.cos(math.radians(elevation_deg)))


def _read(path: Path, channels: int, order: list[int]) -> Response:
    with open_audio(path) as file:
        if file.channels != channels:
            raise InputError(f"{path} has {file.channels} channels, and its neighbours {channels}.")
        if file.frames > LONGEST_S * file.samplerate:
            raise InputError(f"{path} lasts more than {LONGEST_S} s: not an impulse response.")
        if file.frames * channels > _SAMPLE_LIMIT:
            raise InputError(
                f"{path} holds {file.frames * channels:,} samples over its channels; the limit is "
                f"{_SAMPLE_LIMIT:,}. Shorten it, or keep fewer channels."
            )
    taps, sample_rate_hz = read_audio(path)
    return Response(path, taps[:, order], sample_rate_hz)


def _alternate(response: Response) -> bool:
    """Whether a sound from the side reaches every other channel together, and not each half."""
    size = np.abs(response.taps)
    onsets = (size >= 0.3 * size.max(axis=0)).argmax(axis=0) / response.sample_rate_hz
    within_halves = np.ptp(onsets.reshape(2, -1), axis=1).max()
    within_alternate = np.ptp(onsets.reshape(-1, 2), axis=0).max()
    return bool(within_halves > max(2 * within_alternate, 0.0002))

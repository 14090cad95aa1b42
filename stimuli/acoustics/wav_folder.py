"""Impulse responses in a folder of sound files: one file an azimuth, one channel a microphone.

The azimuth is in the name, as in `hall_az_-60.wav` or `hall_-60deg.wav`. The left ear's channels
come first, unless `receivers` says otherwise.
"""

import math
import re
from functools import partial
from pathlib import Path

import numpy as np

from stimuli.acoustics.measured import UNKNOWN_DISTANCE, Database, Position, Response, chosen_ears
from stimuli.audio import open_audio, read_audio
from stimuli.errors import InputError
from stimuli.folders import find_files

_NUMBER = r"([-+]?\d{1,3}(?:\.\d+)?)"
FILE_NAME = re.compile(
    rf"(?:.*?(?<![a-z])az(?:i|im|imuth)?[_ =]?{_NUMBER}(?!\d)|.*?(?<![\d.]){_NUMBER}[_ ]?(?:deg|°))"
    r".*\.(?:wav|flac)",
    re.IGNORECASE,
)
LONGEST_S = 20
CHANNEL_LIMIT = 64


def read_wav_folder(folder: Path, receivers: tuple[int, ...] | None = None) -> Database:
    """Index a folder that holds one such file at least. Each is read only when it is wanted."""
    files = _by_azimuth(folder)
    sideways = files[max(files, key=lambda azimuth_deg: abs(math.sin(math.radians(azimuth_deg))))]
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
        Position(azimuth_deg, 0.0, UNKNOWN_DISTANCE, partial(read, file))
        for azimuth_deg, file in files.items()
    ]
    warnings = []
    if not receivers and _alternate(read(sideways)):
        order = [*range(1, channels + 1, 2), *range(2, channels + 1, 2)]
        warnings.append(
            f"The channels of {sideways} seem to run left, right, left, right, but the first half "
            f"is taken for the left ear. Try head.receivers = {order}."
        )
    return Database.of("wav", folder, left, right, positions, warnings=tuple(warnings))


def _by_azimuth(folder: Path) -> dict[float, Path]:
    files: dict[float, Path] = {}
    for file in find_files(folder, FILE_NAME):
        azimuth_deg = float("".join(FILE_NAME.findall(file.name)[0]))
        if azimuth_deg in files:
            raise InputError(
                f"{files[azimuth_deg]} and {file} are both at {azimuth_deg:g}°. "
                "Name a folder with one room, distance and elevation."
            )
        files[azimuth_deg] = file
    return {(azimuth_deg + 180) % 360 - 180: file for azimuth_deg, file in files.items()}


def _read(path: Path, channels: int, order: list[int]) -> Response:
    with open_audio(path) as file:
        if file.channels != channels:
            raise InputError(f"{path} has {file.channels} channels, and its neighbours {channels}.")
        if file.frames > LONGEST_S * file.samplerate:
            raise InputError(f"{path} lasts more than {LONGEST_S} s: not an impulse response.")
    taps, sample_rate_hz = read_audio(path)
    return Response(path, taps[:, order], sample_rate_hz)


def _alternate(response: Response) -> bool:
    """Whether a sound from the side reaches every other channel together, and not each half."""
    size = np.abs(response.taps)
    onsets = (size >= 0.3 * size.max(axis=0)).argmax(axis=0) / response.sample_rate_hz
    within_halves = np.ptp(onsets.reshape(2, -1), axis=1).max()
    within_alternate = np.ptp(onsets.reshape(-1, 2), axis=0).max()
    return bool(within_halves > max(2 * within_alternate, 0.0002))

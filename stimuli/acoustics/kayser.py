"""The impulse responses of Kayser et al. (2009), in their MAT and WAV editions.

Each position is a file of eight channels: in-ear, front, middle and rear, each left then right.
The last six are the hearing aids', and Office I has only those. Negative azimuth is left, as here.
The anechoic MAT edition holds only the left half, and the right half is its mirror image.

The anechoic chamber and Office I were measured every 5°. The other rooms were measured from a few
lettered seats, with the head turned two ways.
"""

import re
from functools import partial
from pathlib import Path

import numpy as np

from stimuli.acoustics.measured import UNKNOWN_DISTANCE, Database, Position, Response, chosen_ears
from stimuli.acoustics.sphere import Sphere
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.audio import read_audio
from stimuli.errors import InputError
from stimuli.filters.arrays import Real, squared
from stimuli.folders import find_files

_PLACE = r"_distcm_(\d+)_el_(-?\d+)_az_(-?\d+)"
FILE_NAME = re.compile(rf"anechoic{_PLACE}\.(?:mat|wav)", re.IGNORECASE)
ANY_FILE_NAME = re.compile(
    rf"(?:(?P<ring>anechoic|office_i){_PLACE}"
    r"|(?P<room>office_ii|cafeteria|courtyard)_(?P<orientation>[12])_(?P<seat>[a-f]))\.(?:mat|wav)",
    re.IGNORECASE,
)
FILE_LIMIT_MB = 20

ANECHOIC = "anechoic"
_TITLES = {"office_i": "Office I", "office_ii": "Office II"}
_SEATS_DEG = {("cafeteria", 1): {"A": 0.0, "B": -30.0, "C": -90.0, "D": 90.0}}
# A sphere with the hearing aids' delays.
_LIKE_THE_HEAD = Sphere(0.0875, (95.0, 100.0, 105.0))


def read_kayser(
    path: Path,
    room: str | None = None,
    orientation: int = 1,
    receivers: tuple[int, ...] | None = None,
) -> Database:
    """Index a room from any folder above its files, or from one of them.

    If none is named it is that file's room, the anechoic chamber, or the only room there is.
    """
    folder = path if path.is_dir() else path.parent
    if named := ANY_FILE_NAME.fullmatch(path.name):
        room, orientation = room or _room(named), int(named["orientation"] or orientation)
    rooms: dict[str, dict[Path, re.Match[str]]] = {}
    for file in find_files(folder, ANY_FILE_NAME):
        if name := ANY_FILE_NAME.fullmatch(file.name):
            rooms.setdefault(_room(name), {})[file] = name
    room = _chosen_room(folder, list(rooms), room)
    channels = 6 if room == "office_i" else 8
    left, right = chosen_ears(
        receivers or _hearing_aids(channels), channels, folder, [True, False] * (channels // 2)
    )
    read = partial(_read, channels=channels, order=left + right)
    title = _TITLES.get(room, room.capitalize())
    if room in (ANECHOIC, "office_i"):
        other_side = partial(read, order=[channel ^ 1 for channel in left + right])
        measured, mirrored = [], []
        for file, name in rooms[room].items():
            distance_cm, elevation, azimuth = map(float, name.group(2, 3, 4))
            place = elevation, distance_cm / 100
            measured.append(Position(azimuth, *place, partial(read, file)))
            mirrored.append(Position(-azimuth, *place, partial(other_side, file), True))
        title = "" if room == ANECHOIC else title
        return Database.of("kayser", folder, left, right, measured + mirrored, room=title)
    seats: dict[str, Position] = {}
    for file, name in rooms[room].items():
        seat = name["seat"].upper()
        if int(name["orientation"]) == orientation and seat not in seats:
            known = _SEATS_DEG.get((room, orientation), {})
            azimuth = known[seat] if seat in known else direction_deg(file)
            seats[seat] = Position(azimuth, 0.0, UNKNOWN_DISTANCE, partial(read, file), seat=seat)
    if not seats:
        raise InputError(
            f"{folder} holds no {room} files with head orientation {orientation}. "
            f"Try room.orientation = {3 - orientation}."
        )
    title = f"{title} (orientation {orientation})"
    return Database.of("kayser", folder, left, right, list(seats.values()), room=title)


def anechoic_beside(room: Database) -> Database | None:
    """The same microphones in the anechoic chamber, if its files are in or beside the room's."""
    for folder in (room.path, room.path.resolve().parent / ANECHOIC):
        if find_files(folder, FILE_NAME):
            in_ear = 2 if room.room == _TITLES["office_i"] else 0
            receivers = tuple(receiver + in_ear for receiver in room.receivers)
            return read_kayser(folder, ANECHOIC, receivers=receivers)
    return None


def direction_deg(file: Path) -> float:
    """Where the direct sound in a file of eight channels comes from, to the nearest 5°.

    It is the azimuth at which a sphere's phases fit best from 300 Hz to 5 kHz, in the 2.5 ms
    before the first reflection.
    """
    response = _read(file, 8, [receiver - 1 for receiver in _hearing_aids(8)])
    per_ms, size = round(response.sample_rate_hz / 1000), np.abs(response.taps).max(axis=1)
    if not (per_ms > 0 and 0 < size.max(initial=0) < np.inf):
        raise InputError(f"{file} is silent or damaged.")
    start = max(int((size > 0.2 * size.max()).argmax()) - per_ms // 2, 0)
    direct = response.taps[start : start + 3 * per_ms]
    direct = direct * np.linspace(4, 0, len(direct)).clip(max=1)[:, None]
    samples, band = 256, slice(5, 80)
    length = round(samples * response.sample_rate_hz / SAMPLE_RATE_HZ)
    phases = np.angle(np.fft.rfft(direct, max(length, samples), axis=0)[band])

    def fit(azimuth_deg: int) -> float:
        sphere = np.angle(_LIKE_THE_HEAD.transfer(azimuth_deg, 2.0, samples)[band])
        return float(squared(np.exp(1j * (phases - sphere)).sum(axis=1)).sum())

    return float(max(range(-175, 181, 5), key=fit))


def _room(name: re.Match[str]) -> str:
    return (name["ring"] or name["room"]).lower()


def _chosen_room(folder: Path, found: list[str], wanted: str | None) -> str:
    if not found:
        raise InputError(
            f"{folder} holds no files of the Kayser database, which have names such as "
            "anechoic_distcm_300_el_0_az_-60.mat or cafeteria_1_A.wav, and no other impulse "
            "responses named like hall_az_-60.wav. For a SOFA head, name the file itself."
        )
    room = wanted or (found[0] if len(found) == 1 else ANECHOIC)
    if room not in found:
        raise InputError(
            f"{folder} holds no {room} files of the Kayser database. "
            f"Set room.name to {' or '.join(found)}."
        )
    return room


def _hearing_aids(channels: int) -> tuple[int, ...]:
    return (*range(channels - 5, channels, 2), *range(channels - 4, channels + 1, 2))


def _read(file: Path, channels: int, order: list[int]) -> Response:
    if file.stat().st_size > FILE_LIMIT_MB * 1_000_000:
        raise InputError(f"{file} is larger than {FILE_LIMIT_MB} MB: not an impulse response.")
    taps, sample_rate_hz = _read_mat(file) if file.suffix.lower() == ".mat" else read_audio(file)
    if taps.ndim != 2 or taps.shape[1] != channels:
        raise InputError(
            f"{file} has the shape {taps.shape}; the Kayser database has {channels} channels there."
        )
    return Response(file, taps[:, order], sample_rate_hz)


def _read_mat(path: Path) -> tuple[Real, float]:
    from scipy.io import loadmat  # slow to load

    with path.open("rb") as file:
        try:
            content = loadmat(file, variable_names=["data", "fs"])
            return np.asarray(content["data"], float), float(content["fs"].item())
        except Exception:  # SciPy has no one error for a damaged file: it raises whatever it meets.
            raise InputError(
                f"{path} is truncated or damaged, or not a MAT file holding `data` and `fs`."
            ) from None

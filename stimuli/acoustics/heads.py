"""What the scene asks of a head, and the choice of one.

A head gives the transfer from a source in the horizontal plane to each microphone, at the
frequencies of a real FFT of `samples` points: (samples // 2 + 1, mics). The left ear's microphones
come first, and each ear's front one leads its group. A head in a room is a head like any other.
"""

from pathlib import Path
from typing import Any, Protocol

from stimuli.acoustics import kayser, wav_folder
from stimuli.acoustics.measured import Database, MeasuredHead
from stimuli.acoustics.room import SimulatedRoom
from stimuli.acoustics.sphere import Sphere
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex
from stimuli.folders import find_files
from stimuli.recipe import HeadSettings, RoomSettings


class Head(Protocol):
    @property
    def reference(self) -> tuple[int, int]:
        """The left and the right front microphone."""

    def transfer(self, azimuth_deg: float, distance_m: float, samples: int) -> Complex:
        """The transfer functions, without the travel time that all microphones share."""

    def provenance(self) -> dict[str, Any]:
        """What the head is, and what of it has been used so far."""


class _KayserRoom(MeasuredHead):
    """A room measured from too few directions for all that a set needs, and what stands in."""

    def __init__(self, database: Database, mirror: bool) -> None:
        super().__init__(database.mirrored() if mirror else database)
        self.free_field: Head
        if anechoic := kayser.anechoic_beside(database):
            self.free_field = MeasuredHead(anechoic.mirrored() if mirror else anechoic)
        else:
            angles_deg = tuple(95.0 + 5 * mic for mic in range(database.microphones // 2))
            self.free_field = Sphere(HeadSettings().radius_m, angles_deg)

    def provenance(self) -> dict[str, Any]:
        return super().provenance() | {"free_field": self.free_field.provenance()}


def load_head(settings: HeadSettings, room: RoomSettings | None = None) -> Head:
    """The sphere, perhaps in a simulated room, or the measured responses that `hrir` names."""
    path, room = settings.hrir, room or RoomSettings()
    if room.reverberation_s is None and room.size_m != RoomSettings().size_m:
        raise InputError("room.size_m is of the simulated room, which needs room.reverberation_s.")
    if path is None:
        _require_no_named_room(room)
        if settings.receivers:
            raise InputError(
                "head.receivers chooses among the channels of head.hrir, which is not given. "
                "The sphere has head.microphones_deg."
            )
        sphere = Sphere(settings.radius_m, settings.microphones_deg)
        if room.reverberation_s is None:
            return sphere
        return SimulatedRoom(sphere, room.reverberation_s, room.size_m)
    if room.reverberation_s is not None:
        raise InputError(
            "room.reverberation_s simulates a room around the sphere, and a measured head brings "
            "its own. Leave out either it or head.hrir."
        )
    database = _read_database(path, settings.receivers, room)
    if database.room:
        return _KayserRoom(database, settings.mirror)
    return MeasuredHead(database.mirrored() if settings.mirror else database)


def free_field(head: Head) -> Head:
    """The same microphones, with sources all round: what a diffuse noise is made with."""
    if isinstance(head, SimulatedRoom):
        return head.head
    return head.free_field if isinstance(head, _KayserRoom) else head


def teaching_head(head: Head) -> Head:
    """What sounds at known azimuths come from: the head itself, unless its room has only seats."""
    return head.free_field if isinstance(head, _KayserRoom) and head.database.seats else head


def describe_head(head: Head) -> str:
    """What was chosen, in a few sentences."""
    if isinstance(head, SimulatedRoom):
        size = " x ".join(f"{side:g}" for side in head.size_m)
        return (
            f"{describe_head(head.head)} Simulated room: {size} m, reverberation time "
            f"{head.reverberation_s:g} s, critical distance {head.critical_distance_m:.1f} m."
        )
    if not isinstance(head, MeasuredHead):
        return f"Head: a sphere with {head.provenance()['microphones']} microphones."
    database = head.database
    ears = database.receivers[: head.reference[1]], database.receivers[head.reference[1] :]
    left, right = (", ".join(map(str, ear)) for ear in ears)
    sentences = [f"Head: {database.path.name}. Receivers: left {left}; right {right}."]
    if database.microphones > 2:
        sentences.append(f"The ears hear {ears[0][0]} and {ears[1][0]}.")
    if database.room:
        sentences.append(f"Room: {database.room}.")
    if database.seats:
        dry = "the sphere" if isinstance(teaching_head(head), Sphere) else "the anechoic chamber"
        sentences.append(f"Seats: {', '.join(map(str, database.seats))}.")
        sentences.append(f"Learning, training and anchor sounds are from {dry}.")
    return " ".join(sentences)


def head_warnings(head: Head) -> list[str]:
    """Doubts about the head, and about the directions that it has been asked for so far."""
    return head.warnings() if isinstance(head, MeasuredHead) else []


def _read_database(path: Path, receivers: tuple[int, ...] | None, room: RoomSettings) -> Database:
    if not path.exists():
        raise InputError(f"{path} does not exist.")
    if path.is_dir():
        wavs = not find_files(path, kayser.ANY_FILE_NAME) and find_files(path, wav_folder.FILE_NAME)
        if not wavs:
            return kayser.read_kayser(path, room.name, room.orientation, receivers)
    elif kayser.ANY_FILE_NAME.fullmatch(path.name):
        return kayser.read_kayser(path, room.name, room.orientation, receivers)
    _require_no_named_room(room)
    if path.is_dir() or wav_folder.FILE_NAME.fullmatch(path.name):
        return wav_folder.read_wav_folder(path if path.is_dir() else path.parent, receivers)

    from stimuli.acoustics.sofa import read_sofa  # h5py is slow to load

    return read_sofa(path, receivers)


def _require_no_named_room(room: RoomSettings) -> None:
    if room.name not in (None, kayser.ANECHOIC):
        raise InputError(
            f"The room {room.name} is in the Kayser database: head.hrir must name that."
        )

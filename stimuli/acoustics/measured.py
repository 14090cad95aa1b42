"""A head known from measured impulse responses, and what stands in for a direction it lacks.

A missing azimuth is interpolated between its two neighbours, aligned in time first so that their
sum does not comb-filter. A missing distance is replaced by the nearest, and in a room measured from
a few seats, so is a missing azimuth. All of this is recorded.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real
from stimuli.folders import sha256

INTERPOLATION_LIMIT_DEG = 25.0
ELEVATION_LIMIT_DEG = 5.0
SEAT_LIMIT_DEG = 15.0
UNKNOWN_DISTANCE = 0.0

# Stored positions carry rounding and tracking errors; within these they are the same.
_SAME_ANGLE_DEG = 0.05
_SAME_DISTANCE = 0.05
# A seat's azimuth is known no better than this.
_SAME_SEAT_DEG = 5.0
# Neighbours are aligned in the band where the ear follows phase, and a little beyond.
_ALIGNMENT_BAND_HZ = 3000.0
_ALIGNMENT_OVERSAMPLING = 8


class MissingDirectionError(InputError):
    """The head was not measured near enough to this azimuth."""


@dataclass(frozen=True)
class Response:
    """Impulse responses (taps, mics) from one position, each after a further delay in samples."""

    file: Path
    taps: Real
    sample_rate_hz: float
    delay_samples: Real | float = 0.0


@dataclass(frozen=True)
class Position:
    """A place that was measured. `mirrored` marks one borrowed from the head's other side.

    One with the name of a `seat` stands alone: nothing is interpolated from it.
    """

    azimuth_deg: float
    elevation_deg: float
    distance_m: float
    read: Callable[[], Response]
    mirrored: bool = False
    seat: str = ""

    def __str__(self) -> str:
        if self.seat:
            return f"{self.seat} at {self.azimuth_deg:g}°"
        known = self.distance_m != UNKNOWN_DISTANCE
        return f"{self.azimuth_deg:.4g}°" + (f" at {self.distance_m:.3g} m" if known else "")


@dataclass(frozen=True)
class Database:
    """What a reader found. Of positions that coincide, the first is used.

    `receivers` are the file's channels that became the microphones, counted from 1.
    """

    kind: str
    path: Path
    microphones: int
    reference: tuple[int, int]
    positions: list[Position]
    receivers: tuple[int, ...] = ()
    room: str = ""
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        kind: str,
        path: Path,
        left: list[int],
        right: list[int],
        positions: list[Position],
        **further: Any,
    ) -> Self:
        """From each ear's channels, counted from 0."""
        receivers = tuple(channel + 1 for channel in left + right)
        return cls(kind, path, len(receivers), (0, len(left)), positions, receivers, **further)

    @property
    def seats(self) -> list[Position]:
        return [position for position in self.positions if position.seat]

    def mirrored(self) -> Self:
        """With every azimuth on the other side."""
        positions = [replace(p, azimuth_deg=0.0 - p.azimuth_deg) for p in self.positions]
        return replace(self, positions=positions)


def chosen_ears(
    receivers: Sequence[int], channels: int, path: Path, on_left: Sequence[bool] = ()
) -> tuple[list[int], list[int]]:
    """Each ear's channels from 0, given the left's and then the right's from 1.

    `on_left` is what the file says of each channel, if anything.
    """
    if max(receivers) > channels:
        raise InputError(
            f"head.receivers names number {max(receivers)}, but {path} has {channels}."
        )
    chosen = [receiver - 1 for receiver in receivers]
    ears = chosen[: len(chosen) // 2], chosen[len(chosen) // 2 :]
    if on_left and not (
        {on_left[channel] for channel in ears[0]}.isdisjoint(on_left[c] for c in ears[1])
    ):
        left, right = (
            [number for number, side in enumerate(on_left, 1) if side == wanted]
            for wanted in (True, False)
        )
        raise InputError(
            f"head.receivers must name the left ear's and then as many of the right's. In {path}, "
            f"{left} are on the left and {right} on the right."
        )
    return ears


class MeasuredHead:
    def __init__(self, database: Database) -> None:
        self.reference = database.reference
        self.database = database
        self._files: set[Path] = set()
        self._warnings = dict.fromkeys(database.warnings)
        self._substitutions: dict[tuple[float, float], dict[str, Any]] = {}

    def transfer(self, azimuth_deg: float, distance_m: float, samples: int) -> Complex:
        neighbours = self._neighbours(azimuth_deg, distance_m)
        self._record(azimuth_deg, distance_m, neighbours)
        transfer, *second = (self._transfer_at(position, samples) for position in neighbours)
        if second:
            start, end = (_turn_deg(azimuth_deg, position) for position in neighbours)
            transfer = _interpolate(transfer, second[0], start / (start - end), samples)
        first_arrival = np.abs(np.fft.irfft(transfer, samples, axis=0)).argmax(axis=0).min()
        return _delayed(transfer, -first_arrival, samples)

    def provenance(self) -> dict[str, Any]:
        return {
            "kind": self.database.kind,
            "microphones": self.database.microphones,
            "receivers": list(self.database.receivers),
            **(
                {"room": {"kind": "measured", "name": room}} if (room := self.database.room) else {}
            ),
            "sha256": {file.name: sha256(file) for file in sorted(self._files)},
            "substitutions": [self._substitutions[key] for key in sorted(self._substitutions)],
        }

    def warnings(self) -> list[str]:
        """Doubts about the files, and about what has been used of them so far."""
        return list(self._warnings)

    def _seat(self, azimuth_deg: float, seats: list[Position]) -> Position:
        seat = min(seats, key=lambda seat: abs(_turn_deg(azimuth_deg, seat)))
        off_deg = abs(_turn_deg(azimuth_deg, seat))
        if off_deg > SEAT_LIMIT_DEG:
            raise MissingDirectionError(
                f"{self.database.room} has no seat within {SEAT_LIMIT_DEG:g}° of azimuth "
                f"{azimuth_deg:g}° (negative is left). Put the noise and the talker at its seats: "
                f"{', '.join(map(str, seats))}."
            )
        if off_deg > _SAME_SEAT_DEG:
            self._warnings.setdefault(
                f"The source at {azimuth_deg:g}° sounds from seat {seat} of {self.database.room}, "
                f"but answers are scored against {azimuth_deg:g}°. Try {seat.azimuth_deg:g}."
            )
        return seat

    def _neighbours(self, azimuth_deg: float, distance_m: float) -> list[Position]:
        """The position at this azimuth, or the two around it, at the nearest distance with any."""
        if seats := self.database.seats:
            return [self._seat(azimuth_deg, seats)]
        level = [p for p in self.database.positions if abs(p.elevation_deg) <= ELEVATION_LIMIT_DEG]
        # A direction without a distance serves at any.
        anywhere = [p for p in level if p.distance_m == UNKNOWN_DISTANCE]
        placed = [p for p in level if p.distance_m != UNKNOWN_DISTANCE]
        distances = sorted({round(p.distance_m, 2) for p in placed}) or [UNKNOWN_DISTANCE]
        for distance in sorted(distances, key=lambda distance: abs(distance - distance_m)):
            near = [p for p in placed if abs(p.distance_m - distance) <= _SAME_DISTANCE * distance]
            near += anywhere
            for elevation in sorted({abs(p.elevation_deg) for p in near}):
                ring = [p for p in near if abs(p.elevation_deg) <= elevation + _SAME_ANGLE_DEG]
                around = _around(azimuth_deg, ring)
                span = sum(abs(_turn_deg(azimuth_deg, position)) for position in around)
                if around and span <= INTERPOLATION_LIMIT_DEG + _SAME_ANGLE_DEG:
                    return around
        raise MissingDirectionError(self._missing(azimuth_deg, level))

    def _missing(self, azimuth_deg: float, level: list[Position]) -> str:
        path = self.database.path
        if not level:
            return f"{path} has no measurement within {ELEVATION_LIMIT_DEG:g}° of the horizon."
        nearest = _around(azimuth_deg, level) or [
            min(level, key=lambda position: abs(_turn_deg(azimuth_deg, position)))
        ]
        listed = " and ".join(map(str, nearest))
        return (
            f"{path} has no measurement at azimuth {azimuth_deg:g}° (negative is left), nor two "
            f"around it that are at most {INTERPOLATION_LIMIT_DEG:g}° apart. Nearest: {listed}. "
            "Sounds are needed from the azimuths of noise and speech, from all round for diffuse "
            "noise, and from set.learning_azimuths_deg, set.training_azimuths_deg and "
            "set.anchor_azimuths_deg."
        )

    def _record(self, azimuth_deg: float, distance_m: float, used: list[Position]) -> None:
        found = used[0]
        departures = {
            "interpolated": len(used) > 1,
            "nearest_seat": bool(found.seat) and _turn_deg(azimuth_deg, found) != 0,
            "nearest_distance": found.distance_m != UNKNOWN_DISTANCE
            and abs(found.distance_m - distance_m) > 0.005,
            "nearest_elevation": any(abs(p.elevation_deg) > _SAME_ANGLE_DEG for p in used),
            "mirrored": any(position.mirrored for position in used),
        }
        if any(departures.values()):
            self._substitutions[azimuth_deg, distance_m] = {
                "azimuth_deg": azimuth_deg,
                "distance_m": distance_m,
                "how": [name for name, happened in departures.items() if happened],
                "from": [
                    {
                        name: round(getattr(position, name), 3)
                        for name in ("azimuth_deg", "elevation_deg", "distance_m")
                    }
                    for position in used
                ],
            }

    def _transfer_at(self, position: Position, samples: int) -> Complex:
        """An FFT as long in time as the scene's has the same bins, so no resampling is needed."""
        response = position.read()
        where = f"{response.file}: the impulse response from {position.azimuth_deg:g}°"
        if not (np.isfinite(response.taps).all() and np.isfinite(response.delay_samples).all()):
            raise InputError(f"{where} holds values that are not finite.")
        if not response.taps.any(axis=0).all():
            raise InputError(f"{where} is silent at one microphone or more.")
        if not SAMPLE_RATE_HZ / 2 <= response.sample_rate_hz <= 1e6:
            raise InputError(f"{where} has a sample rate of {response.sample_rate_hz:g} Hz.")
        self._files.add(response.file)
        length = round(samples * response.sample_rate_hz / SAMPLE_RATE_HZ)
        # One microphone at a time: at a high rate, most of each spectrum is not kept.
        spectrum: Complex = np.column_stack(
            [np.fft.rfft(taps, length)[: samples // 2 + 1].copy() for taps in response.taps.T]
        )
        spectrum = _delayed(spectrum, response.delay_samples, length)
        return np.pad(spectrum, [(0, samples // 2 + 1 - len(spectrum)), (0, 0)])


def _turn_deg(azimuth_deg: float, position: Position) -> float:
    """How far clockwise of the azimuth a position lies, from -180 to 180."""
    return _wrapped(position.azimuth_deg - azimuth_deg)


def _wrapped(angle_deg: float) -> float:
    return (angle_deg + 180) % 360 - 180


def _around(azimuth_deg: float, positions: list[Position]) -> list[Position]:
    """The position at an azimuth, else the nearest on each side, else nothing."""
    ordered = sorted(positions, key=lambda position: abs(_turn_deg(azimuth_deg, position)))
    if abs(_turn_deg(azimuth_deg, ordered[0])) <= _SAME_ANGLE_DEG:
        return ordered[:1]
    before = [position for position in ordered if _turn_deg(azimuth_deg, position) < 0]
    after = [position for position in ordered if _turn_deg(azimuth_deg, position) > 0]
    return [before[0], after[0]] if before and after else []


def _interpolate(first: Complex, second: Complex, share: float, samples: int) -> Complex:
    """Go `share` of the way from one transfer to another, in shape and in delay separately."""
    band = round(_ALIGNMENT_BAND_HZ / SAMPLE_RATE_HZ * samples)
    length = samples * _ALIGNMENT_OVERSAMPLING
    correlation = np.fft.irfft((second * first.conj())[:band].T, length)
    peak = (correlation.argmax(axis=1) + length // 2) % length - length // 2
    lag = peak / _ALIGNMENT_OVERSAMPLING
    blend = (1 - share) * first + share * _delayed(second, -lag, samples)
    return _delayed(blend, share * lag, samples)


def _delayed(spectrum: Complex, delay_samples: Real | float, samples: int) -> Complex:
    bins = np.arange(len(spectrum))[:, None]
    return spectrum * np.exp(-2j * np.pi * bins * delay_samples / samples)

"""Checking every sound of a set before a study may use it, and describing the set."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray

from app.protocol.stages import Stage
from stimuli.errors import InputError
from stimuli.folders import sha256
from stimuli.manifest import MANIFEST, PROVENANCE, Stimulus, read_manifest
from stimuli.measures.cues import measure_cues
from stimuli.measures.listener import ModelListener
from stimuli.text import read_json_object

MAX_SOUNDS = 2_000
MAX_SOUNDS_ON_A_SCREEN = 37
"""Learning or training sounds: one every 5°."""
MAX_DURATION_S = 30
MIN_DURATION_S = 0.05
RATES_HZ = range(8_000, 192_001)
_NAMES_SHOWN = 5


@dataclass(frozen=True)
class InspectedSet:
    folder: str
    sample_rate_hz: int
    duration_s: float
    bit_depth: int
    level_dbfs: float
    provenance: dict[str, Any]
    stimuli: list[Stimulus]


@dataclass(frozen=True)
class _Facts:
    sample_rate_hz: int
    frames: int
    is_16_bit: bool
    power: float
    sha256: str


class _Unusable(Exception):
    """Its text completes "These sounds are ...", under which like faults are listed."""


def listed_sounds(folder: Path) -> list[Stimulus]:
    """The manifest's rows, if they can make a study."""
    try:
        rows = read_manifest(folder / MANIFEST)
    except InputError as error:
        # The folder is our copy: its path would mean nothing to the user.
        raise InputError(str(error).replace(str(folder / MANIFEST), MANIFEST)) from None
    counts = Counter(row.stage for row in rows)
    if len(rows) > MAX_SOUNDS:
        raise InputError(f"{MANIFEST} lists {len(rows):,} sounds; the limit is {MAX_SOUNDS:,}.")
    if not counts[Stage.TESTING]:
        raise InputError(f"{MANIFEST} lists no sound for the testing stage.")
    for stage in (Stage.LEARNING, Stage.TRAINING):
        if counts[stage] > MAX_SOUNDS_ON_A_SCREEN:
            raise InputError(
                f"{MANIFEST} lists {counts[stage]} {stage} sounds; "
                f"the limit is {MAX_SOUNDS_ON_A_SCREEN}."
            )
    return rows


def inspect_set(folder: Path) -> InspectedSet:
    """What a folder holds, or an error that names the files at fault."""
    rows = listed_sounds(folder)
    facts: dict[str, _Facts] = {}
    faults: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        try:
            facts[row.file] = _examine(folder / row.file, row.sha256)
        except _Unusable as fault:
            faults[str(fault)].append(row.file)
    _refuse(faults)
    rate_hz = _shared(facts, lambda fact: fact.sample_rate_hz, "{:,} Hz")
    frames = _shared(facts, lambda fact: fact.frames, "{:,} samples long")
    test_powers = [facts[row.file].power for row in rows if row.stage == Stage.TESTING]
    provenance = folder / PROVENANCE
    return InspectedSet(
        folder=folder.name,
        sample_rate_hz=rate_hz,
        duration_s=frames / rate_hz,
        bit_depth=16 if all(fact.is_16_bit for fact in facts.values()) else 24,
        level_dbfs=float(10 * np.log10(max(test_powers))),
        provenance=read_json_object(provenance, PROVENANCE) if provenance.is_file() else {},
        stimuli=[
            replace(row, sha256=facts[row.file].sha256)
            for row in _with_measures(rows, folder, rate_hz)
        ],
    )


def name_some(files: Iterable[str]) -> str:
    names = list(dict.fromkeys(files))
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _examine(path: Path, listed_sha256: str | None) -> _Facts:
    if not path.is_file():
        raise _Unusable("missing")
    try:
        info = soundfile.info(path)
        if info.channels != 2:
            raise _Unusable("mono" if info.channels == 1 else "of more than two channels")
        if info.samplerate not in RATES_HZ:
            raise _Unusable(f"at a rate outside {RATES_HZ[0]:,} to {RATES_HZ[-1]:,} Hz")
        if not MIN_DURATION_S <= info.duration <= MAX_DURATION_S:
            raise _Unusable(f"not between {MIN_DURATION_S} and {MAX_DURATION_S} s long")
        audio = _read(path)
    except soundfile.SoundFileError:
        raise _Unusable("not readable as audio") from None
    if not np.all(np.abs(audio) <= 1):
        raise _Unusable("beyond full scale, or not finite")
    if not audio.any():
        raise _Unusable("silent")
    found_sha256 = sha256(path)
    if listed_sha256 not in (None, found_sha256):
        raise _Unusable(f"not the ones whose sha256 is in {MANIFEST}")
    power = float(np.mean(audio**2))
    return _Facts(info.samplerate, len(audio), info.subtype == "PCM_16", power, found_sha256)


def _shared(facts: dict[str, _Facts], quantity: Callable[[_Facts], int], wording: str) -> int:
    """The value that all files must share, since a difference would give a condition away."""
    [(usual, _)] = Counter(map(quantity, facts.values())).most_common(1)
    odd = [
        f"{file} ({wording.format(quantity(fact))})"
        for file, fact in facts.items()
        if quantity(fact) != usual
    ]
    _refuse({f"not {wording.format(usual)} like the rest": odd})
    return usual


def _refuse(faults: dict[str, list[str]]) -> None:
    found = [
        f"These sounds are {why}: {name_some(files)}." for why, files in faults.items() if files
    ]
    if found:
        raise InputError(" ".join(found))


def _with_measures(rows: list[Stimulus], folder: Path, rate_hz: int) -> list[Stimulus]:
    """Measure a set that came without predictions, by a model listener taught on its own sounds."""
    if all("predicted_azimuth_deg" in row.measured for row in rows):
        return rows
    examples = [
        (row.azimuth_deg, _read(folder / row.file))
        for row in rows
        if row.stage == Stage.LEARNING and row.azimuth_deg is not None
    ]
    can_learn = len({azimuth_deg for azimuth_deg, _ in examples}) > 1
    listener = ModelListener.learn(examples, rate_hz) if can_learn else None

    def measured(row: Stimulus) -> Stimulus:
        audio = _read(folder / row.file)
        found = asdict(measure_cues(audio, rate_hz))
        if listener:
            found["predicted_azimuth_deg"] = listener.locate(audio)
        rounded = {name: round(value, 3) for name, value in found.items()}
        return replace(row, measured=rounded | row.measured)

    return [measured(row) for row in rows]


def _read(path: Path) -> NDArray[np.float64]:
    return np.asarray(soundfile.read(path)[0])

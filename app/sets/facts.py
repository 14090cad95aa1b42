"""What each sound file holds, and the faults for which a set is refused."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from app.sets.paths import name_some
from stimuli._overflow import has_overflowed
from stimuli.audio import open_audio, read_blocks
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.folders import sha256
from stimuli.manifest import MANIFEST, Stimulus

MAX_DURATION_S = 30
MIN_DURATION_S = 0.05
RATES_HZ = range(8_000, 192_001)

# Below the peak, the amplitude that counts as silence: 60 dB.
_SILENCE = 1e-3
# A fade may end in zeros for this long.
_FADE_S = 0.02
_FULL_SCALE = 0.999
_LEAST_CLIPPED_SAMPLES = 4
# How stimuli.audio words a fault, and how it is listed here.
_READING_FAULTS = {
    "truncated": "cut short or damaged",
    "not finite": "not finite",
}


@dataclass(frozen=True)
class Facts:
    sample_rate_hz: int
    duration_s: float
    heard_s: float
    """Without any zeros that the file was filled up with, since the page does not play them."""
    is_16_bit: bool
    level_dbfs: float
    """The mean square of both ears, without any silence before and after the sound."""
    peak: float
    clipped: bool
    overflowed: bool
    same_in_both_ears: bool
    one_ear_silent: bool
    sha256: str


class _Unusable(Exception):
    """Its text completes "These sounds are ...", under which like faults are listed."""


def examine_all(folder: Path, rows: Iterable[Stimulus]) -> dict[str, Facts]:
    """By file; or an error that names the files at fault."""
    facts: dict[str, Facts] = {}
    faults: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        try:
            if row.file not in facts:
                facts[row.file] = _examine(folder / row.file)
            if row.sha256 not in (None, facts[row.file].sha256):
                raise _Unusable(f"not the ones whose sha256 is in {MANIFEST}")
        except _Unusable as fault:
            faults[str(fault)].append(row.file)
    if faults:
        found = [f"These sounds are {why}: {name_some(files)}." for why, files in faults.items()]
        advice = ["A sound needs two channels, left then right."] if "mono" in faults else []
        raise InputError(" ".join([*found, *advice]))
    return facts


def _examine(path: Path) -> Facts:
    if not path.is_file():
        raise _Unusable("missing")
    try:
        with open_audio(path, "It") as file:
            if file.channels != 2:
                raise _Unusable("mono" if file.channels == 1 else "of more than two channels")
            if file.samplerate not in RATES_HZ:
                raise _Unusable(f"at a rate outside {RATES_HZ[0]:,} to {RATES_HZ[-1]:,} Hz")
            if not MIN_DURATION_S <= file.frames / file.samplerate <= MAX_DURATION_S:
                raise _Unusable(f"not between {MIN_DURATION_S} and {MAX_DURATION_S} s long")
            audio = next(read_blocks(file, file.frames))
            rate_hz, is_16_bit = file.samplerate, file.subtype == "PCM_16"
    except InputError as error:
        known = (fault for words, fault in _READING_FAULTS.items() if words in str(error))
        raise _Unusable(next(known, "not readable as audio")) from None
    left, right = np.abs(audio.T, order="C")
    louder = np.maximum(left, right)
    peak = float(louder.max())
    if not peak:
        raise _Unusable("silent")
    first, last = np.flatnonzero(louder > _SILENCE * peak)[[0, -1]]
    filled = len(audio) - 1 - int(np.flatnonzero(louder)[-1])
    return Facts(
        sample_rate_hz=rate_hz,
        duration_s=len(audio) / rate_hz,
        heard_s=(len(audio) - (filled if filled > _FADE_S * rate_hz else 0)) / rate_hz,
        is_16_bit=is_16_bit,
        level_dbfs=float(10 * np.log10(np.mean(audio[first : last + 1] ** 2))),
        peak=peak,
        clipped=any(_is_clipped(sign * ear) for ear in audio.T for sign in (1, -1)),
        overflowed=has_overflowed(audio),
        same_in_both_ears=bool(np.abs(audio[:, 0] - audio[:, 1]).max() <= _SILENCE * peak),
        one_ear_silent=bool(min(left.max(), right.max()) <= _SILENCE * peak),
        sha256=sha256(path),
    )


def _is_clipped(samples: Real) -> bool:
    """Whether samples pile up at the top: at full scale, or in flat tops if turned down since.

    A tone also reaches its peak often, but has more samples just below it.
    """
    peak = samples.max()
    at_peak = samples >= peak * (1 - 1e-4)
    count = np.count_nonzero(at_peak)
    just_below = np.count_nonzero(samples >= 0.98 * peak) - count
    if peak <= 0 or count < _LEAST_CLIPPED_SAMPLES or count <= just_below:
        return False
    return bool(_FULL_SCALE <= peak <= 1 or (at_peak[2:] & at_peak[1:-1] & at_peak[:-2]).any())

"""Changes to our copy of a lab's set: one rate, one level, headroom, mirrored azimuths."""

import io
from dataclasses import replace
from pathlib import Path
from statistics import median_high

import numpy as np
import soundfile

from app.sets.archive import MAX_SET_MB
from app.sets.facts import Facts
from app.sets.paths import name_some
from stimuli.audio import read_audio, resample
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.manifest import Stimulus

FLIPPED = (
    "Every azimuth_deg was flipped: positive in the manifest is left. The sounds are as given."
)

# A rewritten sound stays this far below full scale, and so is not taken for a clipped one.
_CEILING = 0.98


def flipped(rows: list[Stimulus]) -> list[Stimulus]:
    return [replace(row, azimuth_deg=row.azimuth_deg and -row.azimuth_deg) for row in rows]


def conform(folder: Path, facts: dict[str, Facts], *, equalise: bool) -> list[str]:
    """Rewrite the files at the highest of their rates, and if asked at the median of their levels.

    Both ears get one gain, which keeps the cues. If a sound would clip, all are turned down
    together. Returns notes of what was done: none if no file was touched.
    """
    rate_hz = max(fact.sample_rate_hz for fact in facts.values())
    slower = [file for file, fact in facts.items() if fact.sample_rate_hz != rate_hz]
    beyond = [file for file, fact in facts.items() if fact.peak > 1]
    if not (slower or beyond or equalise):
        return []

    def at_rate(file: str) -> Real:
        return resample(*read_audio(folder / file, file), rate_hz)

    level_dbfs = median_high(fact.level_dbfs for fact in facts.values())
    gains_db = {file: level_dbfs - f.level_dbfs if equalise else 0.0 for file, f in facts.items()}

    def plan(peaks: dict[str, float]) -> tuple[float, list[str], int]:
        """By how much all are turned down, which files are rewritten, and at what bit depth."""
        excess_db = max(0, *(gains_db[f] + 20 * np.log10(peaks[f] / _CEILING) for f in peaks))
        files = list(facts) if equalise or excess_db else slower
        # Sixteen bits stay sixteen, unless a faint sound is left with too few of them.
        coarse = all(fact.is_16_bit for fact in facts.values()) and level_dbfs - excess_db > -40
        bit_depth = 16 if coarse else 24
        _require_room(folder, facts, set(files), rate_hz, bit_depth)
        return excess_db, files, bit_depth

    peaks = {file: facts[file].peak for file in (facts if equalise else [*beyond, *slower])}
    plan(peaks)  # Refuses before any resampling, which is slow and changes the peaks a little.
    peaks |= {file: float(np.abs(at_rate(file)).max()) for file in slower}
    excess_db, files, bit_depth = plan(peaks)
    for file in files:
        audio = at_rate(file) * 10 ** ((gains_db[file] - excess_db) / 20)
        _write(folder / file, audio, rate_hz, bit_depth)

    notes = []
    if slower:
        lowest_hz = min(facts[file].sample_rate_hz for file in slower)
        notes.append(
            f"These sounds were resampled to {rate_hz:,} Hz, the highest rate in the set: "
            f"{name_some(slower)}. One that was at {lowest_hz:,} Hz still has nothing above "
            f"{lowest_hz / 2000:g} kHz, which a volunteer may hear."
        )
    if equalise:
        notes.append(
            f"All sounds were equalised to {level_dbfs - excess_db:.1f} dBFS, by gains of "
            f"{min(gains_db.values()) - excess_db:+z.1f} to "
            f"{max(gains_db.values()) - excess_db:+z.1f} dB, the same in both ears."
        )
    elif beyond:
        notes.append(
            f"These sounds went beyond full scale: {name_some(beyond)}. All sounds were turned "
            f"down by {excess_db:.1f} dB, which keeps the differences between sounds and ears."
        )
    elif excess_db:
        notes.append(f"All sounds were turned down by {excess_db:.1f} dB, so that none clips.")
    return notes


def _require_room(
    folder: Path, facts: dict[str, Facts], rewritten: set[str], rate_hz: int, bit_depth: int
) -> None:
    """Rewritten files count as WAV files: how well FLAC packs them is not known beforehand."""
    size = sum(
        fact.duration_s * rate_hz * 2 * bit_depth / 8
        if file in rewritten
        else (folder / file).stat().st_size
        for file, fact in facts.items()
    )
    if size <= MAX_SET_MB * 10**6:
        return
    fastest = [file for file, fact in facts.items() if fact.sample_rate_hz == rate_hz]
    remedy = (
        f"All are resampled to the highest rate, that of {name_some(fastest)}: save those at a "
        "lower one."
        if len(fastest) < len(facts)
        else "Use fewer or shorter sounds, or a lower rate."
    )
    raise InputError(
        f"Written at {rate_hz:,} Hz and {bit_depth} bits, the sounds would take "
        f"{size / 1e6:,.0f} MB; the limit is {MAX_SET_MB:,} MB. {remedy}"
    )


def _write(path: Path, audio: Real, rate_hz: int, bit_depth: int) -> None:
    """Rounded here: libsndfile would round down."""
    steps = np.rint(audio * 2 ** (bit_depth - 1)).astype(np.int32) << (32 - bit_depth)
    contents = io.BytesIO()
    container = "FLAC" if path.suffix.lower() == ".flac" else "WAV"
    soundfile.write(contents, steps, rate_hz, f"PCM_{bit_depth}", format=container)
    path.write_bytes(contents.getvalue())

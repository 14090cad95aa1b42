"""Taking a shelved set in: examining, mending, measuring and checking it before a study uses it."""

from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from app.protocol.catalogue import LEARNING, TESTING, Finding, Remedy
from app.sets import mending
from app.sets.checks import check_sounds
from app.sets.copying import require_within_limits
from app.sets.facts import Facts, examine_all
from app.sets.sides import check_sides
from stimuli.audio import read_audio
from stimuli.filters.arrays import Real
from stimuli.manifest import (
    MANIFEST,
    PROVENANCE,
    Manifest,
    Stimulus,
    is_measurement,
    read_manifest,
    write_manifest,
)
from stimuli.measures.cues import measure_cues
from stimuli.measures.hearing import untaught_listener
from stimuli.measures.listener import ModelListener
from stimuli.text import read_json_object

_CUES = {"predicted_azimuth_deg", "itd_ms", "ild_db"}


@dataclass(frozen=True)
class InspectedSet:
    """Each stimulus has its hash, and in `measured` nothing but our measurements.

    `duration_s` is the length of the longest file, and `durations_s` how long each one is heard.
    """

    folder: str
    sample_rate_hz: int
    duration_s: float
    bit_depth: int
    level_dbfs: float
    provenance: dict[str, Any]
    stimuli: list[Stimulus]
    durations_s: dict[str, float]
    findings: list[Finding]


def inspect_generated_set(folder: Path) -> InspectedSet:
    """The generator has measured and checked its own sounds."""
    rows = list(map(_with_our_measures_only, read_manifest(folder / MANIFEST)))
    require_within_limits(rows)
    return _described(folder, rows, examine_all(folder, rows), _provenance(folder), [])


def inspect_own_set(
    folder: Path,
    manifest: Manifest,
    remedies: Collection[Remedy] = (),
    progress: Callable[[int, int], None] | None = None,
) -> InspectedSet:
    """Leaves the folder a whole set, with a manifest of the sounds as they will be played."""
    provenance = _provenance(folder)
    rows = list(map(_with_our_measures_only, manifest.stimuli))
    given = facts = examine_all(folder, rows)
    notes = mending.conform(folder, facts, equalise=Remedy.EQUALISE in remedies)
    if notes:
        rows = [replace(row, sha256=None) for row in rows]
        # Distortion is harder to see in a rewritten sound, but no less there.
        facts = {
            file: replace(fact, clipped=given[file].clipped, overflowed=given[file].overflowed)
            for file, fact in examine_all(folder, rows).items()
        }
    if Remedy.FLIP in remedies:
        rows = [replace(row, measured={}) for row in mending.flipped(rows)]
        notes.append(mending.FLIPPED)
    write_manifest(folder / MANIFEST, [replace(row, sha256=facts[row.file].sha256) for row in rows])

    rate_hz = facts[rows[0].file].sample_rate_hz
    sides = check_sides(folder, rows, rate_hz)
    if not all(row.measured.keys() >= _CUES for row in rows):
        listener = _listener(folder, [] if sides else rows, rate_hz)
        rows = _measured(folder, rows, listener, progress)
    findings = [
        *([sides] if sides else []),
        *check_sounds(rows, facts),
        *map(Finding, [*manifest.notes, *notes]),
    ]
    return _described(folder, rows, facts, provenance, findings)


def _provenance(folder: Path) -> dict[str, Any]:
    path = folder / PROVENANCE
    return read_json_object(path, PROVENANCE) if path.is_file() else {}


def _with_our_measures_only(row: Stimulus) -> Stimulus:
    ours = {
        name: number
        for name, number in row.measured.items()
        if is_measurement(name) and name not in row.extra
    }
    return replace(row, measured=ours)


def _listener(folder: Path, rows: list[Stimulus], rate_hz: int) -> ModelListener:
    """Taught on the learning sounds among `rows`, if those have more than one direction."""

    def read(file: str) -> Real:
        return read_audio(folder / file)[0]

    examples = {
        row.azimuth_deg: partial(read, row.file)
        for row in rows
        if row.stage == LEARNING and row.azimuth_deg is not None
    }
    if len(examples) > 1:
        return ModelListener.learn(examples.items(), rate_hz)
    return untaught_listener(rate_hz)


def _measured(
    folder: Path,
    rows: list[Stimulus],
    listener: ModelListener,
    progress: Callable[[int, int], None] | None,
) -> list[Stimulus]:
    files = list(dict.fromkeys(row.file for row in rows))
    measures = {}
    for file in files:
        audio, rate_hz = read_audio(folder / file)
        found = listener.hear(audio).columns() | asdict(measure_cues(audio, rate_hz))
        measures[file] = {name: round(value, 3) for name, value in found.items()}
        if progress:
            progress(len(measures), len(files))
    return [replace(row, measured=measures[row.file] | row.measured) for row in rows]


def _described(
    folder: Path,
    rows: list[Stimulus],
    facts: dict[str, Facts],
    provenance: dict[str, Any],
    findings: list[Finding],
) -> InspectedSet:
    def completed(row: Stimulus) -> Stimulus:
        fact = facts[row.file]
        level = {"level_dbfs": round(fact.level_dbfs, 2)}
        return replace(row, sha256=fact.sha256, measured=row.measured | level)

    return InspectedSet(
        folder=folder.name,
        sample_rate_hz=facts[rows[0].file].sample_rate_hz,
        duration_s=max(fact.duration_s for fact in facts.values()),
        bit_depth=16 if all(fact.is_16_bit for fact in facts.values()) else 24,
        level_dbfs=max(facts[row.file].level_dbfs for row in rows if row.stage == TESTING),
        provenance=provenance,
        stimuli=list(map(completed, rows)),
        durations_s={file: fact.heard_s for file, fact in facts.items()},
        findings=findings,
    )

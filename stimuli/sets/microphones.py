"""The microphone signals that an outside algorithm is given, (samples, mics) at 16 kHz.

    | noise alone | the sentence, repeated | the run: this part is kept | tail |
    |<------------- lead-in ------------->|

Sources are convolved with the head circularly, so a run played in a loop is a steady scene.
Each scene is given twice, as speech + noise and as speech - noise: see `outside`.
"""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import soundfile

from stimuli import _memory
from stimuli.acoustics.heads import describe_head, head_warnings
from stimuli.acoustics.scene import Scene, Scenes
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.conditions import level_gains
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.folders import _write_csv, require_only, staged_folder
from stimuli.recipe import Recipe
from stimuli.sets.checks import check_head
from stimuli.sets.columns import NOISE_COLUMN, TALKER_COLUMN, condition_name, spelt
from stimuli.sets.size import set_size
from stimuli.tables import read_rows

SCENES_TABLE = "scenes.csv"
SCENES_LIMIT_MB = 4000
SIGNS = {"plus": 1, "minus": -1}

# The mean square of the loudest level's mixture, over all microphones.
_LOUDEST_DBFS = -26
_LEAST_NOISE_ALONE_S = 1
# An algorithm that is late, and no longer than its input, loses only this.
_TAIL_S = 0.5

_README = "README.txt"
_INSTRUCTIONS = """\
Microphone signals for your own algorithm, written by Lateralize. scenes.csv describes each.

1. Process every WAV file from a fresh start. The left ear's microphones come first.
2. Save each result under the same name in another folder: two channels, left then right,
   best as 32-bit floats. Keep the whole length, and do not scale a file to its own peak.
3. Upload that folder as a zip, or run, with the recipe and options that made these files:

   lateralize generate RECIPE --processed NAME=FOLDER --out SET
"""


@dataclass(frozen=True)
class Recorded:
    """One scene's speech and noise at the microphones, with lead-in and tail."""

    speech: Real
    noise: Real
    kept: slice
    condition: str
    fingerprint: str

    def mixture(self, sign: str) -> Real:
        return self.speech + self.noise if SIGNS[sign] > 0 else self.speech - self.noise

    def stem(self, sign: str) -> str:
        return f"{self.condition}_{self.fingerprint}_{sign}"


@dataclass(frozen=True)
class ScenesReport:
    """What was written, on which head, and what to look at before processing it."""

    files: list[str]
    microphones: int
    megabytes: int
    head: str
    warnings: list[str]


def record(recipe: Recipe, scene: Scene, run: int) -> Iterator[Recorded]:
    """Run `run`, counted from 1, of one of the recipe's scenes, at each of its levels."""
    alone, lead_in, total = _timing(scene)
    sources = np.stack([scene.speech_audio(run - 1), scene.noise_audio(run - 1)])
    sources /= np.sqrt(np.mean(sources**2, axis=(1, 2), keepdims=True))

    def looped(gains: Real) -> tuple[Real, Real]:
        loop = (np.arange(total) - lead_in) % scene.samples
        speech, noise = (gains[0] * sources[0])[loop], (gains[1] * sources[1])[loop]
        speech[:alone] = 0
        return speech, noise

    kept = slice(lead_in, lead_in + scene.samples)
    # Coarse enough to be the same on any computer, and fine enough to show a move of one degree.
    shape = [np.sqrt(np.mean(part**2, axis=1)).round(3) for part in np.array_split(sources, 8, 1)]
    for level_db, gains in zip(recipe.levels_db, _gains(recipe), strict=True):
        traits = np.concatenate([np.ravel(shape), np.log10(gains).round(4), [lead_in, total]])
        fingerprint = hashlib.sha256(" ".join(f"{x:.4f}" for x in traits).encode()).hexdigest()[:8]
        condition = condition_name(recipe, scene.placement, level_db, run)
        yield Recorded(*looped(gains), kept, condition, fingerprint)


def write_scenes(
    recipe: Recipe,
    out: Path,
    *,
    overwrite: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> ScenesReport:
    """Write the recipe's microphone signals to the folder `out`, whole or not at all.

    `overwrite` replaces scenes that are already there, and never anything else.
    `progress(done, total)` is called as the files are written.
    """
    total = len(SIGNS) * set_size(recipe, processed=1).scenes
    scenes = Scenes(recipe)
    first = scenes.first
    first.noise.available(recipe.set.runs, needed=recipe.set.runs)
    microphones = first.microphones
    megabytes = -(-total * _timing(first)[-1] * microphones * 4 // 1_000_000)
    if megabytes > SCENES_LIMIT_MB:
        raise InputError(
            f"The scenes would take {megabytes:,} MB, and the limit is {SCENES_LIMIT_MB:,} MB. "
            "Use fewer runs, levels or azimuths, or a shorter scene.lead_in_s."
        )
    rows = []
    with staged_folder(out, partial(_check_replaceable, overwrite=overwrite)) as folder:
        for scene in scenes:
            for row in _write_scene(recipe, scene, folder):
                rows.append(row)
                if progress:
                    progress(len(rows), total)
        _write_csv(folder / SCENES_TABLE, rows[0], (row.values() for row in rows))
        (folder / _README).write_text(_INSTRUCTIONS, "utf-8")
        warnings = [*check_head(first), *head_warnings(first.head)]
        warnings += first.speech.warnings(recipe.set.runs)
    files = [str(row["file"]) for row in rows]
    return ScenesReport(files, microphones, megabytes, describe_head(first.head), warnings)


def _write_scene(recipe: Recipe, scene: Scene, folder: Path) -> Iterator[dict[str, object]]:
    """Write one placement's files, yielding each one's row of the table."""
    for run in range(1, recipe.set.runs + 1):
        # Unlike a loop, `map` lets go of one level's signals before the next one's are made.
        write = partial(_write_pair, scene, folder, run)
        for rows in map(write, recipe.levels_db, record(recipe, scene, run)):
            yield from rows


def _write_pair(
    scene: Scene, folder: Path, run: int, level_db: float, recorded: Recorded
) -> list[dict[str, object]]:
    alone, lead_in, _ = _timing(scene)
    left, right = scene.head.reference
    names = {sign: f"{recorded.stem(sign)}.wav" for sign in SIGNS}
    for sign, name in names.items():
        try:
            soundfile.write(folder / name, recorded.mixture(sign), SAMPLE_RATE_HZ, "FLOAT")
        except (soundfile.SoundFileError, AssertionError):  # The latter: a short write.
            raise InputError(f"{name} could not be written. Is the disk full?") from None
    return [
        {
            "file": name,
            "noise_sign": SIGNS[sign],
            TALKER_COLUMN: spelt(scene.placement.talker_deg),
            NOISE_COLUMN: "" if scene.recipe.noise.diffuse else spelt(scene.placement.noise_deg),
            "level_db": spelt(level_db),
            "run": run,
            "left_reference": left + 1,
            "right_reference": right + 1,
            "noise_alone_s": spelt(alone / SAMPLE_RATE_HZ),
            "lead_in_s": spelt(lead_in / SAMPLE_RATE_HZ),
        }
        for sign, name in names.items()
    ]


def _timing(scene: Scene) -> tuple[int, int, int]:
    """The samples at which the speech starts, the kept part starts, and the signal ends."""
    lead_in = round(scene.recipe.scene.lead_in_s * SAMPLE_RATE_HZ)
    sentences = max((lead_in - _LEAST_NOISE_ALONE_S * SAMPLE_RATE_HZ) // scene.samples, 0)
    end = lead_in + scene.samples + round(_TAIL_S * SAMPLE_RATE_HZ)
    longest_s, what = _memory.SCENE_LIMIT / scene.microphones, "a scene with its scene.lead_in_s"
    _memory.require_within(end / SAMPLE_RATE_HZ, longest_s, scene.microphones, what)
    return lead_in - sentences * scene.samples, lead_in, end


def _gains(recipe: Recipe) -> Real:
    """(levels, 2): the amplitudes of speech and noise. Levels keep their differences."""
    speech, noise = level_gains(recipe, recipe.experiment, recipe.levels_db)
    gains = np.column_stack([speech * 10 ** (recipe.scene.snr_db / 20), noise])
    scaled: Real = gains * 10 ** (_LOUDEST_DBFS / 20) / np.linalg.norm(gains, axis=1).max()
    return scaled


def _check_replaceable(folder: Path, overwrite: bool) -> None:
    if not (folder / SCENES_TABLE).is_file():
        raise InputError(f"{folder} is not empty, and holds no scenes. Name a new folder.")
    if not overwrite:
        raise InputError(f"{folder} already holds scenes. Name a new folder, or add --overwrite.")
    listed = (row.text("file") for row in read_rows(folder / SCENES_TABLE, ["file"], limit_mb=5))
    require_only(folder, {SCENES_TABLE, _README, *listed}, "the scenes")

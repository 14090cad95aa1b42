"""From a recipe to a stimulus set.

Every sound is noise alone, at one level. What the manifest says of its cues is measured on the
16-bit samples that are written, and owes nothing to the filters or the head.
"""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np

from stimuli.acoustics.scene import Scene
from stimuli.acoustics.stft import SAMPLE_RATE_HZ, synthesize
from stimuli.audio import FULL_SCALE, at_level, ramp, wav_bytes
from stimuli.conditions import Sweep, penalties_of
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import apply_filters
from stimuli.folders import staged_folder
from stimuli.manifest import ANCHOR, MANIFEST, PROVENANCE, Stimulus, read_manifest, write_manifest
from stimuli.measures.cues import measure_cues
from stimuli.measures.hearing import listener_for
from stimuli.measures.listener import ModelListener
from stimuli.measures.performance import input_snr_db
from stimuli.provenance import write_provenance
from stimuli.recipe import Recipe, SetSettings
from stimuli.sets.checks import check_set
from stimuli.weights import Design, design_weight, shortfall

SOUND_LIMIT = 5000

# Left by file managers, and no loss.
_CLUTTER = {".ds_store", "thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class SetReport:
    """What was written, the weight of each penalty, and what to look at before anyone listens."""

    stimuli: list[Stimulus]
    designs: dict[str, Design]
    warnings: list[str]


def generate_set(
    recipe: Recipe,
    out: Path,
    *,
    overwrite: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> SetReport:
    """Write the recipe's stimulus set to the folder `out`, whole or not at all.

    `overwrite` replaces a set that is already there, and never anything else.
    `progress(done, total)` is called as the sounds are written.
    """
    runs = recipe.set.runs
    groups = _known_azimuths(recipe.set)
    known = sum(len(azimuths) for azimuths in groups.values())
    total = known + runs * len(recipe.methods) * len(recipe.levels_db)
    if total > SOUND_LIMIT:
        raise InputError(
            f"The recipe asks for {total:,} sounds, and the limit is {SOUND_LIMIT:,}. "
            "Use fewer runs, levels or methods."
        )
    with staged_folder(out, partial(_check_replaceable, overwrite=overwrite)) as folder:
        scene = Scene(recipe)
        segments = scene.noise.available(runs + known, needed=runs + len(groups))
        statistics = [scene.run(run).statistics for run in range(runs)]
        listener = listener_for(scene.head, recipe.noise.distance_m)
        designs = {
            penalty: design_weight(statistics, penalty, recipe.weight)
            for penalty in penalties_of(recipe.methods)
        }
        stimuli = []
        for stimulus, audio in chain(
            _unprocessed(scene, groups, range(runs, segments)), _processed(scene, designs, listener)
        ):
            stimuli.append(_write(folder, stimulus, audio, recipe.set, listener))
            if progress:
                progress(len(stimuli), total)
        warnings = [
            *chain.from_iterable(shortfall(design, recipe.weight) for design in designs.values()),
            *check_set(scene, stimuli, listener),
        ]
        write_provenance(
            folder / PROVENANCE,
            recipe,
            designs,
            np.mean([input_snr_db(run) for run in statistics], axis=0),
            levels_db=recipe.levels_db,
            inputs=scene.provenance(runs, segments),
            warnings=warnings,
        )
        write_manifest(folder / MANIFEST, stimuli)
    return SetReport(stimuli, designs, warnings)


def _known_azimuths(settings: SetSettings) -> dict[str, tuple[float, ...]]:
    """The azimuths of the unprocessed sounds, by stage; those in testing are the anchors."""
    groups = {
        "learning": settings.learning_azimuths_deg,
        "training": settings.training_azimuths_deg,
        "testing": settings.anchor_azimuths_deg,
    }
    return {stage: azimuths for stage, azimuths in groups.items() if azimuths}


def _unprocessed(
    scene: Scene, groups: dict[str, tuple[float, ...]], segments: range
) -> Iterator[tuple[Stimulus, Real]]:
    """Each sound has a segment of its own. If those run short, sounds of one stage share."""
    sounds = [(stage, azimuth) for stage, azimuths in groups.items() for azimuth in azimuths]
    enough = len(segments) == len(sounds)
    for number, (stage, azimuth_deg) in enumerate(sounds):
        own = segments if enough else segments[list(groups).index(stage) :: len(groups)]
        audio = scene.noise_audio(own[number % len(own)], azimuth_deg)[:, scene.head.reference]
        name = f"{stage}/{ANCHOR}_{azimuth_deg}deg.wav".replace(".0deg", "deg")
        yield Stimulus(name, stage, ANCHOR, azimuth_deg=azimuth_deg), audio


def _processed(
    scene: Scene, designs: dict[str, Design], listener: ModelListener
) -> Iterator[tuple[Stimulus, Real]]:
    """Each run's noise through each method's filters at each level."""
    recipe = scene.recipe
    azimuth_deg = None if recipe.noise.diffuse else scene.placement.noise_deg

    def filtered(filters: Complex, spectra: Complex) -> Real:
        return synthesize(apply_filters(filters, spectra), scene.samples)

    for number in range(1, recipe.set.runs + 1):
        run = scene.run(number - 1)
        sweep = Sweep.of(recipe, run.statistics, recipe.experiment, recipe.levels_db)
        for method, by_level in sweep.filters(recipe.methods, designs).items():
            for level_db, filters in zip(recipe.levels_db, by_level, strict=True):
                name = f"testing/{method}_{level_db}dB_run{number}.wav".replace(".0dB", "dB")
                speech = {"speech_azimuth_deg": listener.locate(filtered(filters, run.speech))}
                yield (
                    Stimulus(name, "testing", method, level_db, number, azimuth_deg, None, speech),
                    filtered(filters, run.noise),
                )


def _write(
    folder: Path, stimulus: Stimulus, audio: Real, settings: SetSettings, listener: ModelListener
) -> Stimulus:
    """Ramp, level and write a sound, and return its row of the manifest."""
    audio = ramp(audio, round(settings.ramp_ms / 1000 * SAMPLE_RATE_HZ))
    if not audio.any():
        raise InputError(f"{stimulus.file} would be silent: the filter lets no noise through.")
    samples = np.rint(at_level(audio, settings.level_dbfs) * FULL_SCALE)
    peak = np.abs(samples).max() / (FULL_SCALE - 2)
    if peak > 1:
        raise InputError(
            f"{stimulus.file} would clip, as the noise has high peaks. Try set.level_dbfs = "
            f"{np.floor(settings.level_dbfs - 20 * np.log10(peak)) - 3:g}, or a steadier noise."
        )
    content = wav_bytes(samples.astype(np.int16), SAMPLE_RATE_HZ)
    path = folder / stimulus.file
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    cues = asdict(measure_cues(samples, SAMPLE_RATE_HZ))
    measured = {"predicted_azimuth_deg": listener.locate(samples), **cues, **stimulus.measured}
    return replace(
        stimulus,
        sha256=hashlib.sha256(content).hexdigest(),
        measured={name: round(value, 3) for name, value in measured.items()},
    )


def _check_replaceable(folder: Path, overwrite: bool) -> None:
    if not ((folder / MANIFEST).is_file() and (folder / PROVENANCE).is_file()):
        raise InputError(
            f"{folder} is not empty, and is not a generated stimulus set. Name a new folder."
        )
    if not overwrite:
        raise InputError(
            f"{folder} already holds a stimulus set. Name a new folder, or add --overwrite."
        )
    ours = {MANIFEST, PROVENANCE, *(row.file for row in read_manifest(folder / MANIFEST))}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if not (path.is_dir() or name in ours or path.name.lower() in _CLUTTER):
            raise InputError(
                f"{path} is not part of the stimulus set, and would be lost with it. "
                "Move it away, or name a new folder."
            )

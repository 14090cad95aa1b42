"""From a recipe to a stimulus set: every method, at every placement and level, in every run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain
from pathlib import Path

import numpy as np

from stimuli import _memory
from stimuli.acoustics.heads import describe_head, head_warnings, teaching_head
from stimuli.acoustics.scene import Run, Scene, Scenes, Statistics
from stimuli.acoustics.stft import synthesize
from stimuli.conditions import Sweep, level_gains, penalties_of
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import apply_filters
from stimuli.folders import require_only, staged_folder
from stimuli.manifest import MANIFEST, PROVENANCE, Stimulus, read_manifest, write_manifest
from stimuli.measures.hearing import listener_for
from stimuli.measures.performance import input_snr_db
from stimuli.provenance import design_record, write_provenance
from stimuli.recipe import Placement, Recipe
from stimuli.sets import columns
from stimuli.sets.checks import check_scenes
from stimuli.sets.comparison import Comparison, ComparisonRow, Judge, write_comparison
from stimuli.sets.microphones import SIGNS, Recorded, record
from stimuli.sets.outside import Algorithm, OutputFolder, Outside, file_safe, open_algorithms
from stimuli.sets.size import SOUND_LIMIT, set_size
from stimuli.sets.sounds import Ears, SoundWriter
from stimuli.sets.unprocessed import Unprocessed
from stimuli.weights import Design, design_weight, shortfall

__all__ = ["SOUND_LIMIT", "SetReport", "generate_set"]

# Runs are needed twice, for β and for the sounds. They are kept between if their seconds times
# their microphones are no more than this.
_KEPT_MICROPHONE_S = 60
# For the speech only: a released recipe's noise must round to the very same samples.
_SAME_FILTERS = 1e-7
_FIGURE_DPI = 130

_Outputs = tuple[str, Iterator[Ears]]
"""A method, with what it makes of a run at each level."""


@dataclass(frozen=True)
class SetReport:
    """What was written, the weight of each penalty, and what to look at before anyone listens."""

    stimuli: list[Stimulus]
    designs: dict[str, Design]
    """At the first placement, which is usually the only one."""
    warnings: list[str]
    designs_at: dict[Placement, dict[str, Design]] = field(default_factory=dict)
    comparison: list[ComparisonRow] = field(default_factory=list)
    head: str = ""


def generate_set(
    recipe: Recipe,
    out: Path,
    *,
    overwrite: bool = False,
    progress: Callable[[int, int], None] | None = None,
    processed: Mapping[str, Algorithm] | None = None,
) -> SetReport:
    """Write the recipe's stimulus set to the folder `out`, whole or not at all.

    `overwrite` replaces a set that is already there, and never anything else.
    `progress(done, total)` is called as the sounds are written.
    `processed` adds methods by name: each a folder of outputs for the files of `write_scenes`, or
    a function from microphone signals (samples, mics) and their rate to two ears (samples, 2).
    """
    total = set_size(recipe, len(processed or {})).sounds
    with staged_folder(out, partial(_check_replaceable, overwrite=overwrite)) as folder:
        builder = _Builder(recipe, open_algorithms(processed or {}), folder)
        stimuli = []
        for stimulus in builder.write_sounds():
            stimuli.append(stimulus)
            if progress:
                progress(len(stimuli), total)
        return builder.write_records(stimuli)


class _Builder:
    def __init__(self, recipe: Recipe, algorithms: Sequence[Outside], folder: Path) -> None:
        self._recipe, self._algorithms, self._folder = recipe, algorithms, folder
        self._scenes = Scenes(recipe)
        self._unprocessed = Unprocessed(self._scenes.first)
        source = recipe.speech if recipe.set.asked_about == "speech" else recipe.noise
        self._listener = listener_for(teaching_head(self._scenes.first.head), source.distance_m)
        self._writer = SoundWriter(folder, recipe.set, self._listener)
        self._comparison = Comparison(recipe)
        self._designs: dict[Placement, dict[str, Design]] = {}
        self._input_snr_db: dict[Placement, Real] = {}

    def write_sounds(self) -> Iterator[Stimulus]:
        recipe = self._recipe
        self._require_outputs()
        for stimulus, audio in self._unprocessed:
            yield self._writer.write(stimulus, audio)
        for scene in self._scenes:
            size = recipe.set.runs * recipe.scene.duration_s * scene.microphones
            run = cache(scene.run) if size <= _KEPT_MICROPHONE_S else scene.run
            self._design(scene.placement, run)
            for index in range(recipe.set.runs):
                yield from self._write_run(scene, run(index), index + 1)

    def write_records(self, stimuli: list[Stimulus]) -> SetReport:
        """Check the sounds, and write the files that describe them."""
        recipe, folder, first = self._recipe, self._folder, self._scenes.first
        rows, warnings = self._comparison.rows(), self._warnings(stimuli)
        placements = [
            {
                columns.TALKER_COLUMN: at.talker_deg,
                columns.NOISE_COLUMN: None if recipe.noise.diffuse else at.noise_deg,
                **design_record(recipe, designs, self._input_snr_db[at]),
            }
            for at, designs in self._designs.items()
        ]
        designs = self._designs[first.placement]
        write_provenance(
            folder / PROVENANCE,
            recipe,
            designs,
            self._input_snr_db[first.placement],
            levels_db=recipe.levels_db,
            asked_about=recipe.set.asked_about,
            placements=placements,
            inputs=first.provenance(self._unprocessed.sentences, self._unprocessed.segments),
            processed={outside.name: outside.provenance() for outside in self._algorithms},
            warnings=warnings,
        )
        write_manifest(folder / MANIFEST, stimuli)
        write_comparison(folder / columns.COMPARISON_TABLE, rows)
        (folder / columns.COMPARISON_FIGURE).write_bytes(_figure_png(recipe, rows))
        return SetReport(stimuli, designs, warnings, self._designs, rows, describe_head(first.head))

    def _require_outputs(self) -> None:
        """Refuse at once scenes that are too long for an algorithm, and missing outputs."""
        if self._algorithms:
            next(record(self._recipe, self._scenes.first, 1))
        if folders := [
            outside for outside in self._algorithms if isinstance(outside, OutputFolder)
        ]:
            stems = [
                stem
                for scene in self._scenes
                for index in range(self._recipe.set.runs)
                for pair in map(_stems, record(self._recipe, scene, index + 1))
                for stem in pair
            ]
            for folder in folders:
                folder.require(stems)

    def _design(self, placement: Placement, run: Callable[[int], Run]) -> None:
        recipe = self._recipe
        statistics = (run(index).statistics for index in range(recipe.set.runs))
        with closing(_memory.Spool(statistics, self._folder)) as runs:
            self._input_snr_db[placement] = np.mean([*map(input_snr_db, runs)], axis=0)
            self._designs[placement] = {
                penalty: design_weight(runs, penalty, recipe.weight)
                for penalty in penalties_of(recipe.methods)
            }

    def _write_run(self, scene: Scene, run: Run, number: int) -> Iterator[Stimulus]:
        recipe, placement = self._recipe, scene.placement
        reference = scene.head.reference
        speech, noise = (
            synthesize(source[..., reference], scene.samples) for source in (run.speech, run.noise)
        )
        judge = Judge(Ears(speech, noise), self._writer.hear)
        gains = np.column_stack(level_gains(recipe, recipe.experiment, recipe.levels_db))
        methods = chain(self._built_in(scene, run, gains), self._outside(scene, number))
        del run  # Its spectra are then freed before an outside method's long signals are made.
        for method, outputs in methods:
            for level_db, (a, b), ears in zip(recipe.levels_db, gains, outputs, strict=True):
                verdict = judge.verdict(Ears(a * speech, b * noise), ears)
                self._comparison.add(method, placement, level_db, verdict)
                condition = columns.condition_name(recipe, placement, level_db, number)
                stimulus = Stimulus(
                    f"testing/{file_safe(method)}_{condition}.wav",
                    "testing",
                    method,
                    level_db,
                    number,
                    _asked_azimuth_deg(scene),
                    measured={
                        "speech_azimuth_deg": verdict.speech.azimuth_deg,
                        "predicted_speech_spread_deg": verdict.speech.spread_deg,
                    },
                    extra=columns.varied_azimuths(recipe, placement),
                )
                yield self._writer.write(stimulus, getattr(ears, recipe.set.listen_to))

    def _built_in(self, scene: Scene, run: Run, gains: Real) -> Iterator[_Outputs]:
        for method, by_level in self._filters(scene, run.statistics):
            speech = _filtered(by_level, run.speech, gains[:, 0], scene.samples, _SAME_FILTERS)
            noise = _filtered(by_level, run.noise, gains[:, 1], scene.samples)
            yield method, map(Ears, speech, noise)

    def _outside(self, scene: Scene, number: int) -> Iterator[_Outputs]:
        for outside in self._algorithms:
            recorded = record(self._recipe, scene, number)
            yield outside.name, map(partial(outside.ears, scene), recorded)

    def _filters(self, scene: Scene, statistics: Statistics) -> Iterator[tuple[str, Complex]]:
        """Each method's filters at every level. Where memory allows, all are solved together."""
        recipe, designs = self._recipe, self._designs[scene.placement]

        def solved(methods: Sequence[str], levels: slice) -> dict[str, Complex]:
            sweep = Sweep.of(recipe, statistics, recipe.experiment, recipe.levels_db[levels])
            return sweep.filters(methods, designs)

        batches = _memory.level_batches(len(recipe.levels_db), scene.microphones)
        if len(batches) == 1:
            yield from solved(recipe.methods, batches[0]).items()
        else:
            for name in recipe.methods:
                yield name, np.concatenate([solved([name], levels)[name] for levels in batches])

    def _warnings(self, stimuli: list[Stimulus]) -> list[str]:
        recipe, warnings = self._recipe, []
        for penalty in penalties_of(recipe.methods):
            missed = [at for at, found in self._designs.items() if found[penalty].missed]
            for at in missed[:1]:
                (text,) = shortfall(self._designs[at][penalty], recipe.weight)
                if where := columns.in_words(columns.varied_azimuths(recipe, at)):
                    text += f" That is with {where}; it falls short at {len(missed)} of the "
                    text += f"{len(self._designs)} placements."
                warnings.append(text)
        return [
            *warnings,
            *check_scenes(self._scenes, stimuli, self._listener),
            *(text for outside in self._algorithms for text in outside.warnings()),
            *head_warnings(self._scenes.first.head),
            *self._scenes.first.speech.warnings(self._unprocessed.sentences),
        ]


def _filtered(
    by_level: Complex, spectra: Complex, gains: Real, samples: int, tolerance: float = 0
) -> Iterator[Real]:
    """A source at each level. Filters within `tolerance` of the last are not applied again."""
    applied = None
    for filters, gain in zip(by_level, gains, strict=True):
        if applied is None or np.abs(filters - applied).max() > tolerance * np.abs(applied).max():
            applied, audio = filters, synthesize(apply_filters(filters, spectra), samples)
        yield gain * audio


def _stems(recorded: Recorded) -> list[str]:
    return [recorded.stem(sign) for sign in SIGNS]


def _asked_azimuth_deg(scene: Scene) -> float | None:
    if scene.recipe.set.asked_about == "speech":
        return scene.placement.talker_deg
    return None if scene.recipe.noise.diffuse else scene.placement.noise_deg


def _figure_png(recipe: Recipe, rows: Sequence[ComparisonRow]) -> bytes:
    from stimuli.plotting import figure_bytes  # Matplotlib is slow to load.
    from stimuli.sets.figure import comparison_figure

    return figure_bytes(comparison_figure(recipe, rows), "png", dpi=_FIGURE_DPI)


def _check_replaceable(folder: Path, overwrite: bool) -> None:
    if not ((folder / MANIFEST).is_file() and (folder / PROVENANCE).is_file()):
        raise InputError(
            f"{folder} is not empty, and is not a generated stimulus set. Name a new folder."
        )
    if not overwrite:
        raise InputError(
            f"{folder} already holds a stimulus set. Name a new folder, or add --overwrite."
        )
    records = {MANIFEST, PROVENANCE, columns.COMPARISON_TABLE, columns.COMPARISON_FIGURE}
    sounds = {row.file for row in read_manifest(folder / MANIFEST)}
    require_only(folder, records | sounds, "the stimulus set")

"""The check before anyone listens: would this set show a volunteer what the study is about?

It rests on the model listener and the measured cues. Each warning names a setting to try.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

import numpy as np

from stimuli.acoustics.scene import Scene
from stimuli.acoustics.stft import synthesize
from stimuli.filters.covariance import apply_filters
from stimuli.filters.methods import parse_method
from stimuli.filters.solver import solve
from stimuli.manifest import Stimulus
from stimuli.measures.listener import ModelListener
from stimuli.recipe import Recipe

MOVED_DEG = 15.0

# Training sounds are too alike if heard nearer than this, or if neither cue differs by about the
# least that a listener can notice.
_APART_DEG = 10.0
_NOTICEABLE = {"itd_ms": 0.02, "ild_db": 1.0}
_SENSOR_NOISE_THAT_WORKS_DB = (-50, -35)


def check_set(scene: Scene, stimuli: Sequence[Stimulus], listener: ModelListener) -> list[str]:
    """Warnings in plain words, or none."""
    return [
        *_sides(scene.recipe, listener),
        *_noise_misplaced(scene, listener),
        *_noise_stays(scene, listener),
        *_speech_moves(scene, stimuli, listener),
        *_training_alike(stimuli),
    ]


def _sides(recipe: Recipe, listener: ModelListener) -> Iterator[str]:
    """The model listener learns from the head itself, so it would not notice swapped ears."""
    right_lead = np.angle(listener.coherence[:, 0])
    if right_lead @ listener.azimuths_deg < 0:
        yield (
            f"Left and right seem swapped in {recipe.head.hrir}: sounds from the left reach the "
            "right ear first. Check the order of its channels, or try another head.hrir."
        )


def _noise_misplaced(scene: Scene, listener: ModelListener) -> Iterator[str]:
    azimuth_deg = scene.placement.noise_deg
    if scene.recipe.noise.diffuse:
        return
    if abs(azimuth_deg) > 90:
        yield (
            f"The noise is behind the listener, at {azimuth_deg:g}°, and answers run only "
            "from -90° to 90°. Try a noise.azimuth_deg within them."
        )
        return
    heard = listener.locate(scene.noise_audio(0)[:, scene.head.reference])
    if abs(heard - azimuth_deg) > MOVED_DEG:
        yield (
            f"Even unprocessed, the noise is not heard where it is: the model listener puts it at "
            f"{heard:.0f}° instead of {azimuth_deg:g}°. Tones and narrow bands are hard to "
            "place: try a broadband noise.path, and scene.sensor_noise_db = -40."
        )


def _noise_stays(scene: Scene, listener: ModelListener) -> Iterator[str]:
    """Judged on the first run at the design point, whether or not the set holds the MWF."""
    recipe, run = scene.recipe, scene.run(0)
    statistics, reference = run.statistics, scene.head.reference
    filters = solve(statistics.estimated_speech, statistics.noise, 0, reference=reference)
    before = listener.locate(synthesize(run.noise[..., reference], scene.samples))
    after = listener.locate(synthesize(apply_filters(filters, run.noise), scene.samples))
    if abs(after - before) > MOVED_DEG:
        return
    sensor_noise_db = recipe.scene.sensor_noise_db
    quietest, loudest = _SENSOR_NOISE_THAT_WORKS_DB
    if recipe.noise.diffuse:
        advice = "A diffuse noise has no direction to lose: try noise.diffuse = false."
    elif abs(before - _unprocessed_speech_deg(scene, listener)) <= 2 * MOVED_DEG:
        side = -60 if scene.placement.talker_deg >= 0 else 60
        advice = f"The noise is heard close to the talker: try noise.azimuth_deg = {side}."
    elif sensor_noise_db == "off" or not quietest <= sensor_noise_db <= loudest:
        advice = "Try scene.sensor_noise_db = -40."
    else:
        advice = "Try scene.sensor_noise_db = -30, or a scene.snr_db nearer to -5."
    yield (
        f"The MWF does not move the noise: the model listener hears it at {before:.0f}° before "
        f"and {after:.0f}° after, so the methods will be heard in one place. {advice}"
    )


def _speech_moves(
    scene: Scene, stimuli: Sequence[Stimulus], listener: ModelListener
) -> Iterator[str]:
    heard: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    for sound in stimuli:
        if sound.level_db is not None:
            heard[sound.method][sound.level_db].append(sound.measured["speech_azimuth_deg"])
    start = _unprocessed_speech_deg(scene, listener)
    for method, by_level in heard.items():
        means = {level_db: fmean(runs) for level_db, runs in by_level.items()}
        level_db = max(means, key=lambda level_db: abs(means[level_db] - start))
        if abs(means[level_db] - start) > MOVED_DEG:
            yield (
                f"{method} moves the speech: at {level_db:g} dB the model listener hears it at "
                f"{means[level_db]:.0f}° instead of {start:.0f}°. {_gentler(scene.recipe, method)}"
            )


def _gentler(recipe: Recipe, name: str) -> str:
    method = parse_method(name)
    if not method.penalties:
        return "Try a higher scene.snr_db, or a longer scene.duration_s."
    if not method.robust and recipe.weight.fixed_alpha != "auto":
        return 'Try a smaller weight.fixed_alpha, or "auto".'
    if recipe.weight.beta != "auto":
        return 'Try a smaller weight.beta, or "auto".'
    return (
        "Keeping the noise's cues takes too large a β here. Try wider tolerances, such as "
        "weight.itd_tolerance_ms = 0.2 and weight.ild_tolerance_db = 4, or a smaller weight.beta."
    )


def _training_alike(stimuli: Sequence[Stimulus]) -> Iterator[str]:
    training = {
        sound.azimuth_deg: sound.measured
        for sound in stimuli
        if sound.stage == "training" and sound.azimuth_deg is not None
    }
    alike = [
        f"{left:g}° and {right:g}°"
        for left, right in pairwise(sorted(training))
        if not _apart(training[left], training[right])
    ]
    if alike:
        yield (
            f"Some training sounds cannot be told apart: {'; '.join(alike)}. Volunteers will fail "
            "the training. Try set.training_azimuths_deg further apart, or another head."
        )


def _apart(left: dict[str, float], right: dict[str, float]) -> bool:
    return right["predicted_azimuth_deg"] - left["predicted_azimuth_deg"] >= _APART_DEG and any(
        abs(right[cue] - left[cue]) >= least for cue, least in _NOTICEABLE.items()
    )


def _unprocessed_speech_deg(scene: Scene, listener: ModelListener) -> float:
    return listener.locate(scene.speech_audio(0)[:, scene.head.reference])

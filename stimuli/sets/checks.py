"""The check before anyone listens: would this set show a volunteer what the study is about?

It rests on the model listener and the measured cues. Each warning names a setting to try.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from stimuli.acoustics.heads import teaching_head
from stimuli.acoustics.scene import Scene, Scenes
from stimuli.acoustics.stft import SAMPLE_RATE_HZ, synthesize
from stimuli.auditory.location import Location
from stimuli.filters.covariance import apply_filters
from stimuli.filters.methods import parse_method
from stimuli.filters.solver import solve
from stimuli.manifest import ANCHOR, Stimulus
from stimuli.measures.hearing import _noises_from
from stimuli.measures.listener import ModelListener
from stimuli.measures.sides import sides_swapped
from stimuli.recipe import Recipe, Source
from stimuli.sets.columns import in_words, varied_azimuths

MOVED_DEG = 15.0

# Training sounds are too alike if heard nearer than this, or if neither cue differs by about the
# least that a listener can notice.
_APART_DEG = 10.0
_NOTICEABLE = {"itd_ms": 0.02, "ild_db": 1.0}
_SENSOR_NOISE_THAT_WORKS_DB = (-50, -35)
_SIDEWAYS_DEG = (-90, -60, -30, 30, 60, 90)

_NO_DIRECTION = (
    "A diffuse noise has no direction to point at, and the MWF does not move the noise so much as "
    "give it one. No answer can be scored as right or wrong. For a point source in diffuse noise, "
    "try noise.diffuse = false and noise.diffuse_db = -10."
)


def check_set(scene: Scene, stimuli: Sequence[Stimulus], listener: ModelListener) -> list[str]:
    """Warnings in plain words, or none."""
    return _check(scene.recipe, [scene], stimuli, listener)


def check_scenes(scenes: Scenes, stimuli: Sequence[Stimulus], listener: ModelListener) -> list[str]:
    """The same for a set of any number of placements. A finding is made once, not for each."""
    return _check(scenes.recipe, scenes, stimuli, listener)


def check_head(scene: Scene) -> Iterator[str]:
    """The model listener learns from the head itself, so it would not notice swapped ears."""
    settings = scene.recipe.head
    if settings.hrir is None:
        return
    head, distance_m = teaching_head(scene.head), scene.recipe.noise.distance_m
    examples = _noises_from(head, _SIDEWAYS_DEG, distance_m, samples=SAMPLE_RATE_HZ)
    if sides_swapped(examples, SAMPLE_RATE_HZ):
        yield (
            f"Left and right seem swapped in {settings.hrir}: sounds from the left reach the right "
            f"ear first. Try head.mirror = {'false' if settings.mirror else 'true'}, or another "
            "order of its channels in head.receivers."
        )


def _check(
    recipe: Recipe, scenes: Iterable[Scene], stimuli: Sequence[Stimulus], listener: ModelListener
) -> list[str]:
    warnings = [*check_head(next(iter(scenes))), *_behind(recipe)]
    if recipe.set.asked_about == "speech":
        # What the methods do to the talker is then the finding, and no fault.
        warnings += _misplaced("speech", scenes, listener)
    elif recipe.noise.diffuse:
        warnings += [_NO_DIRECTION, *_speech_moves(recipe, scenes, stimuli, listener)]
    else:
        warnings += _misplaced("noise", scenes, listener)
        warnings += _noise_stays(scenes, stimuli, listener)
        warnings += _speech_moves(recipe, scenes, stimuli, listener)
    return [*warnings, *_training_alike(stimuli)]


def _behind(recipe: Recipe) -> Iterator[str]:
    source = recipe.set.asked_about
    if source == "noise" and recipe.noise.diffuse:
        return
    azimuths_deg = getattr(recipe, source).azimuths_deg
    if behind := [f"{azimuth_deg:g}°" for azimuth_deg in azimuths_deg if abs(azimuth_deg) > 90]:
        yield (
            f"The {source} is behind the listener, at {', '.join(behind)}, and answers run only "
            f"from -90° to 90°. Try a {source}.azimuth_deg within them."
        )


def _misplaced(source: Source, scenes: Iterable[Scene], listener: ModelListener) -> Iterator[str]:
    heard: dict[float, Location] = {}
    for scene in scenes:
        azimuth_deg = scene.placement.noise_deg if source == "noise" else scene.placement.talker_deg
        if abs(azimuth_deg) <= 90 and azimuth_deg not in heard:
            heard[azimuth_deg] = _unprocessed(source, scene, listener)
    findings = [
        f"{_in_words(location)} instead of at {azimuth_deg:g}°"
        for azimuth_deg, location in heard.items()
        if not location.has_direction or abs(location.azimuth_deg - azimuth_deg) > MOVED_DEG
    ]
    if findings:
        yield (
            f"Even unprocessed, the {source} is not heard where it is: the model listener puts it "
            f"{'; '.join(findings)}. {_clearer(source, scene.recipe)}"
        )


def _clearer(source: Source, recipe: Recipe) -> str:
    if source == "noise" and recipe.noise.diffuse_db != "off":
        return "The diffuse noise may hide it: try a lower noise.diffuse_db."
    if recipe.room.reverberation_s:
        return f"Try a shorter room.reverberation_s, or a smaller {source}.distance_m."
    if getattr(recipe, source).path is None and recipe.head.hrir:
        return "A measured room or head may not have its sources just where it says."
    sensors = ", and scene.sensor_noise_db = -40" if source == "noise" else ""
    return f"Tones and narrow bands are hard to place: try a broadband {source}.path{sensors}."


def _noise_stays(
    scenes: Iterable[Scene], stimuli: Sequence[Stimulus], listener: ModelListener
) -> Iterator[str]:
    """The paper's methods differ only where the MWF moves the noise.

    Judged on the first run at the design point, whether or not the set holds the MWF.
    """
    scene = next(iter(scenes))
    paper = [name for name in scene.recipe.methods if not parse_method(name).named]
    if {sound.method for sound in stimuli} - {ANCHOR, *paper}:
        return
    for scene in scenes:
        before, after = _unprocessed("noise", scene, listener), _after_mwf(scene, listener)
        unclear = not (before.has_direction and after.has_direction)
        if unclear or abs(after.azimuth_deg - before.azimuth_deg) > MOVED_DEG:
            return
    sensor_noise_db = scene.recipe.scene.sensor_noise_db
    quietest, loudest = _SENSOR_NOISE_THAT_WORKS_DB
    talker = _unprocessed("speech", scene, listener)
    if abs(before.azimuth_deg - talker.azimuth_deg) <= 2 * MOVED_DEG:
        side = -60 if scene.placement.talker_deg >= 0 else 60
        advice = f"The noise is heard close to the talker: try noise.azimuth_deg = {side}."
    elif sensor_noise_db == "off" or not quietest <= sensor_noise_db <= loudest:
        advice = "Try scene.sensor_noise_db = -40."
    else:
        advice = "Try scene.sensor_noise_db = -30, or a scene.snr_db nearer to -5."
    yield (
        f"The MWF does not move the noise: the model listener hears it at "
        f"{before.azimuth_deg:.0f}° before and {after.azimuth_deg:.0f}° after, so the methods will "
        f"be heard in one place. {advice}"
    )


def _after_mwf(scene: Scene, listener: ModelListener) -> Location:
    run = scene.run(0)
    statistics, reference = run.statistics, scene.head.reference
    filters = solve(statistics.estimated_speech, statistics.noise, 0, reference=reference)
    return listener.hear(synthesize(apply_filters(filters, run.noise), scene.samples))


def _speech_moves(
    recipe: Recipe, scenes: Iterable[Scene], stimuli: Sequence[Stimulus], listener: ModelListener
) -> Iterator[str]:
    """Each method's worst condition."""
    heard: dict[str, dict[tuple[str, float], list[Stimulus]]]
    heard = defaultdict(lambda: defaultdict(list))
    for sound in stimuli:
        if sound.level_db is not None:
            heard[in_words(sound.extra)][sound.method, sound.level_db].append(sound)
    starts: dict[float, Location] = {}
    moves = defaultdict(list)
    for scene in scenes:
        talker_deg = scene.placement.talker_deg
        if talker_deg not in starts:
            starts[talker_deg] = _unprocessed("speech", scene, listener)
        start, where = starts[talker_deg], in_words(varied_azimuths(recipe, scene.placement))
        for (method, level_db), runs in heard[where].items():
            move_deg, place = _move(start, runs)
            if move_deg > MOVED_DEG and start.has_direction:
                finding = (
                    f"at {level_db:g} dB{where and f', with {where},'} the model listener hears it "
                    f"{place} instead of at {round(start.azimuth_deg)}°"
                )
                moves[method].append((move_deg, finding))
    for method, found in moves.items():
        yield f"{method} moves the speech: {max(found)[1]}. {_gentler(recipe, method)}"


def _move(start: Location, runs: Sequence[Stimulus]) -> tuple[float, str]:
    """How far the talker has moved or, if it has no direction, spread; and where it is heard."""
    azimuth_deg = fmean(run.measured["speech_azimuth_deg"] for run in runs)
    spread_deg = fmean(run.measured.get("predicted_speech_spread_deg", 0) for run in runs)
    heard = Location(azimuth_deg, spread_deg)
    if not heard.has_direction:
        return spread_deg - start.spread_deg, _in_words(heard)
    return abs(azimuth_deg - start.azimuth_deg), _in_words(heard)


def _in_words(heard: Location) -> str:
    if not heard.has_direction:
        return "in no one direction"
    return f"{'spread out around' if heard.image == 'spread' else 'at'} {round(heard.azimuth_deg)}°"


def _gentler(recipe: Recipe, name: str) -> str:
    if name not in recipe.methods:
        return 'To ask volunteers about that, try set.listen_to = "speech".'
    method = parse_method(name)
    if not method.penalties:
        return "Try a higher scene.snr_db, or a longer scene.duration_s."
    if not method.robust and recipe.weight.fixed_alpha != "auto":
        return 'Try a smaller weight.fixed_alpha, or "auto".'
    if recipe.weight.beta != "auto":
        return 'Try a smaller weight.beta, or "auto".'
    if recipe.room.reverberation_s or recipe.room.name not in (None, "anechoic"):
        return "In a room no β keeps both noise and talker in place: try the method MWF-CL."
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


def _unprocessed(source: Source, scene: Scene, listener: ModelListener) -> Location:
    audio = scene.noise_audio(0) if source == "noise" else scene.speech_audio(0)
    return listener.hear(audio[:, scene.head.reference])

"""The audio behind a session's addresses, which name only a stage, an attempt and a number."""

from typing import Literal, NamedTuple

import numpy as np

from app.protocol.calibration import calibration_tone
from app.protocol.catalogue import Catalogue, Sound
from app.protocol.checks import no_louder_than
from app.protocol.exercises import EXAMPLE_NUMBER, MadeSound
from app.protocol.refusals import Reason, Refusal
from app.protocol.route import EXERCISES
from app.protocol.stages import Stage
from app.sets import wav
from app.sets.shelf import Shelf
from app.store.seats import Seat
from stimuli.audio import wav_bytes
from stimuli.headphones import one_ear_noise

Reference = Literal["volume", "left", "right", "calibration"]


class InStage(NamedTuple):
    """A sound of an attempt, or one `part` of a trial. Both count from 1."""

    stage: str
    attempt: int
    number: int
    part: int = 1


def sound_for(shelf: Shelf, catalogue: Catalogue, seat: Seat, wanted: Reference | InStage) -> bytes:
    """Every sound reaches a volunteer through here, as a bare WAV. A set's all have one size."""
    if isinstance(wanted, InStage):
        sound = _of_the_stage(catalogue, seat, wanted)
    else:
        sound = _reference(shelf, catalogue, wanted)
    if isinstance(sound, MadeSound):
        return wav_bytes(*sound)
    return wav.anonymous(shelf.read(catalogue, sound), catalogue.bit_depth, catalogue.duration_s)


def _of_the_stage(catalogue: Catalogue, seat: Seat, wanted: InStage) -> Sound | MadeSound:
    stage, attempt, number, part = wanted
    if (seat.stage, seat.attempt) != (stage, attempt):
        raise Refusal(Reason.WRONG_STAGE)
    if stage == Stage.TESTING and 1 <= number <= catalogue.trials:
        sounds = catalogue.trial(seat.seed, number).sounds
        if 1 <= part <= len(sounds):
            return sounds[part - 1]
    elif (exercise := EXERCISES.get(stage)) and part == 1:
        first = EXAMPLE_NUMBER if exercise.has_example else 1
        if first <= number <= len(exercise.key(seat, catalogue)):
            return exercise.sound(seat, catalogue, number)
    raise Refusal(Reason.UNKNOWN_SOUND)


def _reference(shelf: Shelf, catalogue: Catalogue, kind: Reference) -> MadeSound:
    """Noise to set the volume by, or in one named ear; or the tone to calibrate a booth by."""
    if kind == "calibration":
        return calibration_tone(catalogue.level_dbfs, duration_s=2)
    if kind != "volume":
        return no_louder_than(catalogue, one_ear_noise(kind, np.random.default_rng(0)))
    # One ear of one of the study's own sounds, in both ears, as loud as its loudest test sound.
    sound = min(catalogue.learning or catalogue.testing, key=lambda s: abs(s.azimuth_deg or 0))
    audio = wav.decode(shelf.read(catalogue, sound))
    ear = audio[:, np.argmax(np.mean(audio**2, axis=0))]
    gain = min(10 ** (catalogue.level_dbfs / 20) / np.sqrt(np.mean(ear**2)), 1 / np.abs(ear).max())
    both_ears = np.column_stack([ear, ear]) * gain
    return MadeSound(both_ears, catalogue.sample_rate_hz, catalogue.bit_depth)

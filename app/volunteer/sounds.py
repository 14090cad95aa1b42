"""The audio behind a session's addresses, which name only a stage, an attempt and a number."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from app.protocol import calibration, scoring
from app.protocol.catalogue import Catalogue, Sound
from app.protocol.order import draw
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage
from app.sets import wav
from app.sets.shelf import Shelf
from app.store.models import Volunteer
from app.store.progress import answer_key
from app.store.seats import Seat
from stimuli import headphones
from stimuli.audio import wav_bytes

Reference = Literal["volume", "left", "right", "calibration"]
EXAMPLE_NUMBER = 0


def sound_count(volunteer: Volunteer | Seat, catalogue: Catalogue) -> int:
    if volunteer.stage is Stage.TESTING:
        return len(catalogue.testing)
    return len(answer_key(volunteer, catalogue))


def stage_sound(shelf: Shelf, catalogue: Catalogue, seat: Seat, number: int) -> bytes:
    """A sound of the volunteer's present attempt, counted from 1."""
    first = EXAMPLE_NUMBER if seat.stage is Stage.HUGGINS else 1
    if not first <= number <= sound_count(seat, catalogue):
        raise Refusal(Reason.UNKNOWN_SOUND)
    if stored := _stored_sound(catalogue, seat, number):
        return shelf.for_the_wire(catalogue, stored)
    return _no_louder_than(catalogue, _check_sound(catalogue, seat, number))


def reference_sound(shelf: Shelf, catalogue: Catalogue, kind: Reference) -> bytes:
    """Noise to set the volume by, or in one named ear; or the tone to calibrate a booth by."""
    if kind == "calibration":
        return calibration.calibration_wav(catalogue.level_dbfs, duration_s=2)
    if kind != "volume":
        return _no_louder_than(catalogue, headphones.one_ear_noise(kind, np.random.default_rng(0)))
    # One ear of one of the study's own sounds, in both ears, as loud as its loudest test sound.
    sound = min(catalogue.learning or catalogue.testing, key=lambda s: abs(s.azimuth_deg or 0))
    audio = wav.decode(shelf.read(catalogue, sound))
    ear = audio[:, np.argmax(np.mean(audio**2, axis=0))]
    gain = min(10 ** (catalogue.level_dbfs / 20) / np.sqrt(np.mean(ear**2)), 1 / np.abs(ear).max())
    both_ears = np.column_stack([ear, ear]) * gain
    return wav_bytes(both_ears, catalogue.sample_rate_hz, catalogue.bit_depth)


def _stored_sound(catalogue: Catalogue, seat: Seat, number: int) -> Sound | None:
    match seat.stage:
        case Stage.LEARNING:
            return catalogue.learning[number - 1]
        case Stage.TRAINING:
            return catalogue.shuffled_training(seat.seed, seat.attempt)[number - 1]
        case Stage.TESTING:
            return catalogue.trial_sound(seat.seed, number)
        case _:
            return None


def _check_sound(catalogue: Catalogue, seat: Seat, number: int) -> NDArray[Any]:
    seed, stage, attempt = seat.seed, seat.stage, seat.attempt
    rng = np.random.default_rng(draw(seed, "noise", stage, attempt, number))
    if number == EXAMPLE_NUMBER:
        return headphones.huggins_trial(scoring.HUGGINS_EXAMPLE_INTERVAL, rng)
    right_answer = answer_key(seat, catalogue)[number - 1]
    if stage is Stage.SIDES:
        return headphones.one_ear_noise(right_answer, rng)
    if stage is Stage.HUGGINS:
        return headphones.huggins_trial(right_answer, rng)
    decoy = scoring.antiphase_decoy(seed, attempt, number - 1)
    return headphones.antiphase_trial(right_answer, decoy, rng)


def _no_louder_than(catalogue: Catalogue, audio: NDArray[Any]) -> bytes:
    """The volume was set on the study's sounds: if those are faint, a check must not blast."""
    gain_db = min(0.0, catalogue.level_dbfs - headphones.LEVEL_DBFS)
    return wav_bytes(audio * 10 ** (gain_db / 20), headphones.SAMPLE_RATE_HZ)

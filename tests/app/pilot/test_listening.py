from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from app.pilot import forms, listening
from app.pilot.listening import HeardSound
from app.protocol.questions import Question
from app.tasks.localisation.listener import Memory, SimulatedListener
from stimuli import headphones
from stimuli.audio import wav_bytes
from stimuli.headphones import ANTIPHASE_INTERVALS_S, HUGGINS_INTERVALS_S, SAMPLE_RATE_HZ

POSITIONS_DEG = [-90, -60, -30, 0, 30, 60, 90]
MEMORY = Memory()


def over_headphones(audio):
    return HeardSound(audio, SAMPLE_RATE_HZ)


def in_mono(audio):
    return HeardSound(np.repeat(audio.mean(axis=1, keepdims=True), 2, axis=1), SAMPLE_RATE_HZ)


def noise_from(azimuth_deg, rate_hz=16_000, seed=0):
    """A head's delay at low frequencies (0.62 ms at 60°), and a plausible level difference."""
    angle = np.radians(azimuth_deg)
    lead_s, gain = 0.72e-3 * np.sin(angle), 10 ** (0.4 * np.sin(angle))
    left = np.fft.rfft(np.random.default_rng(seed).standard_normal(rate_hz))
    right = left * gain * np.exp(2j * np.pi * np.arange(len(left)) * lead_s)
    return HeardSound(0.02 * np.fft.irfft([left, right]).T, rate_hz)


def taught(seed=0, name="sim1"):
    listener = SimulatedListener(seed, name, MEMORY)
    listener.learn([noise_from(azimuth) for azimuth in POSITIONS_DEG], POSITIONS_DEG)
    return listener


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_side_is_heard_unless_the_output_is_mono(side):
    audio = headphones.one_ear_noise(side, np.random.default_rng(0))
    assert listening.heard_side(over_headphones(audio)) == side
    assert listening.heard_side(in_mono(audio)) == "both"


def test_the_huggins_tone_is_always_heard():
    rng = np.random.default_rng(0)
    targets = rng.integers(3, size=30).tolist()
    sounds = [over_headphones(headphones.huggins_trial(target, rng)) for target in targets]
    assert [listening.interval_with_tone(sound, HUGGINS_INTERVALS_S) for sound in sounds] == targets


@pytest.mark.parametrize(("quiet", "inverted"), list(permutations(range(3), 2)))
def test_the_antiphase_check_is_passed_only_over_headphones(quiet, inverted):
    audio = headphones.antiphase_trial(quiet, inverted, np.random.default_rng(0))
    assert listening.quietest_interval(over_headphones(audio), ANTIPHASE_INTERVALS_S) == quiet
    assert listening.quietest_interval(in_mono(audio), ANTIPHASE_INTERVALS_S) == inverted


def test_training_sounds_are_matched_to_their_positions():
    shuffled_deg = [30, -90, 90, 0, -30, 60, -60]
    sounds = [noise_from(azimuth, seed=1) for azimuth in shuffled_deg]
    assert taught().match(sounds, POSITIONS_DEG) == shuffled_deg


def test_answers_come_in_whole_steps():
    listener, sound = taught(), noise_from(-45, seed=1)
    answers_deg = {listener.respond(sound, 5).azimuth_deg for _ in range(30)}
    assert len(answers_deg) > 3
    assert not any(answer_deg % 5 for answer_deg in answers_deg)


def test_answers_follow_the_seed_and_the_name_but_not_the_order():
    sounds = [noise_from(azimuth, seed=1) for azimuth in POSITIONS_DEG]

    def answers(listener, heard):
        return [listener.respond(sound, 1) for sound in heard]

    first = answers(taught(), sounds)
    assert answers(taught(), sounds[::-1]) == first[::-1]
    assert answers(taught(seed=1), sounds) != first
    assert answers(taught(name="sim2"), sounds) != first


@pytest.mark.parametrize("rate_hz", [8_000, 44_100])
def test_without_a_learning_stage_directions_are_still_heard(rate_hz):
    listener = SimulatedListener(0, "sim1")
    for azimuth_deg in (-60, 0, 30):
        sound = noise_from(azimuth_deg, rate_hz)
        heard_deg = [listener.respond(sound, 1).azimuth_deg for _ in range(10)]
        assert np.mean(heard_deg) == pytest.approx(azimuth_deg, abs=15)


def responses(sound):
    """Ten each from twenty listeners."""
    listeners = [SimulatedListener(0, f"sim{number}", MEMORY) for number in range(20)]
    given = [listener.respond(sound, 1) for listener in listeners for _ in range(10)]
    return np.array([r.azimuth_deg for r in given]), Counter(r.image for r in given)


@pytest.mark.parametrize("source_deg", [0, -30])
def test_answers_scatter_round_a_clear_source_about_as_peoples_do(source_deg):
    """Wierstorf's ten people (2014) pointed at noise from near the front.

    Their RMS errors were 4.8° for one loudspeaker, and 5.6° to 8.8° for arrays of them.
    """
    sound = noise_from(source_deg, seed=1)
    listeners = [taught(name=f"sim{number}") for number in range(40)]
    answers_deg = [each.respond(sound, 1).azimuth_deg for each in listeners for _ in range(10)]
    errors_deg = np.subtract(answers_deg, source_deg)
    assert abs(errors_deg.mean()) < 2
    assert 4.8 < np.sqrt(np.mean(errors_deg**2)) < 8.8


def test_pointing_is_less_precise_at_the_side():
    ahead_deg, aside_deg = (responses(noise_from(source_deg))[0] for source_deg in (0, 60))
    assert aside_deg.std() > 1.2 * ahead_deg.std()


def test_a_diffuse_sound_scatters_the_answers_and_is_called_spread_out():
    clear_deg, clear = responses(noise_from(0))
    diffuse_deg, diffuse = responses(
        HeardSound(np.random.default_rng(0).normal(size=(16_000, 2)), 16_000)
    )
    assert (clear, diffuse) == ({"one": 200}, {"spread": 200})
    assert diffuse_deg.std() > 3 * clear_deg.std()


def test_of_two_images_either_is_pointed_at_and_not_the_middle():
    left, right = noise_from(-45).audio, noise_from(45).audio[:10_000]
    answers_deg, images = responses(HeardSound(np.vstack([left, right]), 16_000))
    assert images == {"two": 200}
    assert np.abs(answers_deg).min() > 15
    assert np.mean(answers_deg > 0) == pytest.approx(0.3, abs=0.1)  # As docs/pilot.md states.


def test_a_shared_memory_does_not_mix_what_different_lessons_taught():
    sound, mirrored = noise_from(60, seed=1), SimulatedListener(0, "sim1", MEMORY)
    assert taught().respond(sound, 1).azimuth_deg > 30
    mirrored.learn([noise_from(-azimuth) for azimuth in POSITIONS_DEG], POSITIONS_DEG)
    assert mirrored.respond(sound, 1).azimuth_deg < -30


def test_padding_is_neither_heard_nor_waited_for():
    audio = noise_from(30).audio
    bare, padded = (
        HeardSound.decode(wav_bytes(np.pad(audio, [(0, zeros), (0, 0)]), 16_000))
        for zeros in (0, 50_000)
    )
    assert padded.duration_s == 1
    assert taught().respond(padded, 1) == taught().respond(bare, 1)
    assert taught().respond(HeardSound.decode(wav_bytes(0 * audio, 16_000)), 1).image == "spread"


@pytest.mark.parametrize(
    "kind",
    [
        {"kind": "text"},
        {"kind": "choice", "choices": ["no", "yes"]},
        {"kind": "scale", "minimum": -3, "maximum": 3},
        {"kind": "number"},
        {"kind": "number", "minimum": 250},
        {"kind": "number", "maximum": -40.5},
        {"kind": "number", "minimum": 0.2, "maximum": 0.7},
    ],
)
def test_every_made_up_reply_is_one_that_the_question_takes(kind):
    question = Question(name="asked", text="Well?", **kind)
    given = [forms.replies([question.asked("en")], 0, f"sim{n}")["asked"] for n in range(30)]
    assert [question.checked(reply) for reply in given] == given
    assert len(set(given)) > 1 or kind["kind"] == "text"

"""The model listener beside what people hear. docs/listener.md has the figures."""

from itertools import product

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

from stimuli import locate
from stimuli.acoustics.heads import load_head
from stimuli.measures.hearing import listener_for, untaught_listener
from stimuli.recipe import HeadSettings, RoomSettings
from tests.support import people
from tests.support.people import RATE_HZ, through

NOISE = np.random.default_rng(0).standard_normal((3, RATE_HZ))
SPHERE = load_head(HeadSettings())


@pytest.fixture(scope="module")
def speech(test_data):
    return np.concatenate(
        [soundfile.read(path)[0] for path in sorted(test_data.glob("speech/*.wav"))]
    )


@pytest.fixture(scope="module")
def listeners():
    return listener_for(SPHERE, 3.0), untaught_listener(RATE_HZ)


@pytest.mark.parametrize(("cue", "band_hz"), list(product(("itd", "ild"), people.BANDS_HZ)))
def test_each_cue_weighs_as_it_does_for_people(test_data, listeners, cue, band_hz):
    theirs = people.peoples_weights(test_data, band_hz, cue)
    assert len(theirs) == 10
    for listener in listeners:
        assert min(theirs) <= people.cue_weight(listener, band_hz, cue) <= max(theirs)


def test_it_is_nearer_to_wierstorfs_listeners_than_the_published_model(test_data):
    ours, published = np.concatenate([*people.wierstorf_errors(test_data).values()]).mean(axis=0)
    assert ours <= 0.85 * published


def test_without_learning_it_places_noise_and_speech_on_measured_heads(test_data, speech):
    for name, head in people.measured_heads(test_data).items():
        for sound in (NOISE[0], speech[: 2 * RATE_HZ]):
            assert people.rms_error_deg(head, sound) < 7, name


@pytest.mark.parametrize(("seat_deg", "lag_ms"), [(-45, 0.30), (-90, 0.75), (90, -0.68)])
def test_a_talker_in_the_cafeteria_is_heard_where_the_first_wavefront_points(
    test_data, speech, seat_deg, lag_ms
):
    room = load_head(HeadSettings(hrir=test_data / "kayser"), RoomSettings(name="cafeteria"))
    heard = locate(through(room, seat_deg, speech), RATE_HZ)
    assert heard.azimuth_deg == pytest.approx(-np.degrees(np.arcsin(lag_ms / 0.76)), abs=12)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_sound_in_one_ear_is_heard_at_that_ear(listeners, speech, side):
    for listener, sound in product(listeners, (NOISE[0], speech, people.tone(500, 0)[:, 0])):
        assert side * listener.locate(np.outer(sound, [side < 0, side > 0])) > 70


@pytest.mark.parametrize("frequency_hz", [200, 500, 1000])
def test_a_low_tone_moves_steadily_with_its_level_difference(frequency_hz):
    heard = [locate(people.tone(frequency_hz, db), RATE_HZ).azimuth_deg for db in range(0, 19, 3)]
    assert heard[0] == 0
    assert heard[-1] > (70 if frequency_hz <= 500 else 20)
    assert all(0 < step < 25 for step in np.diff(heard))


@pytest.mark.parametrize("rate_hz", [8000, 11_025, 22_050, 44_100, 48_000, 96_000])
def test_the_sample_rate_does_not_matter(speech, rate_hz):
    audio = resample_poly(through(SPHERE, -40, speech[: 2 * RATE_HZ]), rate_hz, RATE_HZ)
    assert locate(audio, rate_hz).azimuth_deg == pytest.approx(-40, abs=3)


def test_exchanged_ears_mirror_the_answer():
    audio = through(SPHERE, -50, NOISE[0]) + through(SPHERE, 10, NOISE[1]) / 2
    heard, mirrored = locate(audio, RATE_HZ), locate(audio[:, ::-1], RATE_HZ)
    assert (heard.azimuth_deg, heard.spread_deg) == pytest.approx(
        (-mirrored.azimuth_deg, mirrored.spread_deg), abs=0.2
    )


def test_of_a_click_and_its_echo_the_first_is_heard():
    clicks = np.arange(RATE_HZ) % 4000 == 2000
    echo = np.roll(through(SPHERE, 40, clicks), 6 * RATE_HZ // 1000, axis=0)
    assert locate(through(SPHERE, -40, clicks) + echo, RATE_HZ).azimuth_deg < -20


def test_one_source_is_one_clear_place():
    heard = locate(through(SPHERE, 30, NOISE[0]), RATE_HZ)
    assert (heard.image, heard.has_direction) == ("one", True)
    assert heard.spread_deg < 6


def test_diffuse_noise_gets_no_direction():
    noises = np.random.default_rng(1).standard_normal((36, RATE_HZ))
    all_round = sum(map(through, [SPHERE] * 36, range(-180, 180, 10), noises))
    for audio in (all_round, NOISE[:2].T):
        heard = locate(audio, RATE_HZ)
        assert (heard.image, heard.has_direction) == ("spread", False)


def test_two_talkers_are_two_places(speech):
    both = through(SPHERE, -50, speech) + through(SPHERE, 30, np.roll(speech, 40_000))
    heard = locate(both, RATE_HZ)
    assert sorted([heard.azimuth_deg, heard.second_azimuth_deg]) == pytest.approx([-50, 30], abs=8)


@pytest.mark.parametrize(
    ("audio", "rate_hz", "message"),
    [
        (np.zeros((800, 2)), RATE_HZ, "is silent"),
        (np.full((800, 2), 0.1), RATE_HZ, "is silent"),
        (NOISE[0], RATE_HZ, "one channel"),
        (NOISE.T, RATE_HZ, "3 channels"),
        (NOISE[:2], RATE_HZ, "transpose"),
        (NOISE[:2].T * [1, np.nan], RATE_HZ, "not finite"),
        (NOISE[:2, :9].T, RATE_HZ, "too short"),
        (NOISE[:2].T, 16, "sample rate of 16 Hz"),
    ],
)
def test_what_cannot_be_located_is_refused_with_the_cause(audio, rate_hz, message):
    with pytest.raises(ValueError, match=message):
        locate(audio, rate_hz)

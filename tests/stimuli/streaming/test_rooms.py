"""With the noise estimated at an SNR of 0 dB: what MWF-CL keeps, and what the default loses."""

import numpy as np
import pytest

from stimuli import Processor, locate
from stimuli.acoustics.stft import SAMPLE_RATE_HZ, analyze
from stimuli.filters.covariance import covariance
from stimuli.measures.cues import measure_cues
from stimuli.recipe import load_recipe
from stimuli.streaming.drift import noise_like
from stimuli.streaming.scenes import long_scene
from tests.support.streams import (
    CAFETERIA_SEATS,
    SETTLING_S,
    Trial,
    cafeteria_settings,
    kayser_settings,
    run,
)

DURATION_S = 8


def assert_in_place(trial, least_gain_db):
    gain_db, noise, talker = trial.settled("MWF-CL")
    assert np.all(gain_db >= least_gain_db)
    for heard, source in [(noise, trial.noise), (talker, trial.speech)]:
        before = locate(source[SETTLING_S * SAMPLE_RATE_HZ :, ::3], SAMPLE_RATE_HZ)
        assert heard.azimuth_deg == pytest.approx(before.azimuth_deg, abs=10)


@pytest.mark.parametrize("seat", CAFETERIA_SEATS)
def test_the_cue_limited_filter_holds_in_a_cafeteria(test_data, seat):
    assert_in_place(Trial(cafeteria_settings(test_data, seat), DURATION_S), 5)


@pytest.mark.parametrize("azimuth_deg", [-90, 60, 30])
def test_the_cue_limited_filter_holds_on_a_measured_head(test_data, azimuth_deg):
    settings = kayser_settings(test_data) | {"noise.azimuth_deg": azimuth_deg}
    assert_in_place(Trial(settings, DURATION_S), 14)


def test_the_cue_limited_filter_holds_on_the_sphere_with_the_talker_to_one_side():
    assert_in_place(Trial({"noise.azimuth_deg": 45, "speech.azimuth_deg": -30}, DURATION_S), 14)


def test_the_default_loses_a_noise_in_the_cafeteria_and_knows_it(test_data):
    trial, processor = Trial(cafeteria_settings(test_data, "D"), 5), Processor(6)
    noise = run(processor, np.stack([trial.speech + trial.noise, trial.noise]))[1]
    drift = processor.noise_drift()
    assert drift.before.azimuth_deg > 50
    assert abs(drift.after.azimuth_deg) < 15
    assert abs(locate(noise[-32_000:], SAMPLE_RATE_HZ).azimuth_deg) < 15


@pytest.mark.parametrize("noise_deg", [-45, 45])
@pytest.mark.parametrize(("beta", "lost"), [(None, False), (1e-5, True)])
def test_with_a_busy_talker_a_loss_is_told_only_if_the_true_noise_has_moved(noise_deg, beta, lost):
    recipe = load_recipe(None, {"noise.azimuth_deg": noise_deg})
    speech, noise = long_scene(recipe, 5, pause_s=0.25)[..., ::3]
    processor = Processor(2, beta=beta)
    left = run(processor, np.stack([speech / 2 + noise, noise]))[1, SAMPLE_RATE_HZ:]
    assert locate(left, SAMPLE_RATE_HZ).azimuth_deg == pytest.approx(
        0 if lost else noise_deg, abs=10
    )
    assert bool(processor.noise_drift()) == lost


def test_noise_made_from_a_covariance_has_the_cues_of_the_original():
    ears = Trial(duration_s=2).noise[:, ::3]
    made = noise_like(covariance(analyze(ears)), SAMPLE_RATE_HZ)
    copy, original = (measure_cues(audio, SAMPLE_RATE_HZ) for audio in (made, ears))
    assert copy.itd_ms == pytest.approx(original.itd_ms, abs=0.02)
    assert copy.ild_db == pytest.approx(original.ild_db, abs=0.5)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stimuli.demo import Settings, demonstrate, designed_beta
from stimuli.filters.methods import NAMED_METHODS
from stimuli.measures.cues import measure_cues
from tests.support import paper
from tests.support.streams import snr


def shown(method, **settings):
    return demonstrate(Settings(**{"method": method, "beta": designed_beta()} | settings))


@pytest.mark.parametrize(
    ("method", "level_db", "noise_deg"),
    [
        ("RAW", 30, -60),
        ("MWF", 0, paper.MEAN_DEG["MWF"]),
        ("MWF-ITF", 0, paper.HELD_DEG),
        ("MWF-ITF", 30, paper.LOST_DEG),
        ("MWF-ITF-R", 0, paper.HELD_DEG),
        ("MWF-ITF-R", 30, paper.HELD_DEG),
        ("MWF-CL", 30, -60),
        ("BMVDR", 0, 0),
        ("BMVDR-N", 0, -60),
        ("MWF-N", 0, -60),
        ("BLCMV", 0, -60),
    ],
)
def test_the_steady_scene_shows_the_papers_pattern(method, level_db, noise_deg):
    result = shown(method, level_db=level_db)
    assert result.noise_deg == pytest.approx([noise_deg], abs=paper.WITHIN_DEG)
    assert result.speech_deg == pytest.approx([0], abs=5)


def test_in_the_rising_scene_only_the_robust_weight_holds_the_noise():
    robust, fixed = (shown(method, rising=True) for method in ("MWF-ITF-R", "MWF-ITF"))
    assert robust.noise_deg == pytest.approx([paper.HELD_DEG] * 14, abs=paper.WITHIN_DEG)
    ends_deg = [fixed.noise_deg[0], fixed.noise_deg[-1]]
    assert ends_deg == pytest.approx([paper.HELD_DEG, paper.LOST_DEG], abs=paper.WITHIN_DEG)


@pytest.mark.parametrize("rising", [False, True])
def test_the_gain_is_that_of_the_audio_over_raw(rising):
    raw, filtered = (shown(method, snr_db=5, rising=rising) for method in ("RAW", "MWF-ITF-R"))
    assert raw.snr_gain_db == pytest.approx([0, 0], abs=1e-6)
    assert 10 * np.log10(np.sum(raw.speech**2) / np.sum(raw.noise**2)) == pytest.approx(5, abs=0.5)
    measured_db = snr(filtered.speech, filtered.noise) - snr(raw.speech, raw.noise)
    assert filtered.snr_gain_db == pytest.approx(measured_db, abs=1e-4)


def test_a_larger_beta_removes_less_noise():
    gains_db = [shown("MWF-ITF-R", beta=beta).snr_gain_db[0] for beta in (1e-4, 1e-2, 1)]
    assert np.all(np.diff(gains_db) < 0)


def test_eta_sets_the_noise_that_is_left_and_a_little_is_heard_in_two_places():
    assert shown("BLCMV", eta=0.5).snr_gain_db == pytest.approx([6, 6], abs=0.3)
    (clear,), (torn,) = (shown("BMVDR-N", eta=eta).noise_heard for eta in (1, 0.06))
    assert clear.image == "one" != torn.image


def test_each_part_plays_its_own_source_with_the_left_ear_first():
    speech, noise = (measure_cues(shown("RAW").audio(part), 16_000) for part in ("speech", "noise"))
    assert speech.itd_ms == pytest.approx(0, abs=0.02)
    assert abs(noise.itd_ms) == pytest.approx(0.64, abs=0.05)
    left, right = np.sum(shown("RAW").audio("noise") ** 2, axis=0)
    assert left > 1.5 * right


@given(
    method=st.sampled_from(["RAW", "MWF", "MWF-ITF", "MWF-ITF-R", *NAMED_METHODS]),
    level_db=st.floats(0, 60),
    snr_db=st.floats(-20, 30),
    beta=st.floats(1e-6, 100),
    part=st.sampled_from(["speech", "noise", "mixture"]),
)
def test_no_setting_is_loud_or_clips(method, level_db, snr_db, beta, part):
    audio = shown(method, level_db=level_db, snr_db=snr_db, beta=beta).audio(part)
    assert -32 < 10 * np.log10(np.mean(audio**2)) < -25.99
    assert np.abs(audio).max() < 1

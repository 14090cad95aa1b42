"""Rooms, heads and recordings all the way to the files of a set."""

import numpy as np
import pytest
import soundfile

from stimuli.sets import generate_set
from tests.support.acoustics import right_lag_us
from tests.support.recipes import small_recipe

UNFILTERED = {"methods": ["RAW"], "set.lombard_levels_db": [0]}


def generated(folder, settings):
    """The report, and the right ear's lag in µs by stage, method and azimuth."""
    report = generate_set(small_recipe(UNFILTERED | settings), folder)
    return report, {
        (s.stage, s.method, s.azimuth_deg): right_lag_us(soundfile.read(folder / s.file)[0])
        for s in report.stimuli
    }


def test_the_cafeteria_sounds_from_its_seats_and_teaches_anechoically(test_data, tmp_path):
    settings = {"head.hrir": test_data / "kayser/cafeteria", "noise.azimuth_deg": [-90, -30]}
    report, lags_us = generated(tmp_path / "set", settings)
    assert lags_us["testing", "RAW", -90] == pytest.approx(750, abs=60)
    assert lags_us["testing", "RAW", -30] == pytest.approx(300, abs=90)  # 300 is of white noise.
    assert lags_us["learning", "ANCHOR", 60] == pytest.approx(-629, abs=60)
    assert "C at -90°" in report.head


@pytest.mark.parametrize("mirror", [False, True])
def test_a_mirrored_head_is_warned_of_until_it_is_mended(test_data, tmp_path, mirror):
    settings = {"head.hrir": test_data / "sofa/UniS_Anechoic_BRIR_48k.sofa", "head.mirror": mirror}
    report, lags_us = generated(tmp_path / "set", settings)
    assert any("swapped" in warning for warning in report.warnings) != mirror
    assert (lags_us["testing", "RAW", -60] > 0) == mirror


def test_twelve_seconds_of_noise_and_telephone_speech_make_four_different_runs(tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.1, 12 * 16_000)
    soundfile.write(tmp_path / "noise.wav", noise, 16_000)
    soundfile.write(tmp_path / "gsm.wav", noise[::-8], 8000, "GSM610")
    files = {"noise.path": tmp_path / "noise.wav", "speech.path": tmp_path / "gsm.wav"}
    report, _ = generated(tmp_path / "set", files | {"scene.duration_s": 2.5, "set.runs": 4})
    runs = [soundfile.read(tmp_path / "set" / s.file)[0][:, 0] for s in report.stimuli if s.run]
    np.testing.assert_allclose(np.corrcoef(runs), np.eye(4), atol=0.05)

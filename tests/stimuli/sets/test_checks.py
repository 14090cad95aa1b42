import json

import h5py
import numpy as np
import pytest
import soundfile

from stimuli.sets import generate_set
from tests.support.acoustics import write_sofa
from tests.support.recipes import small_recipe


def warnings_of(settings, tmp_path):
    report = generate_set(small_recipe(settings), tmp_path / "set")
    stored = json.loads((tmp_path / "set" / "provenance.json").read_text("utf-8"))
    assert stored["warnings"] == report.warnings
    return report.warnings


def test_a_sound_set_draws_no_warning(tmp_path):
    assert warnings_of({}, tmp_path) == []


@pytest.mark.parametrize(
    ("settings", "finding", "advice"),
    [
        ({"scene.sensor_noise_db": "off"}, "does not move the noise", "sensor_noise_db = -40"),
        ({"noise.azimuth_deg": 5}, "does not move the noise", "noise.azimuth_deg = -60"),
        ({"noise.diffuse": True}, "does not move the noise", "noise.diffuse = false"),
        ({"noise.azimuth_deg": 120}, "behind the listener", "noise.azimuth_deg"),
        ({"weight.beta": 10}, "MWF-ITF-R moves the speech", "smaller weight.beta"),
        ({"weight.fixed_alpha": 1}, "MWF-ITF moves the speech", "smaller weight.fixed_alpha"),
        ({"set.training_azimuths_deg": [0, 80, 85]}, "apart: 80° and 85°.", "training_azimuths"),
        (
            {"set.training_azimuths_deg": [0, 12], "head.radius_m": 0.01},
            "apart: 0° and 12°.",
            "another head",
        ),
        ({"weight.beta_max": 1e-5}, "No β from", "larger weight.beta_max"),
    ],
)
def test_a_spoilt_set_is_named_with_the_setting_to_try(tmp_path, settings, finding, advice):
    (warning,) = [text for text in warnings_of(settings, tmp_path) if finding in text]
    assert advice in warning


def test_a_tone_that_is_hard_to_place_is_not_blamed_on_the_head(tmp_path):
    soundfile.write(tmp_path / "hum.wav", 0.3 * np.sin(3 * np.pi / 8 * np.arange(64_000)), 16_000)
    warnings = " ".join(warnings_of({"noise.path": tmp_path / "hum.wav"}, tmp_path))
    assert "not heard where it is" in warnings
    assert "swapped" not in warnings


def test_a_head_with_its_ears_swapped_is_noticed(tmp_path):
    path = write_sofa(tmp_path / "swapped.sofa")
    with h5py.File(path, "r+") as file:
        file["Data.IR"][:] = file["Data.IR"][:][:, ::-1]
    assert "Left and right seem swapped" in " ".join(warnings_of({"head.hrir": path}, tmp_path))

import io

import numpy as np
import pytest
import soundfile

from stimuli.demo import Settings, demonstrate

SETTINGS = {"method": "MWF-ITF", "level_db": 10, "snr_db": 0, "beta": 0.005, "rising": "false"}


@pytest.mark.slow
def test_figures_and_sound_are_those_of_the_settings(experimenter):
    expected = demonstrate(Settings(**SETTINGS))
    outcome = experimenter.get("/demo/outcome", **SETTINGS).json()
    assert outcome["noise_deg"] == expected.noise_deg
    (heard,) = expected.noise_heard
    assert outcome["noise_heard"] == [
        vars(heard) | {"image": heard.image, "has_direction": heard.has_direction}
    ]
    assert outcome["snr_gain_db"] == pytest.approx(expected.snr_gain_db)
    audio, _ = soundfile.read(io.BytesIO(experimenter.get("/demo/noise.wav", **SETTINGS).content))
    np.testing.assert_allclose(audio, expected.audio("noise"), atol=2**-15)


def test_a_setting_out_of_range_is_named(experimenter):
    for name, value in [("method", "x"), ("beta", "nan"), ("level_db", 1e9), ("rising", "?")]:
        response = experimenter.get("/demo/outcome", **SETTINGS | {name: value})
        assert response.status_code == 422
        assert name in response.text


def test_a_volunteer_is_sent_to_sign_in(client):
    for path in ("", "/outcome", "/noise.wav"):
        response = client.get(f"/admin/demo{path}", params=SETTINGS)
        assert (response.status_code, response.headers["location"]) == (303, "/admin/sign-in")

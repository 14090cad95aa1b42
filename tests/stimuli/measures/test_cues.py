import numpy as np
import pytest

from stimuli.measures.cues import SoundCues, measure_cues
from tests.support.acoustics import lateral_noise


@pytest.mark.parametrize("rate", [8_000, 16_000, 44_100, 96_000])
@pytest.mark.parametrize(("lag_ms", "gain_db"), [(0.63, -9), (-0.21, 4), (0, 0)])
def test_a_delay_and_a_gain_are_measured_back_with_the_azimuths_sign(rate, lag_ms, gain_db):
    cues = measure_cues(lateral_noise(lag_ms, gain_db, rate), rate)
    assert cues.itd_ms == pytest.approx(-lag_ms, abs=0.004)
    assert cues.ild_db == pytest.approx(gain_db, abs=0.05)
    assert cues.coherence == pytest.approx(1, abs=0.01)


def test_coherence_is_the_share_of_power_that_the_ears_have_in_common():
    own = np.random.default_rng(1).standard_normal((16_000, 2))
    assert measure_cues(own, 16_000).coherence < 0.1
    assert measure_cues(own + lateral_noise(0.3), 16_000).coherence == pytest.approx(0.5, abs=0.04)


def test_silence_one_ear_and_a_few_samples_give_numbers():
    assert measure_cues(np.zeros((100, 2)), 16_000) == SoundCues(0, 0, 0)
    assert -120 < measure_cues(lateral_noise(0) * [1, 0], 16_000).ild_db < -60

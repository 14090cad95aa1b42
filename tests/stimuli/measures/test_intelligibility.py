import numpy as np
import pytest
import soundfile
from pystoi import stoi

from stimuli.measures.intelligibility import Estoi


@pytest.mark.parametrize("snr_db", [-15, -5, 5, 25])
def test_estoi_is_that_of_pystoi(test_data, snr_db):
    for path in sorted(test_data.glob("speech/*.wav")):
        clean, rate_hz = soundfile.read(path)
        noise = np.random.default_rng(0).normal(0, clean.std() * 10 ** (-snr_db / 20), len(clean))
        theirs = stoi(clean, clean + noise, rate_hz, extended=True)
        assert Estoi(clean, rate_hz).score(clean + noise) == pytest.approx(theirs, abs=0.003)


def test_too_little_speech_has_no_score():
    short = np.random.default_rng(0).standard_normal(4000)
    assert np.isnan(Estoi(short, 16_000).score(short))

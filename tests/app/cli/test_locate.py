import csv

import numpy as np
import pytest
import soundfile

from stimuli.acoustics.sphere import Sphere
from tests.support.people import through


def test_each_file_gets_its_place_or_its_fault(lateralize, tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.05, 8000)
    left = through(Sphere(0.0875, (95.0,)), -45, noise)
    sounds = {"left": left, "mono": noise, "silent": np.zeros((900, 2))}
    paths = [tmp_path / f"{name}.wav" for name in sounds]
    for path, audio in zip(paths, sounds.values(), strict=True):
        soundfile.write(path, audio, 16_000)
    ran = lateralize("locate", *paths, tmp_path / "absent.wav", "--csv")
    (row,) = csv.DictReader(ran.out.splitlines())
    assert (float(row["azimuth_deg"]), row["image"]) == (pytest.approx(-45, abs=7), "one")
    errors = " ".join(ran.err.split())
    assert ran.status == 1
    assert "mono.wav has one channel" in errors
    assert "silent.wav is silent" in errors
    assert "absent.wav" in errors
    assert "°" in lateralize("locate", paths[0]).out

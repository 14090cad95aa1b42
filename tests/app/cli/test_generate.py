import json
import re
import subprocess
import sys
import time

import numpy as np
import pytest
import soundfile

from tests.support.acoustics import write_sofa
from tests.support.recipes import write_small_recipe
from tests.support.server import COMMAND


def test_generate_ends_with_a_table_of_method_by_level(lateralize, tmp_path):
    result = lateralize(
        "generate", write_small_recipe(tmp_path / "r.toml"), "--out", tmp_path / "set"
    )
    assert re.search(r"Gain +0 dB +30 dB", result.out)
    quiet, loud = re.search(r"MWF-ITF +(\S+) +(\S+)", result.out).groups()
    assert (int(quiet), int(loud)) == pytest.approx((-60, 0), abs=15)
    assert result.out.splitlines()[-1].startswith("MWF-ITF-R")


def test_a_warning_reaches_the_terminal(lateralize, tmp_path):
    recipe = write_small_recipe(tmp_path / "r.toml", {"scene.sensor_noise_db": "off"})
    assert (
        "Warning: The MWF does not" in lateralize("generate", recipe, "--out", tmp_path / "set").err
    )


@pytest.mark.parametrize(
    ("command", "record"), [("generate", "provenance.json"), ("simulate", "simulation.json")]
)
@pytest.mark.slow
def test_options_override_the_recipe(lateralize, tmp_path, command, record):
    recipe = write_small_recipe(tmp_path / "r.toml", {"seed": 1, "methods": ["MWF"]})
    head, sound = write_sofa(tmp_path / "head.sofa"), tmp_path / "sound.wav"
    soundfile.write(sound, np.random.default_rng(0).normal(0, 0.1, 80_000), 16_000)
    options = ["--hrir", head, "--speech", sound, "--noise", sound, "--noise-azimuth", "-40"]
    lateralize(command, recipe, "--out", tmp_path / "out", "--seed", 0, *options)
    stored = json.loads((tmp_path / "out" / record).read_text("utf-8"))
    assert (stored["seed"], stored["recipe"]["noise"]["azimuth_deg"]) == (0, -40)
    assert [part["kind"] for part in stored["inputs"].values()] == ["sofa", "recorded", "recorded"]


def test_a_mistake_is_one_line_and_leaves_nothing(lateralize, tmp_path):
    arguments = ["generate", "--out", tmp_path / "set", "--speech", tmp_path / "none.wav"]
    result = lateralize(*arguments)
    assert (result.status, result.err) == (1, f"Error: {arguments[-1]} does not exist.\n")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without telling it")
@pytest.mark.slow
def test_termination_leaves_nothing(tmp_path):
    with subprocess.Popen([*COMMAND, "generate", "--out", tmp_path / "set"]) as process:
        while process.poll() is None and not any(tmp_path.glob(".*/*/learning")):
            time.sleep(0.01)
        process.terminate()
    assert process.returncode == 143
    assert list(tmp_path.iterdir()) == []

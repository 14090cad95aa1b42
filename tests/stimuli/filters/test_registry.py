"""Whatever the registry holds works everywhere. A new entry needs no change here."""

import re
import subprocess
import sys
from html import unescape
from pathlib import Path

import numpy as np
import pytest
import soundfile

from stimuli.acoustics.scene import Scene
from stimuli.demo import Settings, demonstrate
from stimuli.filters._registry import METHODS, NAMED, OFFERED, WITH_ETA
from stimuli.filters.methods import parse_method
from stimuli.recipe import Recipe
from stimuli.sets import generate_set
from stimuli.simulation.sweeps import run_sweeps
from stimuli.streaming.scenes import long_scene
from tests.support.recipes import small_recipe

ROOT = Path(__file__).parents[3]
DEMONSTRATED = [name for name, entry in METHODS.items() if entry.caption]
ONE_CONDITION = {
    "methods": OFFERED,
    "scene.duration_s": 0.5,
    "weight.beta": 0.001,
    "weight.beta_min": 0.001,
    "weight.beta_max": 0.001,
    "set.lombard_levels_db": [0],
    "simulation.runs": 1,
    "simulation.lombard_levels_db": [0],
    "simulation.snr_levels_db": [-5],
}


@pytest.fixture
def database_url():
    """Nothing here depends on the kind of database."""


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    path = tmp_path_factory.mktemp("recording") / "in.wav"
    soundfile.write(path, 0.03 * long_scene(Recipe(), 1.2, pause_s=0.5).sum(axis=0), 16_000)
    return path


def reduces_noise(gains_db):
    """The methods that gain more than rounding would, which should be all but the first."""
    return [name for name, gain_db in gains_db.items() if gain_db > 1]


def test_a_recipe_takes_every_entry_and_agrees_on_its_parameters():
    recipe = small_recipe({"methods": [name.lower() for name in METHODS]})
    assert recipe.methods == tuple(METHODS)
    for name, entry in METHODS.items():
        method = parse_method(name)
        assert bool(method.penalties) == ("beta" in entry.takes)
        assert method.has_eta == ("eta" in entry.takes)


def test_generate_makes_every_offered_method(tmp_path):
    rows = generate_set(small_recipe(ONE_CONDITION), tmp_path / "set").comparison
    assert reduces_noise({row.method: row.values["snr_gain_db"] for row in rows}) == OFFERED[1:]


def test_simulate_sweeps_every_offered_method():
    sweeps = run_sweeps(Scene(small_recipe(ONE_CONDITION))).sweeps
    gains_db = {name: sweeps["snr", name]["snr_gain_left_db"].item() for name in OFFERED}
    assert reduces_noise(gains_db) == OFFERED[1:]


@pytest.mark.parametrize("name", OFFERED)
def test_process_filters_a_recording_with(name, recording, lateralize, tmp_path):
    ran = lateralize("process", recording, "--out", tmp_path / "out.wav", "--method", name)
    assert f"through {name}" in ran.out
    before, after = soundfile.read(recording)[0][:, [0, 3]], soundfile.read(tmp_path / "out.wav")[0]
    assert np.isfinite(after).all()
    assert np.allclose(after, before, atol=1e-6) != parse_method(name).filtered


@pytest.mark.parametrize("name", DEMONSTRATED)
def test_the_demonstration_follows_just_the_parameters_that_a_method_takes(name):
    usual = {"method": name, "beta": 0.01, "eta": 0.2}
    noise = demonstrate(Settings(**usual)).noise
    for parameter in ("beta", "eta"):
        changed = demonstrate(Settings(**usual | {parameter: 0.5})).noise
        assert np.array_equal(changed, noise) != (parameter in METHODS[name].takes)


@pytest.mark.slow
def test_the_dashboard_lists_them(experimenter):
    form, demo = (unescape(experimenter.get(page).text) for page in ("/new", "/demo"))
    assert re.findall(r'name="methods" value="(.+?)"', form) == OFFERED
    assert all(METHODS[name].description in form for name in OFFERED)
    shows_eta = re.search(r'data-when="methods" data-matches="(.+?)"', form)[1]
    assert [name for name in METHODS if re.search(shows_eta, f"RAW,{name},MWF")] == WITH_ETA
    sliders = dict(re.findall(r'name="method" value="(.+?)" data-setting="(.*?)"', demo))
    assert set(sliders) == set(DEMONSTRATED)
    for name, slider in sliders.items():
        assert {slider.removeprefix("log_")} - {""} == {"beta", "eta"} & set(METHODS[name].takes)


@pytest.mark.slow
def test_the_help_of_process_lists_them_without_loading_numpy(lateralize):
    """`main` limits the threads of BLAS, which has no effect once NumPy is loaded."""
    assert set(NAMED) <= set(re.findall(r"[\w-]+", lateralize("process", "--help").out))
    code = "import sys, app.cli; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_the_manuals_table_has_the_same_methods():
    manual = (ROOT / "docs" / "method.md").read_text("utf-8")
    section = manual.partition("## Methods without a penalty")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (.+?) \|", section, re.MULTILINE))
    assert set(re.findall("`(.+?)`", first_cells)) == set(NAMED)

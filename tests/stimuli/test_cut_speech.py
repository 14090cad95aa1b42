import numpy as np
import pytest
import soundfile

from stimuli.acoustics.scene import Scene
from stimuli.sets import generate_set, write_scenes
from stimuli.simulation.sweeps import run_sweeps
from tests.support.recipes import small_recipe


def sentence(path, spoken_s, pause_s=0.0, rate_hz=16_000):
    spoken = np.random.default_rng(0).normal(0, 0.1, round(spoken_s * rate_hz))
    soundfile.write(path, np.pad(spoken, round(pause_s * rate_hz)), rate_hz)
    return path


def warnings_of(path, duration_s=1.0, runs=1):
    recipe = small_recipe({"speech.path": path, "scene.duration_s": duration_s})
    return Scene(recipe).speech.warnings(runs)


def test_sets_scenes_and_simulations_all_name_the_sentence_and_the_setting(tmp_path):
    path = sentence(tmp_path / "long.wav", 1.5)
    recipe = small_recipe({"speech.path": path, "methods": ["RAW"]})
    for made in (
        generate_set(recipe, tmp_path / "set"),
        write_scenes(recipe, tmp_path / "scenes"),
        run_sweeps(Scene(recipe)),
    ):
        assert made.warnings[-1] == (
            "long.wav lasts 1.50 s, and is cut to its strongest 1 s, the length of the scene. "
            "Try scene.duration_s = 1.5, or shorter sentences."
        )


@pytest.mark.parametrize("rate_hz", [8_000, 11_025, 44_100])
@pytest.mark.parametrize(("spoken_s", "pause_s"), [(1.02, 0), (2.33, 0.75), (3, 0), (3, 2)])
def test_the_duration_that_is_advised_ends_the_warning(tmp_path, spoken_s, pause_s, rate_hz):
    path = sentence(tmp_path / "a.flac", spoken_s, pause_s, rate_hz)
    (warning,) = warnings_of(path)
    advised_s = float(warning.partition("scene.duration_s = ")[2].partition(",")[0])
    assert spoken_s <= advised_s <= spoken_s + 0.21
    assert warnings_of(path, advised_s) == []


@pytest.mark.parametrize(("spoken_s", "pause_s"), [(1, 0), (0.4, 0), (0.8, 3)])
def test_to_lose_only_silence_is_not_to_be_cut(tmp_path, spoken_s, pause_s):
    assert warnings_of(sentence(tmp_path / "a.wav", spoken_s, pause_s)) == []


def test_a_folder_draws_one_warning_of_its_longest_sentence(tmp_path):
    for name, spoken_s in {"a": 0.5, "b": 12, "c": 2}.items():
        sentence(tmp_path / f"{name}.wav", spoken_s)
    (warning,) = warnings_of(tmp_path, runs=7)
    assert warning.startswith("b.wav lasts 12.00 s")
    assert "2 of the 3 sentences used are cut. scene.duration_s is at most 10" in warning

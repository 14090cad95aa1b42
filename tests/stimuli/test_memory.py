"""Work that is split to save memory gives what it gives whole. The peaks are benchmarked."""

import numpy as np
import pytest

from stimuli.acoustics.scene import Scene
from stimuli.acoustics.stft import analyze
from stimuli.errors import InputError
from stimuli.sets import generate_set, write_scenes
from stimuli.simulation import simulate
from stimuli.simulation.sweeps import run_sweeps
from tests.support.recipes import small_recipe

UNEVEN = {
    "methods": ["RAW", "MWF-CL", "MWF-ITF", "MWF", "MWF-ITF-R"],
    "scene.duration_s": 0.5,
    "noise.diffuse_db": -20,
    "set.runs": 2,
    "set.lombard_levels_db": [10, 0, 30],
    "simulation.runs": 1,
}


def with_microphones(count, settings):
    return small_recipe({"head.microphones_deg": range(80, 80 + count // 2)} | settings)


def test_a_set_made_in_batches_and_from_disk_has_the_same_bytes(tmp_path, monkeypatch):
    whole = generate_set(small_recipe(UNEVEN), tmp_path / "whole")
    monkeypatch.setattr("stimuli._memory._LEVEL_BATCH", 2 * 6**2)
    monkeypatch.setattr("stimuli._memory.SPOOL_BYTES", 1)
    monkeypatch.setattr("stimuli.sets.building._KEPT_MICROPHONE_S", 0)
    split = generate_set(small_recipe(UNEVEN), tmp_path / "split")
    assert (split.stimuli, split.comparison) == (whole.stimuli, whole.comparison)
    assert len(list((tmp_path / "split").iterdir())) == len(list((tmp_path / "whole").iterdir()))


def test_a_simulation_in_batches_has_the_same_figures(monkeypatch):
    scene = Scene(small_recipe(UNEVEN | {"noise.diffuse_db": "off"}))
    whole = run_sweeps(scene)
    monkeypatch.setattr("stimuli._memory._LEVEL_BATCH", 2 * 6**2)
    monkeypatch.setattr("stimuli.simulation.sweeps._BETA_BATCH", 5 * 6)
    split = run_sweeps(scene)
    assert split.designs["itf"].beta == whole.designs["itf"].beta
    for key, measures in (whole.sweeps | whole.tradeoffs).items():
        for name, values in measures.items():
            assert (split.sweeps | split.tradeoffs)[key][name] == pytest.approx(values, abs=1e-9)


def test_many_microphones_have_the_spectra_and_covariances_of_their_audio():
    scene = Scene(with_microphones(18, {"scene.duration_s": 0.5}))
    run, spectra = scene.run(0), analyze(scene.noise_audio(0))
    gain = np.linalg.norm(run.noise) / np.linalg.norm(spectra)
    np.testing.assert_allclose(run.noise, gain * spectra)
    expected = np.einsum("ftm,ftn->fmn", run.noise, run.noise.conj()) / spectra.shape[1]
    np.testing.assert_allclose(run.statistics.noise, expected)


@pytest.mark.parametrize("make", [generate_set, write_scenes, simulate])
@pytest.mark.parametrize("diffuse", [{"noise.diffuse": True}, {"noise.diffuse_db": -10}])
def test_too_long_a_diffuse_noise_is_refused_with_the_length_that_fits(tmp_path, make, diffuse):
    recipe = with_microphones(32, {"scene.duration_s": 2.6} | diffuse)
    with pytest.raises(InputError, match=r"32 microphones, scene\.duration_s .* at most 2\.5 s"):
        make(recipe, tmp_path / "out")
    assert list(tmp_path.iterdir()) == []


def test_too_long_a_lead_in_is_refused_only_where_it_is_used(tmp_path):
    recipe = with_microphones(16, {"scene.lead_in_s": 60, "methods": ["RAW"]})
    written = []
    with pytest.raises(InputError, match=r"scene\.lead_in_s can be at most 56\.25 s, not 61\.5 s"):
        write_scenes(recipe, tmp_path / "scenes")
    with pytest.raises(InputError, match=r"scene\.lead_in_s"):
        generate_set(
            recipe,
            tmp_path / "set",
            processed={"Mine": lambda audio, rate_hz: audio[:, :2]},
            progress=lambda *step: written.append(step),
        )
    assert written == []
    assert generate_set(recipe, tmp_path / "set").stimuli

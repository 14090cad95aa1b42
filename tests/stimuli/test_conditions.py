from pathlib import Path

import numpy as np
import pytest

import stimuli
from stimuli.acoustics.scene import Scene
from stimuli.conditions import Sweep
from stimuli.filters.covariance import covariance, power
from stimuli.filters.methods import NAMED_METHODS, parse_method
from stimuli.recipe import Recipe, load_recipe
from stimuli.weights import Design

BETA = 0.01
DESIGNS = {"itf": Design("itf", np.array(BETA), {}, 0)}


@pytest.fixture(scope="module")
def run():
    return Scene(Recipe()).run(0)


@pytest.mark.parametrize(
    ("experiment", "varies", "speech_db", "noise_db"),
    [("lombard", "noise", 15, 15), ("snr", "noise", 0, -20), ("snr", "speech", 20, 0)],
)
def test_filters_are_those_solved_from_the_scaled_signals(
    run, experiment, varies, speech_db, noise_db
):
    recipe = load_recipe(None, {"scene.snr_sweep_varies": varies})
    filters = Sweep.of(recipe, run.statistics, experiment, [15]).filters(recipe.methods, DESIGNS)
    speech, noise = run.speech * 10 ** (speech_db / 20), run.noise * 10 ** (noise_db / 20)
    noise_cov = covariance(noise)
    speech_cov = covariance(speech + noise) - noise_cov
    weights = {
        "MWF": 0,
        "MWF-ITF": BETA * power(covariance(run.noise)),
        "MWF-ITF-R": BETA * power(noise_cov),
    }
    for method, weight in weights.items():
        expected = stimuli.solve(speech_cov, noise_cov, weight)
        np.testing.assert_allclose(filters[method][0], expected, rtol=1e-4, atol=1e-5)
    assert (filters["RAW"] == np.eye(6)[:, [0, 3]]).all()


def test_a_constant_alpha_replaces_only_the_fixed_weight(run):
    recipe = load_recipe(None, {"weight.fixed_alpha": 2})
    sweep = Sweep.of(recipe, run.statistics, "lombard", [0, 20])
    assert (sweep.weights(parse_method("MWF-ITF"), DESIGNS) == 2).all()
    robust = sweep.weights(parse_method("MWF-ITF-R"), DESIGNS)
    assert robust.sum(axis=1) == pytest.approx([BETA, 100 * BETA])


def test_a_weight_that_follows_the_speech_grows_with_the_snr_but_not_with_the_level(run):
    recipe = load_recipe(Path(stimuli.__file__).parent / "recipes/snr-speech.toml")
    at_design = BETA * power(run.statistics.noise)
    for experiment, levels_db, robust, fixed in [
        ("snr", [-25, -5, 25], [0.01, 1, 1000], [1, 1, 1]),
        ("lombard", [0, 20], [1, 100], [1, 1]),
    ]:
        sweep = Sweep.of(recipe, run.statistics, experiment, levels_db)
        for name, factors in [("MWF-ITF-R", robust), ("MWF-ITF", fixed)]:
            weights = sweep.weights(parse_method(name), DESIGNS)
            np.testing.assert_allclose(weights, np.outer(factors, at_design))


def test_methods_without_a_penalty_need_no_design_and_are_the_same_at_every_level(run):
    sweep = Sweep.of(load_recipe(None, {"weight.eta": 0.5}), run.statistics, "lombard", [0, 33])
    filters = sweep.filters(["RAW", "MWF", *NAMED_METHODS], {})
    for name in NAMED_METHODS:
        np.testing.assert_allclose(*filters[name], atol=1e-6)
    for name in ("MWF", "BMVDR"):
        halfway = (filters[name] + filters["RAW"]) / 2
        np.testing.assert_allclose(filters[f"{name}-N"], halfway, atol=1e-3)

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stimuli import solve
from stimuli.errors import InputError
from stimuli.filters.covariance import output_covariance, pass_through, power, wiener_cost
from stimuli.filters.direct import minimize_itf
from stimuli.filters.modes import Problem
from stimuli.filters.penalties import PENALTIES, Cues, penalty_value
from tests.support.bfgs import BinCost
from tests.support.covariances import complex_normal, random_scene

pytestmark = pytest.mark.filterwarnings("error")
every_penalty = pytest.mark.parametrize("penalty", [*PENALTIES, "ild+itd", "itf+ic"])
seeds = st.integers(0, 10_000)
mic_counts = st.integers(2, 12)
few = settings(max_examples=6)


def total_cost(filters, speech, noise, weight, penalty, reference):
    before = output_covariance(pass_through(noise.shape[-1], reference), noise)
    value = penalty_value(penalty, output_covariance(filters, noise), before)
    return wiener_cost(filters, speech, noise, reference) + weight * value


@every_penalty
@few
@given(seeds, mic_counts)
def test_zero_weight_gives_the_wiener_filter(penalty, seed, mics):
    speech, noise, reference = random_scene(seed, mics=mics)
    wiener = np.linalg.solve(speech + noise, speech[..., reference])
    np.testing.assert_allclose(solve(speech, noise, 0, penalty, reference), wiener, atol=1e-5)


@every_penalty
@few
@given(seeds, mic_counts, st.floats(-60, 60), st.booleans())
def test_robust_filters_do_not_change_with_level(penalty, seed, mics, gain_db, estimated):
    speech, noise, reference = random_scene(seed, mics=mics, estimated=estimated)
    quiet, loud = (
        solve(gain * speech, gain * noise, 0.01 * power(gain * noise), penalty, reference)
        for gain in (1, 10 ** (gain_db / 10))
    )
    np.testing.assert_allclose(loud, quiet, atol=1e-4 * np.abs(quiet).max())


@every_penalty
def test_a_fixed_weight_loses_its_grip_as_the_scene_gets_louder(penalty):
    speech, noise, _ = random_scene(0)
    wiener = solve(speech, noise, 0)
    quiet, loud = (solve(g * speech, g * noise, 0.01 * power(noise), penalty) for g in (1, 1e12))
    assert np.abs(loud - wiener).max() < 1e-3 * np.abs(quiet - wiener).max()


@given(seeds, mic_counts, st.floats(-5, 2))
def test_itf_cost_is_nowhere_above_bfgs(seed, mics, log_beta):
    (speech,), (noise,), reference = random_scene(seed, bins=1, mics=mics)
    weight = 10**log_beta * power(noise)
    cost = BinCost(speech, noise, weight, "itf", reference)
    rival = min(cost.descend(start, gtol=1e-8) for start in (cost.wiener, cost.unprocessed))
    assert cost.at(solve(speech, noise, weight, "itf", reference)) <= rival * (1 + 1e-6)


@pytest.mark.parametrize("weight", np.geomspace(0.002, 0.05, 8))
def test_itf_solver_takes_the_lower_of_two_minima(weight):
    """One mode, the Wiener filters (0, 1) and an ITF of 10: along x = zL/zR there are two wells."""
    before = Cues(np.array([10.0]), np.array([1 + 0j]))
    problem = Problem(np.array([[[0j]], [[1]]]), np.ones((1, 1)), np.array([weight]), before)
    x = np.linspace(0, 10, 100_001)
    left, right = minimize_itf(problem).ravel()
    best = x[np.argmin(x**2 / (1 + x**2) + weight * (x - 10) ** 2)]
    assert left / right == pytest.approx(best, abs=1e-3)


@pytest.mark.parametrize("penalty", ["ild", "itd", "ic", "ild+itd", "itf+ild+itd+ic"])
@pytest.mark.parametrize(("mics", "beta"), [(2, 1e-2), (4, 1e-3)])
@pytest.mark.slow
def test_iterative_cost_is_within_a_thousandth_of_the_best_bfgs(penalty, mics, beta):
    speech, noise, reference = random_scene(1, bins=3, mics=mics, sensor_noise=0.1)
    weights = beta * power(noise)
    filters = solve(speech, noise, weights, penalty, reference)
    for *statistics, found in zip(speech, noise, weights, filters, strict=True):
        cost = BinCost(*statistics, penalty, reference)
        assert cost.at(found) <= cost.best_of_starts(np.random.default_rng(0)) * 1.001


@every_penalty
@few
@given(seeds, mic_counts)
def test_each_weight_gets_the_filter_that_is_best_for_it(penalty, seed, mics):
    speech, noise, reference = random_scene(seed, bins=4, mics=mics, estimated=False)
    weights = np.logspace(-5, 0, 6)[:, None] * power(noise)
    filters = solve(speech, noise, weights, penalty, reference)
    costs = total_cost(filters, speech, noise, weights[:, None], penalty, reference)
    assert np.all(np.einsum("wwk->wk", costs) <= costs.min(1) * 1.001)


@every_penalty
def test_a_heavy_weight_keeps_the_cue(penalty):
    speech, noise, reference = random_scene(2)
    before = output_covariance(pass_through(6, reference), noise)
    plain, held = (
        penalty_value(penalty, output_covariance(filters, noise), before)
        for filters in solve(speech, noise, [[0], [1e4]] * power(noise), penalty)
    )
    assert held.max() < 1e-4 * plain.mean()


def degenerate_scenes():
    speech, noise, _ = random_scene(3, estimated=False)
    *singular, _ = random_scene(3, sensor_noise=0, estimated=False)
    identity, ones = np.eye(6)[None], np.ones((1, 6, 6))
    yield "no speech", 0 * speech, noise
    yield "rank one", *singular
    yield "single precision", *(cov.astype(np.complex64) for cov in singular)
    yield "same direction", singular[1], singular[1]
    yield "identical microphones", ones, ones
    yield "independent microphones", identity, identity
    yield "diagonal", np.diag([1.0, 0, 2, 3, 0, 5])[None], np.diag([3.0, 1, 0, 1, 2, 0])[None]
    yield "no mixture", -noise, noise
    yield "faint noise", speech, 1e-20 * noise
    yield "faint speech", 1e-20 * speech, noise
    yield "tiny", 1e-300 * speech, 1e-300 * noise
    yield "huge", 1e300 * speech, 1e300 * noise
    for mic in (0, 1, 3):
        alive = np.arange(6) != mic
        yield f"dead {mic}", speech * np.outer(alive, alive), noise * np.outer(alive, alive)


@every_penalty
@pytest.mark.parametrize(
    ("speech", "noise"), [pytest.param(*covs, id=name) for name, *covs in degenerate_scenes()]
)
def test_degenerate_covariances_give_finite_filters(penalty, speech, noise):
    weights = np.array([[0], [1e-20], [1e-2], [1e6]]) * power(noise[:3]).astype(float)
    assert np.isfinite(solve(speech[:3], noise[:3], weights, penalty)).all()


@every_penalty
def test_a_dead_microphone_is_as_if_absent(penalty):
    speech, noise, _ = random_scene(4, mics=4)
    without = solve(speech, noise, 0.1, penalty, (0, 2))
    padding = [(0, 0), (0, 1), (0, 1)]
    filters = solve(np.pad(speech, padding), np.pad(noise, padding), 0.1, penalty, (0, 2))
    np.testing.assert_allclose(filters, np.pad(without, [(0, 0), (0, 1), (0, 0)]), atol=1e-4)


@every_penalty
def test_bins_without_noise_pass_through_and_leave_the_others_alone(penalty):
    speech, noise, reference = random_scene(5)
    expected = solve(speech, noise, 0.1, penalty)
    noise[[2, 7]] = speech[2] = 0
    expected[[2, 7]] = pass_through(6, reference)
    np.testing.assert_allclose(solve(speech, noise, 0.1, penalty), expected, atol=1e-6)


def test_leading_axes_broadcast():
    speech, noise, _ = random_scene(6, bins=24)
    speech, noise = speech.reshape(2, 12, 6, 6), noise.reshape(2, 12, 6, 6)
    weights = np.logspace(-3, 1, 100)[:, None, None]
    filters = solve(speech, noise, weights)
    assert filters.shape == (100, 2, 12, 6, 2)
    np.testing.assert_allclose(filters[-1, 1], solve(speech[1], noise[1], 10), atol=1e-6)
    assert solve(speech[:0], noise[:0], 1).shape == (0, 12, 6, 2)


GOOD = np.eye(6)[None]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"speech_cov": np.ones(6)}, "speech_cov has shape"),
        ({"noise_cov": np.ones((1, 6, 5))}, "noise_cov has shape"),
        ({"noise_cov": np.eye(4)}, "do not fit"),
        ({"noise_cov": np.tile(GOOD, (3, 1, 1)), "weight": [1, 2]}, "do not fit"),
        ({"speech_cov": GOOD * np.nan}, "speech_cov holds NaN"),
        ({"speech_cov": np.triu(np.ones((6, 6)))}, "not Hermitian"),
        ({"speech_cov": -2 * GOOD}, "negative eigenvalue"),
        ({"noise_cov": -GOOD}, "negative power"),
        ({"noise_cov": 2 - GOOD}, "noise_cov is not a covariance"),
        ({"weight": -1}, "weight must be"),
        ({"weight": np.nan}, "weight must be"),
        ({"weight": 1j}, "weight must be"),
        ({"penalty": "ipd"}, "unknown penalty 'ipd'"),
        ({"reference": (0, 6)}, r"such as \(0, 3\)"),
        ({"reference": (1, 1)}, "two different microphones"),
        ({"reference": 0}, "two different microphones"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(InputError, match=message):
        solve(**{"speech_cov": GOOD, "noise_cov": GOOD, "weight": 1} | change)


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, stimuli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_speech_that_is_only_the_rounding_of_a_difference_is_no_speech():
    _, noise, reference = random_scene(0)
    rounding = 1e-16 * complex_normal(np.random.default_rng(0), *noise.shape)
    assert np.abs(solve(rounding, noise, 0, reference=reference)).max() < 1e-9

"""The methods without a penalty, against their formulas and their defining constraints."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stimuli import solve
from stimuli.filters.arrays import adjoint
from stimuli.filters.covariance import covariance, output_covariance, power, wiener_cost
from stimuli.filters.methods import NAMED_METHODS
from stimuli.filters.named import named_filters
from stimuli.filters.whitening import whiten
from tests.support.covariances import complex_normal, random_scene

pytestmark = pytest.mark.filterwarnings("error")
scenes = given(seed=st.integers(0, 10_000), mics=st.sampled_from([2, 4, 6]))
FREQUENCIES_HZ = np.linspace(250, 3000, 12)
LOW = FREQUENCIES_HZ <= 1500


def made(name, speech, noise, eta=0.2):
    reference = (0, noise.shape[-1] // 2)
    return named_filters(name, whiten(speech, noise, reference), FREQUENCIES_HZ, eta)


def references(mics):
    return np.eye(mics)[:, [0, mics // 2]]


def room(seed, mics):
    """Φx and Φv, each of one source and its weaker reflections."""
    rng = np.random.default_rng(seed)
    paths = complex_normal(rng, 2, 12, 8, mics) * np.array([1] + [0.15] * 7)[:, None]
    return covariance(paths)


def talker(speech, noise):
    lower = np.linalg.cholesky(noise)
    inverse = np.linalg.inv(lower)
    return lower @ np.linalg.eigh(inverse @ speech @ adjoint(inverse))[1][..., -1:]


def cues(filters, cov):
    ears = output_covariance(filters, cov)
    left, right = ears[..., 0, 0].real, ears[..., 1, 1].real
    return 10 * np.log10(left / right), ears[..., 0, 1] / np.sqrt(left * right)


def keeps_cues(filters, cov):
    (level_db, coherence), (level_in_db, coherence_in) = (
        cues(w, cov) for w in (filters, references(cov.shape[-1]))
    )
    limit = np.maximum(np.abs(coherence_in) / 4, 0.05)
    coherent = np.abs(coherence - coherence_in) <= limit + 1e-6
    return np.where(LOW, coherent, np.abs(level_db - level_in_db) <= 2 + 1e-6)


@scenes
def test_the_beamformers_are_their_formulas(seed, mics):
    speech, noise = room(seed, mics)
    a, b, q = talker(speech, noise), np.linalg.eigh(noise)[1][..., -1:], references(mics)

    def lcmv(constraints, responses):
        whitened = np.linalg.solve(noise, constraints)
        wanted = np.diag(responses) @ adjoint(constraints) @ q
        return whitened @ np.linalg.solve(adjoint(constraints) @ whitened, wanted)

    expected = {
        "BMVDR": lcmv(a, [1]),
        "BMVDR-N": 0.7 * lcmv(a, [1]) + 0.3 * q,
        "MWF-N": 0.7 * np.linalg.solve(speech + noise, speech @ q) + 0.3 * q,
        "BLCMV": lcmv(np.concatenate([a, b], -1), [1, 0.3]),
    }
    for name, filters in expected.items():
        np.testing.assert_allclose(made(name, speech, noise, 0.3), filters, atol=1e-5, rtol=1e-5)


@pytest.mark.parametrize("sensor_noise", [1e-4, 0], ids=["full rank", "singular"])
def test_the_talker_passes_unchanged_and_the_blcmv_scales_the_noise(sensor_noise):
    a, b = complex_normal(np.random.default_rng(1), 2, 12, 6, 1)
    speech, noise, q = a @ adjoint(a), b @ adjoint(b) + sensor_noise * np.eye(6), references(6)
    for name in ("BMVDR", "BMVDR-N", "BLCMV"):
        np.testing.assert_allclose(
            adjoint(a) @ made(name, speech, noise), adjoint(a) @ q, atol=1e-5
        )
    passed = adjoint(b) @ made("BLCMV", speech, noise)
    np.testing.assert_allclose(passed, 0.2 * adjoint(b) @ q, atol=1e-5)


def test_a_noise_from_the_talkers_direction_does_not_cost_the_blcmv_its_talker():
    a = complex_normal(np.random.default_rng(2), 12, 6, 1)
    filters = made("BLCMV", a @ adjoint(a), a @ adjoint(a) + 1e-4 * np.eye(6))
    np.testing.assert_allclose(adjoint(a) @ filters, adjoint(a) @ references(6), atol=1e-6)
    assert np.abs(filters).max() < 2


@scenes
def test_the_cue_limited_filter_keeps_the_cues_of_both_sources(seed, mics):
    for speech, noise in (room(seed, mics), random_scene(seed, 12, mics, estimated=False)[:2]):
        filters = made("MWF-CL", speech, noise)
        assert keeps_cues(filters, speech).all()
        assert keeps_cues(filters, noise).all()


@pytest.mark.parametrize("mics", [2, 6])
def test_it_costs_less_than_the_best_blend_of_a_wiener_filter_with_the_references(mics):
    speech, noise = room(3, mics)
    reference, q = (0, mics // 2), references(mics)
    starts = solve(speech, noise, np.outer([0, 0.01, 0.1], power(noise)), reference=reference)
    shares = np.append(0, 10 ** (np.arange(-40, 1, 2) / 20))[:, None, None, None, None]
    blends = (1 - shares) * starts + shares * q
    allowed = keeps_cues(blends, speech) & keeps_cues(blends, noise)
    blended = np.where(allowed, wiener_cost(blends, speech, noise, reference), np.inf).min((0, 1))
    least, cost = (
        wiener_cost(w, speech, noise, reference) for w in (starts[0], made("MWF-CL", speech, noise))
    )
    assert np.all(cost >= least * (1 - 1e-9))
    assert cost.sum() < blended.sum()


@pytest.mark.parametrize("name", NAMED_METHODS)
@settings(max_examples=10)
@scenes
def test_the_filters_are_the_same_at_every_level_and_on_either_side(name, seed, mics):
    speech, noise, _ = random_scene(seed, 12, mics, sensor_noise=0.1)
    filters = made(name, speech, noise)
    np.testing.assert_allclose(made(name, 1e-9 * speech, 1e-9 * noise), filters, atol=1e-6)
    mirrored = made(name, *(np.roll(cov, mics // 2, (-1, -2)) for cov in (speech, noise)))
    np.testing.assert_allclose(np.roll(mirrored, mics // 2, -2)[..., ::-1], filters, atol=1e-6)


@pytest.mark.parametrize("name", NAMED_METHODS)
def test_without_noise_the_references_pass_through(name):
    speech, _ = room(0, 6)
    for speech_cov in (speech, 0 * speech):
        assert (made(name, speech_cov, 0 * speech) == references(6)).all()


def test_without_speech_the_cue_limited_filter_leaves_a_trace_of_noise_with_its_cues():
    _, noise = room(0, 6)
    filters = made("MWF-CL", 0 * noise, noise)
    assert keeps_cues(filters, noise).all()
    assert np.all(power(output_covariance(filters, noise)) < 1e-5 * power(noise))


DEGENERATE = {
    "no speech": lambda speech, noise: (0 * speech, noise),
    "no mixture": lambda speech, noise: (-noise, noise),
    "speech like the noise": lambda speech, noise: (noise, noise),
    "copied channels": lambda speech, noise: (np.ones_like(speech), np.ones_like(noise)),
    "dead reference": lambda *covs: [cov * np.outer(*[np.arange(6) > 0] * 2) for cov in covs],
    "dead references": lambda *covs: [cov * np.outer(*[np.arange(6) % 3 > 0] * 2) for cov in covs],
    "faint noise": lambda speech, noise: (speech, 1e-20 * noise),
}


@pytest.mark.parametrize("name", NAMED_METHODS)
@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_covariances_give_filters_that_do_not_amplify_the_scene(name, case):
    speech, noise = DEGENERATE[case](*room(0, 6))
    filters = made(name, speech, noise)
    assert np.isfinite(filters).all()
    assert np.all(
        power(output_covariance(filters, speech + noise)) <= 10 * power(speech + 2 * noise)
    )

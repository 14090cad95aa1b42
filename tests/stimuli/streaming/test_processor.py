import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import resample_poly

from stimuli import Processor
from stimuli.acoustics.scene import Scene
from stimuli.errors import InputError
from stimuli.filters.methods import NAMED_METHODS
from stimuli.measures.performance import measure_performance
from stimuli.recipe import load_recipe
from stimuli.streaming.processor import DEFAULT_BETAS
from stimuli.streaming.scenes import long_scene
from stimuli.weights import robust_filters, tolerances
from tests.support.streams import Trial, kayser_settings, run, snr

pytestmark = pytest.mark.filterwarnings("error")
either_noise_source = pytest.mark.parametrize("known", [True, False], ids=["known", "estimated"])


@pytest.fixture(scope="module")
def sphere():
    return Trial()


@pytest.fixture(scope="module")
def kayser(test_data):
    return Trial(kayser_settings(test_data))


@pytest.fixture(params=["sphere", "kayser"])
def trial(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def short(sphere):
    """0.8 s of [mixture, noise, speech], with the speech starting halfway."""
    speech, noise = sphere.speech[10_000:22_800], sphere.noise[:12_800]
    return np.stack([speech + noise, noise, speech])


def test_the_robust_weight_holds_a_rising_noise_in_place(trial):
    gain_db, heard_deg = trial.outcome("MWF-ITF-R", -5, rising=True, noise_reference=True)
    assert np.all(np.abs(heard_deg + 60) <= 15)
    assert np.all(gain_db > 10)


def test_the_fixed_weight_lets_a_rising_noise_slide_to_the_talker(trial):
    _, heard_deg = trial.outcome("MWF-ITF", -5, rising=True, noise_reference=True)
    assert np.all(np.abs(heard_deg[:3] + 60) <= 15)
    assert np.any((heard_deg > -45) & (heard_deg < -15))
    assert np.all(np.abs(heard_deg[-2:]) <= 10)


@pytest.mark.parametrize("rising", [False, True], ids=["steady", "rising"])
@pytest.mark.slow
def test_an_estimated_noise_is_reduced_and_stays_in_place(trial, rising):
    gain_db, heard_deg = trial.outcome("MWF-ITF-R", 0, rising=rising)
    assert np.all(gain_db >= 8)
    assert np.all(np.abs(heard_deg + 60) <= 20)


def test_the_estimate_recovers_from_starting_on_speech(sphere):
    gain_db, heard_deg = sphere.outcome("MWF-ITF-R", 0, start_s=1.4)
    assert np.all(gain_db >= 8)
    assert np.all(np.abs(heard_deg[3:] + 60) <= 20)


def test_the_estimate_follows_a_noise_that_changes_sides(sphere):
    noise = sphere.noise.copy()
    noise[48_000:] = np.roll(noise[48_000:], 3, axis=1)
    output = run(
        Processor(6, method="MWF"), np.stack([sphere.speech + noise, noise, sphere.speech])
    )
    late = slice(8 * 16_000, None)
    before = snr(sphere.speech[late, ::3], noise[late, ::3])
    assert np.all(snr(output[2, late], output[1, late]) > before + 10)


def test_a_stretch_of_noise_alone_spares_the_first_words(sphere):
    speech, noise = sphere.speech[22_000:38_000], sphere.noise[:16_000]
    distortion = [
        np.sum((run(processor, np.stack([speech + noise, speech]))[1] - speech[:, ::3]) ** 2)
        for processor in (Processor(6), Processor(6, noise_sample=sphere.noise[-16_000:]))
    ]
    assert distortion[1] < distortion[0] / 4


@pytest.mark.parametrize("penalty", DEFAULT_BETAS)
def test_the_default_beta_is_where_algorithm_1s_tolerances_are_first_met(penalty, test_data):
    recipe = load_recipe(None, kayser_settings(test_data))
    scene, betas = Scene(recipe), DEFAULT_BETAS[penalty] * 10 ** np.array([-0.11, 0])
    runs = [scene.run(index).statistics for index in range(recipe.set.runs)]
    errors = [measure_performance(robust_filters(r, penalty, betas), r).summary() for r in runs]
    within = [
        np.mean([run[f"noise_{cue}"] for run in errors], axis=0) <= limit
        for cue, limit in tolerances(penalty, recipe.weight).items()
    ]
    assert np.all(within, axis=0).tolist() == [False, True]


@either_noise_source
@settings(max_examples=6)
@given(sizes=st.lists(st.integers(0, 1500), min_size=1, max_size=20))
def test_the_output_does_not_depend_on_the_blocks(short, known, sizes):
    whole = run(Processor(6, noise_reference=known), short)
    np.testing.assert_allclose(
        run(Processor(6, noise_reference=known), short, sizes), whole, atol=1e-9
    )


@pytest.mark.parametrize("method", ["MWF-CL", "MWF-ILD-R"])
def test_live_blocks_at_48_khz_give_the_same_output_and_share_out_the_work(
    short, method, monkeypatch
):
    audio = resample_poly(short[0][:, [0, 1, 3, 4]], 3, 1)
    audio += 1e-3 * np.random.default_rng(0).normal(size=audio.shape)
    whole, factored = run(Processor(4, 48_000, method), audio), []
    eigh = np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda cov: factored.append(len(cov)) or eigh(cov))
    processor, live = Processor(4, 48_000, method), []
    for block in np.split(audio, 100):
        factored.clear()
        live.append(processor.process(block))
        assert sum(factored) <= 129
    np.testing.assert_allclose(np.concatenate([*live, processor.flush()]), whole, atol=1e-6)


def test_single_samples_come_back_within_8_ms(short):
    processor = Processor(6)
    returned = np.cumsum([len(processor.process(sample[None])) for sample in short[0, :1500]])
    assert np.max(np.arange(1, 1501) - returned) < 128


@either_noise_source
def test_the_output_does_not_depend_on_the_future(short, known):
    changed = short.copy()
    changed[:, 9000:] *= 50
    one, other = (run(Processor(6, noise_reference=known), signals) for signals in (short, changed))
    np.testing.assert_allclose(one[:, : 9000 - 128], other[:, : 9000 - 128], atol=1e-9)


@either_noise_source
@pytest.mark.parametrize("method", ["MWF-ITF-R", "MWF-ITF", "MWF-CL"])
def test_the_recording_level_is_only_a_gain(short, known, method):
    loud, quiet = (
        run(Processor(6, 16_000, method, noise_reference=known), g * short) for g in (1, 1e-5)
    )
    np.testing.assert_allclose(1e5 * quiet, loud, atol=1e-4)


def test_leading_silence_does_not_set_the_fixed_weight(short):
    silence = 32 * 1024
    at_once, later = (
        run(
            Processor(6, method="MWF-ITF", noise_reference=True),
            np.pad(short, [(0, 0), (lead, 0), (0, 0)]),
        )
        for lead in (0, silence)
    )
    np.testing.assert_allclose(later[:, silence:], at_once, atol=1e-6)


def test_changing_filters_do_not_click(sphere):
    """A tone rides along that repeats every hop, so each hop differs only by the filters' change.

    That change must be spread over most of the 16 hops of a look; a jump would put it in one.
    """
    mixture, noise = (sphere.speech + sphere.noise)[:65_536], sphere.noise[:65_536]
    tone = np.sin(2 * np.pi * 1000 * np.arange(65_536) / 16_000)[:, None] * np.ones(6)
    output = run(Processor(6, noise_reference=True), np.stack([mixture, noise, tone]))[2]
    change = np.sum(np.diff(output.reshape(-1, 64, 2), axis=0) ** 2, axis=(1, 2))
    by_place = change[16:1008].reshape(-1, 16).sum(0)
    assert 0 < by_place.max() < 2 * by_place.mean()


@given(st.integers(0, 600), st.sampled_from([8000, 11_025, 44_100]), st.sampled_from([2, 4, 10]))
def test_raw_returns_the_reference_microphones(samples, rate_hz, mics):
    audio = np.random.default_rng(samples).normal(size=(samples, mics))
    output = run(Processor(mics, rate_hz, "RAW"), audio)
    np.testing.assert_allclose(output, audio[:, :: mics // 2], atol=1e-12)


@pytest.mark.parametrize(
    ("rate_hz", "mics", "method"),
    [
        (8000, 2, "MWF-ITF-R"),
        (44_100, 4, "MWF-ITF-R"),
        (16_000, 12, "MWF"),
        (8000, 4, "MWF-ILD+ITD-R"),
        (8000, 4, "MWF-IC"),
        (24_000, 4, "MWF-CL"),
        (8000, 2, "BMVDR"),
        (8000, 4, "BMVDR-N"),
        (8000, 4, "MWF-N"),
        (8000, 4, "BLCMV"),
    ],
)
def test_other_rates_arrays_and_methods_reduce_noise(rate_hz, mics, method):
    angles_deg = [95.0 + 5 * index for index in range(mics // 2)]
    sources = long_scene(load_recipe(None, {"head.microphones_deg": angles_deg}), 2.5)
    speech, noise = resample_poly(sources, rate_hz, 16_000, axis=1)
    processor = Processor(mics, rate_hz, method, noise_reference=True)
    output = run(processor, np.stack([speech + noise, noise, speech]))
    before = snr(speech[rate_hz:], noise[rate_hz:])[:: mics // 2]
    assert np.all(snr(output[2, rate_hz:], output[1, rate_hz:]) > before + 5)


FAULTS = {
    "silence": lambda audio: 0 * audio,
    "gap": lambda audio: audio * (np.abs(np.arange(audio.shape[1]) - 7000) > 2500)[:, None],
    "dead reference": lambda audio: audio * [0, 1, 1, 1, 1, 1],
    "dead ear": lambda audio: audio * [1, 1, 1, 0, 0, 0],
    "clipping": lambda audio: np.clip(20 * audio, -1, 1),
    "copied channels": lambda audio: audio[..., :1] * np.ones(6),
    "constant": lambda audio: np.ones_like(audio),
    "one click": lambda audio: audio * (np.arange(audio.shape[1]) == 5000)[:, None],
    "sudden onset": lambda audio: audio * np.where(np.arange(12_800) < 7000, 1e-6, 1)[:, None],
    "vanishing": lambda audio: 1e-158 * audio,
}


@either_noise_source
@pytest.mark.parametrize("fault", FAULTS)
def test_faulty_audio_gives_bounded_output(short, known, fault):
    audio = FAULTS[fault](short[:2])
    for method in ("MWF-ITF-R", "MWF-CL", "BLCMV"):
        processor = Processor(6, method=method, noise_reference=known)
        assert np.abs(run(processor, audio)[0]).max() <= 3 * np.abs(audio).max()
        processor.noise_drift()


@pytest.mark.parametrize("method", ["MWF-ITF-R", "MWF-IC", *NAMED_METHODS])
def test_a_noise_reference_that_is_the_mixture_but_for_rounding_is_reduced(short, method):
    noise = short[1, :8192]
    mixture = noise + 1e-16 * np.random.default_rng(0).normal(size=noise.shape)
    processor = Processor(6, method=method, noise_reference=True)
    output = run(processor, np.stack([mixture, noise]), [256] * 31)[0]
    assert np.all(snr(noise[6000:, ::3], output[6000:]) > 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"mics": 5}, "must be even"),
        ({"mics": 66}, "from 2 to 64"),
        ({"sample_rate_hz": 0}, "sample rate"),
        ({"method": "LCMV"}, "unknown method"),
        ({"beta": -1}, "β must be"),
        ({"beta": float("nan")}, "β must be"),
        ({"eta": 1.5}, "η must be"),
        ({"reference": (0, 9)}, "two different microphones"),
        ({"noise_sample": np.ones((100, 6))}, "at least 0.25 s"),
        ({"noise_sample": np.zeros((8000, 6))}, "digital silence"),
        ({"noise_sample": np.ones((8000, 6)), "noise_reference": True}, "not both"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        Processor(**{"mics": 6} | settings)


def test_a_bad_block_is_refused_and_leaves_the_stream_as_it_was(short):
    processor = Processor(6, noise_reference=True)
    with pytest.raises(InputError, match="mixture, noise"):
        processor.process(short[0])
    first = processor.process(short[:, :5000])
    for block, message in [
        (short[..., :4], "must be"),
        (short * np.nan, "NaN"),
        (short[:2], "many"),
    ]:
        with pytest.raises(InputError, match=message):
            processor.process(block)
    output = np.concatenate([first, run(processor, short[:, 5000:])], axis=1)
    np.testing.assert_allclose(output, run(Processor(6, noise_reference=True), short), atol=1e-9)
    with pytest.raises(InputError, match="flushed"):
        processor.process(short)

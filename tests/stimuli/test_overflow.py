"""Overflow is made here as a program makes it: by a cast to 16 bits."""

import numpy as np
import pytest
from scipy import signal

from stimuli._overflow import has_overflowed
from stimuli.acoustics.scene import Scene
from stimuli.recipe import Recipe

TIME_S = np.arange(16_000) / 16_000
PHASE = 2 * np.pi * 440 * TIME_S
FADE = np.minimum(1, np.minimum(TIME_S, TIME_S[::-1]) / 0.01)


def cast(samples):
    return (samples * 2**15).astype(int).astype(np.int16)[:, None] / 2**15


def at_peak(samples, peak):
    return samples * peak / np.abs(samples).max()


def clicks(random, shape):
    return np.convolve((random.random(16_000) < 0.005) * random.choice([-1, 1], 16_000), shape)


@pytest.fixture(scope="module")
def sounds():
    scene = Scene(Recipe())
    speech, noise = scene.speech_audio(0)[:, 0], scene.noise_audio(0)[:, 0]
    at_48_khz = signal.resample_poly(speech, 3, 1)
    return {"speech": speech, "noise": noise, "48 kHz": at_48_khz, "tone": np.sin(PHASE)}


@pytest.mark.parametrize("peak", [1.1, 1.5, 3])
@pytest.mark.parametrize("name", ["speech", "noise", "48 kHz", "tone"])
def test_overflow_is_found_at_any_later_level_and_clipping_is_not_it(sounds, name, peak):
    loud = at_peak(sounds[name], peak)
    assert has_overflowed(cast(loud))
    assert has_overflowed(cast(loud) / 10)
    assert has_overflowed(np.column_stack([loud / 10, cast(loud)]))
    assert not has_overflowed(loud[:, None])
    assert not has_overflowed(loud.clip(-1, 1)[:, None])


HARSH = {
    "Gaussian noise": lambda random: random.normal(size=16_000),
    "uniform noise": lambda random: random.uniform(-1, 1, 16_000),
    "binary noise": lambda random: random.choice([-1.0, 1.0], 16_000),
    "clipped noise": lambda random: random.normal(size=16_000).clip(-0.7, 0.7),
    "limited noise": lambda random: np.tanh(3 * random.normal(size=16_000)),
    "violet noise": lambda random: np.diff(random.normal(size=16_000)),
    "clicks": lambda random: clicks(random, [1]),
    "biphasic clicks": lambda random: clicks(random, [1, 1, -1, -1]),
    "triphasic clicks": lambda random: clicks(random, [0.3, 0.7, -1, 0.7, 0.3]),
    "square": lambda random: signal.square(PHASE * random.uniform(0.05, 10)) * FADE,
    "noisy square": lambda random: signal.square(PHASE) + 0.2 * random.normal(size=16_000),
    "pulses": lambda random: signal.square(PHASE, random.uniform(0.02, 0.3)),
    "sawtooth": lambda random: signal.sawtooth(PHASE * random.uniform(0.05, 10)),
    "sweep": lambda random: signal.chirp(TIME_S, random.uniform(20, 200), 1, 8000),
}


@pytest.mark.parametrize("name", HARSH)
def test_a_harsh_sound_at_full_scale_has_not_overflowed(name):
    for seed in range(10):
        assert not has_overflowed(cast(at_peak(HARSH[name](np.random.default_rng(seed)), 0.9999)))

"""Phase inversion (Hagerman and Olofsson, 2004): an algorithm's speech and noise, apart.

The algorithm is run on speech + noise and on speech - noise. Half the sum of its outputs is the
speech, and half the difference the noise. That is exact for a fixed linear filter. One that
adapts to the mixture adapts a little differently to each, and some speech stays in the noise.

Audio is (samples, channels) at 16 kHz.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stimuli.acoustics.stft import SAMPLE_RATE_HZ, analyze_frames
from stimuli.audio import ramp
from stimuli.filters.arrays import Real, squared
from stimuli.filters.covariance import covariance, power
from stimuli.sets.sounds import Ears

LONGEST_DELAY_S = 2.0
DELAYS = np.arange(-SAMPLE_RATE_HZ // 2, round(LONGEST_DELAY_S * SAMPLE_RATE_HZ) + 1)
"""In samples. An output is early if its algorithm has made up for more delay than it has."""

# The peak of the evidence over its mean. Another take of the sentence in other noise reaches 370,
# and the input itself through a reverberant filter 700.
_CLEAR_EVIDENCE = 500
_FADE_SAMPLES = SAMPLE_RATE_HZ // 20
_NEAR_SAMPLES = SAMPLE_RATE_HZ // 1000
# Frames of 32 ms, to hold most of an algorithm's impulse response.
_HOP = 256
# An odd rate puts large primes into the FFT's length, which takes several times the memory.
_LARGEST_STEP, _LONGEST_AWKWARD_FFT = 1000, 2**22


def separate(plus: Real, minus: Real) -> Ears:
    return Ears((plus + minus) / 2, (plus - minus) / 2)


def at_scene_rate(audio: Real, rate_hz: int) -> Real:
    """Cut or extend the spectrum at 8 kHz.

    A resampling filter would roll off below that, where the synthetic speech has 8 % of its
    power, and the algorithm would be blamed for the loss.
    """
    if rate_hz == SAMPLE_RATE_HZ:
        return audio
    step = rate_hz // math.gcd(rate_hz, SAMPLE_RATE_HZ)
    padded = step << (len(audio) // step).bit_length()
    if step > _LARGEST_STEP and padded > _LONGEST_AWKWARD_FFT:
        padded = 1 << len(audio).bit_length()  # The end may then be off by half a sample.
    length = round(padded * SAMPLE_RATE_HZ / rate_hz)
    # An ear at a time, which halves the memory.
    resampled = np.array([np.fft.irfft(np.fft.rfft(ear, padded), length) for ear in audio.T])
    return resampled.T[: len(audio) * SAMPLE_RATE_HZ // rate_hz] * (SAMPLE_RATE_HZ / rate_hz)


def delay_evidence(output: Real, ears: Real) -> Real:
    """How well an output matches the unprocessed ears at each of `DELAYS`; 1 on average.

    It is the squared cross-correlation, summed over the ears, of signals made nearly white, so
    that neither an algorithm's gain and polarity nor its frequency response counts.
    """
    size = 1 << (len(ears) + int(DELAYS[-1])).bit_length()
    # Abrupt ends would match each other, whatever lay between them.
    after, before = (np.fft.rfft(ramp(audio, _FADE_SAMPLES).T, size) for audio in (output, ears))
    cross = after * before.conj()
    magnitude = np.abs(cross)
    whitened = cross / (magnitude + 1e-4 * magnitude.mean())
    evidence: Real = (np.fft.irfft(whitened, size)[:, DELAYS] ** 2).sum(axis=0)
    return evidence / float(evidence.mean())


def follows_input(evidence: Real) -> bool:
    """Whether there is any delay at which the output is a version of the input."""
    return bool(evidence.max() >= _CLEAR_EVIDENCE)


def common_delay(plus: Real, minus: Real) -> int | None:
    """From the evidence of a pair, the one delay in samples; None if they have not the same."""
    best = int((plus + minus).argmax())
    for evidence in (plus, minus):
        nearby = sliding_window_view(np.pad(evidence, _NEAR_SAMPLES), 2 * _NEAR_SAMPLES + 1)[best]
        if nearby.max() < evidence.max() / 4:
            return None
    return int(DELAYS[best])


def linear_share(output: Real, microphones: Real) -> float:
    """The share of the output's power that a fixed filter of the microphones accounts for.

    Near 1, phase inversion was exact. What chance alone would account for is taken off.
    """
    mics = microphones.shape[1]
    spectra = analyze_frames(np.hstack([microphones, output]), _HOP)
    joint = covariance(spectra)
    among, between = joint[:, :mics, :mics], joint[:, :mics, mics:]
    loading = 1e-10 * power(among)[:, None, None] * np.eye(mics) + np.finfo(float).tiny
    explained = np.vdot(between, np.linalg.solve(among + loading, between)).real
    share = explained / squared(spectra[..., mics:]).mean(axis=1).sum()
    chance = min(mics / spectra.shape[1], 0.9)
    return float(np.clip((share - chance) / (1 - chance), 0, 1))

"""Glimpses: the interaural cues in each band, 20 ms at a time.

Within a glimpse, the moments in which the level rises count most. The first wavefront arrives
then, and reflections only later: this is the model's precedence effect.
"""

from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stimuli.auditory.bands import FRAME_RATE_HZ, HIGH, LOW, split_into_bands

Single = NDArray[np.float32]

# 20 ms: short enough for one of two talkers to have a band to itself.
_FRAMES_PER_GLIMPSE = 10
# A peak masks what follows it, and the masking fades this fast.
_RECOVERY_DB_S = 1000.0
# A steady tone has no rises and is still heard somewhere: every moment counts as this rise more.
_STEADY_DB = 0.2
# So that the step out of digital silence counts as one strong onset, and no more.
_LARGEST_RISE_DB = 20.0
# Within one glimpse any two signals look alike. Coherence and envelopes are judged with this many
# more on each side: 140 ms, about the binaural system's sluggishness.
_REACH = 3
# A central difference understates a slope. This is by how much at 100 Hz, where those changes lie.
_SLOPE_KEPT = float(np.sinc(2 * 100 / FRAME_RATE_HZ))
# Relative to the sound's peak: near the rounding of 16 bits.
_SILENCE = np.float32(1e-10)
_LARGEST_LEVEL_DB = 60.0

# Long sounds are filtered 4 s at a time. The filters ring for less than the margin.
_BLOCK_GLIMPSES = 200
_MARGIN_GLIMPSES = 2


@dataclass(frozen=True)
class Glimpses:
    """Each is (bands, glimpses), with only the bands that the sound's rate holds."""

    power: Single
    onset: Single
    """The mean rise in level, in dB a frame."""
    level_db: Single
    """The right ear's level over the left's."""
    coherence: Single
    """From 0 to 1: of the waveforms in the low bands, and of the envelopes in the high ones."""
    phase: Single
    """Low bands only: how far the right ear leads, in radians."""
    frequency_hz: Single
    """Low bands only: the frequency that has this phase."""
    envelope_delay_s: Single
    """High bands only: how far the right ear's envelope leads."""

    @property
    def diffuseness(self) -> Single:
        """1 for unrelated ears at one level; 0 for coherent ones, and for a sound in one ear."""
        ratio = 10 ** (self.level_db / 20)
        return np.asarray((1 - self.coherence) * 2 / (ratio + 1 / ratio), np.float32)


def is_silent(audio: NDArray[Any]) -> bool:
    """Whether audio (samples, 2) never changes. A constant offset cannot be heard."""
    return not any(np.any(ear != ear[:1]) for ear in audio.T)


def take_glimpses(audio: NDArray[Any], sample_rate_hz: float) -> Glimpses:
    """Of audio (samples, 2) that is not silent, at any level."""
    ears = audio.T
    offsets = np.array([[ear.mean(dtype=np.float64)] for ear in ears])
    peak = max(float(audio.max()) - offsets.min(), offsets.max() - float(audio.min()))
    glimpse = round(sample_rate_hz * _FRAMES_PER_GLIMPSE / FRAME_RATE_HZ)
    blocks = []
    for start in range(0, ears.shape[1], _BLOCK_GLIMPSES * glimpse):
        lead = _MARGIN_GLIMPSES if start else 0
        block = ears[:, start - lead * glimpse : start + _BLOCK_GLIMPSES * glimpse]
        count = -(-block.shape[1] // glimpse)
        padded = np.zeros((2, _quick_length(count + _MARGIN_GLIMPSES) * glimpse), np.float32)
        for ear, samples, offset in zip(padded, block, offsets, strict=True):
            ear[: len(samples)] = (samples - offset) / peak
        found = _of_block(padded, sample_rate_hz, padded.shape[1] // glimpse)
        blocks.append([getattr(found, cue.name)[:, lead:count] for cue in fields(Glimpses)])
    return Glimpses(*(np.concatenate(cue, axis=1) for cue in zip(*blocks, strict=True)))


def _quick_length(count: int) -> int:
    """The next number that is at most 16 times a power of two, and so quick to transform."""
    step = 1 << max(count.bit_length() - 4, 0)
    return -(-count // step) * step


def _of_block(ears: Single, sample_rate_hz: float, glimpses: int) -> Glimpses:
    power, cross, mean_hz = split_into_bands(ears, sample_rate_hz, glimpses * _FRAMES_PER_GLIMPSE)
    floor = _SILENCE * np.float32(sample_rate_hz / FRAME_RATE_HZ / 4) ** 2
    both = power[0] + power[1] + floor
    rise_db = _rise_db(10 * np.log10(both / floor))
    weight = rise_db / both
    left, right = _per_glimpse(power * weight) + _SILENCE
    cross = _per_glimpse(cross * weight[LOW])
    real, imaginary, *ears_power = _lately([cross.real, cross.imag, left[LOW], right[LOW]])
    coherence = np.hypot(real, imaginary) / np.prod(np.sqrt(ears_power), axis=0)
    envelope_delay_s, envelope_coherence = _compare_envelopes(np.sqrt(power[:, HIGH] / floor))
    return Glimpses(
        power=_per_glimpse(both),
        onset=_per_glimpse(rise_db * both) / _per_glimpse(both),
        level_db=np.clip(10 * np.log10(right / left), -_LARGEST_LEVEL_DB, _LARGEST_LEVEL_DB),
        coherence=np.concatenate([coherence, envelope_coherence]),
        phase=np.angle(cross),
        frequency_hz=np.broadcast_to(mean_hz.astype(np.float32)[:, None], coherence.shape),
        envelope_delay_s=envelope_delay_s,
    )


def _rise_db(level_db: Single) -> Single:
    """How far each frame stands above the fading mask of those before it."""
    fading = np.arange(level_db.shape[1], dtype=np.float32) * (_RECOVERY_DB_S / FRAME_RATE_HZ)
    peaks = np.maximum.accumulate(level_db + fading, axis=1)
    rise_db: Single = np.minimum(np.diff(peaks, prepend=np.float32(0)), _LARGEST_RISE_DB)
    return rise_db + _STEADY_DB


def _compare_envelopes(envelopes: Single) -> tuple[Single, Single]:
    """The delay and the coherence between the ears' envelopes (2, bands, frames).

    If right(t) = g·left(t + τ), then right·left' - left·right' has the mean 2τ·left'·right',
    whatever g is. The delay is shrunk by the coherence: unrelated envelopes point nowhere.
    """
    # Over two frames, since faster changes are too coarsely sampled to be timed.
    change = envelopes - np.roll(envelopes, 2, axis=-1)
    (left, right), (left_slope, right_slope) = change, np.gradient(change, axis=-1)
    lead = right * left_slope - left * right_slope
    terms = left_slope**2, right_slope**2, left_slope * right_slope, lead
    left_size, right_size, product, skew = _lately([_per_glimpse(term) for term in terms])
    size = np.sqrt(left_size + 1) * np.sqrt(right_size + 1)
    coherence = np.maximum(product / size, 0)
    delay_s = _SLOPE_KEPT * skew / size / (2 * FRAME_RATE_HZ) * (coherence > 0)
    # One band's own delay swings widely at each notch of the outer ear. Its neighbours steady it.
    neighbours = _nearby(len(delay_s), 1)
    return neighbours @ (delay_s * coherence) / (neighbours @ coherence + _SILENCE), coherence


def _lately(sums: list[Single]) -> Single:
    """Each glimpse's sums, with those of the glimpses around it."""
    return np.array(sums) @ _nearby(sums[0].shape[-1], _REACH)


@lru_cache(maxsize=16)
def _nearby(count: int, reach: int) -> Single:
    """The matrix that sums each of `count` values with those within `reach` of it."""
    steps = np.arange(count)
    return np.asarray(np.abs(steps[:, None] - steps) <= reach, np.float32)


def _per_glimpse(frames: NDArray[Any]) -> NDArray[Any]:
    """Sum along the last axis, glimpse by glimpse."""
    sums = frames.reshape(-1, _FRAMES_PER_GLIMPSE) @ np.ones(_FRAMES_PER_GLIMPSE, frames.dtype)
    return np.reshape(sums, (*frames.shape[:-1], frames.shape[-1] // _FRAMES_PER_GLIMPSE))

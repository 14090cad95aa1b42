"""A model listener with a given head, or with none."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from stimuli.acoustics.heads import Head
from stimuli.acoustics.measured import MissingDirectionError
from stimuli.acoustics.sources import SpeechShapedNoise
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.auditory.glimpses import is_silent
from stimuli.auditory.location import Location
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.measures.listener import ModelListener

_AZIMUTHS_DEG = range(-90, 91, 15)
_LOWEST_RATE_HZ, _HIGHEST_RATE_HZ = 1_000, 1_000_000
# Twice the largest interaural delay.
_SHORTEST_S = 0.002


def listener_for(head: Head, distance_m: float) -> ModelListener:
    """One that has heard speech-shaped noise from every 15° in front that the head can give.

    A head that was measured from fewer than two of those directions teaches nothing.
    """
    examples = list(_noises_from(head, _AZIMUTHS_DEG, distance_m, 2 * SAMPLE_RATE_HZ))
    if len(examples) < 2:
        return untaught_listener(SAMPLE_RATE_HZ)
    return ModelListener.learn(examples, SAMPLE_RATE_HZ)


def _noises_from(
    head: Head, azimuths_deg: Iterable[float], distance_m: float, samples: int
) -> Iterator[tuple[float, Real]]:
    """Each azimuth that the head can give, with speech-shaped noise from there at the ears."""
    noise = SpeechShapedNoise(samples, seed=0).segment(0)[:, None]
    for azimuth_deg in azimuths_deg:
        with suppress(MissingDirectionError):
            ears = head.transfer(azimuth_deg, distance_m, samples)[:, head.reference]
            yield azimuth_deg, np.fft.irfft(ears * noise, samples, axis=0)


@cache
def untaught_listener(sample_rate_hz: float) -> ModelListener:
    """One that has had no learning sounds, for audio at this rate."""
    return ModelListener.untaught(sample_rate_hz)


def locate(audio: ArrayLike, sample_rate_hz: float, *, name: str = "The sound") -> Location:
    """Where a listener with no learning sounds hears audio (samples, 2), left then right.

    Silence, and what is not stereo sound, raise InputError, a ValueError that begins with `name`.
    """
    ears = np.asarray(audio)
    if ears.dtype.kind not in "iuf" or ears.ndim not in (1, 2):
        raise InputError(f"{name} must be an array of real numbers, with the shape (samples, 2).")
    if ears.size == 0:
        raise InputError(f"{name} is empty: it holds no samples.")
    if ears.ndim == 2 and len(ears) == 2 < ears.shape[1]:
        raise InputError(
            f"{name} must have the shape (samples, 2), not {ears.shape}: transpose it."
        )
    require_two_ears(ears.size // len(ears), name)
    if not _LOWEST_RATE_HZ <= sample_rate_hz <= _HIGHEST_RATE_HZ:
        raise InputError(
            f"{name} has a sample rate of {sample_rate_hz:g} Hz, and locating needs "
            f"{_LOWEST_RATE_HZ:,} to {_HIGHEST_RATE_HZ:,} Hz."
        )
    if not np.isfinite(ears).all():
        raise InputError(f"{name} holds samples that are not finite.")
    if is_silent(ears):
        raise InputError(f"{name} is silent, and so has no direction.")
    if len(ears) < _SHORTEST_S * sample_rate_hz:
        raise InputError(f"{name} is too short to locate: under {_SHORTEST_S * 1000:g} ms.")
    return untaught_listener(float(sample_rate_hz)).hear(ears)


def require_two_ears(channels: int, name: str) -> None:
    if channels != 2:
        has = "one channel (mono)" if channels == 1 else f"{channels} channels"
        raise InputError(f"{name} has {has}, and locating needs two: the left ear and the right.")

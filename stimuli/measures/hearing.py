"""A model listener with a given head, or with none."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stimuli.acoustics.heads import Head
from stimuli.acoustics.measured import MissingDirectionError
from stimuli.acoustics.sources import SpeechShapedNoise
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.auditory.glimpses import is_silent
from stimuli.auditory.location import Location
from stimuli.errors import InputError
from stimuli.measures.listener import ModelListener

_AZIMUTHS_DEG = range(-90, 91, 15)
_LOWEST_RATE_HZ, _HIGHEST_RATE_HZ = 1_000, 1_000_000


def listener_for(head: Head, distance_m: float) -> ModelListener:
    """One that has heard speech-shaped noise from every 15° in front that the head can give."""
    samples = 2 * SAMPLE_RATE_HZ
    noise = SpeechShapedNoise(samples, seed=0).segment(0)[:, None]
    examples, missing = [], []
    for azimuth_deg in _AZIMUTHS_DEG:
        try:
            ears = head.transfer(azimuth_deg, distance_m, samples)[:, head.reference]
        except MissingDirectionError as error:
            missing.append(error)
        else:
            examples.append((azimuth_deg, np.fft.irfft(ears * noise, samples, axis=0)))
    if len(examples) < 2:
        raise missing[0]
    return ModelListener.learn(examples, SAMPLE_RATE_HZ)


@cache
def untaught_listener(sample_rate_hz: float) -> ModelListener:
    """One that has had no learning sounds, for audio at this rate."""
    return ModelListener.untaught(sample_rate_hz)


def locate(audio: ArrayLike, sample_rate_hz: float) -> Location:
    """Where a listener with no learning sounds hears audio (samples, 2), left then right.

    Raises InputError, which is a ValueError, for silence and for what is not stereo sound.
    """
    ears = np.asarray(audio)
    if not _LOWEST_RATE_HZ <= sample_rate_hz <= _HIGHEST_RATE_HZ:
        raise InputError(
            f"The sample rate is {sample_rate_hz:g} Hz, and must lie between "
            f"{_LOWEST_RATE_HZ:,} and {_HIGHEST_RATE_HZ:,} Hz."
        )
    if fault := _fault(ears):
        raise InputError(f"The sound {fault}.")
    return untaught_listener(float(sample_rate_hz)).hear(ears)


def _fault(audio: NDArray[Any]) -> str | None:
    if audio.dtype.kind not in "iuf":
        return "must be an array of real numbers"
    if audio.size == 0:
        return "is empty"
    if audio.ndim == 1 or audio.shape[1:] == (1,):
        return "has one channel, and locating needs two: the left ear and the right"
    if audio.ndim == 2 and audio.shape[1] > 2 and len(audio) > 2:
        return f"has {audio.shape[1]} channels, and locating needs two: the left ear and the right"
    if audio.shape[1:] != (2,):
        return f"must have the shape (samples, 2), not {audio.shape}"
    if not np.isfinite(audio).all():
        return "holds samples that are not finite"
    return "is silent, and so has no direction" if is_silent(audio) else None

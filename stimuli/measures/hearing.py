"""A model listener with a given head."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stimuli.acoustics.heads import Head
from stimuli.acoustics.measured import MissingDirectionError
from stimuli.acoustics.sources import SpeechShapedNoise
from stimuli.acoustics.sphere import Sphere
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.auditory.location import Location
from stimuli.measures.listener import ModelListener

_AZIMUTHS_DEG = range(-90, 91, 15)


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
    listener = listener_for(Sphere(radius_m=0.0875, microphones_deg=(90.0,)), 3.0)
    return replace(listener, sample_rate_hz=sample_rate_hz)


def locate(audio: NDArray[Any], sample_rate_hz: float) -> Location:
    """Where a listener with no learning sounds hears audio (samples, 2), left then right."""
    return untaught_listener(sample_rate_hz).hear(audio)

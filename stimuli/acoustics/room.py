"""A simulated room around the sphere: a box with a given reverberation time.

A response has three parts, and the first arrives at time zero with the sphere's own level:

    direct   the sphere's transfer from the source
    early    the first hundred or more mirror images of the source (Allen and Berkley 1979), each
             striking the sphere from its own direction, above and below included
    late     Gaussian noise with the covariance that a diffuse field has on the sphere

Sound that has travelled a path r has the pressure exp(-δr/c) / r, with δ = 3·ln(10) / T, so all
that is reflected decays by 60 dB in T, at every frequency. A room of volume V has 4πr²·dr / V
images between r and r + dr, which gives the late part its power.

Positions are metres from the head: x ahead, y to the right, z up.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legvander

from stimuli.acoustics.measured import _wrapped
from stimuli.acoustics.sphere import SPEED_OF_SOUND_M_S, Sphere
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real, squared

# The head is off the centre, where the echoes of opposite walls would arrive together.
_HEAD_AT = (0.47, 0.48, 0.45)
_EAR_HEIGHT_M = 1.4
_CLEARANCE_M = 0.1
_EARLY_IMAGES = 100
# Reflections reach the sphere as nearly plane waves.
_FAR_M = 10.0
# Mirror images all have one sign, so they would add up to a boom that no loudspeaker makes.
_LOWEST_HZ = 50.0
# Room for what the sphere puts before and after an arrival.
_MARGIN_SAMPLES = 128
_LATE_FRAME_SAMPLES = 512
# Responses up to this length times microphones are kept for reuse, which takes 50 MB at most.
_KEPT_MICROPHONE_S = 12
_SAMPLE_M = SPEED_OF_SOUND_M_S / SAMPLE_RATE_HZ


@dataclass(frozen=True)
class SimulatedRoom:
    """`size_m` is the length, along which the head looks, the width and the height."""

    head: Sphere
    reverberation_s: float
    size_m: tuple[float, float, float]

    @property
    def reference(self) -> tuple[int, int]:
        return self.head.reference

    def transfer(self, azimuth_deg: float, distance_m: float, samples: int) -> Complex:
        """A response longer than `samples` wraps round, as the scene's convolution does."""
        small = self.reverberation_s * len(self.head.directions) <= _KEPT_MICROPHONE_S
        reflections = _kept_reflections if small else _reflections
        taps = reflections(self, _wrapped(azimuth_deg), distance_m)
        taps = np.pad(taps, [(0, -len(taps) % samples), (0, 0)])
        wrapped = taps.reshape(-1, samples, taps.shape[1]).sum(axis=0)
        reflected = np.fft.rfft(np.roll(wrapped, -_MARGIN_SAMPLES, axis=0), axis=0)
        s = 1j * np.fft.rfftfreq(samples, 1 / SAMPLE_RATE_HZ)[:, None] / _LOWEST_HZ
        high_pass = s**2 / (s**2 + math.sqrt(2) * s + 1)
        return self.head.transfer(azimuth_deg, distance_m, samples) + high_pass * reflected

    def provenance(self) -> dict[str, Any]:
        room = {"reverberation_s": self.reverberation_s, "size_m": list(self.size_m)}
        return self.head.provenance() | {"room": {"kind": "simulated", **room}}

    @property
    def critical_distance_m(self) -> float:
        """From this far, a source's reflections are about as strong as its direct sound."""
        return math.sqrt(math.prod(self.size_m) * self.decay_per_m / (2 * math.pi))

    @property
    def decay_per_m(self) -> float:
        """δ/c."""
        return 3 * math.log(10) / self.reverberation_s / SPEED_OF_SOUND_M_S

    @property
    def head_at_m(self) -> Real:
        """The head's distance from the wall behind it, the one on its left, and the floor."""
        return np.minimum(np.multiply(self.size_m, _HEAD_AT), (np.inf, np.inf, _EAR_HEIGHT_M))

    def source_at(self, azimuth_deg: float, distance_m: float) -> Real:
        """Where a source stands, at the height of the ears. It must be inside."""
        angle = math.radians(azimuth_deg)
        source = distance_m * np.array([math.cos(angle), math.sin(angle), 0])
        inside = self.head_at_m + source
        if min(*inside, *(self.size_m - inside)) < _CLEARANCE_M:
            fits_m = math.floor(10 * (min(self.head_at_m[:2]) - _CLEARANCE_M)) / 10
            raise InputError(
                f"A source {distance_m:g} m away at {azimuth_deg:g}° would be outside the room. "
                f"Give a larger room.size_m, or a noise.distance_m and a speech.distance_m of "
                f"{fits_m:g} at most."
            )
        return np.asarray(source)


def _reflections(room: SimulatedRoom, azimuth_deg: float, distance_m: float) -> Real:
    """(taps, mics), in which the direct sound would arrive at tap `_MARGIN_SAMPLES`."""
    source = room.source_at(azimuth_deg, distance_m)
    early_m = (_EARLY_IMAGES * math.prod(room.size_m) / (4 / 3 * math.pi)) ** (1 / 3)
    early = _early(room, source, early_m)
    # The room is part of the scene, not of chance: a place has the same response under any seed.
    place = [round(1000 * (azimuth_deg + 180)), round(1000 * distance_m)]
    late = _late(room, distance_m + early_m, np.random.default_rng(place))
    start = _MARGIN_SAMPLES + round(early_m / _SAMPLE_M)
    taps = np.zeros((start + len(late), late.shape[1]))
    taps[: len(early)] = early
    taps[start:] += late
    return distance_m * taps


_kept_reflections = lru_cache(maxsize=32)(_reflections)


def _images(room: SimulatedRoom, source: Real, reach_m: float) -> Real:
    """The source's mirror images within reach of the head, (images, 3)."""
    axes = []
    for size, head, offset in zip(room.size_m, room.head_at_m, source, strict=True):
        pairs = math.ceil(reach_m / (2 * size)) + 1
        shifts = 2 * size * np.arange(-pairs, pairs + 1)
        axes.append(np.concatenate([shifts + offset, shifts - offset - 2 * head]))
    images = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
    near = np.linalg.norm(images, axis=1) <= reach_m
    return np.asarray(images[near & (images != source).any(axis=1)])


def _early(room: SimulatedRoom, source: Real, longer_by_m: float) -> Real:
    """The reflections whose paths are at most this much longer than the direct one."""
    direct_m = float(np.linalg.norm(source))
    images = _images(room, source, direct_m + longer_by_m)
    path_m = np.linalg.norm(images, axis=1)
    samples = 2 * (math.ceil(longer_by_m / _SAMPLE_M / 2) + _MARGIN_SAMPLES)
    delays = _MARGIN_SAMPLES + (path_m - direct_m) / _SAMPLE_M
    arrivals = np.exp(-2j * np.pi * np.outer(delays, np.fft.rfftfreq(samples)))
    arrivals *= (np.exp(-room.decay_per_m * path_m) / path_m)[:, None]
    terms = room.head.series(_FAR_M, samples)
    legendre = legvander(room.head.directions @ (images.T / path_m), len(terms) - 1)
    spectra = np.column_stack([(mic.T @ arrivals * terms).sum(axis=0) for mic in legendre])
    return np.fft.irfft(spectra, samples, axis=0)


def _late(room: SimulatedRoom, from_path_m: float, generator: np.random.Generator) -> Real:
    """All that has travelled further than this, until it has decayed by 60 dB more."""
    samples = round(room.reverberation_s * SAMPLE_RATE_HZ)
    hop, mixing = _LATE_FRAME_SAMPLES // 2, _diffuse_mixing(room.head)
    white = generator.standard_normal((samples // hop + 2, _LATE_FRAME_SAMPLES, mixing.shape[-1]))
    frames = np.fft.irfft(np.einsum("fmn,tfn->tfm", mixing, np.fft.rfft(white, axis=1)), axis=1)
    frames *= np.sin(np.pi * np.arange(_LATE_FRAME_SAMPLES) / _LATE_FRAME_SAMPLES)[:, None]
    noise = (frames[1:, :hop] + frames[:-1, hop:]).reshape(-1, mixing.shape[-1])[:samples]
    path_m = from_path_m + _SAMPLE_M * np.arange(samples)
    level = math.sqrt(4 * math.pi * _SAMPLE_M / math.prod(room.size_m))
    return np.asarray(level * np.exp(-room.decay_per_m * path_m)[:, None] * noise)


@lru_cache(maxsize=2)
def _diffuse_mixing(head: Sphere) -> Real:
    """(frequencies, mics, mics): a square root of the mean of h·hᴴ over all directions.

    By the addition theorem that mean is Σ |term m|²·Pm(cos γ) / (2m + 1), for microphones γ apart.
    """
    terms = head.series(_FAR_M, _LATE_FRAME_SAMPLES)
    weights = squared(terms) / (2 * np.arange(len(terms))[:, None] + 1)
    covariance = legvander(head.directions @ head.directions.T, len(terms) - 1) @ weights
    values, vectors = np.linalg.eigh(np.moveaxis(covariance, -1, 0))
    return np.asarray(vectors * np.sqrt(values.clip(0))[:, None, :] @ vectors.swapaxes(1, 2))

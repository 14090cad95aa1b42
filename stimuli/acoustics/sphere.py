"""The default head: microphones on a rigid sphere, after Duda and Martens (1998).

The pressure on the sphere over that at its centre with the sphere taken away is

    H = -(ρ/μ)·exp(-iμρ) Σ (2m + 1)·Pm(cos θ)·hm(μρ) / h'm(μ)

with ρ the source's distance in radii, μ the wavenumber times the radius, θ the angle between
source and microphone, Pm the Legendre polynomials and hm the spherical Hankel functions.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legvander

from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.filters.arrays import Complex, Real

SPEED_OF_SOUND_M_S = 343.0

# H is smooth: between these frequencies a straight line is within 0.02 % of it. The series has no
# value at 0 Hz, only a limit.
_GRID_HZ = np.maximum(np.linspace(0, SAMPLE_RATE_HZ / 2, 801), 1e-3)
_SERIES_ERROR = 1e-9


@dataclass(frozen=True)
class Sphere:
    """`microphones_deg` are one ear's angles from the nose; the other ear mirrors them."""

    radius_m: float
    microphones_deg: tuple[float, ...]

    @property
    def reference(self) -> tuple[int, int]:
        return 0, len(self.microphones_deg)

    @property
    def directions(self) -> Real:
        """Unit vectors to the microphones, (mics, 3): x ahead, y to the right, z up."""
        angles = np.radians(self._azimuths_deg)
        return np.column_stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)])

    def transfer(self, azimuth_deg: float, distance_m: float, samples: int) -> Complex:
        cosines = np.cos(np.radians(self._azimuths_deg - azimuth_deg))
        terms = _series(self.radius_m, distance_m)
        return _from_grid(legvander(cosines, len(terms) - 1) @ terms, samples)

    def series(self, distance_m: float, samples: int) -> Complex:
        """The terms of H without their Pm, (orders, frequencies)."""
        return _from_grid(_series(self.radius_m, distance_m), samples).T

    def provenance(self) -> dict[str, Any]:
        return {"kind": "sphere", "microphones": 2 * len(self.microphones_deg)}

    @property
    def _azimuths_deg(self) -> Real:
        right_deg = np.sort(self.microphones_deg)
        return np.concatenate([-right_deg, right_deg])


def _from_grid(rows: Complex, samples: int) -> Complex:
    """Each row at the frequencies of a real FFT, as a column."""
    frequencies_hz = np.fft.rfftfreq(samples, 1 / SAMPLE_RATE_HZ)
    return np.column_stack([np.interp(frequencies_hz, _GRID_HZ, row) for row in rows])


@lru_cache(maxsize=8)
def _series(radius_m: float, distance_m: float) -> Complex:
    """All of each term but Pm, (orders, frequencies).

    The Hankel functions overflow at high orders and low frequencies, so only ratios are carried:
    hm+1/hm = (2m + 1)/x - hm-1/hm, and h'm/hm = m/x - hm+1/hm.
    """
    rho = distance_m / radius_m
    mu = 2 * np.pi * _GRID_HZ * radius_m / SPEED_OF_SOUND_M_S
    # Terms fade once the order passes μ, and at least as fast as ρ to the minus m.
    orders = int(2 * mu[-1] + 5 - np.log(_SERIES_ERROR) / np.log(rho))
    step_at_source, step_at_surface = np.array([1 / (mu * rho), 1 / mu]) - 1j
    ratio = -np.exp(-1j * mu) / mu  # -(ρ/μ)·exp(-iμρ)·h0(μρ)/h0(μ)
    terms = []
    for m in range(orders):
        terms.append((2 * m + 1) * ratio / (m / mu - step_at_surface))
        ratio = ratio * step_at_source / step_at_surface
        step_at_source = (2 * m + 3) / (mu * rho) - 1 / step_at_source
        step_at_surface = (2 * m + 3) / mu - 1 / step_at_surface
    # Their time runs as exp(-iωt) and the FFT's as exp(iωt).
    return np.conj(terms)

"""Whether the filters leave the noise where it was.

A recording's noise cannot be heard alone, but its tracked covariance says what it is like at the
two ears, before the filters and after. The model listener is played noise made to match.
"""

from dataclasses import dataclass

import numpy as np

from stimuli.auditory.location import Location
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import output_covariance
from stimuli.filters.cue_limited import CROSSOVER_HZ
from stimuli.filters.whitening import Whitened

_MOST_MOMENTS = 8
_LOST_SHARE = 1 / 3
# Mean errors of the coherence below the crossover, and of the level difference above, that are
# too small to be worth a listener's time.
_SLIGHT_COHERENCE, _SLIGHT_LEVEL_DB = 0.25, 3
# A change in the sine of the azimuth: 10° ahead, and more to the side, where ears are less sure.
_MOVED = 0.17
_LISTENING_S = 0.5
_LEAST_BANDWIDTH_HZ = 3500


@dataclass(frozen=True)
class Drift:
    """Where the noise is heard at a moment when it has lost its cues."""

    before: Location
    after: Location


class NoiseWatch:
    """Keeps the noise at the ears for a few moments, evenly spread however long the stream runs."""

    def __init__(self, frequencies_hz: Real) -> None:
        self._frequencies_hz = frequencies_hz
        self._moments: list[Complex] = []  # each (before and after, bins, 2, 2)
        self._seen, self._stride = 0, 2

    def add(self, modes: Whitened, filters: Complex) -> None:
        """Note one solution."""
        self._seen += 1
        if self._seen % self._stride:
            return
        noise, ears = modes.level[:, None, None] * modes.noise_cov, modes.reference
        self._moments.append(
            np.stack([noise[:, ears][:, :, ears], output_covariance(filters, noise)])
        )
        if len(self._moments) == _MOST_MOMENTS:
            self._moments, self._stride = self._moments[1::2], 2 * self._stride

    def drift(self) -> Drift | None:
        """The latest drift, if the noise has lost its cues for over a third of the time."""
        if self._frequencies_hz[-1] < _LEAST_BANDWIDTH_HZ:
            return None
        doubtful = [moment for moment in self._moments if self._has_changed(moment)]
        needed, lost = int(_LOST_SHARE * len(self._moments)) + 1, list[Drift]()
        while doubtful and len(lost) < needed <= len(lost) + len(doubtful):
            before, after = map(self._heard, doubtful.pop())
            if _has_moved(before, after):
                lost.append(Drift(before, after))
        return lost[0] if len(lost) == needed else None

    def _has_changed(self, moment: Complex) -> bool:
        left, right = moment[..., 0, 0].real, moment[..., 1, 1].real
        if not np.all(left * right > 0):  # No noise, or a dead ear: no cues to lose.
            return False
        coherence, level_db = moment[..., 0, 1] / np.sqrt(left * right), 10 * np.log10(left / right)
        high = self._frequencies_hz > CROSSOVER_HZ
        return bool(
            np.abs(coherence[1] - coherence[0])[~high].mean() > _SLIGHT_COHERENCE
            or np.abs(level_db[1] - level_db[0])[high].mean() > _SLIGHT_LEVEL_DB
        )

    def _heard(self, ears: Complex) -> Location:
        from stimuli.measures.hearing import locate  # Slow to import, and seldom needed.

        rate_hz = round(2 * self._frequencies_hz[-1])
        return locate(noise_like(ears, round(_LISTENING_S * rate_hz)), rate_hz)


def noise_like(ears: Complex, samples: int) -> Real:
    """Steady noise (samples, 2) with covariances (bins, 2, 2) from 0 Hz to half its rate."""
    places = np.linspace(0, len(ears) - 1, samples // 2 + 1)
    left, right, cross = (
        np.interp(places, np.arange(len(ears)), entry)
        for entry in (ears[:, 0, 0].real, ears[:, 1, 1].real, ears[:, 1, 0])
    )
    shared, own = np.exp(2j * np.pi * np.random.default_rng(0).random((2, len(places))))
    following = cross / np.sqrt(left)
    apart = np.sqrt(np.maximum(right - np.abs(following) ** 2, 0))
    audio = np.fft.irfft([np.sqrt(left) * shared, following * shared + apart * own], samples).T
    return np.asarray(audio / np.abs(audio).max())


def _has_moved(before: Location, after: Location) -> bool:
    if before.image == "spread":
        return after.image == "one" and after.spread_deg < before.spread_deg / 2
    sines = np.sin(np.radians([before.azimuth_deg, after.azimuth_deg]))
    return bool(abs(sines[1] - sines[0]) > _MOVED)

"""Whether the filters leave the noise where it was.

A recording's noise cannot be heard alone. Two estimates say what it is like at the ears, before the
filters and after, and the model listener is played noise made to match each:

- The tracked covariance. It also holds what the analysis window spills between frequencies, which
  the filters pass as speech, and which synthesis then largely cancels.
- The waveforms themselves, in the gaps that the talker leaves in time and frequency.

Either can err towards the talker, so a drift counts only if both show it. If the talker hardly
pauses, both also hold some speech. Then the drift must remain when nearly all that the tracked
noise has from the talker's direction is taken out of it.
"""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from stimuli.acoustics import stft
from stimuli.auditory.location import Location
from stimuli.filters.arrays import Complex, Real, adjoint, squared
from stimuli.filters.covariance import covariance, output_covariance
from stimuli.filters.whitening import Whitened
from stimuli.measures.cues import CROSSOVER_HZ

_MOST_MOMENTS = 8
# After half a second of settling, excerpts last 3 s. A stream's only one may be far shorter.
_SETTLING_FRAMES, _EXCERPT_FRAMES, _LEAST_FRAMES = 125, 750, 125
# Power is averaged over so many bins and frames. A bin's floor is a low quantile of that, and its
# gaps lie within a ratio of the floor.
_GAP_SIZE, _FLOOR_QUANTILE, _GAP_RATIO = (5, 9), 0.03, 1.5
# A talker who leaves fewer gaps is busy. Only this share of their mode then counts as noise.
_LEAST_GAP_SHARE, _TALKER_SHARE = 0.1, 0.05
_LOST_SHARE = 1 / 3
# Mean errors of the coherence below the crossover, and of the level difference above, that are
# too small to be worth a listener's time.
_SLIGHT_COHERENCE, _SLIGHT_LEVEL_DB = 0.25, 3
# A change in the sine of the azimuth: 10° ahead, and more to the side, where ears are less sure.
_MOVED = 0.17
_LISTENING_S = 0.5
_LEAST_BANDWIDTH_HZ = 3500

_Moment = TypeVar("_Moment")


@dataclass(frozen=True)
class Drift:
    """Where the noise is heard at a moment when it has lost its cues."""

    before: Location
    after: Location


class _Moments(Generic[_Moment]):
    """A few of those offered, evenly spread however long the stream runs."""

    def __init__(self, stride: int) -> None:
        self.kept: list[_Moment] = []
        self._seen, self._stride = 0, stride

    def is_due(self) -> bool:
        """Count one more, and say whether to keep it."""
        self._seen += 1
        return self._seen % self._stride == 0

    def keep(self, moment: _Moment) -> None:
        self.kept.append(moment)
        if len(self.kept) == _MOST_MOMENTS:
            self.kept, self._stride = self.kept[1::2], 2 * self._stride


class NoiseWatch:
    """Keeps a few moments of a stream. What it hears is a mixture, unless `noise_alone`."""

    def __init__(self, frequencies_hz: Real, noise_alone: bool = False) -> None:
        self._frequencies_hz, self._noise_alone = frequencies_hz, noise_alone
        # Each is (the noise and its part in the talker's mode, before and after, bins, 2, 2).
        self._tracked = _Moments[Complex](stride=2)
        self._excerpts = _Moments[list[Real]](stride=1)  # waveforms, in the parts that they came in
        self._parts: list[Real] = []
        self._frames = -_SETTLING_FRAMES

    def add(self, modes: Whitened, filters: Complex) -> None:
        """Note one solution."""
        if self._tracked.is_due():
            talker, ears = modes.steering[..., -1:], modes.reference
            shapes = np.stack([modes.noise_cov, talker @ adjoint(talker)])
            parts = np.asarray(modes.level[:, None, None] * shapes, complex)
            before = parts[..., ears, :][..., ears]
            self._tracked.keep(np.stack([before, output_covariance(filters, parts)], axis=1))

    def hear(self, before: Complex, after: Complex) -> None:
        """Take in the next frames at the ears, each (bins, frames, 2)."""
        ears = np.stack([before, after])
        while ears.size:
            end = 0 if self._frames < 0 else _EXCERPT_FRAMES
            part, ears = np.split(ears, [end - self._frames], axis=2)
            if self._frames >= 0:
                self._parts.append(stft.overlap_add(part).astype(np.float32))
            self._frames += part.shape[2]
            if self._frames == _EXCERPT_FRAMES:
                if self._excerpts.is_due():
                    self._excerpts.keep(self._parts)
                self._parts, self._frames = [], 0

    def drift(self) -> Drift | None:
        """The latest drift, if the noise has lost its cues for over a third of the time."""
        if self._frequencies_hz[-1] < _LEAST_BANDWIDTH_HZ:
            return None
        excerpts = self._excerpts.kept
        if self._frames >= (_EXCERPT_FRAMES / 2 if excerpts else _LEAST_FRAMES):
            excerpts = [*excerpts, self._parts]
        tracked = self._latest_loss([noise for noise, _ in self._tracked.kept])
        if not tracked:
            return None
        hop = len(self._frequencies_hz) // 2
        heard = [frames for parts in excerpts if (frames := _analysed(parts, hop)).size]
        if not heard:
            return tracked
        if self._noise_alone:
            return self._latest_loss(list(map(covariance, heard)))
        gaps = list(map(_gaps, heard))
        is_busy = np.mean([after.mean() for _, after in gaps]) < _LEAST_GAP_SHARE
        cleared = [noise - (1 - _TALKER_SHARE) * talker for noise, talker in self._tracked.kept]
        if is_busy and not self._latest_loss(cleared):
            return None
        return self._latest_loss(list(map(_covariance_in, heard, gaps)))

    def _latest_loss(self, moments: list[Complex]) -> Drift | None:
        doubtful = [moment for moment in moments if self._has_changed(moment)]
        needed, lost = int(_LOST_SHARE * len(moments)) + 1, list[Drift]()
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


def _analysed(parts: list[Real], hop: int) -> Complex:
    """The frames (before and after, bins, frames, 2) of waveforms that overlap by a hop."""
    audio = np.zeros((2, hop + sum(part.shape[1] - hop for part in parts), 2))
    start = 0
    for part in parts:
        audio[:, start : start + part.shape[1]] += part
        start += part.shape[1] - hop
    spectra = stft.analyze_frames(audio[:, hop:-hop], hop)
    return spectra[:, :, spectra[0].any(axis=(0, 2))]  # Digital silence is no gap in the speech.


def _gaps(spectra: Complex) -> NDArray[np.bool_]:
    """Which frames of each bin are its quietest, (before and after, bins, frames)."""
    padding = [(0, 0), *((size // 2, size // 2) for size in _GAP_SIZE)]
    padded = np.pad(squared(spectra).sum(axis=-1), padding, "edge")
    power = sliding_window_view(padded, (1, *_GAP_SIZE)).sum(axis=(-3, -2, -1))
    floor = np.quantile(power, _FLOOR_QUANTILE, axis=-1, keepdims=True)
    return np.asarray(power <= _GAP_RATIO * floor)


def _covariance_in(spectra: Complex, gaps: NDArray[np.bool_]) -> Complex:
    return np.asarray(covariance(spectra * gaps[..., None]) / gaps.mean(axis=-1)[..., None, None])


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
    if before.image == "spread" and abs(before.azimuth_deg) < before.spread_deg:  # On no side.
        return after.image == "one" and after.spread_deg < before.spread_deg / 2
    sines = np.sin(np.radians([before.azimuth_deg, after.azimuth_deg]))
    return bool(abs(sines[1] - sines[0]) > _MOVED)

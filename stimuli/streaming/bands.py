"""Filters that follow a changing scene, a band of bins at a time.

Frames are counted off into *looks*, wherever the blocks happen to end. A look that holds news,
such as a talker's onset, ends an *update*; so does every fourth in a row that holds none. An
update is taken in steps, so that live, in blocks of two frames, no block bears all the work:

    as it ends         its frames go into the statistics
    two frames later   the filters are solved
    from then on       they glide to that solution, and so never jump

Bands take their turns at different times for the same reason. In a long block the filters of many
updates are solved together, with the same result.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stimuli.acoustics.stft import BINS
from stimuli.filters.arrays import Complex, Real, squared
from stimuli.filters.covariance import apply_filters, pass_through
from stimuli.filters.methods import Method
from stimuli.filters.named import named_filters
from stimuli.filters.newton import Effort
from stimuli.filters.solver import solve_whitened
from stimuli.filters.whitening import Whitened
from stimuli.streaming.drift import NoiseWatch
from stimuli.streaming.presence import EstimatedNoise
from stimuli.streaming.tracking import KnownNoise, Weight

_SOLVE_AFTER_FRAMES = 2
_GLIDE_FRAMES = 12
_STAGGER_FRAMES = 4
# News is a mode this many times stronger than its tracked mean, in more than this share of bins.
_NEWS_RATIO, _NEWS_SHARE = 10, 0.08
# For the iterative solver. The statistics are too uncertain to be worth the last few percent.
_EFFORT = Effort(most_steps=10, tolerance=1e-3)


@dataclass(frozen=True)
class FilterSettings:
    """What all the bands of a `Processor` share."""

    method: Method
    beta: float
    eta: float
    mics: int
    reference: tuple[int, int]
    noise_reference: bool


class _Pace(NamedTuple):
    look_frames: int
    most_looks: int


# Below 8 kHz, and above, where there is little speech to follow. The iterative solver is slow.
_QUICK_PACES = _Pace(16, 4), _Pace(32, 4)
_SLOW_PACES = _Pace(64, 2), _Pace(128, 2)


class _Update(NamedTuple):
    """Statistics that wait to be solved. Times are in frames from the start of the next block."""

    time: int
    modes: Whitened
    weight: Real  # α over the noise power


class _Glide(NamedTuple):
    time: int
    old: Complex
    new: Complex


class Band:
    """Tracks and filters some of the bins."""

    def __init__(
        self,
        bins: slice,
        frequencies_hz: Real,
        settings: FilterSettings,
        noise_sample: Complex | None,
    ) -> None:
        self.bins = bins
        self._frequencies_hz, self._settings = frequencies_hz[bins], settings
        self.watch = NoiseWatch(self._frequencies_hz, settings.noise_reference)
        self._is_watched = bins.start == 0  # The noise's place is judged below 8 kHz.
        count, mics = len(self._frequencies_hz), settings.mics
        self._tracker = (
            KnownNoise(count, mics)
            if settings.noise_reference
            else EstimatedNoise(count, mics, None if noise_sample is None else noise_sample[bins])
        )
        self._weight = Weight(settings.beta, settings.method.robust)
        self._known: Whitened | None = None

        number = bins.start // BINS
        paces = _QUICK_PACES if settings.method.penalty in ("", "itf") else _SLOW_PACES
        self._pace = paces[min(number, 1)]
        self._next_look = self._pace.look_frames - number * _STAGGER_FRAMES % self._pace.look_frames
        self._looks: list[Complex] = []
        self._unfinished_look: list[Complex] = []
        self._unsolved: list[_Update] = []
        unfiltered = np.tile(pass_through(mics, settings.reference), (count, 1, 1))
        self._glide = _Glide(-_GLIDE_FRAMES, unfiltered, unfiltered)

    def filter(self, spectra: Complex) -> Complex:
        """The ears (signals, bins, frames, 2) for the next frames (signals, bins, frames, mics)."""
        frames = spectra.shape[2]
        if self._settings.method.filtered:
            self._track(spectra[: 2 if self._settings.noise_reference else 1])
        due = [update for update in self._unsolved if update.time <= frames]
        glides = [self._glide]
        for update, filters in zip(due, self._solve(due), strict=True):
            glides.append(_Glide(update.time, glides[-1].new, filters))

        ears = np.empty((*spectra.shape[:-1], 2), complex)
        ends = [later.time for later in glides[1:]] + [frames]
        for (time, old, new), end in zip(glides, ends, strict=True):
            span = slice(max(time, 0), end)
            ears[:, :, span] = _along_glide(old, new, spectra[:, :, span], span.start - time)
        if self._is_watched:
            signal = int(self._settings.noise_reference)
            self.watch.hear(spectra[signal][..., self._settings.reference], ears[signal])

        self._next_look -= frames
        self._glide = glides[-1]._replace(time=glides[-1].time - frames)
        self._unsolved = [u._replace(time=u.time - frames) for u in self._unsolved[len(due) :]]
        return ears

    def _track(self, spectra: Complex) -> None:
        start = 0
        while (end := self._next_look) <= spectra.shape[2]:
            look = np.concatenate([*self._unfinished_look, spectra[:, :, start:end]], axis=2)
            self._looks.append(look)
            if len(self._looks) == self._pace.most_looks or self._is_news(look[0]):
                self._end_update(end)
            start, self._unfinished_look = end, []
            self._next_look += self._pace.look_frames
        self._unfinished_look.append(spectra[:, :, start:].copy())

    def _is_news(self, mixture: Complex) -> bool:
        if self._known is None:
            return True
        # Neighbouring bins and frames overlap, so every other one is enough.
        known, sample = self._known, mixture[::2, ::2]
        heard = squared(sample @ known.beamformers[::2].conj()).mean(axis=1)
        expected = known.level[::2, None] * (1 + known.snr[::2])
        return bool((heard > _NEWS_RATIO * expected).any(axis=1).mean() > _NEWS_SHARE)

    def _end_update(self, time: int) -> None:
        spectra, self._looks = np.concatenate(self._looks, axis=2), []
        # Digital silence says nothing about the scene, and must not be learnt as its noise.
        if not spectra[0, 0, :, 0].all():
            spectra = spectra[:, :, spectra[0].any(axis=(0, 2))]
        if frames := spectra.shape[2]:
            self._known = modes = self._tracker.whitened(spectra, self._settings.reference)
            if modes is not None:
                alpha, level = self._weight.follow(modes.level, frames), modes.level
                weight = np.divide(alpha, level, out=np.zeros_like(level), where=level > 0)
                self._unsolved.append(_Update(time + _SOLVE_AFTER_FRAMES, modes, weight))

    def _solve(self, updates: list[_Update]) -> list[Complex]:
        if not updates:
            return []
        method, modes = self._settings.method, Whitened.joined([u.modes for u in updates])
        if method.penalties:
            weight = np.concatenate([update.weight for update in updates])
            filters = solve_whitened(modes, weight, method.penalty, _EFFORT)
        else:
            frequencies_hz = np.tile(self._frequencies_hz, len(updates))
            filters = named_filters(method.name, modes, frequencies_hz, self._settings.eta)
        solutions = np.split(filters, len(updates))
        if self._is_watched:
            for update, solution in zip(updates, solutions, strict=True):
                self.watch.add(update.modes, solution)
        return solutions


def _along_glide(old: Complex, new: Complex, spectra: Complex, frames_in: int) -> Complex:
    """Filter frames that begin `frames_in` frames after a glide did."""
    ears = apply_filters(new, spectra)
    moving = spectra[..., : max(_GLIDE_FRAMES - frames_in, 0), :]
    if count := moving.shape[-2]:
        remaining = 1 - (frames_in + 1 + np.arange(count))[:, None] / _GLIDE_FRAMES
        ears[..., :count, :] += remaining * apply_filters(old - new, moving)
    return ears

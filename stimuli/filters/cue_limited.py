"""MWF-CL: the least Wiener cost that keeps the interaural cues of the noise and of the speech.

Each keeps its level difference, and up to 1.5 kHz its complex coherence too. The filters searched
are mixes of five parts, none of which favours an ear or depends on the level:

    talker    the BMVDR
    others    what the MWF passes beside it: in a room, the talker's reflections
    rest      what the MWF removes. These first three sum to the reference microphones
    aside     the noise in the references that is left when they cancel the talker
    ahead     the part of `aside` that has the talker's cues. Taking it off exaggerates the noise's

The BMVDR's noise comes from the talker's direction, and `aside` is what it lacks of the input's,
so it restores the cues with less noise than `rest` does. A gain common to both ears changes no
cue, and each mix takes its best. The mixes are tried on a grid, and then around the best so far.
"""

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stimuli.filters.arrays import Complex, Real, adjoint, phasor, squared
from stimuli.filters.beamformers import bmvdr
from stimuli.filters.covariance import pass_through
from stimuli.filters.whitening import Whitened
from stimuli.measures.cues import CROSSOVER_HZ

LEVEL_LIMIT_DB = 2.0
# The complex coherence may move by a share of its magnitude at the input, or by the least limit.
COHERENCE_LIMIT_SHARE, LEAST_COHERENCE_LIMIT = 0.25, 0.05
# How much of that may go into a turn of its phase, which would always be towards the talker.
TURN_LIMIT_SHARE = 0.5

# A bin without speech is turned down by 60 dB, and not off, so that its noise still has cues.
_LEAST_GAIN = 1e-3
# Stands in for a power of zero, and can still be multiplied by itself.
_NO_POWER = 1e-100
# What is left of the noise when it comes from the talker's own direction is rounding.
_LEAST_ASIDE = 1e-12
# Of savings this close, the first is taken, so that rounding does not choose the filters.
_TIE = 1e-12
# Bins searched together: few enough to stay in the cache.
_BATCH_BINS = 256

# A mix is (talker, others, rest, aside, ahead). The grid's first is the reference microphones, and
# its others add a share of one of these rows of (rest, aside, ahead).
_UNPROCESSED = (1, 1, 1, 0, 0)
_ADDITIONS = np.array([(1, 0, 0), (0.5, 0.5, 0), (0, 1, 0), (0, 1, -0.7)])
_SHARES = 10 ** (np.arange(-39, 1, 3) / 20)
_GRID = np.array(
    [_UNPROCESSED]
    + [
        (1, others, *addition)
        for others in (0, 1)
        for addition in [(0, 0, 0), *np.multiply.outer(_SHARES, _ADDITIONS).reshape(-1, 3)]
    ]
)
# The first move is none. Steps are shares of what is added.
_MOVES = np.array([(0, *move) for move in itertools.product((0, -1, 1), repeat=4)])
_LOW_STEPS, _HIGH_STEPS = (0.2, 0.1, 0.05), (0.15,)


def cue_limited(modes: Whitened, frequencies_hz: Real) -> Complex:
    """The filters (..., bins, mics, 2), for bins at these frequencies."""
    speech_cov, shape = modes.speech_cov, modes.level.shape
    parts = _parts(modes)
    wanted = speech_cov[..., None, :, :].take(modes.reference, -1).conj()
    match = (parts * wanted).real.sum((-1, -2)).reshape(modes.level.size, -1)
    products = np.stack([_products(parts, cov) for cov in (speech_cov, modes.noise_cov)])
    products = products.reshape(2, 4, len(match), -1)
    high = np.broadcast_to(frequencies_hz > CROSSOVER_HZ, shape).ravel()
    mixes = np.empty_like(match)
    for is_high in (False, True):
        (chosen,) = np.nonzero(high == is_high)
        for start in range(0, len(chosen), _BATCH_BINS):
            bins = chosen[start : start + _BATCH_BINS]
            mixes[bins] = _Search(products[:, :, bins], match[bins], is_high).run()
    filters: Complex = (mixes.reshape(*shape, -1, 1, 1) * parts).sum(-3)
    return filters


def _parts(modes: Whitened) -> Complex:
    """The five parts, (..., bins, parts, mics, 2)."""
    snr = np.maximum(modes.snr, 0)
    gains = snr / (1 + snr)
    talker, wiener = bmvdr(modes), modes.filters(gains / np.maximum(gains[..., -1:], _NO_POWER))
    unprocessed = pass_through(talker.shape[-2], modes.reference)
    cues = modes.at_ears[..., -1:, :]
    cues = cues / np.sqrt(np.maximum(squared(cues).sum(-1, keepdims=True), _NO_POWER))
    cancel = unprocessed @ (cues[..., ::-1] * [1, -1]).swapaxes(-1, -2)
    shared = adjoint(cancel) @ modes.noise_cov
    aside = cancel @ (shared @ unprocessed) / np.maximum((shared @ cancel).real, _LEAST_ASIDE)
    ahead = aside @ (adjoint(cues) @ cues)
    return np.stack([talker, wiener - talker, unprocessed - wiener, aside, ahead], axis=-3)


def _products(parts: Complex, cov: Complex) -> Real:
    """What each pair of parts adds to PL, PR, Re C and Im C: (4, ..., bins, parts, parts)."""
    columns = parts.swapaxes(-2, -3).reshape(*cov.shape[:-1], -1)
    gram = adjoint(columns) @ cov @ columns
    left, right, cross = gram[..., ::2, ::2], gram[..., 1::2, 1::2], gram[..., ::2, 1::2]
    return np.stack([left.real, right.real, cross.real, cross.imag])


class _Search(NamedTuple):
    """Bins on one side of the crossover. Ears are (speech and noise, entries, bins, mixes)."""

    products: Real  # (speech and noise, entries, bins, pairs of parts)
    match: Real  # Re trace(partᴴ Φx Q), (bins, parts)
    is_high: bool

    def run(self) -> Real:
        """Each bin's mix (bins, parts), with its gain."""
        products = self.products[:, :2] if self.is_high else self.products
        ears = np.tensordot(products, _pairs(_GRID), 1)
        before = ears[..., :1]
        best, gain = self._best(ears, before, self.match @ _GRID.T)
        mix = _GRID[best]
        by_bin = products.reshape(-1, *products.shape[2:]).swapaxes(0, 1)
        for step in _HIGH_STEPS if self.is_high else _LOW_STEPS:
            size = np.ones_like(mix)
            size[:, 2:] = np.abs(mix[:, 2:]).max(1, keepdims=True)
            mixes = mix[:, None] + step * size[:, None] * _MOVES
            after = (by_bin @ _pairs(mixes)).swapaxes(0, 1).reshape(*products.shape[:-1], -1)
            best, gain = self._best(after, before, (mixes @ self.match[..., None])[..., 0])
            mix = mixes[np.arange(len(mix)), best]
        scaled: Real = np.maximum(gain, _LEAST_GAIN)[:, None] * mix
        return scaled

    def _best(self, ears: Real, before: Real, match: Real) -> tuple[NDArray[np.intp], Real]:
        """Which mix wins in each bin, and its gain. The first is known to keep the cues.

        A gain g lowers the Wiener cost by 2·g·match - g²·power, which is at best match²/power.
        """
        kept = _keeps_level(ears, before)
        if not self.is_high:
            kept &= _keeps_coherence(ears, before)
        kept[..., 0] = True
        gain = match / np.maximum(ears[:, :2].sum((0, 1)), _NO_POWER)
        saving = np.where(kept.all(0), gain * np.maximum(match, 0), -1)
        best = (saving >= saving.max(1, keepdims=True) * (1 - _TIE)).argmax(1)
        return best, gain[np.arange(len(best)), best]


def _pairs(mixes: Real) -> Real:
    """The products of the coefficients of mixes (..., mixes, parts), as (..., pairs, mixes)."""
    by_part = np.ascontiguousarray(mixes.swapaxes(-1, -2))
    pairs = by_part[..., :, None, :] * by_part[..., None, :, :]
    return pairs.reshape(*by_part.shape[:-2], -1, by_part.shape[-1])


def _keeps_level(after: Real, before: Real) -> NDArray[np.bool_]:
    one, other = after[:, 0] * before[:, 1], after[:, 1] * before[:, 0]
    limit = 10 ** (LEVEL_LIMIT_DB / 10)
    kept: NDArray[np.bool_] = (one <= limit * other) & (other <= limit * one)
    return kept


def _keeps_coherence(after: Real, before: Real) -> NDArray[np.bool_]:
    original = _coherence(before)
    limit = np.maximum(COHERENCE_LIMIT_SHARE * np.abs(original), LEAST_COHERENCE_LIMIT)
    change = (_coherence(after) - original) * phasor(original).conj()
    return (squared(change) <= limit**2) & (np.abs(change.imag) <= TURN_LIMIT_SHARE * limit)


def _coherence(ears: Real) -> Complex:
    left, right, real, imaginary = ears.swapaxes(0, 1)
    coherence: Complex = (real + 1j * imaginary) / np.sqrt(np.maximum(left * right, _NO_POWER))
    return coherence

"""MWF-CL: the least Wiener cost that keeps the interaural cues of the noise and of the speech."""

import itertools

import numpy as np
from numpy.typing import NDArray

from stimuli.filters.arrays import Complex, Real, adjoint, squared
from stimuli.filters.beamformers import bmvdr
from stimuli.filters.covariance import pass_through
from stimuli.filters.whitening import Whitened

CROSSOVER_HZ = 1500
LEVEL_LIMIT_DB = 2.0
COHERENCE_LIMIT_SHARE = 0.25
LEAST_COHERENCE_LIMIT = 0.05

_LEAST_GAIN = 1e-3
_TINY = 1e-100
_SHARES = np.append(0, 10 ** (np.arange(-40, 0, 2) / 20))
_MIXES = np.array(
    [(1, 1, 1, 0)]
    + [
        (1, others, share * (1 - contrast), share * contrast)
        for others, contrast, share in itertools.product((0, 1), (0, 0.5, 1), _SHARES)
    ]
)
_PAIRS = (_MIXES[:, :, None] * _MIXES[:, None, :]).reshape(len(_MIXES), -1).T


def cue_limited(modes: Whitened, frequencies_hz: Real) -> Complex:
    """The filters (..., bins, mics, 2)."""
    snr = np.maximum(modes.snr, 0)
    speech_cov = (modes.steering * snr[..., None, :]) @ adjoint(modes.steering)
    parts = _parts(modes, snr, speech_cov)
    side_by_side = np.concatenate(parts, axis=-1)
    speech, noise = (_at_ears(side_by_side, cov) for cov in (speech_cov, modes.noise_cov))
    high = (frequencies_hz > CROSSOVER_HZ)[:, None]
    allowed = _keeps_cues(speech, high) & _keeps_cues(noise, high)
    allowed[..., 0] = True

    wanted = speech_cov[..., modes.reference].conj()
    match = np.einsum("p...me,...me->...p", parts, wanted).real @ _MIXES.T
    gain = match / np.maximum(speech[0] + speech[1] + noise[0] + noise[1], _TINY)
    best = np.where(allowed, gain * match, -1).argmax(-1)
    gain = np.maximum(np.take_along_axis(gain, best[..., None], -1), _LEAST_GAIN)
    filters: Complex = np.einsum("p...me,...p->...me", parts, gain * _MIXES[best])
    return filters


def _parts(modes: Whitened, snr: Real, speech_cov: Complex) -> Complex:
    gains = snr / (1 + snr)
    talker, wiener = bmvdr(modes), modes.filters(gains / np.maximum(gains[..., -1:], _TINY))
    unprocessed = pass_through(speech_cov.shape[-1], modes.reference)
    left, right = np.moveaxis(modes.steering[..., modes.reference, -1], -1, 0)
    null = unprocessed @ np.stack([right, -left], -1).conj()[..., None]
    heard = adjoint(null) @ modes.noise_cov
    contrast = (
        null
        @ (heard @ unprocessed)
        / np.maximum((heard @ null).real, 1e-12 * squared(null).sum(-2, keepdims=True) + _TINY)
    )
    return np.stack([talker, wiener - talker, unprocessed - wiener, contrast])


def _at_ears(parts: Complex, cov: Complex) -> Real:
    gram = adjoint(parts) @ cov @ parts
    left, right, cross = gram[..., ::2, ::2], gram[..., 1::2, 1::2], gram[..., ::2, 1::2]
    entries = np.stack([left.real, right.real, cross.real, cross.imag])
    mixed: Real = entries.reshape(-1, len(_PAIRS)) @ _PAIRS
    return mixed.reshape(*entries.shape[:-2], -1)


def _keeps_cues(ears: Real, high: NDArray[np.bool_]) -> NDArray[np.bool_]:
    left, right = np.maximum(ears[:2], _TINY)
    balance = left / right
    change, limit = balance / balance[..., :1], 10 ** (LEVEL_LIMIT_DB / 10)
    coherence = ears[2:] / np.sqrt(left * right)
    before = coherence[..., :1]
    radius = np.maximum(COHERENCE_LIMIT_SHARE * np.hypot(*before), LEAST_COHERENCE_LIMIT)
    coherent = ((coherence - before) ** 2).sum(0) <= radius**2
    return np.where(high, (change <= limit) & (change >= 1 / limit), coherent)

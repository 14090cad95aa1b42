"""Integer overflow: samples beyond full scale that have come round from the other side.

The crest of a wave that overflows rises from zero, leaps to the opposite limit, leaps back, and
falls to zero. Square waves and sawteeth leap in other patterns. Noise and clicks can have this one
by chance, but are no smoother once the leaps are undone. Neither is white noise that has
overflowed, which therefore goes unnoticed.
"""

import numpy as np

from stimuli.filters.arrays import Real

OVERFLOW_ADVICE = (
    "Samples beyond full scale come round to the other side when they are stored as integers, "
    "which crackles and spoils the cues. Make them again at a lower level, or as floats."
)

# Steps between samples, with the sound's peak at 1: it may have been turned down since.
_LEAP, _GENTLE = 1.4, 0.7
_MOST_CRESTS_JUDGED = 200
# A crest is judged with this many samples on each side.
_REACH = 64
# Undoing the leaps must lower the error of prediction by this ratio, and leave in their place
# steps of at most so many times the upper quartile of those around.
_CLEAR_RATIO, _LARGEST_JOIN = 1.15, 3


def has_overflowed(audio: Real) -> bool:
    """Whether any channel of audio (samples, channels), at any level, has wrapped round."""
    peak = max(audio.max(), -audio.min())
    return bool(peak) and any(_has_wrapped(channel / peak) for channel in audio.T)


def _has_wrapped(samples: Real) -> bool:
    crossings = 1 + np.flatnonzero((samples[1:] > 0) != (samples[:-1] > 0))
    steps = np.abs(samples[crossings] - samples[crossings - 1])
    leap, gentle = steps > _LEAP, steps < _GENTLE
    found = np.flatnonzero(gentle[:-3] & leap[1:-2] & leap[2:-1] & gentle[3:])
    judged = found[:: 1 + len(found) // _MOST_CRESTS_JUDGED]
    wrapped = sum(_fits_once_undone(samples, *crossings[at + 1 : at + 3]) for at in judged)
    return 2 * wrapped > len(judged)


def _fits_once_undone(samples: Real, start: int, stop: int) -> bool:
    """Whether the samples from `start` to `stop` belong on the other side, beyond the limit."""
    first = max(start - _REACH, 0)
    stored = samples[first : stop + _REACH]
    undone = np.unwrap(stored, _LEAP, period=2)
    steps = np.abs(np.diff(undone))
    joins = steps[[start - first - 1, stop - first - 1]]
    return bool(
        _prediction_error(stored) > _CLEAR_RATIO * _prediction_error(undone)
        and joins.max() <= _LARGEST_JOIN * np.quantile(steps, 0.75)
        and not _is_limited(np.abs(stored))
    )


def _is_limited(sizes: Real) -> bool:
    """Whether samples stop at the limit, in flat tops or by crowding it, and so do not pass it."""
    at_limit = sizes > 0.9999
    return bool((at_limit[1:] & at_limit[:-1]).any() or np.mean(sizes > 0.98) > 0.3)


def _prediction_error(samples: Real) -> float:
    """The energy that is left when each sample is predicted from the one before."""
    before, after = samples[:-1], samples[1:]
    return float(after @ after - (before @ after) ** 2 / (before @ before))

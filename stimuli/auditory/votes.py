"""Each glimpse votes for a direction.

Its delay names one. If its level difference is not what the head gives from there, the excess
pulls the vote aside: a little in the low bands, and most of the way in the high ones. That is
Rayleigh's duplex theory, as a matter of degree.
"""

import numpy as np
from numpy.typing import NDArray

from stimuli.auditory.bands import CENTRES_HZ, HIGH, LOW, LOW_HZ
from stimuli.auditory.glimpses import Glimpses
from stimuli.auditory.head import LATERALITIES, STEP, HeadCues, level_gain, typical_head
from stimuli.filters.arrays import Real

# The level difference's share of the say, below and above the limit of phase. Fitted to the
# mean weights of Macpherson and Middlebrooks's (2002) listeners.
_LOW_LEVEL_SHARE = 0.36
_HIGH_LEVEL_SHARE = 0.92
# The lowest bands have almost no level difference of their own to scale by. At this laterality
# per dB, a low tone reaches the side at about 18 dB (Yost 1981).
_LARGEST_LEVEL_GAIN = 0.06
# Distance, posture and walls change a low band's level difference. An excess of this share of the
# band's whole range counts half, and smaller ones hardly at all.
_USUAL_EXCESS = 0.8
# Of the delays that one phase allows, the likelier is the nearer to where the level difference
# points. One a whole laterality away must fit the other bands better by this much, out of 2.
_PLAUSIBILITY = 0.1

# The middle ear passes less power below about 300 Hz.
_MIDDLE_EAR = 1 / (1 + (300 / CENTRES_HZ) ** 2)
# Sounds that were learnt from their level differences alone, as when panned, are judged by the
# high bands if they have any.
_UNTIMED = 0.01
# Stevens's law: loudness grows with this power of intensity.
_LOUDNESS_EXPONENT = 0.3
# A band 30 dB below the strongest is half masked by it.
_MASKED = 1e-3
# What a high band counts for beside a low one. Above 8 kHz hearing differs so much between people
# that those bands decide only a sound that has no others.
_BAND_WEIGHTS = np.select([CENTRES_HZ > 8000, LOW_HZ[-1] < CENTRES_HZ], [0.05, 0.4], 1.0)


def cast_votes(glimpses: Glimpses, head: HeadCues) -> tuple[Real, Real]:
    """The laterality that each glimpse votes for, and its weight; both (bands, glimpses)."""
    bands = len(glimpses.power)
    weights = _weights(glimpses)
    if not head.timed:
        weights[LOW] *= _UNTIMED
    by_time = np.concatenate(
        [
            _by_phase(glimpses, weights[LOW], head.delay_s[LOW]),
            _lateralities(glimpses.envelope_delay_s, head.delay_s[:bands][HIGH]),
        ]
    )
    there = np.arange(bands)[:, None], _nearest(by_time)
    least_db, most_db = head.level_range_db
    excess_db = glimpses.level_db - np.clip(glimpses.level_db, least_db[there], most_db[there])
    usual_db = _USUAL_EXCESS * typical_head().level_slope_db[LOW, None]
    excess_db[LOW] *= 1 - 1 / (1 + (excess_db[LOW] / usual_db) ** 2)
    gain = level_gain(head, _LOW_LEVEL_SHARE, _HIGH_LEVEL_SHARE)
    gain[LOW] = np.minimum(gain[LOW], _LARGEST_LEVEL_GAIN)
    votes = by_time + gain[:bands, None] * excess_db
    return votes.clip(LATERALITIES[0], LATERALITIES[-1]), weights


def _weights(glimpses: Glimpses) -> Real:
    """A band counts by its loudness, and a glimpse in it by its loudness, onsets and coherence."""
    bands = len(glimpses.power)
    power = _MIDDLE_EAR[:bands] * glimpses.power.sum(axis=1)
    power /= power.max()
    band = _BAND_WEIGHTS[:bands] * power**_LOUDNESS_EXPONENT * power / (power + _MASKED)
    moment = glimpses.onset * glimpses.power**_LOUDNESS_EXPONENT
    # With no coherence a glimpse has lost one of its two cues, and counts half.
    coherent = (1 + glimpses.coherence) / 2
    weights: Real = (band / moment.sum(axis=1))[:, None] * moment * coherent
    return weights


def _by_phase(glimpses: Glimpses, weights: Real, delay_s: Real) -> Real:
    """A phase stands for delays a period apart. The one that the other bands agree with is heard.

    Agreement is the cross-correlation summed over bands: in this glimpse, and in the whole sound.
    """
    turns = glimpses.phase[:, None] / (2 * np.pi) + np.array([0, -1, 1])[:, None]
    candidates = _lateralities(turns / glimpses.frequency_hz[:, None], delay_s)
    frequency_hz = np.average(glimpses.frequency_hz, axis=1, weights=weights)
    expected = 2 * np.pi * frequency_hz[:, None] * delay_s
    heard = np.concatenate([weights * np.cos(glimpses.phase), weights * np.sin(glimpses.phase)])
    correlation = heard.T @ np.concatenate([np.cos(expected), np.sin(expected)])
    fit = correlation / weights.sum(axis=0)[:, None]
    fit += correlation.sum(axis=0) / weights.sum()
    fit[:, [0, -1]] = -np.inf  # Delays beyond the table end up there.
    # The level difference says which side, and not how far: half way is the safest guess.
    by_level = np.clip(glimpses.level_db[LOW] / typical_head().level_slope_db[LOW, None], -0.5, 0.5)
    doubt = _PLAUSIBILITY * (candidates - by_level[:, None]) ** 2
    best = (fit[np.arange(len(fit)), _nearest(candidates)] - doubt).argmax(axis=1)
    return np.take_along_axis(candidates, best[:, None], axis=1)[:, 0]


def _lateralities(delays_s: Real, expected_s: Real) -> Real:
    """Band by band, the lateralities that have these delays."""
    found = np.empty(delays_s.shape)
    for band, expected in enumerate(expected_s):
        found[band] = np.interp(delays_s[band], expected, LATERALITIES)
    return found


def _nearest(lateralities: Real) -> NDArray[np.intp]:
    return np.asarray(np.rint((lateralities - LATERALITIES[0]) / STEP), np.intp)

"""The cues that a listener expects from each direction: a typical head's, or those it learnt."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from stimuli.acoustics.sphere import Sphere
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.auditory.bands import CENTRES_HZ, HIGH, LOW, LOW_HZ
from stimuli.filters.arrays import Real

STEP = 0.02
LATERALITIES = STEP * np.arange(-85, 86)
"""Out to ±1.7: delays of about 1.3 ms, beyond which an image stops moving."""

# The textbook head. Its delays are those of real heads, to a few per cent.
_SPHERE = Sphere(radius_m=0.0875, microphones_deg=(90.0,))
# Outer ears, neck and a head taller than it is wide cast a deeper shadow than the sphere.
_SHADOW = 1.4
# A head that has not been learnt may cast a shadow this much deeper still, and have no bright spot.
_DEEPER = 1.25
# High frequencies creep around a head sooner: their envelopes take this share of the delay that
# the phase has at its limit.
_ENVELOPE_DELAY = 0.92
# Within 50° of the front both cues grow steadily.
_FRONT = np.abs(LATERALITIES) < 0.77
# A cue that a head makes less than this share of says nothing about its size.
_LEAST_SCALE = 0.3
# Near the side a bright spot opens in the shadow, so a small error in laterality, such as this,
# is a large one in the level that is expected.
_BRIGHT_SPOT = 0.16


@dataclass(frozen=True)
class HeadCues:
    """Each is (bands, lateralities). Delays increase with laterality."""

    delay_s: Real
    level_db: Real
    learnt: bool = False
    timed: bool = True
    """False if the examples had no delays to learn."""
    mirrored: bool = False
    """The ears must be exchanged first. A listener learns what it is told, true or not."""

    @cached_property
    def level_slope_db(self) -> Real:
        """Each band's level difference per unit of laterality, towards the front."""
        return _slope(self.level_db[:, _FRONT], LATERALITIES[_FRONT])

    @cached_property
    def level_range_db(self) -> tuple[Real, Real]:
        """The least and the most to expect. Once learnt, they differ only near a bright spot."""
        reach, count = round(_BRIGHT_SPOT / STEP), len(LATERALITIES)
        padded = np.pad(self.level_db, [(0, 0), (reach, reach)], "edge")
        nearby = np.array([padded[:, shift : shift + count] for shift in range(2 * reach + 1)])
        least, most = nearby[reach:].min(axis=0), nearby[: reach + 1].max(axis=0)
        if self.learnt:
            return least, most
        deepest = _DEEPER * np.maximum.accumulate(np.maximum(self.level_db, 0), axis=1)
        left = LATERALITIES < 0
        return np.where(left, -deepest[:, ::-1], least), np.where(left, most, deepest)


@dataclass(frozen=True)
class Measured:
    """One cue of one head: `values` and `trust`, from 0 to 1, are (azimuths, frequencies)."""

    frequencies_hz: Real
    values: Real
    trust: Real


@cache
def typical_head() -> HeadCues:
    """What a listener with no learning sounds expects. It is computed, and not measured."""
    azimuths_deg, samples = np.linspace(-90, 90, 37), 512
    frequencies_hz = np.fft.rfftfreq(samples, 1 / SAMPLE_RATE_HZ)[1:]
    ears = np.array([_SPHERE.transfer(a, 3.0, samples)[1:] for a in azimuths_deg])
    ratio = ears[..., 1] / ears[..., 0]
    delay_s: Real = np.unwrap(np.angle(ratio)) / (2 * np.pi * frequencies_hz)
    level_db = _SHADOW * 20 * np.log10(np.abs(ratio))
    sines = np.sin(np.radians(azimuths_deg))
    delay_s = _on_grid(delay_s, sines, frequencies_hz, np.minimum(CENTRES_HZ, LOW_HZ[-1]))
    delay_s[HIGH] *= _ENVELOPE_DELAY
    beyond = LATERALITIES - LATERALITIES.clip(-1, 1)
    return HeadCues(
        delay_s + beyond * delay_s[:, -1:], _on_grid(level_db, sines, frequencies_hz, CENTRES_HZ)
    )


def learnt_head(azimuths_deg: Real, delay_s: Measured, level_db: Measured) -> HeadCues:
    """The typical head, scaled to the measured cues and then corrected as far as they are trusted.

    Directions and bands that were not measured keep the scaled head's. Azimuths increase.
    """
    typical, sines = typical_head(), np.sin(np.radians(azimuths_deg))
    delay_scale = _scale(typical.delay_s, sines, delay_s)
    # Towards the side, the bright spot says more about a level difference than the head's size.
    off_side = level_db.trust * (1 - sines[:, None] ** 2)
    level_scale = _scale(typical.level_db, sines, replace(level_db, trust=off_side))
    sign = -1 if (delay_scale or 0) + (level_scale or 0) < 0 else 1
    if max(sign * (delay_scale or 0), sign * (level_scale or 0)) < _LEAST_SCALE:
        return typical
    delay_scale, level_scale = (1 if s is None else sign * s for s in (delay_scale, level_scale))
    delays, levels = typical.delay_s, max(level_scale, 0) * typical.level_db
    if timed := delay_scale >= _LEAST_SCALE:
        delays = np.sort(sign * _corrected(sign * delay_scale * delays, sines, delay_s))
    if level_db.values.size:
        levels[HIGH] = sign * _corrected(sign * levels, sines, level_db)[HIGH]
    return HeadCues(delays, levels, learnt=True, timed=timed, mirrored=sign < 0)


def level_gain(head: HeadCues, low_share: float, high_share: float) -> Real:
    """The laterality per dB, in each band, that gives the level difference this share of the say.

    Low bands have too little level difference for one head's to be learnt from a few sounds.
    """
    typical = typical_head().level_slope_db
    own = np.maximum(head.level_slope_db, _LEAST_SCALE * typical)
    return np.concatenate([low_share / typical[LOW], high_share / own[HIGH]])


def _scale(table: Real, sines: Real, measured: Measured) -> float | None:
    """How many times as fast as the table's a measured cue changes, if the examples can say."""
    expected = _at(table, sines, measured.frequencies_hz)
    weighted = (expected - expected.mean(axis=0)) * measured.trust
    change = measured.values - measured.values.mean(axis=0)
    spread = np.sum(weighted * (expected - expected.mean(axis=0)))
    return (
        float(np.sum(weighted * change) / spread) if spread > 1e-6 * np.sum(expected**2) else None
    )


def _corrected(table: Real, sines: Real, measured: Measured) -> Real:
    error = (measured.values - _at(table, sines, measured.frequencies_hz)) * measured.trust
    return table + _on_grid(error, sines, measured.frequencies_hz, CENTRES_HZ)


def _on_grid(values: Real, sines: Real, frequencies_hz: Real, centres_hz: Real) -> Real:
    """From (sines, frequencies) to (bands, lateralities)."""
    return (
        interpolation(centres_hz, frequencies_hz) @ values.T @ interpolation(LATERALITIES, sines).T
    )


def _at(table: Real, sines: Real, frequencies_hz: Real) -> Real:
    """From (bands, lateralities) to (sines, frequencies)."""
    return (
        interpolation(sines, LATERALITIES) @ table.T @ interpolation(frequencies_hz, CENTRES_HZ).T
    )


def interpolation(wanted: Real, known: Real) -> Real:
    """The (wanted, known) matrix that interpolates in straight lines, and holds the ends."""
    position = np.interp(wanted, known, np.arange(len(known)))
    return np.asarray(np.maximum(1 - np.abs(position[:, None] - np.arange(len(known))), 0))


def _slope(values: Real, lateralities: Real) -> Real:
    return values @ lateralities / (lateralities @ lateralities)

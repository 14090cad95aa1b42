"""The table that sets a set's methods side by side.

Every figure is measured on what reaches the ears, so a built-in method and an outside one are
judged alike. A row is one method at one level and placement, averaged over the runs.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, pvariance

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stimuli.acoustics.stft import FFT_SAMPLES, SAMPLE_RATE_HZ
from stimuli.auditory.location import Location
from stimuli.filters.arrays import Complex, Real
from stimuli.filters.covariance import covariance
from stimuli.folders import _write_csv
from stimuli.measures.intelligibility import Estoi
from stimuli.measures.performance import band_mean, cue_errors
from stimuli.recipe import Placement, Recipe
from stimuli.sets.columns import HEADINGS, NOISE_COLUMN, TALKER_COLUMN, spelt
from stimuli.sets.sounds import Ears, Remembered


@dataclass(frozen=True)
class Verdict:
    """What a method did to one run."""

    scores: dict[str, float]
    speech: Location
    noise: Location


@dataclass(frozen=True)
class ComparisonRow:
    """`values` go by the table's columns, and are NaN where it is blank."""

    method: str
    values: dict[str, float]


Row = ComparisonRow  # Its released name.


class Judge:
    """Compares the methods' outputs with one run's unprocessed ears."""

    def __init__(self, unprocessed: Ears, hear: Callable[[Real], Location]) -> None:
        self._hear = hear
        self._covariance = Remembered(_ear_covariance)
        ears = [Estoi(clean, SAMPLE_RATE_HZ) for clean in unprocessed.speech.T]
        self._estoi = Remembered(lambda mixture: max(map(Estoi.score, ears, mixture.T)))

    def verdict(self, before: Ears, after: Ears) -> Verdict:
        """`before` is the unprocessed run at the level at which `after` was made."""
        left_db, right_db = (_snr_db(after) - _snr_db(before)).tolist()
        scores = {
            "snr_gain_db": (left_db + right_db) / 2,
            "snr_gain_left_db": left_db,
            "snr_gain_right_db": right_db,
            "estoi": self._estoi(after.mixture),
            "input_estoi": self._estoi(before.mixture),
        }
        sources = {"noise": (after.noise, before.noise), "speech": (after.speech, before.speech)}
        for source, pair in sources.items():
            for cue, errors in cue_errors(*map(self._covariance, pair)).items():
                scores[f"{source}_{cue}"] = float(band_mean(cue, errors))
        return Verdict(scores, self._hear(after.speech), self._hear(after.noise))


class Comparison:
    """Gathers the verdicts on a set's sounds."""

    def __init__(self, recipe: Recipe) -> None:
        self._diffuse = recipe.noise.diffuse
        self._runs: dict[str, dict[tuple[Placement, float], list[Verdict]]]
        self._runs = defaultdict(lambda: defaultdict(list))

    def add(self, method: str, placement: Placement, level_db: float, verdict: Verdict) -> None:
        self._runs[method][placement, level_db].append(verdict)

    def rows(self) -> list[ComparisonRow]:
        return [
            ComparisonRow(method, self._values(*condition, runs))
            for method, conditions in self._runs.items()
            for condition, runs in conditions.items()
        ]

    def _values(self, at: Placement, level_db: float, runs: list[Verdict]) -> dict[str, float]:
        return {
            "level_db": level_db,
            TALKER_COLUMN: at.talker_deg,
            NOISE_COLUMN: math.nan if self._diffuse else at.noise_deg,
            **{name: round(fmean(run.scores[name] for run in runs), 3) for name in runs[0].scores},
            **_pooled("noise", [run.noise for run in runs]),
            **_pooled("speech", [run.speech for run in runs]),
        }


def write_comparison(path: Path, rows: Sequence[ComparisonRow]) -> None:
    def cell(value: float) -> str:
        return "" if math.isnan(value) else spelt(value + 0.0)  # no minus zero

    _, *columns = HEADINGS
    cells = ([row.method, *(cell(row.values[name]) for name in columns)] for row in rows)
    _write_csv(path, HEADINGS, cells)


def _pooled(source: str, heard: Sequence[Location]) -> dict[str, float]:
    """One place for several runs. Their disagreement adds to the spread."""
    azimuths_deg = [location.azimuth_deg for location in heard]
    variance = fmean(location.spread_deg**2 for location in heard) + pvariance(azimuths_deg)
    nowhere = 2 * sum(not location.has_direction for location in heard) > len(heard)
    return {
        f"predicted_{source}_deg": math.nan if nowhere else round(fmean(azimuths_deg), 1),
        f"predicted_{source}_spread_deg": round(math.sqrt(variance), 1),
    }


def _ear_covariance(audio: Real) -> Complex:
    """(bins, 2, 2) in the filters' bins, by Welch's method; in single precision, for speed."""
    ears = np.ascontiguousarray(audio.T / (np.abs(audio).max() or 1), np.float32)
    frames = sliding_window_view(ears, FFT_SAMPLES, axis=1)[:, :: FFT_SAMPLES // 2]
    spectra = np.fft.rfft(frames * np.hanning(FFT_SAMPLES).astype(np.float32))
    return covariance(spectra.T).astype(complex)


def _snr_db(ears: Ears) -> Real:
    speech, noise = (np.einsum("se,se->e", part, part) for part in (ears.speech, ears.noise))
    tiny = np.finfo(float).tiny
    ratio_db: Real = 10 * (np.log10(speech + tiny) - np.log10(noise + tiny))
    return ratio_db

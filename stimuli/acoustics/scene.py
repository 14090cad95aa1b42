"""The scene: a talker and a noise around a head, as its microphones pick them up.

    audio    (samples, mics), at 16 kHz
    spectra  (bins, frames, mics)

Sources are convolved with the head circularly, so noise is steady from its first sample and a
segment borrows nothing from its neighbours.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from stimuli import _memory
from stimuli.acoustics.heads import describe_head, free_field, load_head, teaching_head
from stimuli.acoustics.sources import (
    RecordedNoise,
    Speech,
    SpeechShapedNoise,
    Stream,
    independent_copies,
)
from stimuli.acoustics.stft import SAMPLE_RATE_HZ, analyze
from stimuli.filters.arrays import Complex, Real, adjoint, squared
from stimuli.filters.covariance import power
from stimuli.recipe import NoiseSettings, Placement, Recipe, SpeechSettings

_DIFFUSE_AZIMUTHS_DEG = range(-180, 180, 5)
# Work is split so that its intermediate arrays stay small beside the result.
_MICROPHONES_AT_ONCE = 8
_BINS_AT_ONCE = 16
_FREQUENCIES_AT_ONCE = 1024
# A source's transfer is kept for reuse up to this many samples times microphones: 10 MB.
_KEPT_TRANSFER = 1_280_000


@dataclass(frozen=True)
class Statistics:
    """A run's covariances, (..., bins, mics, mics).

    `cross` is what the mixture's holds beyond the other two, since over a few seconds speech and
    noise are not quite uncorrelated.
    """

    speech: Complex
    noise: Complex
    cross: Complex
    reference: tuple[int, int]

    @property
    def estimated_speech(self) -> Complex:
        """Φx = Φy - Φv, which is all that the filters know of the speech."""
        return self.speech + self.cross

    def scaled(self, speech_gain: Real, noise_gain: Real) -> "Statistics":
        """The covariances of the signals times these amplitudes, whose axes come first."""
        a, b = speech_gain[..., None, None, None], noise_gain[..., None, None, None]
        return Statistics(a**2 * self.speech, b**2 * self.noise, a * b * self.cross, self.reference)


@dataclass(frozen=True)
class Run:
    """One sentence in one segment of noise, as spectra, at the design point.

    There the SNR is the recipe's (eq. 25), and the noise power summed over bins is one (eq. 24).
    """

    speech: Complex
    noise: Complex
    statistics: Statistics


class Scene:
    """One placement of talker and noise. For a recipe that lists several, see `Scenes`."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.placement = recipe.placement
        self.samples = round(recipe.scene.duration_s * SAMPLE_RATE_HZ)
        self.head = load_head(recipe.head, recipe.room)
        self.microphones: int = self.head.provenance()["microphones"]
        self._require_memory()
        self._transfers: dict[tuple[float, float], Complex] = {}
        self.speech = Speech(recipe.speech.path, self.samples, recipe.seed)
        self.noise = (
            RecordedNoise(recipe.noise.path, self.samples, recipe.seed)
            if recipe.noise.path
            else SpeechShapedNoise(self.samples, recipe.seed)
        )

    def at(self, placement: Placement) -> Self:
        """The same head, sentences and segments, with the sources moved."""
        if placement == self.placement:
            return self
        moved = copy(self)
        moved.recipe, moved.placement = self.recipe.at(placement), placement
        moved._transfers = {}
        return moved

    def run(self, index: int) -> Run:
        """Run `index`, counted from 0, which takes the sentence and the segment of that number."""
        speech, noise = map(_spectra, (self.speech_audio(index), self.noise_audio(index)))
        speech_cov, noise_cov = _covariance(speech, speech), _covariance(noise, noise)
        cross = _covariance(speech, noise)
        speech_gain = np.sqrt(10 ** (self.recipe.scene.snr_db / 10) / power(speech_cov).sum())
        noise_gain = np.sqrt(1 / power(noise_cov).sum())
        statistics = Statistics(speech_cov, noise_cov, cross + adjoint(cross), self.head.reference)
        speech *= speech_gain
        noise *= noise_gain
        return Run(speech, noise, statistics.scaled(speech_gain, noise_gain))

    def speech_audio(self, run: int, azimuth_deg: float | None = None) -> Real:
        """A run's sentence at the microphones, at an arbitrary level.

        It comes from where the recipe puts it, or to the teaching head from `azimuth_deg`.
        """
        transfer = self._transfer(self.recipe.speech, azimuth_deg)
        return self._audio(transfer * self.speech.sentence(run)[:, None])

    def noise_audio(self, segment: int, azimuth_deg: float | None = None) -> Real:
        """A segment at the microphones, sensor noise included, at an arbitrary level.

        It comes from where the recipe puts it, or to the teaching head from a point at
        `azimuth_deg`.
        """
        source = self.noise.segment(segment)
        settings = self.recipe.noise
        if settings.diffuse and azimuth_deg is None:
            spectra = self._diffuse(source, segment)
        else:
            spectra = self._transfer(settings, azimuth_deg) * source[:, None]
            if settings.diffuse_db != "off" and azimuth_deg is None:
                around = self._diffuse(source, segment)
                balance = np.sqrt(squared(spectra).sum() / squared(around).sum())
                spectra += 10 ** (settings.diffuse_db / 20) * balance * around
        sensor_noise_db = self.recipe.scene.sensor_noise_db
        if sensor_noise_db != "off":
            generator = Stream.SENSORS.generator(self.recipe.seed, segment)
            share = 10 ** (sensor_noise_db / 10) * squared(spectra).mean() / squared(source).mean()
            spectra += independent_copies(np.sqrt(share) * source, spectra.shape[1], generator)
        return self._audio(spectra)

    def provenance(self, runs: int, segments: int) -> dict[str, Any]:
        """What went into the first `runs` sentences and `segments` noises."""
        return {
            "head": self.head.provenance() | {"description": describe_head(self.head)},
            "speech": self.speech.provenance(runs),
            "noise": self.noise.provenance(segments),
        }

    def _require_memory(self) -> None:
        count, noise = self.microphones, self.recipe.noise
        longest_s, what = _memory.RUN_LIMIT / count, "scene.duration_s"
        if noise.diffuse or noise.diffuse_db != "off":
            longest_s = min(longest_s, _memory.DIFFUSE_LIMIT / count**2)
            what += " in diffuse noise"
        _memory.require_within(self.recipe.scene.duration_s, longest_s, count, what)

    def _audio(self, spectra: Complex) -> Real:
        return np.fft.irfft(spectra.T, self.samples).T

    def _diffuse(self, source: Complex, segment: int) -> Complex:
        generator = Stream.DIFFUSE.generator(self.recipe.seed, segment)
        bands = zip(self._diffuse_mixing, self._bands, strict=True)
        copies = independent_copies(source, self.microphones, generator)
        return np.concatenate([np.einsum("fmn,fn->fm", mix, copies[band]) for mix, band in bands])

    def _transfer(
        self, source: SpeechSettings | NoiseSettings, azimuth_deg: float | None
    ) -> Complex:
        """To the teaching head from `azimuth_deg`, or else from the source's own place."""
        if azimuth_deg is not None:
            return teaching_head(self.head).transfer(azimuth_deg, source.distance_m, self.samples)
        if (place := (source.azimuths_deg[0], source.distance_m)) in self._transfers:
            return self._transfers[place]
        transfer = self.head.transfer(*place, self.samples)
        if self.samples * self.microphones <= _KEPT_TRANSFER:
            self._transfers[place] = transfer
        return transfer

    @property
    def _bands(self) -> list[slice]:
        return _memory.batches(self.samples // 2 + 1, _FREQUENCIES_AT_ONCE)

    @cached_property
    def _diffuse_mixing(self) -> Sequence[Complex]:
        """By band, (frequencies, mics, mics): a square root of Σ h·hᴴ over the ring of sources.

        Mixed by it, one independent noise per microphone equals one from every direction.
        """
        head, distance_m = free_field(self.head), self.recipe.noise.distance_m
        count = self.microphones
        ring = np.zeros((self.samples // 2 + 1, count, count), complex)
        for azimuth_deg in _DIFFUSE_AZIMUTHS_DEG:
            h = head.transfer(azimuth_deg, distance_m, self.samples)
            for band in self._bands:
                ring[band] += h[band, :, None] * h[band, None, :].conj()
        loading = 1e-12 * power(ring).max() * np.eye(count)
        roots = (np.linalg.cholesky(ring[band] + loading) for band in self._bands)
        return list(roots) if ring.nbytes <= _memory.SPOOL_BYTES else _memory.Spool(roots)


class Scenes:
    """A recipe's scene at each of its placements in turn. Head and sources are loaded once."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.first = Scene(recipe.at(recipe.placements[0]))

    def __iter__(self) -> Iterator[Scene]:
        return map(self.first.at, self.recipe.placements)


def _spectra(audio: Real) -> Complex:
    """`analyze`, for a few microphones at a time."""
    first, *others = _memory.batches(audio.shape[1], _MICROPHONES_AT_ONCE)
    spectra = analyze(audio[:, first])
    if others:
        spectra = np.pad(spectra, [(0, 0), (0, 0), (0, audio.shape[1] - first.stop)])
        for microphones in others:
            spectra[..., microphones] = analyze(audio[:, microphones])
    return spectra


def _covariance(x: Complex, y: Complex) -> Complex:
    """The mean of x·yᴴ over the frames of two spectra."""
    bins, frames, _ = x.shape
    bands = _memory.batches(bins, _BINS_AT_ONCE)
    return np.concatenate([x[band].swapaxes(-1, -2) @ y[band].conj() / frames for band in bands])

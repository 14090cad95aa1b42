"""What the talker says and what the noise source emits, run by run.

A source gives one channel as the real FFT of `samples` points, at an arbitrary level.
"""

import math
from enum import IntEnum
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from stimuli.acoustics.recordings import BLOCK_S, Recording, read_recordings
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real
from stimuli.recipe import _DURATION_LIMIT_S

BUNDLED_SPEECH = Path(__file__).parents[1] / "speech"

# The share of ICRA track 1's power in the octaves from 125 Hz to 4 kHz.
ICRA_OCTAVES_DB = {125: -8.5, 250: -5.6, 500: -4.1, 1000: -9.2, 2000: -14.9, 4000: -20.7}

_SPEECH_FADE_S = 0.005
# A stretch of a file this far below the strongest (40 dB) is a pause.
_PAUSE = 1e-4


class Stream(IntEnum):
    """Each use of chance has its own stream, so that changing one setting moves nothing else."""

    SENTENCE_ORDER = 1
    SEGMENT_ORDER = 2
    NOISE = 3
    SENSORS = 4
    DIFFUSE = 5

    def generator(self, seed: int, index: int = 0) -> np.random.Generator:
        return np.random.default_rng([self.value, index, seed])


class Speech:
    """One sentence a file, in an order drawn from the seed and repeated as often as needed."""

    def __init__(self, path: Path | None, samples: int, seed: int) -> None:
        recordings = read_recordings(path or BUNDLED_SPEECH, shortest_s=BLOCK_S)
        order = Stream.SENTENCE_ORDER.generator(seed).permutation(len(recordings))
        self._recordings = [recordings[int(index)] for index in order]
        self._kind = "recorded" if path else "synthetic"
        self._samples = samples

    def sentence(self, run: int) -> Complex:
        """A short sentence is followed by silence; of a long one the strongest stretch is taken."""
        recording = self._recording(run)
        return recording.spectrum(self._start(recording), self._samples, _SPEECH_FADE_S)

    def provenance(self, runs: int) -> dict[str, Any]:
        used = [self._recording(run) for run in range(runs)]
        excerpts = [(recording, self._start(recording)) for recording in used]
        return _provenance(self._kind, excerpts)

    def warnings(self, runs: int) -> list[str]:
        """One, if a recording among the first `runs` loses more than the silence around it."""
        used = self._recordings[:runs] if self._kind == "recorded" else []
        cut = {each.name: length_s for each in used if (length_s := self._spoken_s_if_cut(each))}
        if not cut:
            return []
        name = max(cut, key=cut.__getitem__)
        scene_s, needed_s = self._samples / SAMPLE_RATE_HZ, math.ceil(round(10 * cut[name], 2)) / 10
        advice = (
            f"Try scene.duration_s = {needed_s:g}, or shorter sentences."
            if needed_s <= _DURATION_LIMIT_S
            else f"scene.duration_s is at most {_DURATION_LIMIT_S}, so give one sentence a file."
        )
        others = f" {len(cut)} of the {len(used)} sentences used are cut." if len(cut) > 1 else ""
        return [
            f"{name} lasts {cut[name]:.2f} s, and is cut to its strongest {scene_s:g} s, the "
            f"length of the scene.{others} {advice}"
        ]

    def _spoken_s_if_cut(self, recording: Recording) -> float | None:
        """How long it lasts without the pauses before and after, if the scene holds less of it."""
        power, block = recording.block_power, recording.block_frames
        first, last = np.flatnonzero(power > _PAUSE * power.max())[[0, -1]] * block
        start, end = self._start(recording), min(last + block, recording.frames)
        is_cut = first < start or end > start + recording.frames_for(self._samples)
        return int(end - first) / recording.sample_rate_hz if is_cut else None

    def _recording(self, run: int) -> Recording:
        return self._recordings[run % len(self._recordings)]

    def _start(self, recording: Recording) -> int:
        blocks = max(recording.frames_for(self._samples) // recording.block_frames, 1)
        if len(recording.block_power) <= blocks:
            return 0
        energy = np.convolve(recording.block_power, np.ones(blocks), "valid")
        return int(energy.argmax()) * recording.block_frames


class SpeechShapedNoise:
    """Stationary Gaussian noise with the octave levels of ICRA track 1. It never runs out."""

    def __init__(self, samples: int, seed: int) -> None:
        self._samples = samples
        self._seed = seed

    def available(self, wanted: int, needed: int) -> int:
        return wanted

    def segment(self, index: int) -> Complex:
        white = Stream.NOISE.generator(self._seed, index).standard_normal(self._samples)
        return np.fft.rfft(white) * _speech_shape(self._samples)

    def provenance(self, segments: int) -> dict[str, Any]:
        return {"kind": "speech-shaped"}


class RecordedNoise:
    """Files cut into segments that do not overlap, in an order drawn from the seed."""

    def __init__(self, path: Path, samples: int, seed: int) -> None:
        self._path = path
        self._samples = samples
        segments = [
            (recording, start)
            for recording in read_recordings(path, shortest_s=samples / SAMPLE_RATE_HZ)
            for start in self._starts(recording)
        ]
        order = Stream.SEGMENT_ORDER.generator(seed).permutation(len(segments))
        self._segments = [segments[int(index)] for index in order]

    def available(self, wanted: int, needed: int) -> int:
        """How many of the `wanted` segments there are. Fewer than `needed` are refused."""
        if len(self._segments) < needed:
            duration_s = self._samples / SAMPLE_RATE_HZ
            raise InputError(
                f"{self._path} is too short: without its pauses it gives {len(self._segments)} "
                f"separate segments of {duration_s:g} s, and {needed} ({needed * duration_s:g} s) "
                "are needed. Give more noise, or ask for fewer runs."
            )
        return min(wanted, len(self._segments))

    def segment(self, index: int) -> Complex:
        recording, start = self._segments[index]
        return recording.spectrum(start, self._samples)

    def provenance(self, segments: int) -> dict[str, Any]:
        return _provenance("recorded", self._segments[:segments])

    def _starts(self, recording: Recording) -> list[int]:
        """Where the segments begin that are not mostly a pause."""
        frames, block = recording.frames_for(self._samples), recording.block_frames
        typical_power = {
            start: np.median(recording.block_power[start // block : -(-(start + frames) // block)])
            for start in range(0, recording.frames - frames + 1, frames)
        }
        pause = _PAUSE * max(typical_power.values(), default=0.0)
        return [start for start, power in typical_power.items() if power > pause]


def independent_copies(spectrum: Complex, count: int, generator: np.random.Generator) -> Complex:
    """Noises (frequencies, count) with this spectrum, unrelated to it and to each other."""
    # Single precision is plenty for a random phase, and its sines are several times as fast.
    phase = 2 * np.pi * generator.random((len(spectrum), count), np.float32)
    copies: Complex = np.abs(spectrum)[:, None] * (np.cos(phase) + 1j * np.sin(phase))
    return copies


def _provenance(kind: str, excerpts: list[tuple[Recording, int]]) -> dict[str, Any]:
    return {
        "kind": kind,
        "sha256": {recording.name: recording.sha256 for recording, _ in excerpts},
        "excerpts": [
            {
                "file": recording.name,
                "channel": recording.channel + 1,
                "start_s": round(start / recording.sample_rate_hz, 4),
            }
            for recording, start in excerpts
        ],
    }


@lru_cache(maxsize=2)
def _speech_shape(samples: int) -> Real:
    """A magnitude of straight lines in dB over octaves, bent until each octave has its share.

    The published octaves leave 3 % of the power over. Above them the slope continues, and the rest
    goes in the octave below, under which the spectrum falls away.
    """
    published = 10 ** (np.array(list(ICRA_OCTAVES_DB.values())) / 10)
    top = published[-1] ** 2 / published[-2] / 2
    shares = np.array([1 - published.sum() - top, *published, top])
    frequencies_hz = np.maximum(np.fft.rfftfreq(samples, 1 / SAMPLE_RATE_HZ), 1e-3)
    octave = np.log2(frequencies_hz / (min(ICRA_OCTAVES_DB) / 2))
    band = np.clip(np.round(octave), 0, len(shares) - 1).astype(int)
    knots = np.log(shares) - np.log(2) * np.arange(len(shares))
    for _ in range(20):
        density = np.exp(np.interp(octave, range(len(shares)), knots) + 4 * np.minimum(octave, 0))
        knots += np.log(shares / np.bincount(band, density))
    magnitude: Real = np.sqrt(density)
    return magnitude

"""Speech and noise files: checking them, and taking excerpts at the scene's sample rate.

A file is read through once, for its faults and its loudness over time, and is never held whole.
Of several channels the strongest is used, since a mix of them could cancel or comb-filter.
"""

from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.audio import open_audio, ramp, read_blocks
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real
from stimuli.folders import _SOUND_FILE, find_files, sha256

FILE_LIMIT = 2000
TOTAL_LIMIT_MB = 2000
TOTAL_LIMIT_HOURS = 2
BLOCK_S = 0.1

_HIGHEST_RATE_HZ = 1_000_000
_SAMPLES_READ_AT_ONCE = 2_000_000  # Over all channels: a bound on memory.
# Nothing louder than one step of the format is silence, dithered or not.
_STEPS = {"PCM_U8": 2.0**-7, "PCM_S8": 2.0**-7, "PCM_16": 2.0**-15}
_FINEST_STEP = 2.0**-23


@dataclass(frozen=True)
class Recording:
    """A sound file found fit for use, with the power of its `channel` in each 0.1 s."""

    path: Path
    name: str
    sha256: str
    sample_rate_hz: int
    frames: int
    channel: int
    block_power: Real

    @property
    def block_frames(self) -> int:
        return _block_frames(self.sample_rate_hz)

    def frames_for(self, samples: int) -> int:
        """How many of the file's frames last as long as `samples` of the scene's."""
        return round(samples * self.sample_rate_hz / SAMPLE_RATE_HZ)

    def spectrum(self, start: int, samples: int, fade_s: float = 0.0) -> Complex:
        """The real FFT of an excerpt `samples` long at the scene's rate, padded with silence.

        Cutting or extending the spectrum at 8 kHz is all the resampling there is.
        """
        frames = self.frames_for(samples)
        with open_audio(self.path) as file:
            file.seek(start)
            step = min(frames, _SAMPLES_READ_AT_ONCE // file.channels)
            pieces = islice(read_blocks(file, step), -(-frames // step))
            audio = np.concatenate([piece[:, [self.channel]] for piece in pieces])[:frames]
        audio = ramp(audio - audio.mean(), round(fade_s * self.sample_rate_hz))
        spectrum = np.fft.rfft(audio[:, 0], frames)[: samples // 2 + 1]
        return np.pad(spectrum, (0, samples // 2 + 1 - len(spectrum)))


def read_recordings(path: Path, shortest_s: float) -> list[Recording]:
    """Check a file, or every WAV and FLAC file in a folder and below it."""
    files = find_files(path, _SOUND_FILE) if path.is_dir() else [path]
    if not files:
        raise InputError(f"{path} holds no WAV or FLAC files.")
    if len(files) > FILE_LIMIT:
        raise InputError(f"{path} holds {len(files):,} sound files; the limit is {FILE_LIMIT:,}.")
    if sum(_duration_s(file, shortest_s) for file in files) > TOTAL_LIMIT_HOURS * 3600:
        raise InputError(f"{path} holds more sound than the limit of {TOTAL_LIMIT_HOURS} hours.")
    if sum(file.stat().st_size for file in files) > TOTAL_LIMIT_MB * 1_000_000:
        raise InputError(f"{path} holds more sound than the limit of {TOTAL_LIMIT_MB:,} MB.")
    folder = path if path.is_dir() else path.parent
    return [_scan(file, file.relative_to(folder).as_posix()) for file in files]


def _block_frames(sample_rate_hz: int) -> int:
    return max(round(BLOCK_S * sample_rate_hz), 1)


def _duration_s(path: Path, shortest_s: float) -> float:
    with open_audio(path) as file:
        if file.samplerate > _HIGHEST_RATE_HZ:
            raise InputError(
                f"{path} has a sample rate of {file.samplerate:,} Hz; the limit is "
                f"{_HIGHEST_RATE_HZ:,} Hz."
            )
        duration_s: float = file.frames / file.samplerate
        if file.frames < round(shortest_s * file.samplerate):
            raise InputError(
                f"{path} is too short: it lasts {duration_s:.3g} s, and {shortest_s:g} s "
                "is the least that can be used."
            )
    return duration_s


def _scan(path: Path, name: str) -> Recording:
    with open_audio(path) as file:
        block = _block_frames(file.samplerate)
        at_once = max(_SAMPLES_READ_AT_ONCE // (block * file.channels), 1)
        power = np.array(
            [
                piece[start : start + block].var(axis=0)
                for piece in read_blocks(file, block * at_once)
                for start in range(0, len(piece), block)
            ]
        )
        channel = int(power.sum(axis=0).argmax())
        if power[:, channel].max() <= _STEPS.get(file.subtype, _FINEST_STEP) ** 2:
            raise InputError(f"{path} is silent.")
        return Recording(
            path, name, sha256(path), file.samplerate, file.frames, channel, power[:, channel]
        )

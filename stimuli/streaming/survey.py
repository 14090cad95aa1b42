"""What one reading of a recording shows, and what the user should be told of it."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from stimuli.acoustics import stft
from stimuli.audio import open_audio, read_blocks
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.filters.covariance import covariance
from stimuli.streaming.channels import LAYOUTS, channel_order, likelier_layout
from stimuli.streaming.processor import BATCH_SAMPLES, check_layout

# A microphone whose level is this far below the strongest (80 dB) is dead.
_DEAD = 1e-4
# A recording is called clipped when this share of its samples lies at full scale.
_CLIPPED = 1e-4
# The statistics need about this long to settle.
_SETTLING_S = 1
# The start of each block that is enough to tell the order of the channels by.
_SAMPLED_HOPS = 16
# Bounds on memory. Every bin holds covariances, which grow with the square of the microphones.
_MOST_MICS_SQUARED_HZ = 32**2 * 96_000
_EXCERPT_SAMPLES = 8_000_000


@dataclass(frozen=True)
class Survey:
    """A recording. Microphones are counted in the order that the processor takes them."""

    path: Path
    sample_rate_hz: int
    samples: int
    channels: int
    order: list[int]  # each microphone's channel
    swing: Real  # from the lowest sample to the highest, per microphone
    clipped_share: float
    likelier_layout: str | None

    @property
    def duration_s(self) -> float:
        return self.samples / self.sample_rate_hz

    @property
    def live(self) -> list[bool]:
        return list(self.swing > _DEAD * self.swing.max())

    @property
    def reference(self) -> tuple[int, int]:
        """Each ear's first microphone that works."""
        left, right = np.reshape(self.live, (2, -1)).argmax(1)
        return int(left), int(right) + len(self.live) // 2


def survey(path: Path, channels: str) -> Survey:
    """Read a recording through, refusing one that cannot be processed."""
    with open_audio(path) as file:
        try:
            order = channel_order(channels, file.channels)
            check_layout(len(order), file.samplerate)
            _require_few_enough(len(order), file.samplerate)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        hop, mics = stft.hop_at(file.samplerate), len(order)
        lowest, highest, clipped = np.full(mics, np.inf), np.full(mics, -np.inf), 0
        cov = np.zeros((2 * hop + 1, mics, mics), complex)
        for block in read_blocks(file, BATCH_SAMPLES // file.channels):
            rows = block.T[order]
            lowest, highest = np.minimum(lowest, rows.min(1)), np.maximum(highest, rows.max(1))
            clipped += int(np.count_nonzero(np.abs(np.abs(rows) - 1) <= 2**-15))
            if len(block) >= 2 * hop:
                cov += covariance(stft.analyze_frames(rows.T[: _SAMPLED_HOPS * hop], hop))
        likelier = likelier_layout(cov, np.fft.rfftfreq(4 * hop, 1 / file.samplerate), order)
        swing, share = highest - lowest, clipped / (file.frames * mics)
        return Survey(
            path, file.samplerate, file.frames, file.channels, order, swing, share, likelier
        )


def _require_few_enough(mics: int, sample_rate_hz: int) -> None:
    most = math.isqrt(_MOST_MICS_SQUARED_HZ // sample_rate_hz) // 2 * 2
    if mics > most:
        raise InputError(
            f"At {sample_rate_hz:,} Hz the limit is {most} microphones, and it has {mics}. "
            "Choose some with --channels, or lower the rate."
        )


def faults(recording: Survey) -> list[str]:
    """Warnings about a recording that can be processed all the same."""
    path, warnings = recording.path, []
    if recording.duration_s < _SETTLING_S:
        warnings.append(
            f"{path} lasts only {recording.duration_s:.2g} s. The filters need about "
            f"{_SETTLING_S} s to settle, and pass the sound through at first."
        )
    dead = [str(recording.order[mic] + 1) for mic, live in enumerate(recording.live) if not live]
    if len(dead) == len(recording.live):
        warnings.append(f"{path} is silent.")
    elif dead:
        left, right = (recording.order[mic] + 1 for mic in recording.reference)
        warnings.append(
            f"{path} has no sound in channel {', '.join(dead)}. "
            f"The ears hear channels {left} and {right}."
        )
    if layout := recording.likelier_layout:
        meaning = f" ({LAYOUTS[layout]})" if layout in LAYOUTS else ""
        warnings.append(
            f"The order of the channels in {path} looks wrong: those taken for one ear's sound "
            f"like both ears'. Try --channels {layout}{meaning}."
        )
    if recording.clipped_share > _CLIPPED:
        warnings.append(
            f"{path} is clipped: {recording.clipped_share:.2%} of its samples are at full scale. "
            "Clipped noise has no one direction, so less of it is removed."
        )
    return warnings


def compare(noise: Survey, recording: Survey) -> list[str]:
    """Refuse a noise reference that cannot belong to the recording, and warn of a doubtful one."""
    found, wanted = (
        f"{file.channels} channels at {file.sample_rate_hz:,} Hz" for file in (noise, recording)
    )
    if found != wanted:
        raise InputError(f"{noise.path} has {found}, but {recording.path} has {wanted}.")
    if noise.samples < min(recording.samples, _SETTLING_S * recording.sample_rate_hz):
        raise InputError(
            f"{noise.path} is too short: it lasts {noise.duration_s:.2g} s. A noise reference "
            f"needs {_SETTLING_S} s, or the length of the recording."
        )
    if not any(noise.live):
        return [f"{noise.path} is silent, so there is no noise to remove."]
    if noise.samples == recording.samples:
        return []
    use = "It is repeated" if noise.samples < recording.samples else "Its start is used"
    return [
        f"{noise.path} lasts {noise.duration_s:g} s and the recording {recording.duration_s:g} s. "
        f"{use}, which suits only a steady noise."
    ]


def excerpt(recording: Survey, start_s: float, end_s: float) -> Real:
    """A stretch of the recording; of a long one, the first ten seconds or as many as fit."""
    if not 0 <= start_s < end_s <= recording.duration_s + 0.05:
        raise InputError(
            f"The stretch of noise alone, {start_s:g} to {end_s:g} s, must run forwards and lie "
            f"within {recording.path}, which lasts {recording.duration_s:g} s."
        )
    with open_audio(recording.path) as file:
        file.seek(min(round(start_s * file.samplerate), file.frames))
        frames = round(min(end_s - start_s, 10) * file.samplerate)
        audio: Real = file.read(min(frames, _EXCERPT_SAMPLES // file.channels), always_2d=True)
    return audio[:, recording.order]

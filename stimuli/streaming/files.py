"""Filtering a recording from file to file, a block at a time.

The inputs are read through once before any work, so that a fault is found at once. Outputs are
written in a hidden folder, and take their places only when they are whole.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from stimuli._scratch import put_in_place, scratch_folder
from stimuli.audio import open_audio
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.filters.methods import DEFAULT_ETA, Method
from stimuli.streaming.processor import Processor, batch_samples
from stimuli.streaming.survey import Survey, compare, excerpt, faults, survey

# Stereo 32-bit samples beyond which a plain WAV header cannot state the size.
_WAV_LIMIT_SAMPLES = 2**29 - 2**10


@dataclass(frozen=True)
class Report:
    """What was done, and what the user should know about it."""

    method: Method
    beta: float
    duration_s: float
    warnings: list[str]
    eta: float = DEFAULT_ETA


def process_file(
    path: Path,
    out: Path,
    method: str = "MWF-ITF-R",
    beta: float | None = None,
    *,
    noise_reference: Path | None = None,
    noise_out: Path | None = None,
    noise_only_s: tuple[float, float] | None = None,
    progress: Callable[[int, int], None] | None = None,
    eta: float | None = None,
    channels: str = "grouped",
) -> Report:
    """Write the recording's two ears to `out`, at its own rate and length, as 32-bit float WAV."""
    if noise_out and not noise_reference:
        raise InputError("--noise-out writes the filtered --noise-reference, so it needs one.")
    inputs = [path, *filter(None, [noise_reference])]
    outputs = [out, *filter(None, [noise_out])]
    _check_outputs(outputs, inputs)
    recording = survey(path, channels)
    warnings = faults(recording)
    if noise_reference:
        warnings += compare(survey(noise_reference, channels), recording)
    processor = Processor(
        len(recording.live),
        recording.sample_rate_hz,
        method,
        beta,
        noise_reference=noise_reference is not None,
        noise_sample=excerpt(recording, *noise_only_s) if noise_only_s else None,
        reference=recording.reference,
        eta=DEFAULT_ETA if eta is None else eta,
    )
    if beta is not None and not processor.method.penalties:
        warnings.append(f"{processor.method.name} has no penalty, so β has no effect.")
    if eta is not None and not processor.method.has_eta:
        warnings.append(
            f"{processor.method.name} leaves no set share of noise, so η has no effect."
        )

    peak, done = 0.0, 0
    with _writing(outputs, recording) as files:
        for ears in _filtered(processor, inputs, recording):
            for file, audio in zip(files, ears, strict=False):
                file.write(audio)
            peak, done = max(peak, np.abs(ears[0]).max(initial=0)), done + ears.shape[1]
            if progress:
                progress(done, recording.samples)
    if peak > 1.001:
        warnings.append(
            f"{out} peaks {20 * np.log10(peak):.1f} dB above full scale. Its floating-point "
            "samples are not clipped, but turn it down before you play or convert it."
        )
    warnings += _lost_cues(processor)
    return Report(processor.method, processor.beta, recording.duration_s, warnings, processor.eta)


def _lost_cues(processor: Processor) -> list[str]:
    """A warning if a method that is meant to leave the noise in its place has not."""
    method = processor.method
    drift = processor.noise_drift() if method.penalties or method.has_eta else None
    if drift is None:
        return []
    return [
        f"{method.name} has lost the noise's cues: the model listener hears the noise at "
        f"{drift.before} in the recording, and at {drift.after} in the output. --method MWF-CL "
        "keeps the noise and the talker in place, in a room too."
    ]


def _filtered(processor: Processor, inputs: Sequence[Path], recording: Survey) -> Iterator[Real]:
    """Blocks of output (inputs, samples, 2). An input shorter than the recording repeats."""
    block = batch_samples(recording.channels, recording.sample_rate_hz)
    with ExitStack() as stack:
        files = [stack.enter_context(open_audio(path)) for path in inputs]
        for start in range(0, recording.samples, block):
            samples = min(block, recording.samples - start)
            yield processor.process(
                [_read_round(file, samples)[:, recording.order] for file in files]
            )
    yield processor.flush()


def _read_round(file: soundfile.SoundFile, samples: int) -> Real:
    """The next samples, going on from the file's start whenever it ends."""
    audio: Real = file.read(samples, always_2d=True)
    while len(audio) < samples:
        file.seek(0)
        audio = np.concatenate([audio, file.read(samples - len(audio), always_2d=True)])
    return audio


def _check_outputs(outputs: Sequence[Path], inputs: Sequence[Path]) -> None:
    for out in outputs:
        if any(_same_file(out, path) for path in inputs):
            raise InputError(f"{out} is an input, and will not be overwritten. Name another file.")
        if out.is_dir() or out.suffix.lower() != ".wav":
            raise InputError(f"{out} must name a file ending in .wav.")
    if any(_same_file(*pair) for pair in itertools.combinations(outputs, 2)):
        raise InputError("--out and --noise-out must name different files.")


def _same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return str(one.resolve()).casefold() == str(other.resolve()).casefold()


@contextmanager
def _writing(outputs: Sequence[Path], recording: Survey) -> Iterator[list[soundfile.SoundFile]]:
    container = "WAV" if recording.samples <= _WAV_LIMIT_SAMPLES else "RF64"
    settings = "w", recording.sample_rate_hz, 2, "FLOAT", "FILE", container
    with ExitStack() as folders:
        drafts = [folders.enter_context(scratch_folder(out.parent)) / out.name for out in outputs]
        try:
            with ExitStack() as files:
                yield [files.enter_context(soundfile.SoundFile(d, *settings)) for d in drafts]
        except soundfile.SoundFileError:
            names = " or ".join(map(str, outputs))
            raise InputError(f"Cannot write {names}. Is the disk full, or read-only?") from None
        for draft, out in zip(drafts, outputs, strict=True):
            put_in_place(draft, out)

"""Sound files: reading users' with their faults named, and writing stimuli.

Audio is (samples, channels), with full scale at 1.
"""

import io
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import soundfile
from numpy.typing import NDArray

from stimuli._containers import NO_LENGTH, shortfall, states_mp3_length
from stimuli._scratch import scratch_folder
from stimuli.errors import InputError
from stimuli.filters.arrays import Real

FULL_SCALE = 2**15
DECODED_LIMIT_MB = 2000

# Far above any real sample, in whatever unit, and still safe to square.
_LARGEST_SAMPLE = 1e12
# A resampling filter grows with the terms of the rates' ratio. Larger ones are rounded, which
# changes the speed by at most 10 parts in a million: less than a sound card's clock does.
_MOST_PHASES = 50_000


class _Opened(soundfile.SoundFile):  # type: ignore[misc]
    """A file that answers to the name and the format of the one that it may be a copy of."""

    name = format = subtype = ""


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    """Read straight through. Otherwise soundfile seeks after each block, which upsets decoders."""

    def seekable(self) -> bool:
        return False


class _Overstated:
    """A file that claims to be far longer than it is.

    An MP3 that states no length is read only as far as its size and first bit rate suggest.
    """

    def __init__(self, contents: BinaryIO) -> None:
        self._contents, self._claimed = contents, 32 * contents.seek(0, io.SEEK_END)
        self.tell = contents.tell
        contents.seek(0)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            return self._contents.seek(self._claimed + offset)
        return self._contents.seek(offset, whence)

    def read(self, count: int) -> bytes:
        if self.tell() >= self._claimed - count:  # The decoder looks for a tag at the end.
            return bytes(count)
        return self._contents.read(count)


def read_audio(path: Path | bytes, name: str | None = None) -> tuple[Real, int]:
    """A whole sound file and its sample rate, with the checks of `open_audio` and `read_blocks`."""
    with open_audio(path, name) as file:
        return next(read_blocks(file, file.frames)), file.samplerate


@contextmanager
def open_audio(path: Path | bytes, name: str | None = None) -> Iterator[soundfile.SoundFile]:
    """Open a sound file, refusing one that is missing, of another kind, cut short or empty.

    What is opened can always seek, and knows its length: a file that cannot, or does not, is
    decoded to a temporary one. Messages call it `name`, or else by its path. A file's contents may
    stand in for its path.
    """
    name = name or (str(path) if isinstance(path, Path) else "The sound")
    if isinstance(path, Path) and not path.is_file():
        raise InputError(f"{name} {'is not a file' if path.exists() else 'does not exist'}.")
    with ExitStack() as stack:
        contents = stack.enter_context(_contents(path, name))
        try:
            file = stack.enter_context(soundfile.SoundFile(_source(path)))
            if how := shortfall(file, contents):
                raise InputError(f"{name} is {how}.")
            estimated = file.format == "MP3" and not states_mp3_length(contents)
            if estimated or file.frames in NO_LENGTH or not file.seekable():
                source = _Overstated(contents) if estimated else _source(path)
                scratch = scratch_folder(Path(tempfile.gettempdir()), private=True)
                path = stack.enter_context(scratch) / "decoded.wav"
                _decode(stack.enter_context(_Stream(source)), path, name)
            opened = stack.enter_context(_Opened(_source(path)))
        except (soundfile.SoundFileError, TypeError):  # TypeError: a name ending in .raw
            _contents(path, name).close()  # If too many files are open, say that.
            raise InputError(
                f"{name} is not a WAV or FLAC file, or its header is damaged."
            ) from None
        if opened.frames == 0:
            raise InputError(f"{name} is empty: it holds no samples.")
        opened.name, opened.format, opened.subtype = name, file.format, file.subtype
        yield opened


def _contents(path: Path | bytes, name: str) -> BinaryIO:
    try:
        return path.open("rb") if isinstance(path, Path) else io.BytesIO(path)
    except OSError as error:
        raise InputError(f"{name} cannot be opened: {error.strerror}.") from None


def _source(path: Path | bytes) -> Path | BinaryIO:
    return path if isinstance(path, Path) else io.BytesIO(path)


def _decode(stream: soundfile.SoundFile, copy: Path, name: str) -> None:
    """Write all of a stream to `copy` as a WAV file of floats."""
    rate, channels = stream.samplerate, stream.channels
    with soundfile.SoundFile(copy, "w", rate, channels, "FLOAT") as out:
        while True:
            try:
                block = stream.read(2**14, "float32")
            except soundfile.SoundFileError:
                raise InputError(
                    f"{name} is truncated or damaged: it cannot be read beyond "
                    f"{out.frames / rate:.1f} s."
                ) from None
            if not len(block):
                break
            if 4 * channels * (out.frames + len(block)) > DECODED_LIMIT_MB * 1_000_000:
                raise InputError(
                    f"{name} decodes to more than {DECODED_LIMIT_MB:,} MB. Save it as a WAV file."
                )
            try:
                out.write(block)
            except soundfile.SoundFileError:
                raise InputError(
                    f"There is no room in {copy.parents[1]} to decode {name}."
                ) from None


def read_blocks(file: soundfile.SoundFile, frames: int) -> Iterator[Real]:
    """The rest of an open file, in blocks of `frames` samples; the last may be shorter."""
    for start in range(file.tell(), file.frames, frames):
        wanted = min(frames, file.frames - start)
        try:
            block = file.read(wanted, always_2d=True)
        except soundfile.SoundFileError:
            block = []
        if len(block) < wanted:
            raise InputError(
                f"{file.name} is truncated or damaged: it cannot be read to its end, "
                f"at {file.frames / file.samplerate:.1f} s."
            )
        sound = (np.abs(block) <= _LARGEST_SAMPLE).all(axis=1)
        if not sound.all():
            raise InputError(
                f"{file.name} holds samples that are not finite (NaN, infinite or absurdly "
                f"large), the first at {(start + sound.argmin()) / file.samplerate:.2f} s."
            )
        yield block


def resample(audio: Real, from_hz: int, to_hz: int) -> Real:
    """Change the rate, with no delay. Flat to 0.9 of the lower Nyquist limit; 90 dB down at it."""
    if from_hz == to_hz:
        return audio
    from scipy import signal  # slow to load

    ratio = Fraction(*sorted([from_hz, to_hz])).limit_denominator(_MOST_PHASES)
    up, down = sorted(ratio.as_integer_ratio(), reverse=to_hz > from_hz)
    nyquist = 1 / max(up, down)
    taps, beta = signal.kaiserord(92, 0.1 * nyquist)
    lowpass = signal.firwin(taps | 1, 0.95 * nyquist, window=("kaiser", beta))
    resampled = signal.resample_poly(audio, up, down, axis=0, window=lowpass)
    return np.asarray(resampled[: -(-len(audio) * to_hz // from_hz)])


def ramp(audio: Real, samples: int) -> Real:
    """Fade the first and last `samples` in and out along a raised cosine."""
    rise = np.sin(np.pi / 2 * np.arange(samples) / samples)[:, None] ** 2
    faded = audio.copy()
    faded[:samples] *= rise
    faded[len(faded) - samples :] *= rise[::-1]
    return faded


def at_level(audio: Real, level_dbfs: float) -> Real:
    """Bring the mean square over all channels to a level, by one gain for all."""
    scaled: Real = audio * 10 ** (level_dbfs / 20) / np.sqrt(np.mean(audio**2))
    return scaled


def wav_bytes(samples: NDArray[Any], sample_rate_hz: int, bit_depth: int = 16) -> bytes:
    """A PCM WAV file, of 16-bit integers or of floats with full scale at 1."""
    file = io.BytesIO()
    soundfile.write(file, samples, sample_rate_hz, format="WAV", subtype=f"PCM_{bit_depth}")
    return file.getvalue()

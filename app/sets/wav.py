"""Sounds as they go to a browser: bare WAVs, whose header and size say nothing about them."""

import io
import struct

import numpy as np
import soundfile
from numpy.typing import NDArray

from stimuli.audio import wav_bytes

# Of a plain header: the chunks' names, the format chunk's size, coding and depth, the data's size.
_HEADER = struct.Struct("<4s4x8sIH12xH4sI")
# Its rate, and the bytes in a frame.
_TIMING = struct.Struct("<24xI4xH")
_PCM = 1


def decode(contents: bytes) -> NDArray[np.float64]:
    return np.asarray(soundfile.read(io.BytesIO(contents))[0])


def anonymous(contents: bytes, bit_depth: int, duration_s: float = 0.0) -> bytes:
    """The same samples without the file's tags, at the bit depth that its whole set shares.

    A sound shorter than `duration_s` is filled up with zeros, which the page does not play.
    """
    if not _is_bare(contents, bit_depth):
        audio, sample_rate_hz = soundfile.read(
            io.BytesIO(contents), dtype="int16" if bit_depth == 16 else "float64"
        )
        contents = wav_bytes(audio, sample_rate_hz, bit_depth)
    sample_rate_hz, frame_bytes = _TIMING.unpack_from(contents)
    data_bytes = round(duration_s * sample_rate_hz) * frame_bytes
    if data_bytes <= len(contents) - _HEADER.size:
        return contents
    padded = bytearray(contents.ljust(_HEADER.size + data_bytes, b"\0"))
    struct.pack_into("<I", padded, 4, len(padded) - 8)
    struct.pack_into("<I", padded, _HEADER.size - 4, data_bytes)
    return bytes(padded)


def _is_bare(contents: bytes, bit_depth: int) -> bool:
    """Whether this is PCM of that depth under the plain 44-byte header, as generated."""
    *fields, data_bytes = _HEADER.unpack_from(contents)
    plain = [b"RIFF", b"WAVEfmt ", 16, _PCM, bit_depth, b"data"]
    return bool(fields == plain and data_bytes == len(contents) - _HEADER.size)

"""Sounds as they go to a browser: bare WAVs, whose header and size say nothing about them."""

import io
import struct

import soundfile

from stimuli.audio import open_audio, read_audio, read_blocks
from stimuli.filters.arrays import Real

# Of a plain header: the chunks' names, the format chunk's size, coding and depth, the data's size.
_HEADER = struct.Struct("<4s4x8sIH12xH4sI")
# Its rate, and the bytes in a frame.
_TIMING = struct.Struct("<24xI4xH")
_PCM = 1
_BLOCK_FRAMES = 2**16


def decode(contents: bytes) -> Real:
    return read_audio(contents)[0]


def anonymous(contents: bytes, bit_depth: int, duration_s: float = 0.0) -> bytes:
    """The same samples without the file's tags, at the bit depth that its whole set shares.

    A sound shorter than `duration_s` is filled up with zeros, which the page does not play.
    """
    if not _is_bare(contents, bit_depth):
        contents = _bare(contents, bit_depth)
    sample_rate_hz, frame_bytes = _TIMING.unpack_from(contents)
    data_bytes = round(duration_s * sample_rate_hz) * frame_bytes
    if data_bytes <= len(contents) - _HEADER.size:
        return contents
    padded = bytearray(contents.ljust(_HEADER.size + data_bytes, b"\0"))
    struct.pack_into("<I", padded, 4, len(padded) - 8)
    struct.pack_into("<I", padded, _HEADER.size - 4, data_bytes)
    return bytes(padded)


def _bare(contents: bytes, bit_depth: int) -> bytes:
    bare = io.BytesIO()
    with open_audio(contents) as file:
        layout = file.samplerate, file.channels, f"PCM_{bit_depth}"
        with soundfile.SoundFile(bare, "w", *layout, format="WAV") as out:
            for block in read_blocks(file, _BLOCK_FRAMES):
                out.write(block)
    return bare.getvalue()


def _is_bare(contents: bytes, bit_depth: int) -> bool:
    """Whether this is PCM of that depth under the plain 44-byte header, as generated."""
    *fields, data_bytes = _HEADER.unpack_from(contents)
    plain = [b"RIFF", b"WAVEfmt ", 16, _PCM, bit_depth, b"data"]
    return bool(fields == plain and data_bytes == len(contents) - _HEADER.size)

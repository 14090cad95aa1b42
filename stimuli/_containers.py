"""What a sound file's header declares, beside what the file holds.

libsndfile reads what is left of most files without complaint. FLAC, MP3 and MIDI sample dumps need
nothing here: it gives their declared length, and reading stops short of that. IRCAM, PAF, PVF and
Sound Designer files declare none.
"""

import io
import re
import struct
from typing import BinaryIO, NamedTuple

import soundfile

NO_LENGTH = range(2**62, 2**64)
# Programs that write to a pipe cannot know the size, and state one near 2 or 4 GiB, or the most.
_UNKNOWN_SIZES = (
    range(0x7EFF0000, 0x7F000100),
    range(0x7FFF0000, 0x80000100),
    range(0xFFFF0000, 0x100000000),
    NO_LENGTH,
)


class _Chunks(NamedTuple):
    """How a container of named chunks is laid out."""

    start: int
    header: str  # a chunk's name and size, for `struct`
    alignment: int = 2
    size_includes_header: bool = False


# By a file's first bytes.
_CHUNKED = {
    b"RIFF": _Chunks(12, "<4sI"),
    b"RIFX": _Chunks(12, ">4sI"),
    b"RF64": _Chunks(12, "<4sI"),
    b"FORM": _Chunks(12, ">4sI"),
    b"caff": _Chunks(8, ">4sQ", alignment=1),
    b"riff": _Chunks(40, "<4s12xQ", alignment=8, size_includes_header=True),
}
_SOUND_CHUNKS = (b"data", b"SSND", b"BODY")

# These headers are quoted in libsndfile's log. Those with tags are not: they can overrun it.
_LOGGED_FRAMES = {
    "AVR": r"Frames +: (\d+)",
    "MPC2K": r"Frames +: (\d+)",
    "MAT4": r"(?s).*Cols +: (\d+)",
    "MAT5": r"(?s).*Cols +: (\d+)",
    "WVE": r"Data length (\d+)",
}
# Where the sound starts, and its size.
_LOGGED_BYTES = {
    "AU": r"Data Offset : (?P<start>\d+)\s+Data Size +: (?P<size>\d+)",
    "VOC": r"(?s)dataoffset : (?P<start>\d+).*Extended II : (?P<size>\d+)",
    "XI": r"(?s)size +: (?P<size>\d+).*Data Offset : (?P<start>\d+)",
}
_HEADER_BYTES = 4096
_LONGEST_OGG_PAGE = 65_307


def shortfall(file: soundfile.SoundFile, contents: BinaryIO) -> str | None:
    """How a file is cut short, to follow "It is"; None if it is whole, or does not say."""
    size = contents.seek(0, io.SEEK_END)
    if file.format == "OGG" and not _ends_ogg_stream(_read(contents, size - _LONGEST_OGG_PAGE)):
        return "truncated or damaged: it does not close with its end mark"
    if (frames := _declared_frames(file, contents)) > file.frames:
        return f"truncated: {file.frames:,} of its {frames:,} frames of sound are there"
    start, declared = _declared_bytes(file, contents)
    # Some programs count a byte of padding that they do not write.
    if declared > size - start + 1 and not any(declared in marks for marks in _UNKNOWN_SIZES):
        return f"truncated: {size - start:,} of its {declared:,} bytes of sound are there"
    return None


def states_mp3_length(contents: BinaryIO) -> bool:
    """Whether the first frame, which follows any ID3 tag, is a Xing header."""
    return re.search(b"Xing|Info", _read(contents, _after_id3(contents), 64)) is not None


def _declared_frames(file: soundfile.SoundFile, contents: BinaryIO) -> int:
    header = _read(contents, 0, _HEADER_BYTES)
    if file.format == "RF64" and header[12:16] == b"ds64":
        return int.from_bytes(header[36:44], "little")
    if file.format == "NIST":
        fields = header.partition(b"end_head")[0].decode("latin-1")
        found = re.search(r"sample_count +-i +(\d+)", fields)
    elif pattern := _LOGGED_FRAMES.get(file.format):
        found = re.search(pattern, file.extra_info)
    else:
        return 0
    return int(found[1]) if found else 0


def _declared_bytes(file: soundfile.SoundFile, contents: BinaryIO) -> tuple[int, int]:
    """Where the sound starts, and how long it is said to be; zeros if that is not said."""
    if pattern := _LOGGED_BYTES.get(file.format):
        found = re.search(pattern, file.extra_info)
        return (int(found["start"]), int(found["size"])) if found else (0, 0)
    origin = _after_id3(contents)
    if not (chunks := _CHUNKED.get(_read(contents, origin, 4))):
        return 0, 0
    at, header = origin + chunks.start, struct.Struct(chunks.header)
    while len(fields := _read(contents, at, header.size)) == header.size:
        name, size = header.unpack(fields)
        at, size = at + header.size, max(size - header.size * chunks.size_includes_header, 0)
        if name in _SOUND_CHUNKS:
            in_ds64 = file.format == "RF64"
            return at, int.from_bytes(_read(contents, 28, 8), "little") if in_ds64 else size
        if size in NO_LENGTH:
            break
        at += size + -size % chunks.alignment
    return 0, 0


def _ends_ogg_stream(tail: bytes) -> bool:
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < 27:
        return False
    is_last, segments = page[5] & 4, page[27 : 27 + page[26]]
    return bool(is_last) and len(page) == 27 + page[26] + sum(segments)


def _after_id3(contents: BinaryIO) -> int:
    tag = _read(contents, 0, 10)
    size = sum(byte << 7 * place for place, byte in enumerate(reversed(tag[6:])))
    return 10 + size if tag.startswith(b"ID3") else 0


def _read(contents: BinaryIO, start: int, count: int = -1) -> bytes:
    contents.seek(max(start, 0))
    return contents.read(count)

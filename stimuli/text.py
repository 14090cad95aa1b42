"""Decode users' text files, in whichever encoding an editor or a spreadsheet saved them.

A byte-order mark decides. Without one, UTF-16 shows by its zero bytes and UTF-8 by being valid.
What remains is a legacy code page, which can only be guessed: `find_encoding` says when it did.
"""

import codecs
import io
import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from stimuli.errors import InputError

JSON_LIMIT_MB = 5
JSON_LIMIT_LEVELS = 50

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# What Excel writes on Windows and macOS. Of equally plausible pages the earliest is taken.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030", "cp949", "cp950"),
    *("cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
)
_SAMPLE_BYTES = 1 << 16
_FOREIGN_WORD = re.compile(r"[^\s,;|\"]*[^\0-\x7f][^\s,;|\"]*")
# Western European words: at most two accented letters on end, which touch a plain one.
_ACCENTED = "[À-ÏÑ-ÖØ-Üß-ïñ-öø-üŒœ]{1,2}"
_WESTERN = re.compile(f"(?<=[A-Za-z]){_ACCENTED}(?![^\0-\x7f])|{_ACCENTED}(?=[A-Za-z])|[°\xa0]")


@dataclass(frozen=True)
class Encoding:
    """A codec that decodes a whole file. `doubt` is a sentence for the user if it was guessed."""

    codec: str
    doubt: str | None = None


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """Return the text of a file's bytes, with `\\n` line ends. `name` is for messages."""
    stream = io.BytesIO(data)
    return io.TextIOWrapper(stream, find_encoding(stream, name, encoding).codec).read()


def open_text(path: Path, encoding: str | None = None) -> TextIO:
    """Open a text file of any size for reading, with `\\n` line ends."""
    with path.open("rb") as stream:
        codec = find_encoding(stream, str(path), encoding).codec
    return path.open(encoding=codec)


def read_json_object(path: Path, name: str) -> dict[str, Any]:
    """The one object in a JSON file. NaN and Infinity, which JSON does not have, become None."""
    if path.stat().st_size > JSON_LIMIT_MB * 1_000_000:
        raise InputError(f"{name} is larger than the limit of {JSON_LIMIT_MB} MB.")
    text = decode_text(path.read_bytes(), name)
    try:
        content = json.loads(text, parse_constant=lambda _: None, parse_float=_finite)
    except RecursionError:
        raise _too_deep(name) from None
    except ValueError as error:
        raise InputError(f"{name} is not JSON: {error}.") from None
    if not isinstance(content, dict):
        raise InputError(f"{name} must hold one JSON object.")
    _require_storable(content, name)
    return content


def find_encoding(stream: BinaryIO, name: str, stated: str | None = None) -> Encoding:
    """The encoding of a stream, which is left rewound. Only a byte-order mark beats `stated`."""
    head = stream.read(_SAMPLE_BYTES)
    if head.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{name} is a workbook or an archive, not text. Save it as CSV or text.")
    marked = [codec for mark, codec in _MARKS.items() if head.startswith(mark)]
    if marked:
        codec = marked[0]
    elif stated:
        if not _decodes(stream, _known_codec(stated)):
            raise InputError(f"{name} is not text in the encoding {stated}.")
        return Encoding(stated)
    elif head.count(0) > len(head) // 10:
        codec = "utf-16-be" if head[0] == 0 else "utf-16-le"
    elif _decodes(stream, "utf-8"):
        return Encoding("utf-8")
    else:
        return _guess_code_page(stream, name)
    if not _decodes(stream, codec):
        raise _not_text(name)
    return Encoding(codec)


def _not_text(name: str) -> InputError:
    return InputError(f"{name} is not text, or is damaged. Save it again as UTF-8 text.")


def _finite(text: str) -> float | None:
    return value if math.isfinite(value := float(text)) else None


def _too_deep(name: str) -> InputError:
    return InputError(f"{name} is nested more than {JSON_LIMIT_LEVELS} levels deep.")


def _require_storable(content: object, name: str, level: int = 0) -> None:
    """JSON can hold what no database, page or file will take."""
    if level > JSON_LIMIT_LEVELS:
        raise _too_deep(name)
    if isinstance(content, dict):
        content = [*content, *content.values()]
    if isinstance(content, list):
        for part in content:
            _require_storable(part, name, level + 1)
    elif isinstance(content, str) and (found := re.search("[\0\ud800-\udfff]", content)):
        raise InputError(f"{name} holds \\u{ord(found[0]):04x}, which is not a character of text.")


def _known_codec(codec: str) -> str:
    try:
        io.TextIOWrapper(io.BytesIO(), codec)
    except (LookupError, ValueError):
        raise InputError(
            f"There is no text encoding named {codec}. Some names: utf-8, cp1252, gbk, cp949."
        ) from None
    return codec


def _decodes(stream: BinaryIO, encoding: str) -> bool:
    """Whether all of the stream is text in this encoding. Leaves it rewound."""
    decoder = codecs.getincrementaldecoder(encoding)()
    stream.seek(0)
    try:
        while chunk := stream.read(_SAMPLE_BYTES):
            if "\0" in decoder.decode(chunk):
                return False
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    finally:
        stream.seek(0)
    return True


def _guess_code_page(stream: BinaryIO, name: str) -> Encoding:
    """The likeliest legacy code page, judged by the lines that are not ASCII."""
    sample = bytearray()
    for line in stream:
        if not line.isascii():
            sample += line
        if len(sample) >= _SAMPLE_BYTES:
            break
    runs = [run.decode(errors="replace") for run in re.findall(rb"[\x80-\xff]+", sample)]
    if runs and 2 * sum("\N{REPLACEMENT CHARACTER}" in run for run in runs) <= len(runs):
        raise InputError(
            f"{name} mixes UTF-8 with another encoding. Save it again as UTF-8 text, "
            "or name its encoding with --encoding."
        )
    for page in _code_pages(bytes(sample)):
        if _decodes(stream, page):
            words = _FOREIGN_WORD.findall(sample[:_SAMPLE_BYTES].decode(page, "replace")[:2000])
            shown = ", ".join(f"“{word[:30]}”" for word in list(dict.fromkeys(words))[:3])
            return Encoding(
                page,
                f"{name} does not state its encoding, and was read as {page}, which gives {shown}. "
                "If that is wrong, save it as UTF-8, or name its encoding with --encoding.",
            )
    raise _not_text(name)


def _code_pages(sample: bytes) -> list[str]:
    """Likeliest first. A few names are too little for charset-normalizer to know Western text."""
    if _WESTERN.sub("", sample.decode("cp1252", "replace")).isascii():
        return list(_CODE_PAGES)
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(_CODE_PAGES))
    chaos = {page: match.chaos for match in matches for page in match.could_be_from_charset}
    return sorted(_CODE_PAGES, key=lambda page: chaos.get(page, 1.0))

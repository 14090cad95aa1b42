"""CSV as RFC 4180 has it, in UTF-8 with the byte-order mark by which Excel knows that encoding."""

import codecs
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from app.exports.cells import cell_text
from app.exports.table import ExportTable

_ROWS_PER_CHUNK = 1000
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^ ')


def stream_csv(table: ExportTable) -> Iterator[bytes]:
    """The table's CSV file, in chunks."""
    yield codecs.BOM_UTF8 + _lines([table.header])
    rows = iter(table.rows())
    while chunk := list(islice(rows, _ROWS_PER_CHUNK)):
        yield _lines(chunk)


def _lines(rows: Sequence[Sequence[object]]) -> bytes:
    columns = map(_fields, zip(*rows, strict=True))
    return ("\r\n".join(map(",".join, zip(*columns, strict=True))) + "\r\n").encode()


def _fields(cells: Sequence[object]) -> Iterator[str]:
    """Most columns repeat a few values, so each is formatted and quoted once, not once a row."""
    fields = {cell: _field(cell) for cell in set(cells)}
    return map(fields.__getitem__, cells)


def _field(cell: object) -> str:
    text = cell_text(cell)
    if isinstance(cell, str) and _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text

"""Cells as text that a spreadsheet will not run as a formula."""

import math
import re
from collections.abc import Iterable
from datetime import UTC, datetime

from stimuli._labels import numbers_among

# Apostrophes already there count as part of the lead-in, which makes the guard reversible.
_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r])")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """Undo `guard`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def typed(texts: Iterable[str]) -> dict[str, str | float]:
    """Each text of a column as a cell. Numbers become numbers, unless the column holds codes."""
    cells: dict[str, str | float] = {text: text for text in texts}
    return cells | numbers_among(cells.keys())


def in_utc(moment: datetime) -> datetime:
    """The same moment on the UTC clock, where one without a zone already is."""
    return moment.astimezone(UTC) if moment.tzinfo else moment


def cell_text(cell: object) -> str:
    """A cell as CSV and TSV files hold it; empty where there is no value."""
    if isinstance(cell, datetime):
        return in_utc(cell).isoformat("T", "milliseconds").removesuffix("+00:00") + "Z"
    if isinstance(cell, str):
        return guard(cell)
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, float):
        return str(cell).removesuffix(".0") if math.isfinite(cell) else ""
    return "" if cell is None else str(cell)

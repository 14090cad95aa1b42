"""The table that compares a generated set's methods, as the Stimuli tab shows it."""

from dataclasses import dataclass
from pathlib import Path

from app.sets.copying import COMPARISON_TABLE
from stimuli.errors import InputError
from stimuli.tables import parse_number, read_table

_LIMIT_MB = 1
_MOST_DECIMALS = 2
_CONDITIONS = ("level_db", "talker_azimuth_deg", "noise_azimuth_deg")
_FOR_THE_DOWNLOAD = ("snr_gain_left_db", "snr_gain_right_db")


@dataclass(frozen=True)
class ComparisonTable:
    """`decimals` has for each column those of its numbers, or None if it holds text."""

    headings: list[str]
    """As the dashboard's tables take them: that of a column of numbers starts with #."""
    decimals: list[int | None]
    rows: list[list[str | float | None]]


def read_comparison(folder: Path) -> ComparisonTable | None:
    """Without columns that say nothing. None if the set has no such table that can be read."""
    try:
        table = read_table(folder / COMPARISON_TABLE, ["method"], limit_mb=_LIMIT_MB)
        rows = list(table)
    except InputError:
        return None
    from stimuli.sets.columns import HEADINGS  # Brings the generator, which is slow to load.

    decimals: dict[str, int | None] = {"method": None}
    for name in table.columns:
        if _is_shown(name, texts := {row.text(name) for row in rows}):
            decimals.setdefault(name, _decimals(texts))
    headings = [
        ("" if places is None else "#") + HEADINGS.get(name, name)
        for name, places in decimals.items()
    ]
    cells = [
        [row.text(n) if decimals[n] is None else parse_number(row.text(n)) for n in decimals]
        for row in rows
    ]
    return ComparisonTable(headings, list(decimals.values()), cells)


def _is_shown(column: str, cells: set[str]) -> bool:
    if column in _CONDITIONS:
        return len(cells) > 1
    return any(cells) and column not in _FOR_THE_DOWNLOAD


def _decimals(cells: set[str]) -> int | None:
    if any(cell and parse_number(cell) is None for cell in cells):
        return None
    return min(_MOST_DECIMALS, max(len(cell.partition(".")[2].rstrip("0")) for cell in cells))

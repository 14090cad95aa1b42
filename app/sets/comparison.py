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

    columns: list[str]
    decimals: list[int | None]
    rows: list[list[str | float | None]]

    @property
    def headings(self) -> list[str]:
        """As the dashboard's tables take them: that of a column of numbers starts with #."""
        from stimuli.sets.columns import HEADINGS  # Brings the generator, which is slow to load.

        return [
            ("" if decimals is None else "#") + HEADINGS.get(name, name)
            for name, decimals in zip(self.columns, self.decimals, strict=True)
        ]


def read_comparison(folder: Path) -> ComparisonTable | None:
    """Without columns that say nothing. None if the set has no such table that can be read."""
    try:
        table = read_table(folder / COMPARISON_TABLE, ["method"], limit_mb=_LIMIT_MB)
        rows = list(table)
    except InputError:
        return None
    further = [name for name in table.columns if _is_shown(name, {row.text(name) for row in rows})]
    decimals = {"method": None} | {
        name: _decimals([row.text(name) for row in rows]) for name in further if name != "method"
    }
    cells = [
        [row.text(n) if decimals[n] is None else parse_number(row.text(n)) for n in decimals]
        for row in rows
    ]
    return ComparisonTable(list(decimals), list(decimals.values()), cells)


def _is_shown(column: str, cells: set[str]) -> bool:
    if column in _CONDITIONS:
        return len(cells) > 1
    return any(cells) and column not in _FOR_THE_DOWNLOAD


def _decimals(cells: list[str]) -> int | None:
    if any(cell and parse_number(cell) is None for cell in cells):
        return None
    return min(_MOST_DECIMALS, max(len(cell.partition(".")[2].rstrip("0")) for cell in cells))

"""A table to export: described columns, and rows that are fetched only while they are written."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from app.protocol.columns import BidsTask, Column


@dataclass(frozen=True)
class ExportTable:
    """Cells are `str`, `int`, `float`, `bool`, `datetime` (UTC if it has no zone) or None.

    `by_visit` says that the study has several visits. The rows of one visit stand together.
    """

    name: str
    columns: Sequence[Column]
    rows: Callable[[], Iterable[Sequence[object]]]
    by_visit: bool = False
    tasks: Mapping[str, BidsTask] = field(default_factory=dict)
    """By name, what its rows belong to. If there are several, its column `task` says which."""

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]


def codebook(tables: Iterable[ExportTable]) -> ExportTable:
    """The table that explains every column of `tables`."""
    rows = [
        (table.name, column.name, column.description, column.units)
        for table in tables
        for column in table.columns
    ]
    columns = (
        Column("table", "The table that holds the column."),
        Column("column", "The column's name."),
        Column("description", "What the column holds."),
        Column("units", "Its units, if it has any."),
    )
    return ExportTable("codebook", columns, lambda: rows)

"""How a task describes its part of the exports."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

Cells = dict[str, Any]
"""A part of an exported row, by column."""


@dataclass(frozen=True)
class Column:
    name: str
    description: str
    units: str | None = None
    of_person: bool = False
    """In the table of volunteers, marks what is the same at each of their visits."""
    after: str | None = None
    """The column that it follows, if a task brings it. Otherwise it comes last."""
    heading: str = ""
    """For a part of an answer: its heading on a volunteer's page of the dashboard."""


@dataclass(frozen=True)
class BidsTask:
    label: str
    description: str
    subject: str = ""
    """Completes "A headphone experiment on", in the data set's README."""
    note: str = ""


def arranged(shared: Iterable[Column], further: Iterable[Column]) -> list[Column]:
    """A table's columns. One that two tasks bring stands once."""
    columns = list(shared)
    for column in further:
        names = [each.name for each in columns]
        if column.name not in names:
            place = names.index(column.after) + 1 if column.after in names else len(names)
            columns.insert(place, column)
    return columns

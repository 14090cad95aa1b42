"""The names by which an export is asked for."""

from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from app.protocol.tasks import tasks


class ExportFormat(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"
    BIDS = "bids"


if TYPE_CHECKING:
    TableName = str
else:
    _OF_TASKS = (each.table.name for t in tasks().values() for each in t.exercises if each.table)
    TableName = Literal[("responses", "volunteers", *_OF_TASKS, "checks")]

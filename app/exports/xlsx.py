"""An Excel workbook: a sheet for each table, and the codebook. Every cell keeps its type."""

import io
import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, BinaryIO

from app.exports.cells import in_utc
from app.exports.table import ExportTable, codebook

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.worksheet import Worksheet

ROWS_PER_SHEET = 1_048_575
"""Excel's limit, less the header."""


class _Relay:
    """Stands for a file that can be taken away from under whoever still holds this."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file

    def __getattr__(self, name: str) -> Any:
        return getattr(self.file, name)


def write_xlsx(tables: Sequence[ExportTable], path: Path) -> None:
    """Write the workbook. A table too long for one sheet goes on in `NAME 2` and so on."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm:ss.000"}
    with (
        TemporaryDirectory(dir=path.parent, ignore_cleanup_errors=True) as scratch,
        path.open("wb") as file,
    ):
        relay = _Relay(file)
        workbook = Workbook(relay, {**options, "tmpdir": scratch})
        try:
            for table in (*tables, codebook(tables)):
                _write_table(workbook, table)
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            # On a full disk XlsxWriter leaves its files open, to fail again when collected.
            relay.file = io.BytesIO()
            for sheet in workbook.worksheets():
                for left_open in (sheet.fh, sheet.row_data_fh):
                    with suppress(OSError):
                        left_open.close()


def _write_table(workbook: "Workbook", table: ExportTable) -> None:
    sheet = _add_sheet(workbook, table.name, table)
    for index, cells in enumerate(table.rows()):
        full_sheets, row = divmod(index, ROWS_PER_SHEET)
        if full_sheets and not row:
            sheet = _add_sheet(workbook, f"{table.name} {full_sheets + 1}", table)
        for column, cell in enumerate(cells):
            _write_cell(sheet, row + 1, column, cell)


def _add_sheet(workbook: "Workbook", name: str, table: ExportTable) -> "Worksheet":
    sheet = workbook.add_worksheet(name)
    for index, column in enumerate(table.header):
        # A time too wide for its column is shown as ####.
        sheet.set_column(index, index, 24 if column.endswith("_at") else max(12, len(column) + 2))
    sheet.write_row(0, 0, table.header, workbook.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    return sheet


def _write_cell(sheet: "Worksheet", row: int, column: int, cell: object) -> None:
    if isinstance(cell, str):
        if cell.startswith("<r>"):  # XlsxWriter would copy it into the file as markup.
            sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])
        elif cell:
            sheet.write_string(row, column, cell)
    elif isinstance(cell, bool):
        sheet.write_boolean(row, column, cell)
    elif isinstance(cell, datetime):
        sheet.write_datetime(row, column, in_utc(cell).replace(tzinfo=None))
    elif isinstance(cell, int | float) and math.isfinite(cell):
        sheet.write_number(row, column, cell)

"""The export tab and its files."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Literal

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import StreamingResponse

from app.admin.guard import rights_of
from app.admin.pages import attachment, viewing
from app.admin.slow import slow
from app.exports.delimited import stream_csv
from app.exports.files import write_export
from app.exports.formats import ExportFormat, TableName
from app.exports.table import ExportTable, codebook
from app.lab.exporting import attempt_tables, study_tables
from app.lab.leftovers import scratch
from app.web.dependencies import lab_of
from app.work.pool import Lane

router = APIRouter(prefix="/export")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@router.get("")
def export_page(name: str, request: Request) -> Response:
    with viewing(request, name) as view:
        return view.page("export.html", further=attempt_tables(view.catalogue))


def _tables(request: Request, name: str, simulated: bool, ids: bool) -> dict[str, ExportTable]:
    lab, personal = lab_of(request), rights_of(request).see_personal
    return study_tables(lab, name, include_simulated=simulated, include_ids=ids, personal=personal)


@router.get("/{table}.csv")
@slow(Lane.DOWNLOAD)
def csv(
    name: str,
    table: TableName | Literal["codebook"],
    request: Request,
    simulated: bool = False,
    ids: bool = False,
) -> Response:
    tables = _tables(request, name, simulated, ids)
    if not (chosen := (tables | {"codebook": codebook(tables.values())}).get(table)):
        raise HTTPException(404, "This study has no such table.")
    headers = attachment(f"{name.lower()}-{chosen.name}.csv")
    return StreamingResponse(stream_csv(chosen), media_type="text/csv", headers=headers)


@router.get("/{format}")
@slow(Lane.DOWNLOAD)
def bundle(
    name: str,
    format: Literal[ExportFormat.XLSX, ExportFormat.BIDS],
    request: Request,
    simulated: bool = False,
    ids: bool = False,
) -> Response:
    tables, name = _tables(request, name, simulated, ids), name.lower()
    with ExitStack() as stack:
        folder = stack.enter_context(scratch(lab_of(request).settings))
        out = Path(folder, f"{name}.xlsx" if format is ExportFormat.XLSX else f"{name}-bids")
        write_export(tables, name, format, out)
        if format is ExportFormat.BIDS:
            out = Path(shutil.make_archive(str(out), "zip", folder, out.name))
        cleanup = stack.pop_all()

    def contents() -> Iterator[bytes]:
        with cleanup, out.open("rb") as file:
            yield from iter(lambda: file.read(1 << 20), b"")

    media_type = _XLSX if format is ExportFormat.XLSX else "application/zip"
    return StreamingResponse(contents(), media_type=media_type, headers=attachment(out.name))

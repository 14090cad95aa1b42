"""`lateralize export`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import output
from app.cli.options import DataOption, lab_at
from app.exports.files import write_export
from app.exports.formats import ExportFormat, TableName
from app.lab.exporting import study_tables
from app.lab.leftovers import writing_in
from app.lab.outputs import require_safe_output


def export(
    study: Annotated[str, typer.Option(metavar="NAME", help="The study.")],
    out: Annotated[Path, typer.Option(help="The file to write; for BIDS, a new folder.")],
    format: Annotated[ExportFormat, typer.Option(case_sensitive=False)] = ExportFormat.CSV,
    data: DataOption = None,
    table: Annotated[
        TableName, typer.Option(help="The table of a CSV. XLSX and BIDS hold them all.")
    ] = "responses",
    include_simulated: Annotated[
        bool, typer.Option("--include-simulated", help="Add the pilot's simulated listeners.")
    ] = False,
    include_ids: Annotated[
        bool, typer.Option("--include-ids", help="Add recruiting ids and participant codes.")
    ] = False,
) -> None:
    with lab_at(data) as lab:
        require_safe_output(out, lab.settings)
        tables = study_tables(
            lab, study, include_simulated=include_simulated, include_ids=include_ids
        )
        # Given a folder, a file is written in it, and a BIDS data set in its place.
        folder = out if out.is_dir() and format is not ExportFormat.BIDS else out.resolve().parent
        with writing_in(lab.settings, folder):
            written = write_export(tables, study.lower(), format, out, table)
        for path in written:
            output.print(f"Wrote {path}")

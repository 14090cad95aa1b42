"""The command that reports on a stored study."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import output
from app.cli.options import (
    DataOption,
    MethodsOption,
    SimulatedOption,
    StudyArgument,
    method_names,
    study_at,
)


def results(
    name: StudyArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")],
    methods: MethodsOption = None,
    simulated: SimulatedOption = False,
    data: DataOption = None,
) -> None:
    """Write the report, figures and statistics, with the study's exclusions and provenance."""
    from app.analysis.report import write_analysis
    from app.lab.reporting import study_results
    from app.store.models import Kind

    kind = Kind.SIMULATED if simulated else Kind.REAL
    with study_at(data, name) as (lab, session, study):
        catalogue = lab.catalogue(session, study)
        found = study_results(session, study, catalogue, kind, method_names(methods))
    write_analysis(*found, out)
    output.print(f"Wrote {out / 'report.html'}, with its figures and statistics.")

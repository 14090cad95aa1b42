"""The command that reports on a stored study."""

from pathlib import Path
from typing import Annotated

import typer

from app.analysis.model.plan import Plan
from app.cli.analysis_options import BetweenOption, MethodsOption, OutcomeOption, WithinOption
from app.cli.console import output
from app.cli.options import DataOption, SimulatedOption, StudyArgument, study_at
from app.lab.outputs import require_safe_output
from app.store.models import Kind
from stimuli.errors import InputError


def results(
    name: StudyArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")],
    methods: MethodsOption = None,
    outcome: OutcomeOption = None,
    within: WithinOption = None,
    between: BetweenOption = None,
    simulated: SimulatedOption = False,
    data: DataOption = None,
) -> None:
    """Write the report, figures and statistics, with the study's exclusions and provenance."""
    # The other study commands need not wait for SciPy and Matplotlib to load.
    from app.analysis.report.pages import write_analysis
    from app.cli.summary import print_summary
    from app.lab.reporting import study_results

    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. --out takes a folder.")
    plan = Plan(methods or (), outcome, within or (), between or ())
    kind = Kind.SIMULATED if simulated else Kind.REAL
    with study_at(data, name) as (lab, session, study):
        require_safe_output(out / "report.html", lab.settings)
        catalogue = lab.catalogue(session, study)
        found = study_results(session, study, catalogue, kind, plan)
    write_analysis(*found, out)
    print_summary(*found)
    output.print(f"Wrote {out / 'report.html'}, with its figures and statistics.")

"""`lateralize analyze`: statistics, figures and a report from a file of responses."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from app.analysis.contract import main_task
from app.analysis.model.plan import Plan, factor_name
from app.analysis.reading.rows import Layout, own_columns, read_responses
from app.cli.analysis_options import BetweenOption, MethodsOption, OutcomeOption, WithinOption
from app.cli.console import output
from app.lab.outputs import require_safe_output
from app.protocol.tasks import tasks
from stimuli.errors import InputError
from stimuli.text import read_json_object


class ExperimentChoice(StrEnum):
    LOMBARD = "lombard"
    SNR = "snr"
    OTHER = "other"


def analyze(
    responses: Annotated[
        Path,
        typer.Argument(
            metavar="DATA",
            help="A CSV or XLSX file with volunteer, method and response_deg; a folder with a "
            "table for each listener; or a BIDS data set.",
        ),
    ],
    out: Annotated[Path, typer.Option(help="The folder for statistics.json, figures and report.")],
    methods: MethodsOption = None,
    outcome: OutcomeOption = None,
    within: WithinOption = None,
    between: BetweenOption = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="OURS=THEIRS", help="Maps a column: volunteer=subject. Repeatable."),
    ] = None,
    positive_left: Annotated[
        bool, typer.Option("--positive-left", help="The file's azimuths are positive to the left.")
    ] = False,
    encoding: Annotated[
        str | None, typer.Option(help="The file's encoding, such as cp1252.", show_default="found")
    ] = None,
    study: Annotated[str | None, typer.Option(help="The study, if the file holds several.")] = None,
    simulated: Annotated[
        bool, typer.Option("--simulated", help="Analyse the simulated listeners instead of people.")
    ] = False,
    experiment: Annotated[
        ExperimentChoice | None,
        typer.Option(help="Whose published values to show.", show_default="by name or design"),
    ] = None,
    provenance: Annotated[
        Path | None, typer.Option(help="The stimulus set's provenance.json, for the report.")
    ] = None,
) -> None:
    require_safe_output(out / "report.html")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. --out takes a folder.")
    task = main_task(list(tasks().values()), outcome)
    known = (*own_columns(task), "visit", "group", *task.further_columns)
    headings = _headings(column or (), known, factors=[*(within or ()), *(between or ())])
    ours = {factor_name(theirs): name for name, theirs in headings.items()}
    within, between = (
        [
            name if factor_name(name) in headings else ours.get(factor_name(name), name)
            for name in given or ()
        ]
        for given in (within, between)
    )
    plan = Plan(methods or (), outcome, within, between)
    layout = Layout(headings, positive_left, encoding)
    answers, info = read_responses(
        responses, task, layout, factors=plan.factors, study=study, simulated=simulated
    )
    if provenance:
        info = replace(info, provenance=read_json_object(provenance, str(provenance)))
    if (named := experiment or info.recorded("recipe.experiment")) in list(ExperimentChoice):
        stated = None if named == ExperimentChoice.OTHER else str(named)
        info = replace(info, experiment=stated, recognised=False)

    # Imported late, so that a bad file is refused before SciPy and Matplotlib have loaded.
    from app.analysis import results
    from app.analysis.report.pages import write_analysis
    from app.cli.summary import print_summary

    found = results.analyze(answers, plan)
    write_analysis(found, info, out)
    print_summary(found, info)
    output.print(f"Report: {out / 'report.html'}")


def _headings(
    mappings: Sequence[str], known: Sequence[str], factors: Sequence[str]
) -> dict[str, str]:
    """The file's heading for each column of ours."""
    headings: dict[str, str] = {}
    for mapping in mappings:
        name, _, theirs = mapping.partition("=")
        name, theirs = factor_name(name), theirs.strip()
        if not name or not theirs:
            raise InputError(f"--column {mapping} must be OURS=THEIRS, as in volunteer=subject.")
        if name not in known and name not in map(factor_name, factors):
            raise InputError(
                f"--column {mapping}: our name comes first, and must be a factor or one of "
                f"{', '.join(known)}."
            )
        if name in headings or factor_name(theirs) in map(factor_name, headings.values()):
            raise InputError(f"--column {mapping} maps a column that is already mapped.")
        headings[name] = theirs
    return headings

"""`lateralize pilot`: simulated listeners take a study over HTTP."""

import asyncio
from typing import Annotated

import typer

from app.cli.console import errors, output, progress_bar
from app.pilot import run_pilot


def pilot(
    study_url: Annotated[
        str,
        typer.Argument(
            help="The volunteers' link; or the preview link, if the study is not open to everyone."
        ),
    ],
    volunteers: Annotated[
        int, typer.Option(min=1, max=10_000, help="How many simulated listeners.")
    ] = 8,
    seed: Annotated[int, typer.Option(min=0, help="Seeds their biases and noise.")] = 0,
) -> None:
    with progress_bar("Simulated listeners") as progress:
        outcome = asyncio.run(run_pilot(study_url, volunteers, seed=seed, progress=progress))
    retried = f"; requests sent again: {outcome.retries}" if outcome.retries else ""
    output.print(
        f"{outcome.finished} of {volunteers} simulated listeners finished, "
        f"with {outcome.answers} answers confirmed{retried}."
    )
    for reason, listeners in outcome.failures.items():
        errors.print(f"Error ({listeners} of {volunteers}): {reason}")
    if outcome.failures:
        raise typer.Exit(1)

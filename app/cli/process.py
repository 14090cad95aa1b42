"""`lateralize process`: filter a recording."""

from pathlib import Path
from typing import Annotated

import typer
from threadpoolctl import threadpool_limits

from app.cli.console import output, progress_bar, warn
from app.lab.outputs import require_safe_output
from stimuli.filters._registry import NAMED, WITH_ETA_IN_WORDS
from stimuli.streaming.files import process_file

_FOR_ROOMS = "MWF-CL"
_OTHERS = ", ".join(name for name in NAMED if name != _FOR_ROOMS)


def process(
    recording: Annotated[
        Path,
        typer.Argument(metavar="IN.wav", help="A recording from microphones at both ears."),
    ],
    out: Annotated[Path, typer.Option(metavar="OUT.wav", help="The stereo file to write.")],
    method: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help=f"{_FOR_ROOMS} (for rooms), MWF-ITF-R, MWF, {_OTHERS}, RAW and so on.",
        ),
    ] = "MWF-ITF-R",
    beta: Annotated[
        float | None,
        typer.Option(
            metavar="B",
            help="The penalty's weight. More holds the noise better, and removes less.",
            show_default="from Algorithm 1",
        ),
    ] = None,
    eta: Annotated[
        float | None,
        typer.Option(
            metavar="E",
            help=f"The share of the noise that {WITH_ETA_IN_WORDS} leave, from 0 to 1.",
            show_default="0.2",
        ),
    ] = None,
    channels: Annotated[
        str,
        typer.Option(
            metavar="ORDER",
            help="grouped (L, L, R, R), interleaved (L, R, L, R), or the left ear's channel "
            "numbers and then the right's, as in 3,5,7,4,6,8.",
        ),
    ] = "grouped",
    noise_reference: Annotated[
        Path | None,
        typer.Option(metavar="N.wav", help="The noise alone. Without it, the noise is estimated."),
    ] = None,
    noise_out: Annotated[
        Path | None,
        typer.Option(metavar="F.wav", help="Also write that noise, through the same filters."),
    ] = None,
    noise_only: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="START END", help="A stretch without speech, in seconds."),
    ] = None,
) -> None:
    for path in filter(None, [out, noise_out]):
        require_safe_output(path)
    # The matrices are too small to share out: further threads would only wait for each other.
    with threadpool_limits(1), progress_bar("Filtering") as progress:
        report = process_file(
            recording,
            out,
            method,
            beta,
            noise_reference=noise_reference,
            noise_out=noise_out,
            noise_only_s=noise_only,
            progress=progress,
            eta=eta,
            channels=channels,
        )
    written = f"{out} and {noise_out}" if noise_out else out
    weight = f" with beta = {report.beta:g}" if report.method.penalties else ""
    weight += f" with eta = {report.eta:g}" if report.method.has_eta else ""
    output.print(
        f"Wrote {written}: {report.duration_s:.1f} s through {report.method.name}{weight}."
    )
    warn(*report.warnings)

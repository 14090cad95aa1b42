"""`lateralize simulate`: the paper's numerical results."""

from pathlib import Path
from typing import Annotated

import typer

import stimuli.simulation
from app.cli.console import output, progress_bar, warn
from app.cli.option_groups import with_option_groups
from app.cli.scene_options import SceneOptions, describe_beta
from app.lab.outputs import require_safe_output


@with_option_groups
def simulate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    scene: SceneOptions,
) -> None:
    require_safe_output(out)
    recipe = scene.recipe()
    with progress_bar("Simulating") as progress:
        simulation = stimuli.simulation.simulate(recipe, out, progress=progress)
    output.print(f"Wrote the figures and tables of {recipe.simulation.runs} runs to {out}")
    output.print(simulation.head)
    left_db, right_db = simulation.inputs["snr_db"]
    output.print(f"Input SNR: {left_db:.2f} dB at the left ear, {right_db:.2f} dB at the right")
    if "pesq" not in simulation.inputs:
        output.print("PESQ is left out. If its licence suits you: pip install pesq")
    for design in simulation.designs.values():
        output.print(describe_beta(design))
    warn(*simulation.warnings)

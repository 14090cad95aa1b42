"""`lateralize simulate`: the paper's numerical results."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli import scene_options as options
from app.cli.console import output, progress_bar


def simulate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    recipe_file: options.RecipeFile = None,
    hrir: options.Hrir = None,
    mirror: options.Mirror = False,
    receivers: options.Receivers = None,
    room: options.Room = None,
    reverberation: options.Reverberation = None,
    speech: options.Speech = None,
    noise: options.Noise = None,
    noise_azimuth: options.NoiseAzimuth = None,
    seed: options.Seed = None,
) -> None:
    """Rerun the paper's numerical study: its figures, its Table II and metrics.csv."""
    import stimuli.simulation
    from app.lab.outputs import require_safe_output

    require_safe_output(out)
    recipe = options.read_recipe(
        *(recipe_file, hrir, speech, noise, noise_azimuth, seed),
        mirror=mirror,
        receivers=receivers,
        room=room,
        reverberation=reverberation,
    )
    with progress_bar("Simulating") as progress:
        simulation = stimuli.simulation.simulate(recipe, out, progress=progress)
    output.print(f"Wrote the figures and tables of {recipe.simulation.runs} runs to {out}")
    output.print(simulation.head)
    left_db, right_db = simulation.inputs["snr_db"]
    output.print(f"Input SNR: {left_db:.2f} dB at the left ear, {right_db:.2f} dB at the right")
    if "pesq" not in simulation.inputs:
        output.print("PESQ is left out. If its licence suits you: pip install pesq")
    options.print_outcome(simulation.designs.values(), simulation.warnings)

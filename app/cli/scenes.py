"""`lateralize scenes`: write the microphone signals for an outside algorithm."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli import scene_options as options
from app.cli.console import output, progress_bar
from app.lab.outputs import require_safe_output


def scenes(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The new folder for the signals.")],
    recipe_file: options.RecipeFile = None,
    experiment: options.Experiment = None,
    hrir: options.Hrir = None,
    mirror: options.Mirror = False,
    receivers: options.Receivers = None,
    room: options.Room = None,
    reverberation: options.Reverberation = None,
    speech: options.Speech = None,
    noise: options.Noise = None,
    noise_azimuth: options.NoiseAzimuth = None,
    seed: options.Seed = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace scenes that are already there.")
    ] = False,
) -> None:
    """Write microphone signals for your own algorithm to process."""
    from stimuli.sets import write_scenes
    from stimuli.sets.size import set_size

    require_safe_output(out)
    recipe = options.read_recipe(
        *(recipe_file, hrir, speech, noise, noise_azimuth, seed, experiment),
        mirror=mirror,
        receivers=receivers,
        room=room,
        reverberation=reverberation,
    )
    output.print(f"With one algorithm of your own: {set_size(recipe, processed=1)}.")
    with progress_bar("Writing") as progress:
        report = write_scenes(recipe, out, overwrite=overwrite, progress=progress)
    output.print(
        f"Wrote {len(report.files)} files of {report.microphones} microphones to {out} "
        f"({report.megabytes:,} MB)"
    )
    output.print(report.head)
    options.print_outcome([], report.warnings)
    output.print(
        "Process each to a stereo file of the same name in another folder. Then run `generate` "
        "with this recipe and these options, and --processed NAME=FOLDER."
    )

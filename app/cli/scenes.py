"""`lateralize scenes`: write the microphone signals for an outside algorithm."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import output, progress_bar, warn
from app.cli.option_groups import with_option_groups
from app.cli.scene_options import ExperimentOption, SceneOptions
from app.lab.outputs import require_safe_output
from stimuli.sets import write_scenes
from stimuli.sets.size import set_size


@with_option_groups
def scenes(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The new folder for the signals.")],
    *,
    experiment: ExperimentOption = None,
    scene: SceneOptions,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace scenes that are already there.")
    ] = False,
) -> None:
    require_safe_output(out)
    recipe = scene.recipe(experiment)
    output.print(f"With one algorithm of your own: {set_size(recipe, processed=1)}.")
    with progress_bar("Writing") as progress:
        report = write_scenes(recipe, out, overwrite=overwrite, progress=progress)
    output.print(
        f"Wrote {len(report.files)} files of {report.microphones} microphones to {out} "
        f"({report.megabytes:,} MB)"
    )
    output.print(report.head)
    warn(*report.warnings)
    output.print(
        "Process each to a stereo file of the same name in another folder. Then run `generate` "
        "with this recipe and these options, and --processed NAME=FOLDER."
    )

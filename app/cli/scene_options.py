"""What `generate`, `scenes` and `simulate` share: the recipe, the options over it, the ending."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.console import errors, output

if TYPE_CHECKING:
    from stimuli.recipe import Recipe
    from stimuli.weights import Design

RecipeFile = Annotated[
    Path | None,
    typer.Argument(metavar="[RECIPE.toml]", help="Settings that differ from the defaults."),
]
Experiment = Annotated[
    str | None, typer.Option(metavar="lombard|snr", help="Vary the level, or the input SNR.")
]
Hrir = Annotated[
    Path | None,
    typer.Option(help="A measured head or room: a SOFA file, the Kayser database, or WAV files."),
]
Mirror = Annotated[
    bool, typer.Option("--mirror", help="The measured head's azimuths run the other way.")
]
Receivers = Annotated[
    str | None,
    typer.Option(metavar="N,N,...", help="Its channels, from 1: the left ear's, then the right's."),
]
Room = Annotated[str | None, typer.Option(metavar="NAME", help="A room of the Kayser database.")]
Reverberation = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Simulate a room around the sphere.")
]
Speech = Annotated[Path | None, typer.Option(help="A WAV or FLAC sentence, or a folder of them.")]
Noise = Annotated[Path | None, typer.Option(help="A WAV or FLAC noise, or a folder of them.")]
NoiseAzimuth = Annotated[
    str | None,
    typer.Option(metavar="DEG,...", help="Where the noise is: 0 ahead, negative left."),
]
Seed = Annotated[int | None, typer.Option(metavar="N", help="The same seed gives the same files.")]


def read_recipe(
    path: Path | None,
    hrir: Path | None,
    speech: Path | None,
    noise: Path | None,
    noise_azimuth: str | None,
    seed: int | None,
    experiment: str | None = None,
    *,
    mirror: bool = False,
    receivers: str | None = None,
    room: str | None = None,
    reverberation: float | None = None,
) -> "Recipe":
    from stimuli.recipe import load_recipe

    overrides = {
        "head.hrir": hrir,
        "head.mirror": mirror or None,
        "head.receivers": _listed(receivers),
        "room.name": room,
        "room.reverberation_s": reverberation,
        "speech.path": speech,
        "noise.path": noise,
        "noise.azimuth_deg": _listed(noise_azimuth),
        "seed": seed,
        "experiment": experiment,
    }
    return load_recipe(path, overrides)


def print_outcome(designs: Iterable["Design"], warnings: Iterable[str]) -> None:
    for design in designs:
        output.print(describe_beta(design))
    for warning in warnings:
        errors.print(f"Warning: {warning}")


def describe_beta(design: "Design") -> str:
    least, most = design.beta.min(), design.beta.max()
    beta = f"{least:.3g}" if least == most else f"{least:.3g} to {most:.3g}, by bin"
    return f"{design.penalty.upper()} penalty: beta = {beta}"


def _listed(numbers: str | None) -> list[str] | None:
    return None if numbers is None else re.findall(r"[^\s,\[\]]+", numbers)

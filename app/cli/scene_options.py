"""What `generate`, `scenes` and `simulate` share: the recipe, and the options over it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from stimuli.recipe import Recipe, load_recipe
from stimuli.weights import Design

ExperimentOption = Annotated[
    str | None, typer.Option(metavar="lombard|snr", help="Vary the level, or the input SNR.")
]


@dataclass(frozen=True)
class SceneOptions:
    recipe_file: Annotated[
        Path | None,
        typer.Argument(metavar="[RECIPE.toml]", help="Settings that differ from the defaults."),
    ] = None
    hrir: Annotated[
        Path | None,
        typer.Option(
            help="A measured head or room: a SOFA file, the Kayser database, or WAV files."
        ),
    ] = None
    mirror: Annotated[
        bool, typer.Option("--mirror", help="The measured head's azimuths run the other way.")
    ] = False
    receivers: Annotated[
        str | None,
        typer.Option(
            metavar="N,N,...", help="Its channels, from 1: the left ear's, then the right's."
        ),
    ] = None
    room: Annotated[
        str | None, typer.Option(metavar="NAME", help="A room of the Kayser database.")
    ] = None
    reverberation: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Simulate a room around the sphere.")
    ] = None
    speech: Annotated[
        Path | None, typer.Option(help="A WAV or FLAC sentence, or a folder of them.")
    ] = None
    noise: Annotated[
        Path | None, typer.Option(help="A WAV or FLAC noise, or a folder of them.")
    ] = None
    noise_azimuth: Annotated[
        str | None,
        typer.Option(metavar="DEG,...", help="Where the noise is: 0 ahead, negative left."),
    ] = None
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The same seed gives the same files.")
    ] = None

    def recipe(self, experiment: str | None = None) -> Recipe:
        overrides = {
            "head.hrir": self.hrir,
            "head.mirror": self.mirror or None,
            "head.receivers": _listed(self.receivers),
            "room.name": self.room,
            "room.reverberation_s": self.reverberation,
            "speech.path": self.speech,
            "noise.path": self.noise,
            "noise.azimuth_deg": _listed(self.noise_azimuth),
            "seed": self.seed,
            "experiment": experiment,
        }
        return load_recipe(self.recipe_file, overrides)


def describe_beta(design: Design) -> str:
    least, most = design.beta.min(), design.beta.max()
    beta = f"{least:.3g}" if least == most else f"{least:.3g} to {most:.3g}, by bin"
    return f"{design.penalty.upper()} penalty: beta = {beta}"


def _listed(numbers: str | None) -> list[str] | None:
    return None if numbers is None else re.findall(r"[^\s,\[\]]+", numbers)

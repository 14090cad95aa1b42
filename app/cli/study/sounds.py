"""The commands that give a study its sounds, and show them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.console import errors, output, print_table, progress_bar
from app.cli.options import DataOption, StudyArgument, lab_at, study_at
from stimuli.errors import InputError

if TYPE_CHECKING:
    from app.lab.installation import Lab
    from app.lab.studies import Source

SetOption = Annotated[
    Path | None, typer.Option("--from", help="A folder or zip of WAVs with a manifest.csv.")
]
RecipeOption = Annotated[Path | None, typer.Option(help="Generate by this TOML recipe.")]
ExperimentOption = Annotated[
    str | None, typer.Option(metavar="lombard|snr", help="Generate this experiment.")
]


def create(
    name: StudyArgument,
    stimuli: SetOption = None,
    recipe: RecipeOption = None,
    experiment: ExperimentOption = None,
    data: DataOption = None,
) -> None:
    """Make a draft, with generated sounds or with a lab's own."""
    from app.lab.studies import create_study
    from app.protocol.options import StudyOptions, checked_name

    name, source = checked_name(name), _source(stimuli, recipe, experiment)
    with lab_at(data, create=True) as lab:
        with progress_bar("Preparing the sounds") as progress:
            create_study(lab, name, source, StudyOptions(), progress)
        _print_warnings(lab, name)
    output.print(f"Made the draft {name}. Open it with: lateralize study state {name} open")


def replace_stimuli(
    name: StudyArgument,
    stimuli: SetOption = None,
    recipe: RecipeOption = None,
    experiment: ExperimentOption = None,
    data: DataOption = None,
) -> None:
    """Give other sounds to a study that no real volunteer has started."""
    from app.lab import studies

    source = _source(stimuli, recipe, experiment)
    with lab_at(data) as lab:
        with progress_bar("Preparing the sounds") as progress:
            studies.replace_stimuli(lab, name, source, progress)
        _print_warnings(lab, name)
    output.print(f"Replaced the sounds of {name}.")


def stimuli(name: StudyArgument, data: DataOption = None) -> None:
    """List a study's sounds with their measured cues, and check them against their hashes."""
    from app.sets.inspection import name_some
    from app.web.formats import number

    with study_at(data, name) as (lab, session, study):
        catalogue = lab.catalogue(session, study)
    measures = {"predicted_azimuth_deg": 0, "itd_ms": 2, "ild_db": 1}
    print_table(
        ("file", "azimuth_deg", *measures),
        (
            [sound.file, number(sound.azimuth_deg)]
            + [number(sound.measured.get(key), places) for key, places in measures.items()]
            for sound in catalogue.sounds
        ),
    )
    if damaged := lab.shelf.damaged_files(catalogue):
        raise InputError(f"These sounds are missing or altered: {name_some(damaged)}.")
    output.print(f"All sounds in {lab.shelf.folder / catalogue.folder} match their hashes.")


def _source(stimuli: Path | None, recipe: Path | None, experiment: str | None) -> "Source":
    from app.lab.studies import Source
    from stimuli.recipe import load_recipe

    if stimuli and (recipe or experiment):
        raise InputError("Give either --from, or --recipe and --experiment; not both kinds.")
    return Source(stimuli.resolve() if stimuli else load_recipe(recipe, {"experiment": experiment}))


def _print_warnings(lab: "Lab", name: str) -> None:
    from app.store.studies import find_study

    with lab.database.read() as session:
        for warning in lab.catalogue(session, find_study(session, name)).warnings:
            errors.print(f"Warning: {warning}")

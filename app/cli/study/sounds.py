"""The commands that give a study its sounds, and show them."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.console import errors, output, print_table, progress_bar
from app.cli.options import DataOption, StudyArgument, lab_at, study_at
from stimuli.errors import InputError

if TYPE_CHECKING:
    from app.lab.installation import Lab
    from app.lab.studies import Source
    from app.protocol.catalogue import Catalogue, Remedy
    from app.sets.draft import Draft
    from stimuli.manifest import Manifest

SetOption = Annotated[Path | None, typer.Option("--from", help="A folder or zip of your sounds.")]
RecipeOption = Annotated[Path | None, typer.Option(help="Generate by this TOML recipe.")]
ExperimentOption = Annotated[
    str | None, typer.Option(metavar="lombard|snr", help="Generate this experiment.")
]
ManifestOption = Annotated[
    Path | None,
    typer.Option("--manifest", help="The sounds' manifest.", show_default="their manifest.csv"),
]
EncodingOption = Annotated[
    str | None, typer.Option(help="The manifest's encoding, such as gbk.", show_default="detected")
]
YesOption = Annotated[
    bool, typer.Option("--yes", help="Without a manifest, accept the one guessed from the names.")
]
FlipOption = Annotated[
    bool, typer.Option("--flip", help="Flip the azimuths: the manifest's are positive to the left.")
]
EqualiseOption = Annotated[
    bool, typer.Option("--equalise", "--equalize", help="Bring all sounds to one level.")
]
_ROWS_SHOWN = 20


def create(
    name: StudyArgument,
    stimuli: SetOption = None,
    recipe: RecipeOption = None,
    experiment: ExperimentOption = None,
    manifest: ManifestOption = None,
    encoding: EncodingOption = None,
    yes: YesOption = False,
    flip: FlipOption = False,
    equalise: EqualiseOption = False,
    data: DataOption = None,
) -> None:
    """Make a draft, with generated sounds or with a lab's own."""
    from app.lab.studies import create_study
    from app.protocol.options import StudyOptions, checked_name

    name, remedies = checked_name(name), _remedies(flip, equalise)
    source = _source(stimuli, recipe, experiment, manifest, encoding, yes, remedies)
    with lab_at(data, create=True) as lab:
        with progress_bar("Preparing the sounds") as progress:
            create_study(lab, name, source, StudyOptions(), progress)
        _print_findings(name, _catalogue(lab, name))
    output.print(f"Made the draft {name}. Open it with: lateralize study state {name} open")


def replace_stimuli(
    name: StudyArgument,
    stimuli: SetOption = None,
    recipe: RecipeOption = None,
    experiment: ExperimentOption = None,
    manifest: ManifestOption = None,
    encoding: EncodingOption = None,
    yes: YesOption = False,
    flip: FlipOption = False,
    equalise: EqualiseOption = False,
    data: DataOption = None,
) -> None:
    """Give other sounds to a study that no real volunteer has started."""
    from app.lab import studies

    remedies = _remedies(flip, equalise)
    source = _source(stimuli, recipe, experiment, manifest, encoding, yes, remedies)
    with lab_at(data) as lab:
        if not (stimuli or recipe):
            source = _with_own_tolerance(lab, name, experiment)
        with progress_bar("Preparing the sounds") as progress:
            studies.replace_stimuli(lab, name, source, progress)
        _print_findings(name, _catalogue(lab, name))
    output.print(f"Replaced the sounds of {name}.")


def mend(
    name: StudyArgument,
    flip: FlipOption = False,
    equalise: EqualiseOption = False,
    data: DataOption = None,
) -> None:
    """Flip the azimuths or equalise the levels of a study that no real volunteer has started."""
    from app.lab.studies import mend_stimuli

    if not (remedies := _remedies(flip, equalise)):
        raise InputError("Give --flip, --equalise or both.")
    with lab_at(data) as lab:
        with progress_bar("Mending the sounds") as progress:
            mend_stimuli(lab, name, remedies, progress)
        _print_findings(name, _catalogue(lab, name))
    output.print(f"Mended the sounds of {name}.")


def manifest(
    sounds: Annotated[Path, typer.Argument(help="A folder or zip of your sounds.")],
    out: Annotated[Path, typer.Option(help="The CSV file to write.")] = Path("manifest.csv"),
) -> None:
    """Guess a manifest from the names of folders and files, to correct in a spreadsheet."""
    from app.lab.outputs import require_safe_output
    from app.sets.draft import Draft

    require_safe_output(out)
    if out.exists():
        raise InputError(f"{out} exists, and may hold your corrections. Name another with --out.")
    draft = Draft.guess(sounds.resolve())
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(draft.csv())
    _print_draft(draft)
    output.print(
        f"Wrote {out}. Correct it, then: "
        f"lateralize study create NAME --from {sounds} --manifest {out}"
    )


def stimuli(name: StudyArgument, data: DataOption = None) -> None:
    """List a study's sounds with their measured cues, and check them against their hashes."""
    from app.web.formats import number

    with study_at(data, name) as (lab, session, study):
        catalogue = lab.catalogue(session, study)
    measures = {"predicted_azimuth_deg": 0, "itd_ms": 2, "ild_db": 1, "level_dbfs": 1}
    print_table(
        ("file", "azimuth_deg", *measures),
        (
            [sound.file, number(sound.azimuth_deg)]
            + [number(sound.measured.get(key), places) for key, places in measures.items()]
            for sound in catalogue.sounds
        ),
    )
    _print_findings(name, catalogue)
    lab.shelf.require_intact(catalogue)
    output.print(f"All sounds in {lab.shelf.folder / catalogue.folder} match their hashes.")


def _remedies(flip: bool, equalise: bool) -> list["Remedy"]:
    from app.protocol.catalogue import Remedy

    return [remedy for remedy, asked in [(Remedy.FLIP, flip), (Remedy.EQUALISE, equalise)] if asked]


def _source(
    stimuli: Path | None,
    recipe: Path | None,
    experiment: str | None,
    manifest: Path | None,
    encoding: str | None,
    confirmed: bool,
    remedies: list["Remedy"],
) -> "Source":
    from app.lab.studies import Source
    from app.sets.copying import has_manifest
    from stimuli.manifest import load_manifest
    from stimuli.recipe import load_recipe

    if not stimuli:
        if manifest or encoding or remedies:
            raise InputError("--manifest, --encoding, --flip and --equalise go with --from.")
        return Source(load_recipe(recipe, {"experiment": experiment}))
    if recipe or experiment:
        raise InputError("Give either --from, or --recipe and --experiment; not both kinds.")
    sounds, listing = stimuli.resolve(), None
    if manifest:
        listing = load_manifest(manifest, encoding)
    elif not has_manifest(sounds):
        listing = _confirmed_guess(stimuli, confirmed)
    return Source(sounds, manifest=listing, encoding=encoding, remedies=remedies)


def _with_own_tolerance(lab: "Lab", name: str, experiment: str | None) -> "Source":
    """The default recipe, with a warning of whatever else the study's own had."""
    from app.lab.inputs import TOLERANCE, Origin, settings_of
    from app.lab.studies import Source
    from stimuli.recipe import Recipe, load_recipe

    origin = Origin.of(lab, _catalogue(lab, name))
    own = settings_of(origin.recipe or Recipe())
    recipe = load_recipe(None, {"experiment": experiment, TOLERANCE: own[TOLERANCE]})
    new = settings_of(recipe) | ({"experiment": own["experiment"]} if experiment else {})
    if lost := [*(key for key in own if own[key] != new[key]), *origin.algorithms]:
        errors.print(
            f"Warning: without --recipe, the new sounds do not keep these of {name}: "
            f"{', '.join(lost)}. On the dashboard, Replace the sounds starts from its own settings."
        )
    return Source(recipe)


def _confirmed_guess(sounds: Path, confirmed: bool) -> "Manifest":
    from app.sets.draft import Draft

    draft = Draft.guess(sounds.resolve())
    _print_draft(draft)
    if not (confirmed or (sys.stdin.isatty() and typer.confirm("Is this right?"))):
        raise InputError(
            f"{sounds} has no manifest.csv, so nothing was done. Accept this guess with --yes, "
            f"or write it out to correct it: lateralize study manifest {sounds}"
        )
    return draft.manifest()


def _print_draft(draft: "Draft") -> None:
    every = -(-len(draft.rows) // _ROWS_SHOWN)
    shown = draft.rows[::every]
    output.print(f"Guessed from the names ({len(shown)} of {len(draft.rows)} sounds):")
    print_table(draft.columns, (list(row.values()) for row in shown))
    methods = ", ".join(f"{method} ({count})" for method, count in draft.methods.items())
    output.print(f"Methods: {methods}.")
    if draft.azimuths_deg:
        output.print(f"Azimuths: {', '.join(f'{deg:g}°' for deg in draft.azimuths_deg)}.")
    for doubt in draft.doubts():
        errors.print(f"Warning: {doubt}")


def _print_findings(name: str, catalogue: "Catalogue") -> None:
    for finding in catalogue.all_findings:
        remedy = f" To do so: lateralize study mend {name} --{finding.remedy}"
        kind = "Warning" if finding.warning else "Note"
        errors.print(f"{kind}: {finding.text}{remedy if finding.remedy else ''}")


def _catalogue(lab: "Lab", name: str) -> "Catalogue":
    from app.store.studies import find_study

    with lab.database.read() as session:
        return lab.catalogue(session, find_study(session, name))

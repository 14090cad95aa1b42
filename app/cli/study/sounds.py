"""The commands that give a study its sounds, and show them."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import errors, output, print_table, progress_bar, warn
from app.cli.option_groups import with_option_groups
from app.cli.options import DataOption, StudyArgument, lab_at, study_at
from app.lab.inputs import TOLERANCE, Origin, recipe_settings
from app.lab.installation import Lab
from app.lab.outputs import require_safe_output
from app.lab.preparing import SoundOrder, prepare_sounds
from app.lab.studies import SetSource, mend_stimuli
from app.protocol.catalogue import Catalogue, Remedy
from app.protocol.options import checked_name
from app.sets.copying import has_manifest
from app.sets.draft import Draft
from app.store.studies import find_study
from app.web.formats import number
from stimuli.errors import InputError
from stimuli.manifest import Manifest, load_manifest
from stimuli.recipe import Recipe, load_recipe

FlipOption = Annotated[
    bool, typer.Option("--flip", help="Flip the azimuths: the manifest's are positive to the left.")
]
EqualiseOption = Annotated[
    bool, typer.Option("--equalise", "--equalize", help="Bring all sounds to one level.")
]
_ROWS_SHOWN = 20


@dataclass(frozen=True)
class SoundOptions:
    """Where a study's sounds are to come from."""

    stimuli: Annotated[
        Path | None, typer.Option("--from", help="A folder or zip of your sounds.")
    ] = None
    recipe: Annotated[Path | None, typer.Option(help="Generate by this TOML recipe.")] = None
    experiment: Annotated[
        str | None, typer.Option(metavar="lombard|snr", help="Generate this experiment.")
    ] = None
    manifest: Annotated[
        Path | None, typer.Option(help="The sounds' manifest.", show_default="their manifest.csv")
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(help="The manifest's encoding, such as gbk.", show_default="detected"),
    ] = None
    yes: Annotated[
        bool,
        typer.Option("--yes", help="Without a manifest, accept the one guessed from the names."),
    ] = False
    flip: FlipOption = False
    equalise: EqualiseOption = False

    def source(self) -> SetSource:
        remedies = _remedies(self.flip, self.equalise)
        if not self.stimuli:
            if self.manifest or self.encoding or remedies:
                raise InputError("--manifest, --encoding, --flip and --equalise go with --from.")
            return SetSource(load_recipe(self.recipe, {"experiment": self.experiment}))
        if self.recipe or self.experiment:
            raise InputError("Give either --from, or --recipe and --experiment; not both kinds.")
        sounds, listing = self.stimuli.resolve(), None
        if self.manifest:
            listing = load_manifest(self.manifest, self.encoding)
        elif not has_manifest(sounds):
            listing = _confirmed_guess(self.stimuli, self.yes)
        return SetSource(sounds, manifest=listing, encoding=self.encoding, remedies=remedies)


@with_option_groups
def create(name: StudyArgument, sounds: SoundOptions, data: DataOption = None) -> None:
    """Make a draft, with generated sounds or with a lab's own."""
    name, source = checked_name(name), sounds.source()
    with lab_at(data, create=True) as lab:
        _prepare(lab, name, source, replacing=False)
    output.print(f"Made the draft {name}. Open it with: lateralize study state {name} open")


@with_option_groups
def replace_stimuli(name: StudyArgument, sounds: SoundOptions, data: DataOption = None) -> None:
    """Give other sounds to a study that no real volunteer has started."""
    source = sounds.source()
    with lab_at(data) as lab:
        if not (sounds.stimuli or sounds.recipe):
            source = _with_own_tolerance(lab, name, sounds.experiment)
        _prepare(lab, name, source, replacing=True)
    output.print(f"Replaced the sounds of {name}.")


def mend(
    name: StudyArgument,
    flip: FlipOption = False,
    equalise: EqualiseOption = False,
    data: DataOption = None,
) -> None:
    """Flip the azimuths or equalise the levels of a study that no real volunteer has started."""
    if not (remedies := _remedies(flip, equalise)):
        raise InputError("Give --flip, --equalise or both.")
    with lab_at(data) as lab:
        with progress_bar("Mending the sounds") as progress:
            mend_stimuli(name, remedies, lab, progress)
        _print_findings(name, _catalogue(lab, name))
    output.print(f"Mended the sounds of {name}.")


def manifest(
    sounds: Annotated[Path, typer.Argument(help="A folder or zip of your sounds.")],
    out: Annotated[Path, typer.Option(help="The CSV file to write.")] = Path("manifest.csv"),
) -> None:
    """Guess a manifest from the names of folders and files, to correct in a spreadsheet."""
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


def _remedies(flip: bool, equalise: bool) -> list[Remedy]:
    return [remedy for remedy, asked in [(Remedy.FLIP, flip), (Remedy.EQUALISE, equalise)] if asked]


def _prepare(lab: Lab, name: str, source: SetSource, *, replacing: bool) -> None:
    with progress_bar("Preparing the sounds") as progress:
        prepare_sounds(SoundOrder(name, replacing, source), lab, progress)
    _print_findings(name, _catalogue(lab, name))


def _with_own_tolerance(lab: Lab, name: str, experiment: str | None) -> SetSource:
    """The default recipe, with a warning of whatever else the study's own had."""
    origin = Origin.of(lab, _catalogue(lab, name))
    own = recipe_settings(origin.recipe or Recipe())
    recipe = load_recipe(None, {"experiment": experiment, TOLERANCE: own[TOLERANCE]})
    new = recipe_settings(recipe) | ({"experiment": own["experiment"]} if experiment else {})
    if lost := [*(key for key in own if own[key] != new[key]), *origin.algorithms]:
        warn(
            f"without --recipe, the new sounds do not keep these of {name}: "
            f"{', '.join(lost)}. On the dashboard, Replace the sounds starts from its own settings."
        )
    return SetSource(recipe)


def _confirmed_guess(sounds: Path, confirmed: bool) -> Manifest:
    draft = Draft.guess(sounds.resolve())
    _print_draft(draft)
    if not (confirmed or (sys.stdin.isatty() and typer.confirm("Is this right?"))):
        raise InputError(
            f"{sounds} has no manifest.csv, so nothing was done. Accept this guess with --yes, "
            f"or write it out to correct it: lateralize study manifest {sounds}"
        )
    return draft.manifest()


def _print_draft(draft: Draft) -> None:
    every = -(-len(draft.rows) // _ROWS_SHOWN)
    shown = draft.rows[::every]
    output.print(f"Guessed from the names ({len(shown)} of {len(draft.rows)} sounds):")
    print_table(draft.columns, (list(row.values()) for row in shown))
    methods = ", ".join(f"{method} ({count})" for method, count in draft.methods.items())
    output.print(f"Methods: {methods}.")
    if draft.azimuths_deg:
        output.print(f"Azimuths: {', '.join(f'{deg:g}°' for deg in draft.azimuths_deg)}.")
    warn(*draft.doubts())


def _print_findings(name: str, catalogue: Catalogue) -> None:
    for finding in catalogue.all_findings:
        remedy = f" To do so: lateralize study mend {name} --{finding.remedy}"
        kind = "Warning" if finding.warning else "Note"
        errors.print(f"{kind}: {finding.text}{remedy if finding.remedy else ''}")


def _catalogue(lab: Lab, name: str) -> Catalogue:
    with lab.database.read() as session:
        return lab.catalogue(session, find_study(session, name))

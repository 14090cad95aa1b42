"""`lateralize generate`: write one stimulus set."""

import math
from collections import defaultdict
from pathlib import Path
from statistics import fmean
from typing import Annotated

import typer
from rich.table import Column

from app.cli.console import output, print_table, progress_bar, warn
from app.cli.option_groups import with_option_groups
from app.cli.scene_options import ExperimentOption, SceneOptions, describe_beta
from app.lab.outputs import require_safe_output
from stimuli.errors import InputError
from stimuli.recipe import Recipe
from stimuli.sets import columns, generate_set
from stimuli.sets.comparison import ComparisonRow
from stimuli.sets.outside import checked_names
from stimuli.sets.size import set_size

# With more conditions than fit across a terminal, the table goes on below.
_ACROSS = 7
_MOST_SHOWN = 5 * _ACROSS


@with_option_groups
def generate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The new folder for the set.")],
    *,
    processed: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=DIR", help="Add a method: your algorithm's outputs for `scenes`."
        ),
    ] = None,
    experiment: ExperimentOption = None,
    scene: SceneOptions,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace a stimulus set that is already there.")
    ] = False,
) -> None:
    require_safe_output(out)
    recipe = scene.recipe(experiment)
    folders = _named_folders(processed or [])
    output.print(f"{set_size(recipe, len(folders))}.")
    with progress_bar("Generating") as progress:
        report = generate_set(
            recipe, out, overwrite=overwrite, progress=progress, processed=folders
        )
    output.print(f"Wrote {len(report.stimuli)} sounds to {out}")
    output.print(report.head)
    for placement, designs in report.designs_at.items():
        where = columns.in_words(columns.varied_azimuths(recipe, placement))
        for design in designs.values():
            output.print(describe_beta(design) + (where and f", with {where}"))
    warn(*report.warnings)

    by_method = defaultdict(list)
    for row in report.comparison:
        by_method[row.method].append(row)
    output.print(f"\nMeans over all conditions; {columns.COMPARISON_TABLE} has each:")
    _print_means(by_method)
    _print_azimuths(recipe, by_method)


def _named_folders(options: list[str]) -> dict[str, Path]:
    pairs = [option.partition("=") for option in options]
    for option, (name, _, folder) in zip(options, pairs, strict=True):
        if not (name and folder):
            raise InputError(f"--processed takes NAME=DIR, such as mine=outputs, not {option!r}.")
    folders = (Path(folder).expanduser() for _, _, folder in pairs)
    return dict(zip(checked_names(name for name, _, _ in pairs), folders, strict=True))


def _print_means(by_method: dict[str, list[ComparisonRow]]) -> None:
    width = max(map(len, by_method)) + 1
    for method, rows in by_method.items():
        mean = {name: fmean(row.values[name] for row in rows) for name in rows[0].values}
        estoi = "" if math.isnan(mean["estoi"]) else f"ESTOI {mean['estoi']:.2f}, "
        output.print(
            f"{method + ':':{width}} SNR gain {mean['snr_gain_db']:z4.1f} dB, {estoi}noise's cues "
            f"off by {mean['noise_ild_error_db']:4.1f} dB and {mean['noise_itd_error_ms']:.2f} ms"
        )


def _print_azimuths(recipe: Recipe, by_method: dict[str, list[ComparisonRow]]) -> None:
    levels_db, source = recipe.levels_db, recipe.set.asked_about
    if len(recipe.placements) * len(levels_db) > _MOST_SHOWN and len(recipe.placements) > 1:
        return
    varied = [
        name.split("_")[0].title() for name in columns.varied_azimuths(recipe, recipe.placements[0])
    ]
    with_levels = len(levels_db) > 1 or not varied
    corner = [*varied, *["Gain" if recipe.experiment == "lombard" else "SNR"] * with_levels]
    headings = [
        [f"{deg}°" for deg in columns.varied_azimuths(recipe, at).values()]
        + [f"{db:g} dB"] * with_levels
        for at in recipe.placements
        for db in levels_db
    ]

    def cell(row: ComparisonRow) -> str:
        heard_deg = row.values[f"predicted_{source}_deg"]
        return "spread" if math.isnan(heard_deg) else str(round(heard_deg))

    output.print(f"\nWhere the model listener hears the {source}, in degrees (negative is left):")
    for start in range(0, len(headings), _ACROSS):
        shown = slice(start, start + _ACROSS)
        numbers = [Column("\n".join(heading), justify="right") for heading in headings[shown]]
        print_table(
            [Column("\n".join(corner)), *numbers],
            ([method, *map(cell, rows[shown])] for method, rows in by_method.items()),
        )

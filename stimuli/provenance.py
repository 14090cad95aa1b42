"""The record of how a stimulus set or a simulation was made. It holds no date, so it repeats."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from stimuli.filters.arrays import Real
from stimuli.filters.methods import parse_method
from stimuli.recipe import Recipe
from stimuli.version import __version__
from stimuli.weights import Design

FORMAT_VERSION = 1
"""Raised when a key is removed or changes its meaning; new keys may appear without it."""


def write_provenance(
    path: Path,
    recipe: Recipe,
    designs: Mapping[str, Design],
    input_snr_db: Real,
    **further: Any,
) -> None:
    record = {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "numpy_version": np.__version__,
        "seed": recipe.seed,
        "recipe": recipe.model_dump(mode="json"),
        **design_record(recipe, designs, input_snr_db),
        **further,
    }
    path.write_text(json.dumps(record, indent=2) + "\n", encoding="utf-8", newline="\n")


def design_record(
    recipe: Recipe, designs: Mapping[str, Design], input_snr_db: Real
) -> dict[str, Any]:
    """What depends on where the sources are."""
    penalties = {name: parse_method(name).penalty for name in recipe.methods}
    return {
        "beta": {name: designs[key].beta.tolist() for name, key in penalties.items() if key},
        "design": {penalty: design.provenance() for penalty, design in designs.items()},
        "input_snr_db": dict(zip(("left", "right"), input_snr_db.round(2).tolist(), strict=True)),
    }

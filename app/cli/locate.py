"""`lateralize locate`: where the model listener hears stereo files."""

import csv
import sys
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from app.cli.console import as_text, errors, output
from stimuli.audio import open_audio, read_blocks
from stimuli.auditory.location import Location
from stimuli.errors import InputError
from stimuli.measures import hearing

# Memory grows with each ear's samples (11 minutes at 48 kHz), and with the length at any rate.
_SAMPLE_LIMIT, _LONGEST_S = 32_000_000, 1800
_COLUMNS = ("file", "azimuth_deg", "spread_deg", "second_azimuth_deg", "image")


def locate(
    files: Annotated[list[Path], typer.Argument(help="Stereo sound files, left ear first.")],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print a table for programs.")] = False,
) -> None:
    table, failed = csv.writer(sys.stdout, lineterminator="\n"), False
    if as_csv:
        table.writerow(_COLUMNS)
    for path in files:
        try:
            heard = _hear(path)
        except InputError as error:
            errors.print(f"Error: {error}")
            failed = True
            continue
        if as_csv:
            table.writerow([as_text(str(path)), *(getattr(heard, name) for name in _COLUMNS[1:])])
        else:
            output.print(f"{path}: {heard}")
    if failed:
        raise typer.Exit(1)


def _hear(path: Path) -> Location:
    with open_audio(path) as file:
        hearing.require_two_ears(file.channels, str(path))
        rate_hz = file.samplerate
        most_frames = min(_SAMPLE_LIMIT, _LONGEST_S * rate_hz)
        if file.frames > most_frames:
            raise InputError(
                f"{path} lasts {file.frames / rate_hz:.0f} s, and at its rate the limit is "
                f"{most_frames // rate_hz} s. Cut out the part that you want located."
            )
        audio = np.concatenate([block.astype(np.float32) for block in read_blocks(file, 1 << 18)])
    return hearing.locate(audio, rate_hz, name=str(path))

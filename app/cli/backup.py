"""`lateralize backup` and `lateralize restore`."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import output, warn
from app.cli.options import DataOption
from app.lab.backup import default_backup_path, restore_backup, write_backup
from app.lab.installation import open_lab
from app.lab.leftovers import writing_in
from app.lab.outputs import require_safe_output
from app.settings import load_settings
from stimuli.errors import InputError


def backup(
    out: Annotated[
        Path | None, typer.Option(help="The zip to write.", show_default="in DATA/backups")
    ] = None,
    data: DataOption = None,
) -> None:
    settings = load_settings(data=data)
    path = out or default_backup_path(settings.data)
    if path.is_dir():
        path /= default_backup_path(settings.data).name
    require_safe_output(path, settings)
    with (
        open_lab(settings, upgrade=False) as lab,
        writing_in(settings, path.parent),
        lab.database.read() as session,
    ):
        damage = write_backup(session.connection(), settings.stimulus_folder, path)
    output.print(f"Wrote {path}")
    if damage:
        raise InputError(" ".join(["It holds every table, but not every sound.", *damage]))


def restore(
    backup: Annotated[Path, typer.Argument(metavar="BACKUP.zip")], data: DataOption = None
) -> None:
    settings = load_settings(data=data)
    with open_lab(settings, create=True, upgrade=False) as lab:
        damage = restore_backup(backup, lab.database, settings.stimulus_folder)
    output.print(f"Restored {backup} into {settings.data}")
    for sentence in damage:
        warn(f"The backup was incomplete when it was made. {sentence}")

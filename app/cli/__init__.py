"""The `lateralize` command.

Each command imports its heavy dependencies when it runs, so that the others start quickly.
"""

import io
import os
import signal
import sys

import typer

from app.cli import (
    analyze,
    backup,
    export,
    generate,
    locate,
    people,
    pilot,
    process,
    scenes,
    serve,
    simulate,
    study,
)
from app.cli.console import errors
from stimuli.errors import InputError
from stimuli.version import __version__

cli = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
cli.command()(serve.serve)
cli.command()(generate.generate)
cli.command()(scenes.scenes)
cli.command()(simulate.simulate)
cli.command()(process.process)
cli.command()(locate.locate)
cli.add_typer(study.commands, name="study")
cli.command()(export.export)
cli.command()(analyze.analyze)
cli.command()(pilot.pilot)
cli.command()(backup.backup)
cli.command()(backup.restore)
cli.add_typer(people.commands, name="people")
cli.command()(people.reset_password)


@cli.callback(invoke_without_command=True)
def _options(version: bool = typer.Option(False, "--version", help="Show the version.")) -> None:
    """Where does binaural noise reduction leave the noise? Make the sounds, and ask listeners."""
    if version:
        print(__version__)
        raise typer.Exit


def main() -> None:
    """Run the command line, turning the user's mistakes into one-line messages."""
    # Our matrices are too small to share out: further BLAS threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("MPLBACKEND", "agg")  # Or Matplotlib looks for a window system.
    # A termination unwinds as Ctrl+C does, which removes whatever is half written.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A Windows pipe has no β and no minus sign.
    try:
        cli()
    except InputError as error:
        errors.print(f"Error: {error}")
        raise SystemExit(1) from None
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        errors.print(f"Error: {place}{error.strerror or error}")
        raise SystemExit(1) from None

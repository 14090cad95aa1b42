"""The `lateralize` command.

A command's module is imported only once that command is named, so that the others start quickly.
"""

import io
import os
import signal
import sys
from collections import UserDict
from pkgutil import resolve_name
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup
from typer.main import get_group

from app.cli.console import errors
from stimuli.errors import InputError
from stimuli.version import __version__

_HELP = {
    "serve:serve": (
        "Serve the studies and the dashboard. The first start makes `lombard` and `snr`."
    ),
    "generate:generate": (
        "Write a stimulus set: WAV files, their manifest and provenance, and a comparison."
    ),
    "scenes:scenes": "Write microphone signals for your own algorithm to process.",
    "simulate:simulate": (
        "Rerun the paper's numerical study: its figures, its Table II and metrics.csv."
    ),
    "process:process": (
        "Reduce the noise in a recording from microphones at both ears, and write stereo."
    ),
    "locate:locate": (
        "Print where the model listener hears each stereo file, in degrees. Negative is left."
    ),
    "export:export": "Write a study's responses, volunteers, training attempts and checks.",
    "analyze:analyze": "Write the statistics, figures and report of a file of responses.",
    "pilot:pilot": (
        "Send simulated listeners through a study. Their answers are kept apart from real ones."
    ),
    "backup:backup": (
        "Save the database and the stimuli in one zip. It is safe while the server runs."
    ),
    "backup:restore": "Restore a backup into a new data folder, or an empty PostgreSQL database.",
    "people:reset_password": (
        "Forget a password, and print a link to choose another. With no name, sign everyone out."
    ),
    "study:study": "Set up studies, and follow their volunteers.",
    "people:people": "Say who may use the dashboard.",
}
"""Of each command, by its address: its module, and the function or group that gives its name."""
_ADDRESSES = {address.partition(":")[2].replace("_", "-"): address for address in _HELP}


class _Commands(UserDict[str, Any]):
    """Holds the address of each name, and imports the command when it is asked for."""

    def __getitem__(self, name: str) -> Any:
        address, holder = self.data[name], typer.Typer()
        command = resolve_name(f"{__name__}.{address}")
        if isinstance(command, typer.Typer):
            holder.add_typer(command, name=name, help=_HELP[address], no_args_is_help=True)
        else:
            holder.command(name, help=_HELP[address])(command)
        return get_group(holder).commands[name]


class _LoadedOnUse(TyperGroup):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.commands = _Commands(_ADDRESSES)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        """No command runs after this list, for which their names and help are enough."""
        self.commands = {
            name: TyperCommand(name, help=_HELP[at]) for name, at in _ADDRESSES.items()
        }
        super().format_help(ctx, formatter)


cli = typer.Typer(
    cls=_LoadedOnUse, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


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

"""The options that `analyze` and `study results` share."""

from typing import Annotated

import typer

from app.analysis.contract import outcomes_of
from app.protocol.tasks import tasks


def _known_outcome(typed: str | None) -> str | None:
    if typed is not None and typed.lower() not in (names := outcomes_of(tasks().values())):
        raise typer.BadParameter(f"{typed!r} is not one of {', '.join(map(repr, names))}.")
    return typed and typed.lower()


MethodsOption = Annotated[
    list[str] | None,
    typer.Option(help="The methods to compare, parted by commas.", show_default="all"),
]
OutcomeOption = Annotated[
    str | None,
    typer.Option(
        help="What the tests are on.",
        metavar="<azimuth|error>",
        callback=_known_outcome,
        show_default="azimuth for one source, absolute error for several",
    ),
]
WithinOption = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN", help="A factor within volunteers, such as visit. Repeatable."),
]
BetweenOption = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN", help="A factor between volunteers, such as group. Repeatable."),
]

"""The options that `analyze` and `study results` share."""

from typing import Annotated

import typer

from app.analysis.plan import Outcome

MethodsOption = Annotated[
    list[str] | None,
    typer.Option(help="The methods to compare, parted by commas.", show_default="all"),
]
OutcomeOption = Annotated[
    Outcome | None,
    typer.Option(
        help="What the tests are on.",
        case_sensitive=False,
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

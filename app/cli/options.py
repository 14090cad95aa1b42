"""Options that several commands share, and the lab or study that they name."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from stimuli.errors import InputError

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from app.lab.installation import Lab
    from app.store.models import Study

DataOption = Annotated[
    Path | None,
    typer.Option("--data", help="The folder of the database and stimuli.", show_default="data"),
]
StudyArgument = Annotated[str, typer.Argument(metavar="STUDY", help="The study's name.")]
SimulatedOption = Annotated[
    bool, typer.Option("--simulated", help="The simulated listeners instead of the volunteers.")
]


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take a dataclass of options as one parameter. Typer sees its fields there."""
    groups: dict[str, Any] = {}
    parameters: list[Parameter] = []
    for name, parameter in signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += signature(groups[name]).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def gather(**options: Any) -> None:
        for name, group in groups.items():
            options[name] = group(**{each.name: options.pop(each.name) for each in fields(group)})
        command(**options)

    by_name = [each.replace(kind=Parameter.KEYWORD_ONLY) for each in parameters]
    gather.__signature__ = Signature(by_name)  # type: ignore[attr-defined]
    return gather


@contextmanager
def lab_at(data: Path | None, *, create: bool = False) -> Iterator["Lab"]:
    from app.lab.installation import open_lab
    from app.protocol.refusals import Reason, Refusal
    from app.settings import load_settings
    from app.store.actor import COMMAND_LINE, acting_as
    from app.store.studies import all_studies

    with open_lab(load_settings(data=data), create=create) as lab, acting_as(COMMAND_LINE):
        try:
            yield lab
        except Refusal as refusal:
            if refusal.reason is not Reason.UNKNOWN_STUDY:
                raise InputError(str(refusal)) from None
            with lab.database.read() as session:
                names = ", ".join(study.name for study in all_studies(session)) or "none"
            raise InputError(f"There is no study of that name. The studies: {names}.") from None


@contextmanager
def study_at(
    data: Path | None, name: str, *, write: bool = False
) -> Iterator[tuple["Lab", "Session", "Study"]]:
    """A study inside a transaction; with `write`, locked, and committed on leaving."""
    from app.store.studies import find_study

    with lab_at(data) as lab, (lab.database.write if write else lab.database.read)() as session:
        yield lab, session, find_study(session, name, lock=write)

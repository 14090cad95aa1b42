"""Options that several commands share, and the lab or study that they name."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from sqlalchemy.orm import Session

from app.lab.installation import Lab, open_lab
from app.protocol.refusals import Reason, Refusal
from app.settings import load_settings
from app.store.actor import COMMAND_LINE, acting_as
from app.store.models import Study
from app.store.studies import all_studies, find_study
from stimuli.errors import InputError

DataOption = Annotated[
    Path | None,
    typer.Option("--data", help="The folder of the database and stimuli.", show_default="data"),
]
StudyArgument = Annotated[str, typer.Argument(metavar="STUDY", help="The study's name.")]
SimulatedOption = Annotated[
    bool, typer.Option("--simulated", help="The simulated listeners instead of the volunteers.")
]


@contextmanager
def lab_at(data: Path | None, *, create: bool = False) -> Iterator[Lab]:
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
) -> Iterator[tuple[Lab, Session, Study]]:
    """A study inside a transaction; with `write`, locked, and committed on leaving."""
    with lab_at(data) as lab, (lab.database.write if write else lab.database.read)() as session:
        yield lab, session, find_study(session, name, lock=write)

"""The commands that get a study ready."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from app.cli.console import output
from app.cli.options import DataOption, StudyArgument, lab_at, study_at
from stimuli.errors import InputError


def edit(
    name: StudyArgument,
    changes: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SETTING=VALUE]...", help="SETTING=@FILE reads a text file."),
    ] = None,
    data: DataOption = None,
) -> None:
    """Change a study's settings, and show them."""
    from pydantic import ValidationError

    from app.protocol.options import StudyOptions
    from app.settings import describe_problems
    from app.store.studies import edit_study

    values = dict(map(_setting, changes or []))
    with study_at(data, name, write=True) as (_, session, study):
        try:
            edit_study(session, study, values)
        except ValidationError as error:
            raise InputError(describe_problems(error)) from None
        options = StudyOptions.model_validate(study).model_dump(mode="json")
    for setting, value in options.items():
        output.print(f"{setting} = {'' if value is None else value}")


def state(
    name: StudyArgument,
    state: Literal["draft", "open", "paused", "closed"],
    data: DataOption = None,
) -> None:
    """Open, pause or close a study."""
    from app.protocol.options import StudyState
    from app.store.studies import set_state

    with study_at(data, name, write=True) as (_, session, study):
        set_state(session, study, StudyState(state))
    output.print(f"The study {name} is now: {state}.")


def duplicate(name: StudyArgument, new_name: str, data: DataOption = None) -> None:
    """Make a draft with the same sounds and settings, and no volunteers."""
    from app.protocol.options import checked_name
    from app.store.studies import duplicate_study

    with study_at(data, name, write=True) as (_, session, study):
        new_name = duplicate_study(session, study, checked_name(new_name)).name
    output.print(f"Made the draft {new_name}.")


def delete(name: StudyArgument, data: DataOption = None) -> None:
    """Delete a study that no real volunteer has started."""
    from app.lab.studies import delete_study

    with lab_at(data) as lab:
        delete_study(lab, name)
    output.print(f"Deleted {name}.")


def links(
    name: StudyArgument,
    add: Annotated[int | None, typer.Option(help="Make this many more personal links.")] = None,
    qr: Annotated[Path | None, typer.Option(help="Write the link's QR code, as PNG.")] = None,
    data: DataOption = None,
) -> None:
    """Show a study's link, its preview link and its personal links."""
    from app.lab.links import StudyLinks, qr_code
    from app.store.studies import add_invitations, invitations

    with study_at(data, name, write=True) as (lab, session, study):
        if add is not None:
            add_invitations(session, study, add)
        made = StudyLinks.of(study, lab.settings.base_url)
        personal = invitations(session, study)
    output.print(f"Link      {made.platform}\nPreview   {made.preview}")
    for code, used_by in personal:
        output.print(f"Personal  {made.personal(code)}  {used_by or 'unused'}")
    if qr:
        qr.write_bytes(qr_code(made.public))


def _setting(change: str) -> tuple[str, str]:
    from app.protocol.options import StudyOptions
    from stimuli.text import open_text

    setting, equals, value = change.partition("=")
    setting = setting.strip().lower().replace("-", "_")
    if not equals or setting not in StudyOptions.model_fields:
        known = ", ".join(StudyOptions.model_fields)
        raise InputError(f"{change!r} is not SETTING=VALUE with one of these settings: {known}.")
    if value.startswith("@"):
        with open_text(Path(value[1:])) as file:
            value = file.read(1_000_000)
    return setting, value

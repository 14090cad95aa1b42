"""The commands that get a study ready."""

import io
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import output, warn
from app.cli.options import DataOption, StudyArgument, lab_at, study_at
from app.lab.cautions import about_the_settings, before_opening
from app.lab.editing import change_settings, settings_of
from app.lab.links import StudyLinks, links_csv, qr_code
from app.lab.outputs import require_safe_output
from app.lab.studies import delete_study
from app.protocol.calibration import calibration_tone
from app.protocol.options import SETTINGS, StudyState, checked_name
from app.protocol.participants import MAX_LIST_MB, Participant, read_participants
from app.store import invitations
from app.store.studies import duplicate_study, set_state
from app.web.languages import languages
from stimuli.audio import wav_bytes
from stimuli.errors import InputError
from stimuli.text import decode_text, find_encoding

EncodingOption = Annotated[
    str | None, typer.Option(help="The files' encoding, such as gbk.", show_default="detected")
]
_MAX_TEXT_BYTES = 1_000_000
_QR_ADMITS_NOBODY = (
    "The QR code admits nobody while recruiting is not open. "
    "The Links tab has one for each personal link."
)


def edit(
    name: StudyArgument,
    changes: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SETTING=VALUE]...",
            help="SETTING=@FILE reads a text file. SETTING.LANGUAGE is a translation.",
        ),
    ] = None,
    encoding: EncodingOption = None,
    data: DataOption = None,
) -> None:
    """Change a study's settings, and show them."""
    values = dict(_setting(change, encoding) for change in changes or [])
    with study_at(data, name, write=True) as (_, session, study):
        change_settings(session, study, values, languages())
        settings, cautions = settings_of(study), about_the_settings(study)
    for setting, value in settings.items():
        output.print(f"{setting} = {'' if value is None else value}")
    warn(*cautions)


def state(name: StudyArgument, state: StudyState, data: DataOption = None) -> None:
    """Open, pause or close a study."""
    with study_at(data, name, write=True) as (lab, session, study):
        if state is StudyState.OPEN:
            warn(*before_opening(study, lab.catalogue(session, study)))
        set_state(session, study, state)
    output.print(f"The study {name} is now: {state}.")


def duplicate(name: StudyArgument, new_name: str, data: DataOption = None) -> None:
    """Make a draft with the same sounds and settings, and no volunteers."""
    with study_at(data, name, write=True) as (_, session, study):
        new_name = duplicate_study(session, study, checked_name(new_name)).name
    output.print(f"Made the draft {new_name}.")


def delete(name: StudyArgument, data: DataOption = None) -> None:
    """Delete a study that no real volunteer has started."""
    with lab_at(data) as lab:
        delete_study(lab, name)
    output.print(f"Deleted {name}.")


def links(
    name: StudyArgument,
    add: Annotated[int | None, typer.Option(help="Make this many more personal links.")] = None,
    participants: Annotated[
        Path | None, typer.Option(help="Make a link for each participant code in this list.")
    ] = None,
    remove: Annotated[
        str | None, typer.Option(metavar="LINK", help="Remove this unused personal link.")
    ] = None,
    qr: Annotated[Path | None, typer.Option(help="Write the link's QR code, as PNG.")] = None,
    out: Annotated[Path | None, typer.Option(help="Write the personal links, as CSV.")] = None,
    encoding: EncodingOption = None,
    data: DataOption = None,
) -> None:
    """Show a study's link, its preview link and its personal links."""
    people = _participants(participants, encoding) if participants else []
    with study_at(data, name, write=True) as (lab, session, study):
        for path in filter(None, (qr, out)):
            require_safe_output(path, lab.settings)
        if add is not None:
            invitations.add_invitations(session, study, add)
        if people:
            warn(*invitations.add_participants(session, study, people).notes)
        if remove:
            invitations.remove_invitation(session, study, remove.rpartition("=")[2])
        made = StudyLinks.of(study, lab.settings.base_url)
        personal = invitations.personal_links(session, study)
    link = made.for_volunteers or "none: each volunteer needs a personal link"
    output.print(f"Link      {link}\nPreview   {made.preview}")
    if made.round_trip != made.preview:
        output.print(f"Test      {made.round_trip}")
    for each in personal:
        use = each.used_by or ("spent" if each.spent else "unused")
        cells = (made.personal(each.code), use, each.participant, each.group)
        output.print("  ".join(["Personal", *filter(None, cells)]))
    if qr:
        if made.for_volunteers != made.public:
            warn(_QR_ADMITS_NOBODY)
        qr.write_bytes(qr_code(made.public))
    if out:
        out.write_bytes(links_csv(made, personal))


def calibration(
    name: StudyArgument,
    out: Annotated[Path, typer.Option(help="The WAV file to write.")],
    data: DataOption = None,
) -> None:
    """Write a 1 kHz tone at the level at which the study plays its loudest test sound."""
    with study_at(data, name) as (lab, session, study):
        require_safe_output(out, lab.settings)
        level_dbfs = lab.catalogue(session, study).level_dbfs + (study.options.fixed_volume_db or 0)
    out.write_bytes(wav_bytes(*calibration_tone(level_dbfs)))
    output.print(f"Wrote {out}: {level_dbfs:.1f} dB RMS re full scale in each ear.")


def _participants(path: Path, encoding: str | None) -> list[Participant]:
    with path.open("rb") as file:
        content = file.read(MAX_LIST_MB * 1_000_000 + 1)
    people, notes = read_participants(content, str(path), encoding)
    warn(*notes)
    return people


def _setting(change: str, encoding: str | None) -> tuple[str, str]:
    key, equals, value = change.partition("=")
    setting, dot, language = key.strip().partition(".")
    setting = setting.lower().replace("-", "_")
    if not equals or setting not in SETTINGS:
        known = ", ".join(SETTINGS)
        raise InputError(f"{change!r} is not SETTING=VALUE with one of these settings: {known}.")
    if value.startswith("@"):
        value = _text_in(Path(value[1:]), encoding)
    return setting + dot + language, value


def _text_in(path: Path, encoding: str | None) -> str:
    with path.open("rb") as file:
        content = file.read(_MAX_TEXT_BYTES + 1)
    if len(content) > _MAX_TEXT_BYTES:
        raise InputError(f"{path} is larger than the limit of {_MAX_TEXT_BYTES:,} bytes.")
    guess = find_encoding(io.BytesIO(content), str(path), encoding)
    if guess.doubt:
        warn(guess.doubt)
    return decode_text(content, str(path), guess.codec)

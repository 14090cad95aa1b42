"""The commands that follow a study and judge its data."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import output, print_table
from app.cli.options import DataOption, SimulatedOption, StudyArgument, lab_at, study_at

LabelArgument = Annotated[str, typer.Argument(metavar="VOLUNTEER", help="Such as v001.")]


def list_studies(data: DataOption = None) -> None:
    """List the studies, with their numbers of volunteers."""
    from app.store.models import Kind
    from app.store.studies import all_studies
    from app.store.volunteers import Status, count_by_status

    with lab_at(data) as lab, lab.database.read() as session:
        rows = []
        for study in all_studies(session):
            counts = count_by_status(session, study, Kind.REAL)
            rows.append((study.name, study.state, *(counts[status] for status in Status)))
    print_table(("study", "state", *Status), rows)


def status(
    name: StudyArgument, simulated: SimulatedOption = False, data: DataOption = None
) -> None:
    """Show who is at which stage and trial, who has stalled, and whose data are flagged."""
    from app.lab.standing import standings
    from app.store.models import Kind
    from app.store.volunteers import among, statuses
    from app.web.formats import ago

    kind = Kind.SIMULATED if simulated else Kind.REAL
    with study_at(data, name) as (lab, session, study):
        judged = standings(session, lab.catalogue(session, study), among(study, kind))
        rows = [(judged[each], status) for each, status in statuses(session, study, kind).items()]
    print_table(
        ("volunteer", "status", "step", "last seen", "flags"),
        (
            (s.volunteer.label, status, s.step, ago(s.volunteer.last_seen_at), "; ".join(s.flags))
            for s, status in rows
        ),
    )


def volunteer(
    name: StudyArgument,
    label: LabelArgument,
    figure: Annotated[Path | None, typer.Option(help="Plot the answers: PNG or PDF.")] = None,
    data: DataOption = None,
) -> None:
    """Show one volunteer's answers."""
    from app.lab.responses import load_responses
    from app.store.models import Volunteer
    from app.store.volunteers import answers_of, volunteer_by_label
    from app.web.formats import number

    with study_at(data, name) as (lab, session, study):
        person, catalogue = volunteer_by_label(session, study, label), lab.catalogue(session, study)
        answers = [(a, catalogue.by_id[a.stimulus_id]) for a in answers_of(session, person)]
        responses = load_responses(session, catalogue, Volunteer.id == person.id)
    print_table(
        ("trial", "method", "level_db", "azimuth_deg", "response_deg", "plays"),
        (
            (a.trial, s.method, *map(number, (s.level_db, s.azimuth_deg, a.response_deg)), a.plays)
            for a, s in answers
        ),
    )
    if figure:
        from app.analysis.figures import render_volunteer

        as_pdf = figure.suffix.lower() == ".pdf"
        figure.write_bytes(render_volunteer(responses, "pdf" if as_pdf else "png"))


def exclude(
    name: StudyArgument,
    label: LabelArgument,
    reason: Annotated[str, typer.Option(help="Goes into the record and the report.")],
    data: DataOption = None,
) -> None:
    """Leave a volunteer out of the results. Their answers are kept."""
    from app.store import volunteers

    with study_at(data, name, write=True) as (_, session, study):
        volunteers.exclude(session, volunteers.volunteer_by_label(session, study, label), reason)
    output.print(f"Excluded {label}.")


def include(name: StudyArgument, label: LabelArgument, data: DataOption = None) -> None:
    """Take an excluded volunteer back into the results."""
    from app.store import volunteers

    with study_at(data, name, write=True) as (_, session, study):
        volunteers.include(session, volunteers.volunteer_by_label(session, study, label))
    output.print(f"Included {label}.")


def remove_simulated(name: StudyArgument, data: DataOption = None) -> None:
    """Erase a study's simulated listeners."""
    from app.store import volunteers

    with study_at(data, name, write=True) as (_, session, study):
        volunteers.remove_simulated(session, study)
    output.print(f"Removed the simulated listeners of {name}.")


def record(name: StudyArgument, data: DataOption = None) -> None:
    """Show what has been done to a study, newest first."""
    from app.store.studies import history
    from app.web.formats import moment

    with study_at(data, name) as (_, session, study):
        rows = [
            (moment(e.happened_at), e.volunteer.label if e.volunteer else "", e.action, e.detail)
            for e in history(session, study)
        ]
    print_table(("when", "volunteer", "what", "detail"), rows)

"""The commands that follow a study and judge its data."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import errors, output, print_table
from app.cli.options import DataOption, SimulatedOption, StudyArgument, lab_at, study_at
from app.exports.columns import RESPONSES
from app.lab.outputs import require_safe_output
from app.lab.standing import standings
from app.lab.trials import answered_sounds, shown_columns
from app.protocol.columns import arranged
from app.store import discarding, volunteers
from app.store.models import Answer, Kind
from app.store.studies import all_studies, history
from app.store.volunteers import Status, visit_by_label
from app.web.formats import ago, moment, number

LabelArgument = Annotated[str, typer.Argument(metavar="VOLUNTEER", help="Such as v001.")]
_LISTED = ("trial", "method", "level_db", "azimuth_deg", "plays")
VisitOption = Annotated[int, typer.Option(help="Which of the volunteer's visits.")]


def list_studies(data: DataOption = None) -> None:
    """List the studies, with their numbers of volunteers."""
    with lab_at(data) as lab, lab.database.read() as session:
        studies = all_studies(session)
        possible = volunteers.possible_statuses(*studies)
        # Last, so that the other columns stand in the same places with it and without.
        shown = sorted(possible, key=lambda each: each is Status.BETWEEN_VISITS)
        rows = []
        for study in studies:
            counts = volunteers.count_by_status(session, study, Kind.REAL)
            rows.append((study.name, study.state, *(counts[status] for status in shown)))
    print_table(("study", "state", *shown), rows)


def status(
    name: StudyArgument, simulated: SimulatedOption = False, data: DataOption = None
) -> None:
    """Show who is at which stage and trial, who has stalled, and whose data are flagged."""
    kind = Kind.SIMULATED if simulated else Kind.REAL
    with study_at(data, name) as (lab, session, study):
        judged = standings(session, lab.catalogue(session, study), volunteers.among(study, kind))
        people = volunteers.people_of(session, study, kind)
        rows = [
            (judged[each].visit.title, judged[each], status)
            for person in people.values()
            for each, status in person.visits.items()
        ]
        by_visit = study.options.visits > 1
    print_table(
        ("volunteer", "status", "step", "last seen", "flags"),
        (
            (title, status, s.step, ago(s.visit.last_seen_at), "; ".join(s.flags))
            for title, s, status in rows
        ),
    )
    if by_visit and people:
        counts = ", ".join(
            f"{count} {status}" for status, count in volunteers.tally(people).items()
        )
        errors.print(f"Each row is a visit. People: {len(people)} ({counts}).")


def volunteer(
    name: StudyArgument,
    label: LabelArgument,
    figure: Annotated[Path | None, typer.Option(help="Plot the answers: PNG or PDF.")] = None,
    visit: VisitOption = 1,
    data: DataOption = None,
) -> None:
    """Show one volunteer's answers."""
    with study_at(data, name) as (lab, session, study):
        if figure:
            require_safe_output(figure, lab.settings)
        chosen = visit_by_label(session, study, label, visit)
        catalogue = lab.catalogue(session, study)
        given = [(box.column, chosen.ticks.get(box.name)) for box in study.options.consent_boxes]
        given += [(each.column, chosen.replies.get(each.name)) for each in study.options.questions]
        answers = list(answered_sounds(session, catalogue, Answer.visit_id == chosen.id))
        shown = shown_columns(catalogue, study.options)
        if figure:
            from app.lab.reporting import volunteer_figure  # Matplotlib is slow to import.

            as_pdf = figure.suffix.lower() == ".pdf"
            drawn = volunteer_figure(session, catalogue, chosen, "pdf" if as_pdf else "png")
    for column, value in given:
        output.print(f"{column} = {'' if value is None else value}")
    listed = arranged((each for each in RESPONSES if each.name in _LISTED), shown)
    rows = (
        [number(cells.get(c.name)) if c.units else cells.get(c.name) for c in listed]
        for *_, cells in answers
    )
    print_table([column.name for column in listed], rows)
    if figure:
        figure.write_bytes(drawn)


def exclude(
    name: StudyArgument,
    label: LabelArgument,
    reason: Annotated[str, typer.Option(help="Goes into the record and the report.")],
    data: DataOption = None,
) -> None:
    """Leave a volunteer out of the results. Their answers are kept."""
    with study_at(data, name, write=True) as (_, session, study):
        volunteers.exclude(session, visit_by_label(session, study, label), reason)
    output.print(f"Excluded {label}.")


def include(name: StudyArgument, label: LabelArgument, data: DataOption = None) -> None:
    """Take an excluded volunteer back into the results."""
    with study_at(data, name, write=True) as (_, session, study):
        volunteers.include(session, visit_by_label(session, study, label))
    output.print(f"Included {label}.")


def discard_empty(
    name: StudyArgument,
    label: Annotated[
        str | None, typer.Argument(metavar="[VOLUNTEER]", help="Only this one, even if active.")
    ] = None,
    visit: VisitOption = 1,
    data: DataOption = None,
) -> None:
    """Erase sessions that never reached the test. With no real volunteer left, the study thaws."""
    with study_at(data, name, write=True) as (_, session, study):
        if label:
            discarding.discard(session, visit_by_label(session, study, label, visit))
        count = 1 if label else discarding.discard_empty(session, study)
        state = "stays frozen: it has real volunteers" if study.frozen_at else "is not frozen"
    output.print(f"Sessions discarded: {count}. The study {state}.")


def remove_simulated(name: StudyArgument, data: DataOption = None) -> None:
    """Erase a study's simulated listeners."""
    with study_at(data, name, write=True) as (_, session, study):
        volunteers.remove_simulated(session, study)
    output.print(f"Removed the simulated listeners of {name}.")


def record(name: StudyArgument, data: DataOption = None) -> None:
    """Show what has been done to a study, newest first."""
    with study_at(data, name) as (_, session, study):
        rows = [
            (moment(e.happened_at), e.visit.label if e.visit else "", e.action, e.detail)
            for e in history(session, study)
        ]
    print_table(("when", "volunteer", "what", "detail"), rows)

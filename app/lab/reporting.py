"""A stored study, handed to the analysis."""

from dataclasses import replace

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.analysis.contract import main_task
from app.analysis.model.plan import Plan
from app.analysis.report.figures import render_volunteer
from app.analysis.results import Results, analyze
from app.analysis.study import LEVEL_NAMES, Procedure, StudyInfo, TrainingScore
from app.lab.responses import load_responses
from app.lab.standing import standings
from app.protocol.catalogue import TRAINING, Catalogue
from app.store.factors import factors_of
from app.store.models import Attempt, Kind, Study, Visit
from app.store.volunteers import Status, among, counted, people_of, tally
from stimuli.plotting import Format


def study_results(
    session: Session, study: Study, catalogue: Catalogue, kind: Kind, plan: Plan
) -> tuple[Results, StudyInfo]:
    """Of the real volunteers or of the simulated listeners: never of both."""
    who = counted(study, kind)
    factors = factors_of(session, study, who)
    task = main_task(catalogue.tasks, plan.outcome)
    responses = load_responses(session, catalogue, task, who, factors)
    flags = dict(responses.flags or {})
    # The analysis judges these answers itself, but not those of the excluded or to other tasks.
    others = among(study, kind) if catalogue.tasks[1:] else among(study, kind) & ~who
    for other in standings(session, catalogue, others).values():
        flags[other.visit.label, str(other.visit.number)] = other.flags
    results = analyze(replace(responses, flags=flags), plan)
    return results, _describe(session, study, catalogue, kind)


def volunteer_figure(session: Session, catalogue: Catalogue, visit: Visit, format: Format) -> bytes:
    who = Visit.id == visit.id
    responses = load_responses(session, catalogue, main_task(catalogue.tasks), who)
    return render_volunteer(responses, format)


def without_free_text(info: StudyInfo) -> StudyInfo:
    """For those who may not read what was written about a volunteer."""
    return replace(
        info, exclusions=[(label, "not shown to viewers") for label, _ in info.exclusions]
    )


def _describe(session: Session, study: Study, catalogue: Catalogue, kind: Kind) -> StudyInfo:
    visits = session.execute(
        select(Visit.label, Visit.answered, Visit.exclusion_reason, Visit.age, Visit.sex)
        .where(among(study, kind))
        .order_by(Visit.id)
    ).all()
    analysed = {v.label: (v.age, v.sex) for v in visits if v.answered and not v.exclusion_reason}
    exclusions = {v.label: v.exclusion_reason for v in visits if v.exclusion_reason}
    people = people_of(session, study, kind)
    counts = tally(people)
    turned_away = tally({label: people[label] for label in people.keys() - analysed})
    recipe = catalogue.provenance.get("recipe")
    experiment = recipe.get("experiment") if isinstance(recipe, dict) else None
    return StudyInfo(
        name=study.name,
        experiment=experiment if experiment in tuple(LEVEL_NAMES) else None,
        sound_word=study.options.sound_word,
        simulated=kind is Kind.SIMULATED,
        provenance=catalogue.provenance,
        exclusions=list(exclusions.items()),
        turnout={
            "finished": counts[Status.FINISHED],
            "between_visits": counts[Status.BETWEEN_VISITS],
            "unfinished": counts[Status.LISTENING] + counts[Status.STALLED],
            "screened_out": counts[Status.SCREENED_OUT],
            "excluded": counts[Status.EXCLUDED],
        },
        training=_last_trainings(session, catalogue, counted(study, kind)),
        people=analysed,
        procedure=Procedure(
            trials=catalogue.trials,
            learning_sounds=len(catalogue.learning),
            training_sounds=len(catalogue.training),
            options=study.options,
            screened_out=turned_away[Status.SCREENED_OUT],
            one_play_in_checks=study.one_play_in_checks,
        ),
        durations_s=sorted({sound.duration_s for sound in catalogue.testing}),
        notes=[f"About the sounds: {warning}" for warning in catalogue.warnings],
    )


def _last_trainings(
    session: Session, catalogue: Catalogue, who: ColumnElement[bool]
) -> dict[tuple[str, str], TrainingScore]:
    query = (
        select(Visit.label, Visit.number, Attempt.correct, Attempt.number)
        .join_from(Attempt, Visit)
        .where(who, Attempt.stage == TRAINING)
        .order_by(Attempt.number)
    )
    return {
        (label, str(visit)): TrainingScore(correct, len(catalogue.training), number)
        for label, visit, correct, number in session.execute(query)
    }

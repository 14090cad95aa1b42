"""A stored study, handed to the analysis."""

from dataclasses import replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.analysis.paper import PUBLISHED
from app.analysis.plan import Plan
from app.analysis.results import Results, analyze
from app.analysis.study import Procedure, StudyInfo, Training
from app.lab.responses import last_trainings, load_responses
from app.protocol.catalogue import Catalogue
from app.protocol.stages import Stage
from app.store.factors import factors_of
from app.store.models import Kind, Study, Volunteer
from app.store.volunteers import among, counted


def study_results(
    session: Session, study: Study, catalogue: Catalogue, kind: Kind, plan: Plan
) -> tuple[Results, StudyInfo]:
    """Of the real volunteers or of the simulated listeners: never of both."""
    who = counted(study, kind)
    factors = factors_of(session, study, who)
    responses = load_responses(session, catalogue, who, factors=factors, images=study.ask_image)
    return analyze(responses, plan), _describe(session, study, catalogue, kind)


def without_free_text(info: StudyInfo) -> StudyInfo:
    """For those who may not read what was written about a volunteer."""
    return replace(
        info, exclusions=[(label, "not shown to viewers") for label, _ in info.exclusions]
    )


def _describe(session: Session, study: Study, catalogue: Catalogue, kind: Kind) -> StudyInfo:
    visits = session.execute(
        select(Volunteer.label, Volunteer.stage, Volunteer.answered, Volunteer.exclusion_reason)
        .add_columns(Volunteer.age, Volunteer.sex)
        .where(among(study, kind))
        .order_by(Volunteer.id)
    ).all()
    people = {v.label: (v.age, v.sex) for v in visits if v.answered and not v.exclusion_reason}
    exclusions = {v.label: v.exclusion_reason for v in visits if v.exclusion_reason}
    turned_away = {v.label for v in visits if v.stage is Stage.SCREENED_OUT} - {
        *people,
        *exclusions,
    }
    recipe = catalogue.provenance.get("recipe")
    experiment = recipe.get("experiment") if isinstance(recipe, dict) else None
    return StudyInfo(
        name=study.name,
        experiment=experiment if experiment in tuple(PUBLISHED) else None,
        sound_word=study.sound_word,
        simulated=kind is Kind.SIMULATED,
        provenance=catalogue.provenance,
        exclusions=list(exclusions.items()),
        training={
            label: Training(correct, len(catalogue.training), attempts)
            for label, (correct, attempts) in last_trainings(session, counted(study, kind)).items()
        },
        people=people,
        procedure=Procedure(
            trials=len(catalogue.testing),
            learning_sounds=len(catalogue.learning),
            training_sounds=len(catalogue.training),
            answer_step_deg=study.answer_step_deg,
            headphone_checks=study.headphone_check.stages,
            stop_on_failed_check=study.stop_on_failed_check,
            screened_out=len(turned_away),
            fixed_volume=study.fixed_volume_db is not None,
            asks_image=study.ask_image,
            visits=study.visits,
        ),
        durations_s=sorted({sound.duration_s for sound in catalogue.testing}),
        notes=[f"About the sounds: {warning}" for warning in catalogue.warnings],
    )

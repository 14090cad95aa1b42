"""A stored study, handed to the analysis."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.analysis.results import Results, analyze
from app.analysis.study import PUBLISHED, Procedure, StudyInfo, Training
from app.lab.responses import last_trainings, load_responses
from app.protocol.catalogue import Catalogue
from app.protocol.stages import Stage
from app.store.models import Kind, Study, Volunteer
from app.store.volunteers import among, counted


def study_results(
    session: Session, study: Study, catalogue: Catalogue, kind: Kind, methods: Sequence[str] | None
) -> tuple[Results, StudyInfo]:
    """Of the real volunteers or of the simulated listeners: never of both."""
    responses = load_responses(session, catalogue, counted(study, kind))
    results = analyze(responses, methods, catalogue.duration_s)
    return results, _describe(session, study, catalogue, kind)


def _describe(session: Session, study: Study, catalogue: Catalogue, kind: Kind) -> StudyInfo:
    everyone = session.execute(
        select(Volunteer.label, Volunteer.stage, Volunteer.answered, Volunteer.exclusion_reason)
        .add_columns(Volunteer.age, Volunteer.sex)
        .where(among(study, kind))
        .order_by(Volunteer.id)
    ).all()
    recipe = catalogue.provenance.get("recipe")
    experiment = recipe.get("experiment") if isinstance(recipe, dict) else None
    return StudyInfo(
        name=study.name,
        experiment=experiment if experiment in tuple(PUBLISHED) else None,
        simulated=kind is Kind.SIMULATED,
        provenance=catalogue.provenance,
        exclusions=[(v.label, v.exclusion_reason) for v in everyone if v.exclusion_reason],
        training={
            label: Training(correct, len(catalogue.training), attempts)
            for label, (correct, attempts) in last_trainings(session, counted(study, kind)).items()
        },
        people={v.label: (v.age, v.sex) for v in everyone if v.answered and not v.exclusion_reason},
        procedure=Procedure(
            trials=len(catalogue.testing),
            learning_sounds=len(catalogue.learning),
            training_sounds=len(catalogue.training),
            answer_step_deg=study.answer_step_deg,
            headphone_checks=study.headphone_check.stages,
            stop_on_failed_check=study.stop_on_failed_check,
            screened_out=sum(v.stage is Stage.SCREENED_OUT for v in everyone),
        ),
        duration_s=catalogue.duration_s,
    )

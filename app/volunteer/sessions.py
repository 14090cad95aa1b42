"""API: starting, reading and withdrawing a session, and fetching its sounds."""

from fastapi import APIRouter, Response

from app.lab.installation import Lab
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage
from app.store import enrolment
from app.store.admission import Arrival, Visitor, read_link
from app.store.models import Kind
from app.store.progress import refuse_if_closed
from app.store.seats import find_seat
from app.store.studies import find_study
from app.volunteer import schemas
from app.volunteer.sounds import InStage, Reference, sound_for
from app.volunteer.state import availability, state_of
from app.volunteer.token import Token
from app.web.dependencies import TheLab
from app.web.languages import choose_language

router = APIRouter()


class Wav(Response):
    media_type = "audio/wav"


@router.get("/study")
def read_study(name: str, lab: TheLab, lang: str | None = None) -> schemas.StudyFacts:
    with lab.database.read() as session:
        study = find_study(session, name)
        return schemas.StudyFacts(
            name=study.name,
            consent_version=study.options.consent_version,
            consent_boxes=[
                box.offered(choose_language(lang)) for box in study.options.consent_boxes
            ],
            availability=availability(lab, session, study, Arrival(Visitor(Kind.REAL))),
        )


@router.post("/session")
def start(name: str, body: schemas.Start, token: Token, lab: TheLab) -> schemas.State:
    """Give consent and start; or, with a recruiting id that has a session, resume it here."""
    with lab.database.read() as session:
        if lab.shelf.damaged_files(lab.catalogue(session, find_study(session, name))):
            raise Refusal(Reason.DAMAGED)
    with lab.database.write() as session:
        study = find_study(session, name, lock=True)
        visit = enrolment.enrol(
            session,
            study,
            read_link(study, body.link, simulated=body.simulated),
            token,
            enrolment.Consent(
                body.consent_version,
                body.ticks if "ticks" in body.model_fields_set else None,
                choose_language(body.language),
                body.engine,
            ),
            max_per_minute=lab.settings.max_new_sessions_per_minute,
        )
        refuse_if_closed(visit, study.state)
        return state_of(visit, lab.catalogue(session, study))


@router.post("/resumption")
def resume(name: str, body: schemas.Link, token: Token, lab: TheLab) -> schemas.State:
    """Resume the session of a recruiting id here, without consenting again. It never starts one.

    A closed study allows it too, so that the volunteer can still withdraw.
    """
    with lab.database.write() as session:
        study = find_study(session, name, lock=True)
        visit = enrolment.resume(session, study, read_link(study, body.link), token)
        return state_of(visit, lab.catalogue(session, study))


@router.get("/session")
def read_session(name: str, token: Token, lab: TheLab) -> schemas.State:
    with lab.database.read() as session:
        visit = enrolment.find_visit(session, name, token)
        refuse_if_closed(visit, visit.study.state)
        return state_of(visit, lab.catalogue(session, visit.study))


@router.delete("/session", status_code=204)
def withdraw(name: str, token: Token, lab: TheLab) -> None:
    """Erase everything stored about this volunteer, on every visit."""
    with lab.database.write() as session:
        enrolment.find_visit(session, name, token)
        find_study(session, name, lock=True)
        enrolment.withdraw(session, enrolment.find_visit(session, name, token, lock=True))


@router.post("/withdrawal", status_code=204)
def withdraw_by_code(name: str, body: schemas.Withdrawal, lab: TheLab) -> None:
    """Erase the volunteer who has this code, whichever study of this server they took."""
    with lab.database.read() as session:
        find_study(session, name)
        their_study = enrolment.find_by_code(session, body.code).study.name
    with lab.database.write() as session:
        find_study(session, their_study, lock=True)
        enrolment.withdraw(session, enrolment.find_by_code(session, body.code))


@router.post("/withdrawal/study")
def study_of_code(
    name: str, body: schemas.Withdrawal, lab: TheLab, lang: str | None = None
) -> schemas.StudyOfCode:
    """The study that holds data under this code. It erases nothing."""
    with lab.database.read() as session:
        find_study(session, name)
        study = enrolment.find_by_code(session, body.code).study
        title = study.options.texts(choose_language(lang)).title
        return schemas.StudyOfCode(name=study.name, title=title)


@router.get("/session/sounds/{kind}", response_class=Wav)
def reference_sound(name: str, kind: Reference, token: Token, lab: TheLab) -> Wav:
    return _sound(lab, name, token, kind)


@router.get("/session/sounds/{stage}/{attempt}/{number}", response_class=Wav)
def stage_sound(
    name: str,
    stage: schemas.StageName,
    attempt: int,
    number: int,
    token: Token,
    lab: TheLab,
    part: int = 1,
) -> Wav:
    return _sound(lab, name, token, InStage(stage, attempt, number, part))


def _sound(lab: Lab, name: str, token: str, wanted: Reference | InStage) -> Wav:
    with lab.database.look_up() as connection:
        seat = find_seat(connection, name, token)
        refuse_if_closed(seat, seat.study_state)
        catalogue = lab.catalogues.get(connection, seat.set_id)
    contents = sound_for(lab.shelf, catalogue, seat, wanted)
    match wanted:
        case InStage(stage=Stage.TESTING, number=trial) if trial > seat.last_sent:
            lab.sent.note(seat.visit_id, trial)
    return Wav(contents)

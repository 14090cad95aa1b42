"""Reading a stimulus set's rows as a catalogue."""

from dataclasses import replace

from sqlalchemy import Connection, select

from app.exports.columns import extra_names
from app.protocol.catalogue import Catalogue, Finding, Remedy, Sound
from app.protocol.options import StudyOptions
from app.protocol.tasks import tasks
from app.store.models import StimulusSet, StoredSound, Study
from stimuli.errors import InputError


class Catalogues:
    """Reads each set of one database once, and each edition of a study's settings."""

    def __init__(self) -> None:
        self._known: dict[int, Catalogue] = {}
        self._options: dict[int, tuple[int, StudyOptions]] = {}

    def get(self, connection: Connection, set_id: int) -> Catalogue:
        if set_id not in self._known:
            self._known[set_id] = read_catalogue(connection, set_id)
        return self._known[set_id]

    def options(self, connection: Connection, study_id: int, edition: int) -> StudyOptions:
        known = self._options.get(study_id)
        if known is None or known[0] != edition:
            query = select(Study.edition, Study.options).filter_by(id=study_id)
            edition, options = connection.execute(query).one()
            known = self._options[study_id] = edition, options
        return known[1]


def read_catalogue(connection: Connection, set_id: int) -> Catalogue:
    facts = connection.execute(select(StimulusSet).filter_by(id=set_id)).one()._asdict()
    del facts["created_at"]
    facts["findings"] = tuple(
        Finding(found["text"], found["warning"], found["remedy"] and Remedy(found["remedy"]))
        for found in facts["findings"]
    )
    rows = connection.execute(select(StoredSound).filter_by(set_id=set_id).order_by("id")).all()
    used = {row.task for row in rows}
    if unknown := used - tasks().keys():
        raise InputError(f"A study has the task {min(unknown)}, which this Lateralize lacks.")
    extra = (name for row in rows for name in row.extra)
    exported = extra_names(extra, [tasks()[name] for name in used])
    stored = (Sound(**row._asdict()) for row in rows)
    sounds = tuple(
        replace(sound, extra={exported[name]: value for name, value in sound.extra.items()})
        for sound in stored
    )
    return Catalogue(**facts, sounds=sounds)

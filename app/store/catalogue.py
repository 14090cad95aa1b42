"""Reading a stimulus set's rows as a catalogue."""

from sqlalchemy import Connection, select

from app.protocol.catalogue import Catalogue, Sound
from app.store.models import Stimulus, StimulusSet


class Catalogues:
    """Reads each set of one database once."""

    def __init__(self) -> None:
        self._known: dict[int, Catalogue] = {}

    def get(self, connection: Connection, set_id: int) -> Catalogue:
        if set_id not in self._known:
            facts = connection.execute(select(StimulusSet).filter_by(id=set_id)).one()._asdict()
            del facts["created_at"]
            rows = connection.execute(select(Stimulus).filter_by(set_id=set_id).order_by("id"))
            sounds = tuple(Sound(**row._asdict()) for row in rows)
            self._known[set_id] = Catalogue(**facts, sounds=sounds)
        return self._known[set_id]

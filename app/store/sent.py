"""How far each volunteer's test sounds have been sent. A closed study takes no answer beyond.

A commit for every sound would double the server's writing, so the marks are gathered in memory and
stored together a moment later.
"""

import logging
import threading

from sqlalchemy import bindparam, text, update

from app.store.database import STORAGE_FAULTS, Database
from app.store.models import Visit

STORE_AFTER_S = 1.0
_RAISE = (
    update(Visit)
    .where(Visit.id == bindparam("visit_id"), Visit.last_sent < bindparam("trial"))
    .values(last_sent=bindparam("trial"))
)
# For PostgreSQL: one round trip, which waits for no row. It returns those that it had to skip.
_RAISE_ALL = text("""
    WITH due AS (
        SELECT id, trial FROM volunteers
        JOIN unnest(CAST(:ids AS integer[]), CAST(:trials AS integer[])) AS mark (id, trial)
        USING (id) WHERE last_sent < trial
    ), free AS (
        SELECT id, trial FROM volunteers JOIN due USING (id) WHERE last_sent < trial
        FOR NO KEY UPDATE OF volunteers SKIP LOCKED
    ), raised AS (
        UPDATE volunteers SET last_sent = free.trial FROM free WHERE volunteers.id = free.id
    )
    SELECT id FROM due EXCEPT SELECT id FROM free
""")


class SentSounds:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._unstored: dict[int, int] = {}
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None

    def note(self, visit_id: int, trial: int) -> None:
        with self._lock:
            self._unstored[visit_id] = max(trial, self.unstored(visit_id))
            if self._timer is None:
                self._timer = threading.Timer(STORE_AFTER_S, self.store)
                self._timer.daemon = True
                self._timer.start()

    def unstored(self, visit_id: int) -> int:
        """The last trial whose sound this process has sent, if the database may not know yet."""
        return self._unstored.get(visit_id, 0)

    def store(self) -> None:
        """On a fault the marks are kept, and go with the next ones."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._timer, marks = None, dict(self._unstored)
        if not marks:
            return
        try:
            skipped = self._write(marks)
        except STORAGE_FAULTS as fault:
            logging.getLogger("lateralize").error("Storage fault (%s)", type(fault).__name__)
            return
        stored = {(each, trial) for each, trial in marks.items() if each not in skipped}
        with self._lock:
            self._unstored = dict(self._unstored.items() - stored)
        for visit_id in skipped:
            self.note(visit_id, marks[visit_id])

    def _write(self, marks: dict[int, int]) -> set[int]:
        """Returns the volunteers whose row another transaction holds."""
        with self._database.write_connection() as connection:
            if self._database.file:
                rows = [{"visit_id": each, "trial": trial} for each, trial in marks.items()]
                connection.execute(_RAISE, rows)
                return set()
            columns = {"ids": [*marks], "trials": [*marks.values()]}
            return set(connection.scalars(_RAISE_ALL, columns))

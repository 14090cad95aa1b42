"""Connections and transactions. When `write()` returns, the change is on disk."""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from sqlalchemy import URL, ColumnElement, Connection, delete, exc, literal, make_url, text
from sqlalchemy.orm import Session

from app.settings import Settings
from app.store.models import Base
from app.store.postgresql import CONNECTIONS, MAY_IDLE, postgresql_engine, take_the_schema
from app.store.sqlite import TAKE_THE_DATABASE, WAIT_S, sqlite_engine
from stimuli.errors import InputError

_BRIEFLY_MS = 30
_PURGE_AGAIN_S = 0.5
_WAIT_FOR_MIGRATION_S = 600
_CONNECTIONS_FOR_TRIALS = 5
_ERASED = "erased"
# How to look up, read and write. SQLite has no FOR UPDATE: its writer takes the whole database.
_Modes = tuple[dict[str, Any], ...]
_SQLITE_MODES: _Modes = ({}, {"begin": "BEGIN"}, {"begin": TAKE_THE_DATABASE})
_POSTGRESQL_MODES: _Modes = (
    {"isolation_level": "AUTOCOMMIT"},
    {"isolation_level": "REPEATABLE READ"},
    {},
)


class DatabaseLost(Exception):
    """The SQLite file was deleted or replaced under the running server."""


class Locked(Exception):
    """Another transaction holds what this one needs."""


STORAGE_FAULTS = (DatabaseLost, Locked, exc.DBAPIError, exc.TimeoutError)
"""Failures of the storage rather than of the request, after which a client should retry."""


class Database:
    def __init__(self, url: URL) -> None:
        self.file = Path(url.database or "") if url.get_backend_name() == "sqlite" else None
        self.engine = sqlite_engine(url) if self.file else postgresql_engine(url, WAIT_S)
        modes = _SQLITE_MODES if self.file else _POSTGRESQL_MODES
        self._looker, self._reader, self._writer = (
            self.engine.execution_options(**mode) for mode in modes
        )
        # SQLite has one writer at a time and makes the others poll; a lock queues them instead.
        self._turn: AbstractContextManager[object] = (
            threading.Lock() if self.file else nullcontext()
        )
        # Writers that wait for a locked row must leave connections for answers and sounds.
        self._writers = threading.Semaphore(CONNECTIONS - _CONNECTIONS_FOR_TRIALS)
        self._inode: int | None = None
        self._purger = ThreadPoolExecutor(1, thread_name_prefix="purge")
        self._last_purge: Future[None] | None = None
        self._closing = threading.Event()

    @contextmanager
    def read(self) -> Iterator[Session]:
        """The database as it stood at the first query, whatever is written meanwhile."""
        self._check_file()
        with Session(self._reader) as session:
            if not self.file:
                session.execute(MAY_IDLE)  # A reader locks no row.
            yield session

    def look_up(self) -> Connection:
        """A connection for single queries, without the cost of a transaction or the ORM."""
        self._check_file()
        return self._looker.connect()

    @contextmanager
    def write(self) -> Iterator[Session]:
        """A transaction that commits on leaving. Lock the rows you decide on: FOR UPDATE."""
        if not self._writers.acquire(timeout=WAIT_S):
            raise exc.TimeoutError("Too many transactions are waiting to write")
        try:
            with self.write_connection() as connection, Session(connection) as session:
                yield session
                session.flush()
        finally:
            self._writers.release()
        if session.info.get(_ERASED):
            self.purge_deleted()

    @contextmanager
    def write_connection(self) -> Iterator[Connection]:
        """As `write`, without the cost of the ORM, for work that waits for no locked row."""
        self._check_file()
        with self._turn, self._writer.begin() as connection:
            yield connection
        self._check_file()

    @contextmanager
    def change_schema(self) -> Iterator[Connection]:
        """A transaction for migrations, which one process at a time can hold."""
        with self._turn, self._writer.connect() as connection:
            if self.file:
                # SQLite alters a table by copying and dropping it, and the drop would cascade.
                driver = connection.connection.cursor()
                driver.execute("PRAGMA foreign_keys=OFF")
                connection.execution_options(patience_s=_WAIT_FOR_MIGRATION_S)
                connection.detach()
            with connection.begin():
                if not self.file:
                    take_the_schema(connection, _WAIT_FOR_MIGRATION_S)
                yield connection
        self._check_file()

    def encoding(self) -> str:
        """As PostgreSQL names it."""
        if self.file:
            return "UTF8"
        with self.look_up() as connection:
            return str(connection.scalar(text("SHOW server_encoding")))

    def purge_deleted(self) -> None:
        """Fold SQLite's write-ahead log, which still holds deleted rows, into the zeroed file.

        That cannot be done while an earlier read, such as a backup, is open. Then a thread keeps
        trying, and nobody waits.
        """
        if self.file and not self._fold_log():
            self._last_purge = self._purger.submit(self._fold_log_when_free)

    def close(self) -> None:
        if self._last_purge:  # A command ends at once, and nobody would try again after it.
            wait([self._last_purge], WAIT_S)
        self._closing.set()
        self._purger.shutdown()
        self.engine.dispose()

    def _fold_log_when_free(self) -> None:
        while not self._fold_log() and not self._closing.wait(_PURGE_AGAIN_S):
            pass

    def _fold_log(self) -> bool:
        """Whether the log is empty now. Emptying it stops writers, so it is tried only briefly.

        Before SQLite 3.51.3 a checkpoint beside another connection's commit can corrupt the file.
        So the first runs inside the write lock, and the second takes that lock itself.
        """
        try:
            with self.look_up() as connection:
                connection.detach()  # Its short patience must not go back into the pool.
                run = connection.exec_driver_sql
                run(f"PRAGMA busy_timeout={_BRIEFLY_MS}")
                with self.write_connection():
                    _, frames, folded = run("PRAGMA wal_checkpoint(PASSIVE)").one()
                if folded < frames:
                    return False
                with self._turn:
                    busy = run("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
                return not busy
        except STORAGE_FAULTS:
            return False

    def _check_file(self) -> None:
        """SQLite goes on committing to a deleted file, and would have us confirm those commits."""
        if not self.file:
            return
        try:
            inode = self.file.stat().st_ino
        except OSError:
            inode = None
        if self._inode is None:
            self._inode = inode
        elif inode != self._inode:
            raise DatabaseLost(f"{self.file} was removed or replaced")


def erase(session: Session, table: type[Base], which: ColumnElement[bool]) -> int:
    """Delete rows that tell of people, and count them. `write` purges them after its commit."""
    session.info[_ERASED] = True
    return len(session.scalars(delete(table).where(which).returning(literal(1))).all())


def database_url(settings: Settings) -> URL:
    if not settings.database_url:
        return URL.create("sqlite", database=str(settings.data / "lateralize.sqlite3"))
    try:
        url = make_url(settings.database_url)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise InputError(
        "LATERALIZE_DATABASE_URL must look like postgresql://user:password@host/name "
        "or sqlite:///path/to/file"
    )

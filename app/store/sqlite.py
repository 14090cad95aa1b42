"""What SQLite needs to lose nothing, and to be shared fairly between processes."""

import sqlite3
import time
from typing import cast

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc

WAIT_S = 10
TAKE_THE_DATABASE = "BEGIN IMMEDIATE"
# Without fullfsync, macOS leaves a commit in the drive's cache. Other systems ignore it.
_PRAGMAS = ("synchronous=FULL", "fullfsync=ON", "foreign_keys=ON", "secure_delete=ON")
_ASK_AGAIN_S = 0.001


def sqlite_engine(url: URL) -> Engine:
    """Its execution options: `begin`, a transaction's first statement, and `patience_s`."""
    engine = create_engine(
        url, connect_args={"timeout": WAIT_S}, pool_size=20, max_overflow=-1, hide_parameters=True
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        connection.isolation_level = None  # The driver's own BEGIN comes too late; see below.
        # The switch does not wait its turn, when several processes open a new file together.
        _while_busy(connection, "PRAGMA journal_mode=WAL", WAIT_S)
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        statement = connection.get_execution_options().get("begin")
        if statement == TAKE_THE_DATABASE:
            _wait_for_turn(connection)
        elif statement:
            connection.exec_driver_sql(statement)

    return engine


def _wait_for_turn(connection: Connection) -> None:
    """Ask for the database every millisecond while another process writes.

    SQLite's own pauses grow to 100 ms, during which a busy neighbour takes turn after turn.
    """
    driver = cast(sqlite3.Connection, connection.connection.dbapi_connection)
    patience_s = connection.get_execution_options().get("patience_s", WAIT_S)
    driver.execute("PRAGMA busy_timeout=0")
    try:
        _while_busy(driver, TAKE_THE_DATABASE, patience_s)
    except sqlite3.Error as error:
        raise exc.OperationalError(TAKE_THE_DATABASE, None, error) from None
    finally:
        driver.execute(f"PRAGMA busy_timeout={patience_s * 1000}")


def _while_busy(connection: sqlite3.Connection, statement: str, patience_s: float) -> None:
    deadline = time.monotonic() + patience_s
    while True:
        try:
            connection.execute(statement)
            return
        except sqlite3.OperationalError as error:
            busy = error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY
            if not busy or time.monotonic() > deadline:
                raise
            time.sleep(_ASK_AGAIN_S)

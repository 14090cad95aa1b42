"""What PostgreSQL needs, so that no stalled client or dropped connection stops the others."""

import time
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, text
from sqlalchemy.pool import ConnectionPoolEntry

from stimuli.errors import InputError

CONNECTIONS = 15
WAIT_FOR_LOCK_S = 5
IDLE_TRANSACTION_S = 30
"""After this silence PostgreSQL ends a transaction that writes, and so frees its rows."""
MAY_IDLE = text("SET LOCAL idle_in_transaction_session_timeout = 0")
"""For a transaction that works long between its statements, such as a backup."""
UNTRANSLATABLE_CHARACTER = "22P05"
UTF8_NEEDED = (
    "Lateralize needs a database in UTF8, to store whatever people type. Make one with: "
    "createdb --encoding UTF8 --locale C --template template0 --owner USER NAME"
)

_MIGRATION_LOCK = 0x4C415445  # Any number that no other program on the database uses.
_TRUSTED_FOR_S = 0.1


def postgresql_engine(url: URL, wait_s: int) -> Engine:
    try:
        engine = create_engine(
            url,
            connect_args={
                "connect_timeout": wait_s,
                "client_encoding": "utf8",
                # A firewall forgets a silent connection, and a lost host closes none.
                "keepalives_idle": 60,
                "tcp_user_timeout": 60_000,
            },
            # No overflow: opening a connection costs most when the server is busiest.
            pool_size=CONNECTIONS,
            max_overflow=0,
            pool_use_lifo=True,
            pool_timeout=wait_s,
            hide_parameters=True,
        )
    except ImportError:
        raise InputError(
            'PostgreSQL needs its driver. In the project\'s folder: pip install ".[postgres]"'
        ) from None

    @event.listens_for(engine, "connect")
    def configure(driver: Any, _entry: ConnectionPoolEntry) -> None:
        driver.execute(f"SET lock_timeout = '{WAIT_FOR_LOCK_S}s'")
        driver.execute(f"SET idle_in_transaction_session_timeout = '{IDLE_TRANSACTION_S}s'")
        driver.commit()

    @event.listens_for(engine, "checkin")
    def note_use(_driver: Any, entry: ConnectionPoolEntry) -> None:
        entry.info["used_at"] = time.monotonic()

    @event.listens_for(engine, "checkout")
    def replace_if_dropped(driver: Any, entry: ConnectionPoolEntry, _proxy: object) -> None:
        """`pool_pre_ping` would cost a busy server a round trip for every save and every sound."""
        try:
            driver.pgconn.consume_input()  # PostgreSQL's last words, if it has ended this one,
            driver.pgconn.consume_input()  # and then the end of the stream. Neither call waits.
            if (
                "used_at" in entry.info
                and time.monotonic() > entry.info["used_at"] + _TRUSTED_FOR_S
            ):
                engine.dialect.do_ping(driver)
        except engine.dialect.loaded_dbapi.Error as error:
            raise exc.DisconnectionError from error

    return engine


def take_the_schema(connection: Connection, patience_s: int) -> None:
    """Make this transaction the only one that may migrate, however long it then takes."""
    connection.execute(MAY_IDLE)
    connection.execute(text(f"SET LOCAL lock_timeout = '{patience_s}s'"))
    connection.execute(text(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"))

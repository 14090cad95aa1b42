"""A whole installation in one zip, which restores onto SQLite or PostgreSQL alike.

    backup.json         the format, the schema's revision, and each table's columns
    tables/NAME.jsonl   one JSON array a row
    stimuli/...         the sets that the tables name

Tables are found by reflection, not from the models, so an older schema is saved just as well.
"""

import json
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import datetime
from itertools import islice
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from sqlalchemy import Connection, DateTime, MetaData, Table, delete, func, insert, inspect, select

from app.sets.paths import inside_path
from app.store.columns import now
from app.store.database import Database
from app.store.migrate import require_known, revision_of, upgrade
from stimuli.errors import InputError
from stimuli.version import __version__

FORMAT_VERSION = 1
_INDEX = "backup.json"
_ROWS_AT_A_TIME = 5_000


def default_backup_path(data: Path, occasion: str = "backup") -> Path:
    return data / "backups" / f"{occasion}-{now():%Y%m%d-%H%M%S-%f}.zip"


def write_backup(connection: Connection, stimulus_folder: Path, out: Path) -> None:
    """Save what one transaction sees. The file appears whole or not at all, and private."""
    revision = revision_of(connection)
    if revision is None:
        raise InputError("The database holds nothing of Lateralize's to back up.")
    require_known(revision, "The database")
    if out.exists():
        raise InputError(f"{out} exists. A backup never replaces a file.")
    out.parent.mkdir(parents=True, exist_ok=True)
    tables = _tables(connection)
    index = {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "revision": revision,
        "columns": {name: table.columns.keys() for name, table in tables.items()},
    }
    with ExitStack() as cleanup:
        with NamedTemporaryFile(dir=out.parent, prefix=".backup-", delete=False) as file:
            draft = Path(file.name)
            cleanup.callback(draft.unlink, missing_ok=True)
            with ZipFile(file, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
                archive.writestr(_INDEX, json.dumps(index, indent=2))
                for table in tables.values():
                    _save_table(connection, table, archive)
                for folder in connection.scalars(select(tables["stimulus_sets"].c.folder)):
                    for path in sorted((stimulus_folder / folder).rglob("*")):
                        name = f"stimuli/{path.relative_to(stimulus_folder).as_posix()}"
                        archive.write(path, name, ZIP_STORED)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(out)


def restore_backup(backup: Path, database: Database, stimulus_folder: Path) -> None:
    """Fill an empty database and its stimulus folder; then migrate. On failure, keep nothing."""
    try:
        with ZipFile(backup) as archive, ExitStack() as undo:
            index = json.loads(archive.read(_INDEX))
            if index["format_version"] > FORMAT_VERSION:
                raise InputError(f"{backup} was written by a newer Lateralize.")
            require_known(index["revision"], str(backup))
            with database.change_schema() as connection:
                if inspect(connection).get_table_names():
                    raise InputError(
                        "The database is in use. A backup is restored only into a new data "
                        "folder or an empty database, so that nothing is overwritten."
                    )
                upgrade(connection, index["revision"])
                for name, table in _tables(connection).items():
                    _load_table(connection, table, index["columns"][name], archive)
                upgrade(connection)
                _unpack_stimuli(archive, stimulus_folder, undo)
            undo.pop_all()
    except InputError:
        raise
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{backup} is not a Lateralize backup, or is damaged: {error}") from None


def _tables(connection: Connection) -> dict[str, Table]:
    """Each table before those that refer to it."""
    metadata = MetaData()
    metadata.reflect(connection)
    return {t.name: t for t in metadata.sorted_tables if t.name != "alembic_version"}


def _save_table(connection: Connection, table: Table, archive: ZipFile) -> None:
    query = select(table).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_A_TIME)
    encode = json.JSONEncoder(default=datetime.isoformat).encode
    with archive.open(f"tables/{table.name}.jsonl", "w", force_zip64=True) as file:
        for rows in connection.execute(query).partitions():
            file.write("".join(f"{encode(tuple(row))}\n" for row in rows).encode())


def _load_table(connection: Connection, table: Table, columns: list[str], archive: ZipFile) -> None:
    times = [column.name for column in table.columns if isinstance(column.type, DateTime)]

    def rows() -> Iterator[dict[str, Any]]:
        with archive.open(f"tables/{table.name}.jsonl") as file:
            for line in file:
                row = dict(zip(columns, json.loads(line), strict=True))
                yield row | {
                    name: row[name] and datetime.fromisoformat(row[name]) for name in times
                }

    connection.execute(delete(table))  # A migration may have given it a first row.
    remaining = rows()
    while batch := list(islice(remaining, _ROWS_AT_A_TIME)):
        connection.execute(insert(table), batch)
    if connection.dialect.name == "postgresql" and "id" in table.columns:
        sequence = func.pg_get_serial_sequence(table.name, "id")
        connection.execute(select(func.setval(sequence, func.max(table.c.id))))


def _unpack_stimuli(archive: ZipFile, stimulus_folder: Path, undo: ExitStack) -> None:
    """A set already in the folder, as after the loss of the database alone, is written anew."""
    for member in archive.infolist():
        top, *parts = inside_path(member.filename, "The backup").parts
        if top != "stimuli" or member.is_dir() or len(parts) < 2:
            continue
        if not (stimulus_folder / parts[0]).exists():
            undo.callback(shutil.rmtree, stimulus_folder / parts[0], ignore_errors=True)
        path = stimulus_folder.joinpath(*parts)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(archive.read(member))

"""A whole installation in one zip, which restores onto SQLite or PostgreSQL alike.

    backup.json         the format, the schema's revision, each table's columns, and any damage
    tables/NAME.jsonl   one JSON array a row
    stimuli/...         the sets that the tables name

Tables are found by reflection, not from the models, so an older schema is saved just as well.
"""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import datetime
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from sqlalchemy import Connection, DateTime, MetaData, Table, delete, func, insert, inspect, select

from app.sets.archive import BAD_ZIP_DATA
from app.sets.paths import inside_path, name_some
from app.sets.shelf import raise_if_exhausted
from app.store.columns import now
from app.store.database import Database
from app.store.migrate import require_known, revision_of, upgrade
from stimuli._scratch import scratch_folder
from stimuli.errors import InputError
from stimuli.version import __version__

FORMAT_VERSION = 1
_INDEX = "backup.json"
_ROWS_AT_A_TIME = 5_000
# RuntimeError covers a password, a compression that Python lacks, and JSON nested too deeply.
_DAMAGED = (*BAD_ZIP_DATA, LookupError, RuntimeError, TypeError, ValueError)


def default_backup_path(data: Path, occasion: str = "backup") -> Path:
    return data / "backups" / f"{occasion}-{now():%Y%m%d-%H%M%S-%f}.zip"


def write_backup(connection: Connection, stimulus_folder: Path, out: Path) -> list[str]:
    """Save what one transaction sees. The file appears whole or not at all, and private.

    Damaged sounds do not keep the answers from being saved. Returns a sentence for each set
    that has some.
    """
    revision = revision_of(connection)
    if revision is None:
        raise InputError("The database holds nothing of Lateralize's to back up.")
    require_known(revision, "The database")
    if out.exists():
        raise InputError(f"{out} exists. A backup never replaces a file.")
    out.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    tables = _tables(connection)
    index = {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "revision": revision,
        "columns": {name: table.columns.keys() for name, table in tables.items()},
    }
    with scratch_folder(out.parent, private=True) as scratch:
        draft = scratch / "backup"
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                for table in tables.values():
                    _save_table(connection, table, archive)
                damage = list(_save_sets(connection, tables, stimulus_folder, archive))
                archive.writestr(_INDEX, json.dumps(index | {"damage": damage}, indent=2))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(out)
    return damage


def restore_backup(backup: Path, database: Database, stimulus_folder: Path) -> list[str]:
    """Fill an empty database and its stimulus folder; then migrate. On failure, keep nothing.

    Returns the damage that `write_backup` found.
    """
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
            damage = [str(sentence) for sentence in index.get("damage", [])]
            undo.pop_all()
            return damage
    except InputError:
        raise
    except _DAMAGED as error:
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


def _save_sets(
    connection: Connection, tables: dict[str, Table], stimulus_folder: Path, archive: ZipFile
) -> Iterator[str]:
    """Save every set's files, and say which sounds are not those that the tables describe."""
    sets, sounds = tables["stimulus_sets"].c, tables["stimuli"].c
    for set_id, folder in connection.execute(select(sets.id, sets.folder).order_by(sets.id)).all():
        saved = dict(_save_folder(stimulus_folder / folder, archive))
        listed = connection.execute(
            select(sounds.file, sounds.sha256).where(sounds.set_id == set_id).order_by(sounds.id)
        ).all()
        faults = {
            "missing": [file for file, _ in listed if file not in saved],
            "altered": [file for file, wanted in listed if saved.get(file, wanted) != wanted],
        }
        for fault, files in faults.items():
            if files:
                yield f"These sounds of stimuli/{folder} are {fault}: {name_some(files)}."


def _save_folder(folder: Path, archive: ZipFile) -> Iterator[tuple[str, str]]:
    """Each file that could be read, with the hash of the very bytes that were saved."""
    for parent, _, names in sorted(os.walk(folder, onerror=raise_if_exhausted)):
        for path in (Path(parent, name) for name in sorted(names)):
            file = path.relative_to(folder).as_posix()
            try:
                member = ZipInfo.from_file(
                    path, f"stimuli/{folder.name}/{file}", strict_timestamps=False
                )
                contents = path.read_bytes()
            except OSError as error:
                raise_if_exhausted(error)
                continue
            archive.writestr(member, contents, ZIP_STORED)
            yield file, sha256(contents).hexdigest()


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

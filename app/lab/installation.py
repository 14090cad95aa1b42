"""One installation: its settings, database and sounds. Routes and commands both start from here."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from sqlalchemy import Connection, exc
from sqlalchemy.orm import Session

from app.lab.backup import default_backup_path, write_backup
from app.lab.leftovers import clear_leftovers
from app.protocol.catalogue import Catalogue
from app.sets.shelf import Shelf
from app.settings import Settings
from app.store.answers import Given, save_answers
from app.store.catalogue import Catalogues
from app.store.database import Database, database_url
from app.store.group_commit import GroupCommit
from app.store.migrate import migrate, revision_of
from app.store.models import Study
from app.store.postgresql import UNTRANSLATABLE_CHARACTER, UTF8_NEEDED
from app.store.sent import SentSounds
from stimuli.errors import InputError

_HOW_TO_MOVE = (
    "Your data are unharmed. To move them, run `lateralize backup --out all.zip`, name the new "
    "database in LATERALIZE_DATABASE_URL, and run `lateralize restore all.zip`."
)


class Lab:
    """Holds caches only: whatever matters is in the database or on the shelf."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(database_url(settings))
        self.sent = SentSounds(self.database)
        self.shelf = Shelf(settings.stimulus_folder)
        self.catalogues = Catalogues()
        self.saves: GroupCommit[Given, int | None] = GroupCommit(
            self.database, partial(save_answers, self.catalogues, self.sent)
        )

    def catalogue(self, session: Session, study: Study) -> Catalogue:
        return self.catalogues.get(session.connection(), study.set_id)


@contextmanager
def open_lab(
    settings: Settings, *, create: bool = False, upgrade: bool = True, serving: bool = False
) -> Iterator[Lab]:
    """A lab for the length of a command. An older database is backed up, then migrated."""
    lab = Lab(settings)
    file = lab.database.file
    if create:
        for folder in {settings.data, file.parent if file else settings.data}:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    elif file and not file.exists():
        raise InputError(f"There is no database at {file}. Name the data folder with --data.")
    clear_leftovers(settings)
    try:
        _require_utf8(lab.database, serving)
        if upgrade:
            migrate(lab.database, before_upgrading=partial(_back_up, settings))
        yield lab
    except exc.DBAPIError as error:
        place = file or lab.database.engine.url.render_as_string(hide_password=True)
        cause = str(error.orig).strip().splitlines()[0]
        if getattr(error.orig, "sqlstate", None) == UNTRANSLATABLE_CHARACTER:
            cause = f"{cause}. {UTF8_NEEDED}\n{_HOW_TO_MOVE}"
        raise InputError(f"The database at {place} cannot be used: {cause}") from None
    finally:
        lab.sent.store()
        lab.database.close()


def _require_utf8(database: Database, serving: bool) -> None:
    """Commands still open an installation in another encoding, so that its data can be got out."""
    encoding = database.encoding()
    if encoding == "UTF8":
        return
    problem = f"The database {database.engine.url.database} is in {encoding}. {UTF8_NEEDED}"
    with database.look_up() as connection:
        if revision_of(connection) is None:
            raise InputError(problem)
    if serving:
        raise InputError(f"{problem}\n{_HOW_TO_MOVE}")


def _back_up(settings: Settings, connection: Connection) -> None:
    path = default_backup_path(settings.data, "before-upgrade")
    damage = write_backup(connection, settings.stimulus_folder, path)
    sentences = [f"Upgrading the database, after a backup to {path}", *damage]
    logging.getLogger("lateralize").warning("\n".join(sentences))

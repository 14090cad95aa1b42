"""Whether an answer could be saved just now."""

import errno
import secrets
import shutil

from sqlalchemy import delete, false, insert

from app.lab.installation import Lab
from app.store.models import Answer, Fact, Visit

LEAST_FREE_BYTES = 1_000_000


def require_health(lab: Lab) -> None:
    """Raises a storage fault or OSError if not. It commits to disk, but changes no data."""
    file = lab.database.file
    for folder in {lab.settings.data, file.parent if file else lab.settings.data}:
        # SQLite reuses its log, so one small commit can succeed on a disk that is full.
        disk = shutil.disk_usage(folder)
        if disk.total and disk.free < LEAST_FREE_BYTES:
            raise OSError(errno.ENOSPC, "The disk is full", str(folder))
    probe = f"health {secrets.token_hex(8)}"
    with lab.database.write() as session:
        for table in (Visit, Answer):  # This waits, as a save would, for a lock on the table.
            session.execute(delete(table).where(false()))
        session.execute(insert(Fact).values(name=probe, value=""))
        session.execute(delete(Fact).filter_by(name=probe))

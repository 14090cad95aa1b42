import sqlite3
import time
from contextlib import closing

import pytest

from tests.support.volunteer import ABOUT

NOTE = "tinnitus since the concert"


def on_disk(lab):
    return b"".join(path.read_bytes() for path in lab.settings.data.glob("lateralize.sqlite3*"))


@pytest.mark.parametrize("database_url", [None])
def test_a_withdrawal_during_a_long_read_holds_up_nobody_and_is_purged_after_it(lab, volunteer):
    staying, leaving = volunteer().reach("testing"), volunteer().reach("about")
    leaving.send("PUT", "session/about", ABOUT | {"hearing_note": NOTE})
    with closing(sqlite3.connect(lab.database.file)) as backup:
        backup.execute("BEGIN")
        assert backup.execute("SELECT count(*) FROM volunteers").fetchone() == (2,)
        assert leaving.send("DELETE", "session").status_code == 204
        assert staying.answer(1, 0).is_success
        assert NOTE.encode() in on_disk(lab)
        backup.rollback()
        deadline = time.monotonic() + 60
        while lab.database.file.with_name("lateralize.sqlite3-wal").stat().st_size:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert NOTE.encode() not in on_disk(lab)

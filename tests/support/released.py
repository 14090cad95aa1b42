"""An installation as commit 91ca20c left it; tests/upgrade/record_release.py made the files."""

import json
from pathlib import Path
from zipfile import ZipFile

import psycopg

from app.settings import Settings

RELEASE = Path(__file__).parents[1] / "upgrade/91ca20c"
EXPECTED = json.loads((RELEASE / "expected.json").read_text("utf-8"))


def lay_out_release(folder, database_url):
    """The settings of a copy that has not been upgraded yet."""
    with ZipFile(RELEASE / "installation.zip") as installation:
        installation.extractall(folder)
    if database_url:
        (folder / "lateralize.sqlite3").unlink()
        with psycopg.connect(database_url) as connection:
            connection.execute((RELEASE / "postgresql.sql").read_text("utf-8"))
    return Settings(data=folder, database_url=database_url)

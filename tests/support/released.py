"""What each release stored and gave out. The recorders in tests/upgrade/ made the files."""

import gzip
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from zipfile import ZipFile

import psycopg
import pytest

from app.settings import Settings


@dataclass
class Release:
    commit: str

    @property
    def folder(self):
        return Path(__file__).parents[1] / "upgrade" / self.commit

    def read(self, name):
        content = (self.folder / name).read_bytes()
        return json.loads(gzip.decompress(content) if name.endswith(".gz") else content)

    @cached_property
    def expected(self):
        return self.read("expected.json")

    @cached_property
    def outputs(self):
        return self.read("outputs.json.gz")

    def lay_out(self, folder, database_url):
        """The settings of a copy of its installation that has not been upgraded yet."""
        with ZipFile(self.folder / "installation.zip") as installation:
            installation.extractall(folder)
        if database_url:
            (folder / "lateralize.sqlite3").unlink()
            with psycopg.connect(database_url) as connection:
                connection.execute((self.folder / "postgresql.sql").read_text("utf-8"))
        return Settings(data=folder, database_url=database_url)


RELEASES = FIRST, SECOND = Release("91ca20c"), Release("a6a3dac")
RELEASE = FIRST.folder
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.commit)


def losses(released, present, path=""):
    """Where `present` departs from `released`. It may add keys, and columns at a table's end."""
    if isinstance(released, dict) and isinstance(present, dict):
        if path.endswith("/columns") and list(present)[: len(released)] != list(released):
            yield f"{path}: {list(released)} became {list(present)}"
        for key, value in released.items():
            if key in present:
                yield from losses(value, present[key], f"{path}/{key}")
            else:
                yield f"{path}/{key}: is gone"
    elif isinstance(released, list) and isinstance(present, list) and len(released) == len(present):
        for index, pair in enumerate(zip(released, present, strict=True)):
            yield from losses(*pair, f"{path}/{index}")
    elif present != (
        pytest.approx(released, rel=1e-6, abs=1e-12) if isinstance(released, float) else released
    ):
        yield f"{path}: {released!r} became {present!r}"


def assert_kept(released, present):
    found = [loss[:300] for loss in losses(released, present)]
    assert not found, "\n".join([f"{len(found)} differences:", *found[:40]])

"""What waited in the data folder before an upgrade is still found after it."""

import json
import os

import pytest

from app.lab.drafts import PendingSet
from app.lab.scenes import WrittenScenes
from app.lab.unfinished import discard_stale, unfinished_studies
from app.lab.uploads import Uploads
from app.settings import Settings

FORM, DRAFT, SCENES = "a" * 32, "b" * 32, "c" * 16
# The records in the form that commit a6a3dac writes.
RECORDS = {
    f"uploads/{FORM}/typed.json": {"name": "typed", "folder": "/a/path"},
    f"drafts/{DRAFT}/draft.json": {
        "name": "drafted",
        "replacing": False,
        "source": "/sounds",
        "draft": {"columns": ["file"], "rows": [{"file": "a.wav"}], "notes": []},
        "typed": {"repeats": "2"},
    },
    f"scenes/{SCENES}/record.json": {
        "id": SCENES,
        "study": "written",
        "replacing": True,
        "recipe": {"seed": 7},
        "written_at": "2020-01-01T12:00:00Z",
        "files": 2,
        "microphones": 6,
        "megabytes": 4.0,
        "head": "Head: a sphere with 6 microphones.",
        "warnings": [],
    },
}


@pytest.fixture
def settings(tmp_path):
    for name, record in RECORDS.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(json.dumps(record), "utf-8")
    return Settings(data=tmp_path)


def test_released_records_are_read(settings):
    uploads = Uploads.find(settings, FORM)
    assert uploads.folder == settings.data / "uploads" / FORM
    assert uploads.typed() == {"name": "typed", "folder": "/a/path"}
    pending = PendingSet.find(settings, DRAFT)
    assert (pending.draft.rows, pending.typed) == ([{"file": "a.wav"}], {"repeats": "2"})
    assert WrittenScenes.find(settings, SCENES).recipe.seed == 7
    assert [(each.study, each.address) for each in unfinished_studies(settings)] == [
        ("drafted", f"/drafts/{DRAFT}"),
        ("written", f"/scenes/{SCENES}"),
    ]


def test_only_scenes_outlast_a_day(settings):
    for folder in settings.data.glob("*/*"):
        os.utime(folder, (0, 0))
    discard_stale(settings)
    assert [each.study for each in unfinished_studies(settings)] == ["written"]
    assert [folder.name for folder in settings.data.glob("*/*")] == [SCENES]

"""Studies from before the headphone checks had one play stay comparable."""

from fastapi.testclient import TestClient

from app.factory import create_app
from tests.support.released import each_release
from tests.upgrade.outputs import lateralize, start


@each_release
def test_released_studies_and_their_duplicates_keep_their_replays(release, database_url, tmp_path):
    settings = release.lay_out(tmp_path / "data", database_url)
    [sounds] = settings.stimulus_folder.glob("own-*")
    lateralize(settings, "study", "duplicate", "small", "copy")
    lateralize(settings, "study", "edit", "copy", "title=Again")
    lateralize(settings, "study", "create", "new", "--from", sounds)
    lateralize(settings, "study", "duplicate", "new", "new-copy")
    for study in ("copy", "new", "new-copy"):
        lateralize(settings, "study", "state", study, "open")
    with TestClient(create_app(settings)) as client:
        one_play = {
            study: start(client, study, {"PROLIFIC_PID": "new"})["one_play"]
            for study in ("small", "own", "copy", "new", "new-copy")
        }
    assert {study for study in one_play if one_play[study]} == {"new", "new-copy"}

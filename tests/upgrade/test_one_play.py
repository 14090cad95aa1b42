"""Studies from before the headphone checks had one play stay comparable."""

from app.lab.installation import open_lab
from app.protocol.options import StudyOptions
from app.store.studies import add_study, all_studies, duplicate_study, edit_study, find_study
from tests.support.released import lay_out_release


def test_released_studies_and_their_duplicates_keep_their_replays(database_url, tmp_path):
    with open_lab(lay_out_release(tmp_path / "data", database_url)) as lab:
        with lab.database.write() as session:
            released = find_study(session, "small")
            edit_study(session, duplicate_study(session, released, "copy"), {"title": "Again"})
            new = add_study(session, "new", released.set_id, StudyOptions(), "")
            duplicate_study(session, new, "new-copy")
        with lab.database.read() as session:
            one_play = {study.name: study.one_play_in_checks for study in all_studies(session)}
    assert {name for name in one_play if one_play[name]} == {"new", "new-copy"}
    assert {"small", "own", "copy"} <= one_play.keys()

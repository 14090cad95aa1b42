import html
import io
import shutil
from datetime import timedelta

from sqlalchemy import update

from app.store import jobs
from app.store.columns import now
from app.store.models import Event, Job, StimulusSet, StoredSound, Study, Visit
from tests.support.pages import words
from tests.support.snapshot import snapshot, stored

QUICK = {"source": "generate", "levels": "0; 12,5", "set.runs": "1", "methods": "RAW, mwf"}


def folders(lab):
    return {path.name for path in lab.settings.stimulus_folder.iterdir()}


def test_a_study_is_generated_from_the_form(experimenter, lab):
    fields = QUICK | {"name": "Right", "experiment": "snr", "noise.azimuth_deg": "45"}
    ended = experimenter.wait_for(experimenter.post("/new", fields))
    assert ended.headers["location"] == "/admin/studies/right/stimuli"
    study = stored(lab, Study)[-1]
    sounds = [
        s for s in stored(lab, StoredSound) if s.set_id == study.set_id and s.method != "ANCHOR"
    ]
    assert study.state == "draft"
    assert {(s.method, s.level_db, s.azimuth_deg) for s in sounds} == {
        (method, level_db, 45) for method in ("RAW", "MWF") for level_db in (0, 12.5)
    }


def test_a_wrong_form_comes_back_as_typed(experimenter, lab):
    before = snapshot(lab)
    for fields, cause in [
        ({"name": "small"}, "already a study named small"),
        ({"name": "../up"}, "1 to 40 letters"),
        ({"name": "new", "levels": "0, loud"}, "'loud' is not a number"),
        ({"name": "new", "source": "own"}, "Choose a zip or a folder"),
    ]:
        reply = experimenter.post("/new", QUICK | {"seed": "4711"} | fields)
        assert (reply.status_code, cause in words(reply)) == (422, True), words(reply)
        assert 'value="4711"' in reply.text
    assert snapshot(lab) == before


def test_a_zip_or_a_folder_is_uploaded(experimenter, lab, small_set, tmp_path):
    shutil.make_archive(tmp_path / "ours", "zip", small_set)
    with (tmp_path / "ours.zip").open("rb") as archive:
        uploads = {
            "zipped": [("folder.upload", ("ours.zip", archive.read()))],
            "loose": [
                ("folder.upload", (f"ours/{path.relative_to(small_set)}", path.read_bytes()))
                for path in small_set.rglob("*.*")
            ],
        }
    for name, files in uploads.items():
        started = experimenter.post("/new", {"name": name, "source": "own"}, files=files)
        assert experimenter.wait_for(started).status_code == 303
    hashes = [sound.sha256 for sound in stored(lab, StoredSound)]
    assert hashes == hashes[:34] * 3


def test_a_failed_job_says_why_and_leaves_nothing(experimenter, lab):
    before = folders(lab)
    files = {"speech.path.upload": ("sentence.wav", io.BytesIO(b"not sound"))}
    ended = experimenter.wait_for(experimenter.post("/new", QUICK | {"name": "new"}, files=files))
    assert " sentence.wav is not a WAV" in words(ended)
    assert (folders(lab), len(stored(lab, Study))) == (before, 1)


def test_an_upload_cannot_leave_its_folder(experimenter):
    files = {"folder.upload": ("../../escaped.zip", io.BytesIO(b"x"))}
    reply = experimenter.post("/new", {"name": "new", "source": "own"}, files=files)
    assert "points outside its folder" in words(reply)


def test_a_job_whose_server_died_says_so(experimenter, lab):
    with lab.database.write() as session:
        job_id = jobs.add_job(session, "Preparing", "")
        session.execute(update(Job).values(updated_at=now() - timedelta(minutes=1)))
    assert "The server stopped" in words(experimenter.get(f"/jobs/{job_id}"))


def test_settings_stay_text_and_an_error_loses_none(experimenter, client, lab):
    text = "</textarea><script>alert(1)</script> R&B {{ 7*7 }} Müller"
    fields = dict.fromkeys(("title", "consent", "instructions", "contact"), text)
    refused = experimenter.post(
        "/studies/small/settings", fields | {"completion_url": "javascript:alert(1)"}
    )
    assert (refused.status_code, html.unescape(refused.text).count(text)) == (422, 4)
    assert experimenter.post("/studies/small/settings", fields).status_code == 303
    for page in (client.get("/s/small"), experimenter.get(""), refused):
        assert "<script>alert" not in page.text
        assert text in html.unescape(page.text)


def test_a_real_volunteer_freezes_the_protocol_and_a_copy_is_free(experimenter, volunteer, lab):
    volunteer().start(simulated=True)
    assert experimenter.post("/studies/small/settings", {"rest_every": "10"}).status_code == 303
    volunteer().start()
    before = snapshot(lab)
    for path, fields in [
        ("settings", {"answer_step_deg": "5", "contact": "Room 2"}),
        ("settings", {"consent": "Other terms"}),
        ("stimuli/replace", QUICK),
        ("state/draft", {}),
        ("delete", {}),
    ]:
        reply = experimenter.post(f"/studies/small/{path}", fields)
        assert "A real volunteer has started" in words(reply)
    assert snapshot(lab) == before
    assert experimenter.post("/studies/small/settings", {"contact": "Room 2"}).status_code == 303

    experimenter.post("/studies/small/duplicate", {"name": "copy"})
    experimenter.post("/studies/copy/settings", {"answer_step_deg": "5"})
    original, copy = stored(lab, Study)
    assert (copy.state, copy.options.rest_every, copy.options.answer_step_deg) == ("draft", 10, 5)
    assert (copy.set_id, original.options.answer_step_deg) == (original.set_id, 1)


def test_sounds_go_when_no_study_uses_them(experimenter, volunteer, lab):
    volunteer().reach("done", simulated=True)
    experimenter.post("/studies/small/duplicate", {"name": "copy"})
    experimenter.wait_for(experimenter.post("/studies/small/stimuli/replace", QUICK))
    assert (len(folders(lab)), stored(lab, Visit)) == (2, [])
    assert volunteer().start().json()["trials"] == 2 * 2 + 5
    experimenter.post("/studies/copy/delete")
    assert folders(lab) == {row.folder for row in stored(lab, StimulusSet)}
    assert len(folders(lab)) == 1


def test_changes_of_state_are_recorded(experimenter, lab):
    for state in ("paused", "closed"):
        experimenter.post(f"/studies/small/state/{state}")
    details = [event.detail for event in stored(lab, Event)][-2:]
    assert details == ["from open to paused", "from paused to closed"]
    assert "from paused to closed" in words(experimenter.get("/studies/small/record"))


def test_a_damaged_set_is_named_on_the_dashboard(experimenter, lab):
    file = next(lab.settings.stimulus_folder.glob("*/learning/*.wav"))
    file.unlink()
    page = words(experimenter.get("/studies/small"))
    assert "not being served" in page
    assert file.name in page

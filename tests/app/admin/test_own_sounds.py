"""A lab's own sounds, from the upload to the wire."""

import os
import shutil

import pytest

from app.sets import wav
from app.store.models import StoredSound, Study
from tests.support.filled_form import FilledForm
from tests.support.labs import configure
from tests.support.own_sounds import heard_from, write_own_sounds, write_sound
from tests.support.pages import words
from tests.support.snapshot import snapshot, stored


@pytest.fixture
def upload(experimenter, tmp_path):
    """Posts a zip of the folder `mine`, and returns the reply."""

    def upload(path="/new", **options):
        shutil.rmtree(tmp_path / "mine", ignore_errors=True)
        write_own_sounds(tmp_path / "mine", **options)
        with open(shutil.make_archive(tmp_path / "mine", "zip", tmp_path, "mine"), "rb") as file:  # noqa: PTH123
            files = {"folder.upload": ("mine.zip", file)}
            return experimenter.post(path, {"name": "mine", "source": "own"}, files=files)

    return upload


def draft_of(reply):
    return reply.headers["location"].removeprefix("/admin")


def sounds_of(lab, name):
    [study] = [study for study in stored(lab, Study) if study.name == name]
    return [sound for sound in stored(lab, StoredSound) if sound.set_id == study.set_id]


def test_a_draft_is_corrected_and_creates_nothing_until_confirmed(upload, experimenter, lab):
    before = snapshot(lab)
    draft = draft_of(upload(manifest=False))
    assert "Their sources are at −90°, −45°, 0°, 45°, 90°" in words(experimenter.get(draft))
    fields = {"method.0": "Our <b>filter", "1.stage": "left out", "2.azimuth_deg": "ahead"}
    refused = experimenter.post(draft, fields)
    assert "row 4, column azimuth_deg: 'ahead' is not a number" in words(refused)
    assert 'value="Our &lt;b&gt;filter"' in experimenter.get(draft).text
    assert snapshot(lab) == before

    fields |= {"2.azimuth_deg": "2,5", "repeats": "2", "teachers": "on", "sound_word": "talker"}
    assert experimenter.wait_for(experimenter.post(draft, fields)).status_code == 303
    sounds = sounds_of(lab, "mine")
    ours = [sound.azimuth_deg for sound in sounds if sound.method == "Our <b>filter"]
    assert ours == [-90, -90, 2.5, 2.5, 45, 45, 90, 90]
    assert [sound.stage for sound in sounds] == ["testing"] * 28 + ["learning"] * 5
    assert stored(lab, Study)[-1].options.sound_word == "talker"
    assert experimenter.get(draft).status_code == 404
    assert list((lab.settings.data / "drafts").iterdir()) == []


def test_a_draft_goes_through_a_spreadsheet_to_replace_sounds(upload, experimenter, lab):
    draft = draft_of(upload("/studies/small/stimuli/replace", manifest=False))
    lines = experimenter.post(f"{draft}/manifest.csv").content.decode("utf-8-sig").splitlines()
    assert lines[:2] == ["file,stage,method,azimuth_deg", "ours/az-90.wav,testing,ours,-90"]
    saved = f"{lines[0]},Talker\r\n{lines[1]},Zoë\r\n".replace(",", ";").encode("cp1252")
    experimenter.wait_for(experimenter.post(draft, files={"manifest.upload": ("m.csv", saved)}))
    assert [sound.extra for sound in sounds_of(lab, "small")] == [{"talker": "Zoë"}]
    page = words(experimenter.get("/studies/small/stimuli"))
    assert "m.csv does not state its encoding, and was read as cp1252, which gives “Zoë”" in page


@pytest.fixture
def named(experimenter, tmp_path):
    """The address of a draft of sounds with these names."""

    def named(*names):
        for name in names:
            write_sound(tmp_path / "named" / name, heard_from(30))
        fields = {"name": "mine", "source": "own", "folder": str(tmp_path / "named")}
        return draft_of(experimenter.post("/new", fields))

    return named


def test_any_column_of_a_draft_takes_any_role(named, experimenter, lab):
    names = [f"{who}/room{n}_sentence{deg}.wav" for who in "ab" for n in (1, 2) for deg in (20, 30)]
    draft = named(*names)
    assert f'href="/admin{draft}"' in experimenter.get("").text
    older_tab = FilledForm(experimenter, experimenter.get(draft))
    assert "No azimuth was found" in words(older_tab.page)
    roles = {"column.sentence": "Azimuth", "column.room": "method", "column.method": "talker"}
    assert older_tab.send(roles, to=f"{draft}/review").status_code == 303

    page = FilledForm(experimenter, experimenter.get(draft))
    assert "Their sources are at 20°, 30°" in words(page.page)
    (field,) = [name for name in page.fields if name.startswith("method.") and page[name] == "2"]
    experimenter.wait_for(page.send({field: "Second"}))
    assert {s.file: (s.method, s.azimuth_deg, s.extra) for s in sounds_of(lab, "mine")} == {
        f"{who}/room{n}_sentence{deg}.wav": (method, deg, {"talker": who})
        for who in "ab"
        for n, method in ((1, "1"), (2, "Second"))
        for deg in (20, 30)
    }


def test_a_draft_offers_raw_and_keeps_its_csv_through_a_refusal(named, experimenter, lab):
    draft = named("ours/az30.wav", "unprocessed/az30.wav")
    page = FilledForm(experimenter, experimenter.get(draft))
    assert (page["method.0"], page["method.1"]) == ("ours", "RAW")
    corrected = {"manifest.upload": ("m.csv", b"file,method\nours/az30.wav,Corrected\n")}
    page = FilledForm(experimenter, page.send({"name": "small"}, corrected))
    assert page.refused == ["name"]
    experimenter.wait_for(page.send({"name": "free"}))
    assert [sound.method for sound in sounds_of(lab, "free")] == ["Corrected"]


def test_drafts_are_discarded_on_request_and_with_age(upload, experimenter, lab):
    old = draft_of(upload(manifest=False))
    os.utime(lab.settings.data / old.lstrip("/"), (0, 0))
    new = draft_of(upload(manifest=False))
    assert [experimenter.get(draft).status_code for draft in (old, new)] == [404, 200]
    experimenter.post(f"{new}/discard")
    assert list((lab.settings.data / "drafts").iterdir()) == []


def test_warnings_are_mended_from_the_stimuli_tab(upload, experimenter, lab):
    experimenter.wait_for(upload(sign=-1, levels_dbfs={"ours": -52}))
    for remedy, button in (("flip", "Flip the azimuths"), ("equalise", "Equalise the levels")):
        assert f">{button}<" in experimenter.get("/studies/mine/stimuli").text
        fields = {"remedy": remedy, "set": str(stored(lab, Study)[-1].set_id)}
        experimenter.wait_for(experimenter.post("/studies/mine/stimuli/mend", fields))
        again = experimenter.post("/studies/mine/stimuli/mend", fields)
        assert again.headers["location"].endswith("/stimuli")
    page = experimenter.get("/studies/mine/stimuli")
    assert "finding warn" not in page.text
    assert "was flipped" in words(page)
    assert "equalised to -26.0 dBFS" in words(page).replace("−", "-")
    assert [sound.azimuth_deg for sound in sounds_of(lab, "mine")[:2]] == [-90, -45]
    assert len(list(lab.settings.stimulus_folder.iterdir())) == 2


def test_unequal_sounds_have_one_header_and_size_on_the_wire(upload, experimenter, volunteer, lab):
    experimenter.wait_for(upload())
    configure(lab, "mine", state="open", headphone_check="none")
    listener = volunteer("mine").reach("testing")
    sent = []
    for trial in range(1, 16):
        sent.append(listener.fetch(trial).content)
        listener.answer(trial, 0).raise_for_status()
    assert len({(contents[:44], len(contents)) for contents in sent}) == 1
    heard_s = [(wav.decode(each).any(axis=1).nonzero()[0][-1] + 1) / 16_000 for each in sent]
    assert sorted(heard_s) == sorted(sound.duration_s for sound in sounds_of(lab, "mine"))

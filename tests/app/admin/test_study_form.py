"""The study form keeps what was entered, and Replace the sounds starts from the study's own."""

import io
import re
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soundfile

from app.admin.recipe_fields import recipe_of, unlisted_settings, values_of
from app.lab.inputs import INPUTS
from app.lab.studies import SetSource, create_study
from app.protocol.options import StudyOptions
from app.store.models import Job, StimulusSet, StoredSound, Study
from stimuli.recipe import Recipe, load_recipe
from tests.support.filled_form import FilledForm
from tests.support.pages import words
from tests.support.recipes import small_recipe, write_small_recipe
from tests.support.snapshot import stored

QUICK = {
    "name": "mine",
    "levels": "0",
    "set.runs": "1",
    "methods": ["RAW"],
    "set.learning_azimuths_deg": "",
    "set.training_azimuths_deg": "",
    "set.anchor_azimuths_deg": "",
}
REPLACE = "/studies/mine/stimuli/replace"


@pytest.fixture
def database_url():
    """Nothing here depends on the kind of database."""


@pytest.fixture
def form(experimenter):
    """The form at an address, or in a reply."""
    return lambda page: FilledForm(
        experimenter, experimenter.get(page) if isinstance(page, str) else page
    )


def recording(name, seconds=3):
    noise = np.random.default_rng(0).normal(0, 0.1, seconds * 16_000)
    soundfile.write(file := io.BytesIO(), noise, 16_000, format="WAV")
    return name, file.getvalue()


def set_of(lab, name="mine"):
    (study,) = [study for study in stored(lab, Study) if study.name == name]
    (found,) = [each for each in stored(lab, StimulusSet) if each.id == study.set_id]
    return found


def sounds_of(lab):
    set_id = set_of(lab).id
    return [sound for sound in stored(lab, StoredSound) if sound.set_id == set_id]


def retry_address(failed):
    return re.search(r'href="/admin([^"]*\?kept=\w+)"', failed.text)[1]


def finish(experimenter, started):
    ended = experimenter.wait_for(started)
    assert ended.status_code == 303, words(ended)


def test_the_form_as_it_opens_is_the_calibrated_recipe(form):
    typed = {field: ", ".join(texts) for field, texts in form("/new").fields.items()}
    assert recipe_of(typed, {}, {}) == load_recipe(None, {"weight.itd_tolerance_ms": 0.04})


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"experiment": "snr", "weight.follows": "speech", "weight.beta": 0.3, "seed": 2**70},
        {"noise.azimuth_deg": [-22.5, 1 / 3], "set.anchor_azimuths_deg": [], "noise.diffuse_db": 0},
        {"noise.diffuse": True, "scene.sensor_noise_db": "off", "methods": ["MWF-ILD+IC", "RAW"]},
        {"set.listen_to": "speech", "set.ask_about": "speech", "head.receivers": [3, 4]},
    ],
)
def test_any_recipe_comes_back_from_its_fields(settings):
    for recipe in (small_recipe(settings), load_recipe(None, settings)):
        paths = dict.fromkeys(INPUTS)
        assert recipe_of(values_of(recipe), paths, unlisted_settings(recipe)) == recipe


def test_refusals_stand_beside_their_fields_in_the_forms_words(form):
    wrong = {
        "levels": "0-30",
        "seed": "x",
        "room.reverberation_s": "7,5",
        "room.size_m": "6 x 5",
        "noise.azimuth_deg": "30, 30",
    }
    reply = form("/new").send(QUICK | wrong)
    again = form(reply)
    assert (reply.status_code, set(again.refused)) == (422, set(wrong))
    assert {field: again[field] for field in wrong} == wrong
    for said in (
        "Levels (dB): '0-30' is not a number. Separate levels with commas.",
        "Reverberation time (s): It must be at most 3.",
        "Length, width, height (m): Give three lengths",
        "Noise azimuth (°): It lists an entry twice.",
    ):
        assert said in words(reply)
    assert re.search(r"<details open>\s*<summary>A simulated room", reply.text)


def test_a_list_that_is_needed_cannot_be_emptied(form):
    again = form(form("/new").send(QUICK | {"methods": [], "speech.azimuth_deg": " "}))
    assert (again.refused, "methods" in again.fields) == (["methods", "speech.azimuth_deg"], False)


def test_a_list_is_shown_as_it_is_read(form):
    typed, said = {"noise.azimuth_deg": "-22,5, 45"}, "Read as 2 azimuths: -22.5°, 45°."
    assert form("/new").send(typed, to="/scenes/size").json()["read"] == {"noise.azimuth_deg": said}
    assert said in words(form("/new").send(typed | {"name": "small"}))


def test_too_many_trials_are_refused_before_any_job(form, lab, tmp_path):
    recipe = {"recipe.upload": ("r.toml", b"set.runs = 75")}  # 4 x 7 x 75 + 5 = 2,105 trials
    for changes, files in [({"set.runs": "75"}, None), ({"source": "recipe"}, recipe)]:
        for to in ("/new", "/scenes"):
            reply = form("/new").send({"name": "mine"} | changes, files, to)
            assert (reply.status_code, "limit is 2,000" in words(reply)) == (422, True)
    assert stored(lab, Job) == []


@pytest.mark.slow
def test_a_double_click_makes_one_study_without_the_emptied_lists(form, experimenter, lab):
    page = form("/new")
    with ThreadPoolExecutor() as clicks:
        first, second = clicks.map(page.send, [QUICK, QUICK])
    finish(experimenter, second)
    assert (first.headers["location"], len(stored(lab, Job))) == (second.headers["location"], 1)
    assert Counter((s.stage, s.method) for s in sounds_of(lab)) == {("testing", "RAW"): 1}
    said = "Speech: synthetic. Noise: speech-shaped. Head: a sphere"
    assert said in words(experimenter.get("/studies/mine/stimuli"))


@pytest.mark.slow
def test_chosen_files_outlast_refusals_a_failed_job_and_a_replacement(form, experimenter, lab):
    files = {"speech.path.upload": recording("Zoë.wav"), "noise.path.upload": ("fan.wav", b"no")}
    page = form(form("/new").send(QUICK | {"name": "small"}, files))
    page = form(page.send({"name": "mine", "seed": "-1"}))
    failed = experimenter.wait_for(page.send({"seed": "7"}))
    assert " fan.wav is not a WAV" in words(failed)
    page = form(retry_address(failed))
    finish(experimenter, page.send(files={"noise.path.upload": recording("babble.wav")}))
    tab, first = "/studies/mine/stimuli", [sound.sha256 for sound in sounds_of(lab)]
    assert "Speech: Zoë.wav. Noise: babble.wav." in words(experimenter.get(tab))
    assert set_of(lab).provenance["seed"] == 7

    shutil.rmtree(lab.settings.data / "uploads")
    finish(experimenter, form(REPLACE).send())
    assert [sound.sha256 for sound in sounds_of(lab)] == first
    page = form(REPLACE)
    finish(experimenter, page.send({"noise.path.without": page["noise.path.kept"]}))
    assert "Speech: Zoë.wav. Noise: speech-shaped." in words(experimenter.get(tab))


def test_a_file_that_is_no_longer_kept_is_asked_for(form, lab):
    files = {"speech.path.upload": recording("anna.wav")}
    page = form(form("/new").send(QUICK | {"name": "small"}, files))
    shutil.rmtree(lab.settings.data / "uploads")
    for _ in range(2):
        page = form(page.send({"name": "mine"}))
        assert page.refused == ["speech.path.upload"]
        assert "no longer has anna.wav" in words(page.page)


def test_a_path_typed_later_takes_the_place_of_a_kept_file(form):
    taken, files = QUICK | {"name": "small"}, {"speech.path.upload": recording("anna.wav")}
    page = form(form(form("/new").send(taken | {"speech.path": "/old.wav"}, files)).send())
    assert page["speech.path.kept"].endswith("/anna.wav")
    assert "speech.path.kept" not in form(page.send({"speech.path": "/new.wav"})).fields


@pytest.mark.slow
def test_replacing_starts_from_all_of_the_studys_recipe(form, experimenter, lab, tmp_path):
    (speech := tmp_path / "anna.wav").write_bytes(recording("")[1])
    settings = {
        "methods": ["MWF-N", "RAW"],
        "room.reverberation_s": 0.2,
        "noise.azimuth_deg": [-22.5, 45],
        "set.lombard_levels_db": [5],
        "set.level_dbfs": -30,
        "speech.path": speech,
    }
    recipe = small_recipe(settings)
    create_study(lab, "mine", SetSource(recipe), StudyOptions())
    older_tab, page = form(REPLACE), form(REPLACE)
    assert "set.level_dbfs = -30.0" in words(page.page)
    page = form(page.send({"source": "own"}))
    finish(experimenter, page.send({"source": "generate", "seed": "1"}))
    assert Recipe(**set_of(lab).provenance["recipe"]) == recipe.model_copy(update={"seed": 1})
    assert "were changed after this form was opened" in words(older_tab.send())

    speech.unlink()
    page = form(REPLACE)
    assert "anna.wav , which the server no longer has" in words(page.page)
    assert form(page.send()).refused == ["speech.path.upload"]


def test_replacing_own_sounds_starts_from_that_choice(form):
    assert form("/studies/small/stimuli/replace")["source"] == "own"


@pytest.mark.slow
def test_a_jobs_refusal_names_the_forms_fields(form, experimenter):
    failed = experimenter.wait_for(form("/new").send(QUICK | {"room.size_m": "6 5 3"}))
    assert "which needs “Reverberation time (s)”." in words(failed)


def test_a_recipe_file_outlasts_a_refusal(form, tmp_path):
    recipe = {"recipe.upload": ("r.toml", write_small_recipe(tmp_path / "r.toml").read_bytes())}
    page = form(form("/new").send({"name": "small", "source": "recipe"}, recipe))
    assert page.send(to="/scenes/size").json()["total"].startswith("9 trials")

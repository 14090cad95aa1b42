"""The study form's scenes, and the round trip of the experimenter's own algorithm."""

import io

import numpy as np
import pytest
import soundfile

from app.admin.recipe_fields import recipe_of
from app.lab.scenes import WrittenScenes
from app.store.models import StoredSound, Study
from stimuli.recipe import load_recipe
from tests.support.dashboard import Experimenter
from tests.support.outputs import processed_files, zipped
from tests.support.pages import words
from tests.support.recipes import write_small_recipe
from tests.support.snapshot import stored

QUICK = {"name": "mine", "source": "generate", "levels": "0", "set.runs": "1", "methods": "RAW"}


@pytest.fixture
def database_url():
    """Nothing here depends on the kind of database."""


@pytest.fixture
def written(experimenter, tmp_path):
    """Writes the scenes of a small recipe; gives their path, and the download."""

    def written(**fields):
        settings = {"methods": ["RAW"], "set.lombard_levels_db": [0], "scene.lead_in_s": 0.5}
        recipe = write_small_recipe(tmp_path / "r.toml", settings)
        fields = {"name": "mine", "source": "recipe", "recipe": str(recipe)} | fields
        ended = experimenter.wait_for(experimenter.post("/scenes", fields))
        path = ended.headers["location"].removeprefix("/admin")
        return path, experimenter.get(f"{path}/scenes.zip").content

    return written


def trials_of(lab, name):
    (study,) = [study for study in stored(lab, Study) if study.name == name]
    return [
        s for s in stored(lab, StoredSound) if s.set_id == study.set_id and s.method != "ANCHOR"
    ]


def test_every_field_reaches_the_recipe():
    typed_and_meant = {
        "methods": ("raw, mwf-cl BMVDR-N", ["RAW", "MWF-CL", "BMVDR-N"]),
        "noise.azimuth_deg": ("−60°, 30°,90", [-60, 30, 90]),
        "speech.azimuth_deg": ("0; 22,5", [0, 22.5]),
        "set.learning_azimuths_deg": ("-45 0 45", [-45, 0, 45]),
        "set.training_azimuths_deg": ("-45, 45", [-45, 45]),
        "set.anchor_azimuths_deg": ("0", [0]),
        "set.listen_to": ("mixture", "mixture"),
        "set.ask_about": ("noise", "noise"),
        "weight.follows": ("speech", "speech"),
        "weight.itd_tolerance_ms": ("0,2", 0.2),
        "weight.eta": ("0.3", 0.3),
        "noise.diffuse_db": ("0", 0),
        "noise.distance_m": ("1.5", 1.5),
        "speech.distance_m": ("1", 1),
        "room.reverberation_s": ("0.4", 0.4),
        "room.size_m": ("6 x 5×2.5", [6, 5, 2.5]),
        "room.name": ("cafeteria", "cafeteria"),
        "room.orientation": ("2", 2),
        "head.receivers": ("3 5 4 6", [3, 5, 4, 6]),
        "head.mirror": ("on", True),
    }
    typed, meant = ({key: pair[i] for key, pair in typed_and_meant.items()} for i in (0, 1))
    assert recipe_of(typed, {}, {}) == load_recipe(None, meant)


@pytest.mark.slow
def test_zipped_speech_is_unpacked(experimenter, lab):
    noise = np.random.default_rng(0).normal(0, 0.1, 16_000)
    soundfile.write(file := io.BytesIO(), noise, 16_000, format="WAV")
    files = {"speech.path.upload": ("Anna.ZIP", zipped({"one.wav": file.getvalue()}))}
    experimenter.wait_for(experimenter.post("/new", QUICK, files=files))
    assert "one.wav. Noise" in words(experimenter.get("/studies/mine/stimuli"))
    assert "Chosen before: Anna.ZIP" in words(experimenter.get("/studies/mine/stimuli/replace"))


def test_the_size_is_said_before_anything_is_generated(experimenter):
    assert "117 trials, about" in words(experimenter.get("/new"))
    size = experimenter.post("/scenes/size", {"noise.azimuth_deg": "-60 0 60", "set.runs": "1"})
    assert size.json()["total"].startswith("89 trials")
    assert (
        size.json()["detail"] == "4 methods × 7 levels × 1 run × 3 noise azimuths, and 5 anchors."
    )
    recipe = {"recipe.upload": ("r.toml", b"set.runs = 2")}
    size = experimenter.post("/scenes/size", {"source": "recipe"}, files=recipe)
    assert size.json()["total"].startswith("61 trials")
    too_many = QUICK | {"set.runs": "100", "levels": "", "noise.azimuth_deg": "1 2 3 4 5 6 7 8"}
    assert "limit is 2,000" in experimenter.post("/scenes/size", too_many).json()["detail"]
    for path in ("/new", "/scenes"):
        refused = experimenter.post(path, too_many)
        assert (refused.status_code, "limit is 2,000" in words(refused)) == (422, True)
        assert 'action="/admin/new"' in refused.text


@pytest.mark.slow
def test_several_algorithms_become_methods(experimenter, lab, written):
    path, scenes = written()
    for listing in ("", "/new"):
        assert f'href="/admin{path}"' in experimenter.get(listing).text
    assert "2 WAV files of 6 channels" in words(experimenter.get(path))
    outputs = processed_files(scenes)
    files = [
        ("outputs.1.upload", ("plain.zip", zipped(outputs))),
        ("outputs.1.upload", ("tilted.zip", zipped(processed_files(scenes, left_gain=0.1)))),
        *(("outputs.3.upload", file) for file in outputs.items()),
    ]
    started = experimenter.post(path, {"name": "other", "algorithm.3": "Loose 2"}, files=files)
    assert experimenter.wait_for(started).headers["location"] == "/admin/studies/other/stimuli"
    ild_db = {sound.method: sound.measured["ild_db"] for sound in trials_of(lab, "other")}
    raw_db = ild_db["RAW"]
    expected = {"RAW": raw_db, "plain": raw_db, "Loose 2": raw_db, "tilted": raw_db + 20}
    assert ild_db == pytest.approx(expected, abs=0.3)

    experimenter.post(f"{path}/discard")
    assert experimenter.get(path).status_code == 404
    assert list((lab.settings.data / "scenes").iterdir()) == []


def test_outputs_can_replace_a_studys_sounds(experimenter, lab, written):
    path, scenes = written(replacing="small")
    files = {"outputs.1.upload": ("ours.zip", zipped(processed_files(scenes)))}
    assert experimenter.wait_for(experimenter.post(path, files=files)).status_code == 303
    assert {sound.method for sound in trials_of(lab, "small")} == {"RAW", "ours"}


@pytest.mark.slow
def test_an_uploaded_noise_is_kept_until_the_outputs_come(experimenter, lab):
    noise = np.random.default_rng(0).normal(0, 0.1, 3 * 16_000)
    soundfile.write(file := io.BytesIO(), noise, 16_000, format="WAV")
    started = experimenter.post("/scenes", QUICK, files={"noise.path.upload": ("n.wav", file)})
    path = experimenter.wait_for(started).headers["location"].removeprefix("/admin")
    outputs = processed_files(experimenter.get(f"{path}/scenes.zip").content)
    files = {"outputs.1.upload": ("ours.zip", zipped(outputs))}
    assert experimenter.wait_for(experimenter.post(path, QUICK, files=files)).status_code == 303
    assert {sound.method for sound in trials_of(lab, "mine")} == {"RAW", "ours"}
    assert f'href="/admin{path}"' not in experimenter.get("").text
    replacing = words(experimenter.get("/studies/mine/stimuli/replace"))
    assert "Chosen before: n.wav" in replacing
    assert "your own algorithm (ours), which the new sounds will lack" in replacing


def test_wrong_outputs_are_refused_by_name_and_the_scenes_stay(experimenter, lab, written):
    path, scenes = written()
    outputs = processed_files(scenes)
    whole = [("outputs.1.upload", ("ours.zip", zipped(outputs)))]
    for fields, files, cause in [
        ({}, None, "Choose your algorithm"),
        ({"algorithm.2": "Second"}, whole, "Choose the outputs of Second"),
        ({"algorithm.1": "mwf"}, whole, "built-in method"),
        ({"name": "small"}, whole, "already a study named small"),
        ({}, [("outputs.1.upload", file) for file in outputs.items()], "Say what to call"),
    ]:
        reply = experimenter.post(path, {"name": "mine"} | fields, files=files)
        assert (reply.status_code, cause in words(reply)) == (422, True), words(reply)
    lost, _ = outputs.popitem()
    for content, cause in [(zipped(outputs), f"missing: {lost}"), (b"text", " ours.zip is not a")]:
        files = {"outputs.1.upload": ("ours.zip", content)}
        ended = experimenter.wait_for(experimenter.post(path, {"name": "mine"}, files=files))
        assert cause in words(ended)
    assert (len(stored(lab, Study)), experimenter.get(path).status_code) == (1, 200)


def test_scenes_that_fail_leave_nothing(experimenter, lab):
    assert experimenter.post("/scenes", QUICK | {"name": "small"}).status_code == 422
    files = {"speech.path.upload": ("sentence.wav", b"not sound")}
    ended = experimenter.wait_for(experimenter.post("/scenes", QUICK, files=files))
    assert " sentence.wav is not a WAV" in words(ended)
    assert list(lab.settings.data.glob("scenes/*")) == []


def test_only_an_id_names_scenes(lab):
    settings = lab.settings
    unfinished = WrittenScenes.new_folder(settings)
    (unfinished / "uploads").mkdir(parents=True)
    assert [WrittenScenes.find(settings, token) for token in ("..", unfinished.name)] == [
        None,
        None,
    ]
    assert WrittenScenes.newest_first(settings) == []
    assert (unfinished / "uploads").is_dir()
    WrittenScenes.discard_unfinished(settings)
    assert not unfinished.exists()


def test_a_viewer_gets_no_scenes(client, lab, written):
    path, _ = written()
    viewer = Experimenter(client, lab, "viewer")
    assert [viewer.get(each).status_code for each in (path, f"{path}/scenes.zip")] == [403, 403]

"""What the report says of a scene, from the records that the generator really writes."""

import pytest
import soundfile

from app.analysis.report.paragraph import methods_paragraph
from app.analysis.results import analyze
from app.analysis.study import Procedure, StudyInfo
from app.protocol.options import StudyOptions
from app.tasks.localisation.analysis import paper
from stimuli.acoustics.heads import load_head
from stimuli.acoustics.sphere import Sphere
from stimuli.manifest import PAPER_METHODS
from stimuli.recipe import CALIBRATED, load_recipe
from stimuli.sets import generate_set
from stimuli.text import read_json_object
from tests.support.acoustics import impulse_responses, write_sofa
from tests.support.answers import lombard_answers, responses_of
from tests.support.recipes import SMALL

RESULTS = analyze(responses_of(lombard_answers(3)))
SCENE = "A scene with synthetic speech at 0° and speech-shaped noise at −60° (negative is left)"


def described(settings):
    recipe = load_recipe(None, settings)
    head = load_head(recipe.head, recipe.room).provenance()
    record = {"recipe": recipe.model_dump(mode="json"), "inputs": {"head": head}}
    return StudyInfo("lombard", "lombard", provenance=record)


def departures(info):
    published = paper.published(info, [-60], PAPER_METHODS)
    return published and list(paper.departures(published, info, PAPER_METHODS, published.levels_db))


def write_head(folder, names):
    """The sphere, as if measured ahead and at -60°, with the Kayser database's eight channels."""
    for name, azimuth_deg in zip(names, (0, -60), strict=True):
        taps = impulse_responses(Sphere(0.0875, (95.0, 100.0, 105.0)), azimuth_deg)[1900:2400]
        soundfile.write(folder / name, 0.2 * taps[:, [0, 3, 0, 3, 1, 4, 2, 5]], 16_000)
    return folder


@pytest.mark.parametrize("room", [None, "anechoic", "Anechoic"])
@pytest.mark.parametrize(
    ("files", "head"),
    [
        (None, "a rigid-sphere model of the head"),
        (["az0.wav", "az-60.wav"], "impulse responses from a folder of WAV files"),
        (
            [f"anechoic_distcm_300_el_0_az_{deg}.wav" for deg in (0, -60)],
            "the impulse responses of Kayser et al. (2009)",
        ),
        ("head.sofa", "impulse responses from a SOFA file"),
    ],
)
def test_any_head_in_a_free_field_keeps_the_scene_and_the_published_values(
    tmp_path, files, head, room
):
    if files == "head.sofa":
        write_sofa(path := tmp_path / files)
    else:
        path = files and write_head(tmp_path, files)
    info = described({"head.hrir": path, "room.name": room})
    assert f"{SCENE} was rendered with {head};" in methods_paragraph(RESULTS, info)
    other_head = f"{head} in place of the measured head of Kayser et al. (2009)"
    assert (other_head in departures(info)) == ("Kayser" not in head)


@pytest.mark.parametrize("name", [None, "cafeteria"])
def test_a_measured_room_is_no_free_field_whether_or_not_the_recipe_names_it(tmp_path, name):
    folder = write_head(tmp_path, ["cafeteria_1_A.wav", "cafeteria_1_B.wav"])
    info = described({"head.hrir": folder, "room.name": name})
    assert "(2009) in the room “Cafeteria (orientation 1)”;" in methods_paragraph(RESULTS, info)
    assert departures(info) is None


def test_a_simulated_room_recordings_and_an_unknown_head_are_described():
    paths = {"speech.path": "talk.wav", "noise.path": "babble.wav"}
    info = described({"room.reverberation_s": 0.4} | paths)
    assert departures(info) is None
    info.provenance["inputs"]["head"]["kind"] = "of a later version"
    assert (
        "recorded speech at 0° and recorded noise at −60° (negative is left) was rendered in a "
        "simulated room with a reverberation time of 0.4 s;"
    ) in methods_paragraph(RESULTS, info)
    assert not any("speech" in departure for departure in departures(described(paths)))


def test_the_calibrated_recipe_states_its_tolerance_and_that_it_is_a_calibration(tmp_path):
    generate_set(load_recipe(CALIBRATED, SMALL), tmp_path / "set")
    record = read_json_object(tmp_path / "set/provenance.json", "provenance")
    info = StudyInfo("lombard", "lombard", provenance=record)
    assert (
        "a tolerance for the noise of 2 dB in ILD and 0.04 ms in ITD. That ITD tolerance is a "
        "calibration"
    ) in methods_paragraph(RESULTS, info)
    assert any("0.04 ms" in each and "calibrated" in each for each in departures(info))

    record["recipe"]["weight"]["itd_tolerance_ms"] = 0.1
    assert "0.1 ms in ITD. All sounds" in methods_paragraph(RESULTS, info)
    assert not any("calibrated" in each for each in departures(info))
    record["recipe"]["weight"] |= {"beta": 1.0, "fixed_alpha": 2.0}
    assert "by β = 1. Methods with a fixed weight had α = 2" in methods_paragraph(RESULTS, info)
    record["design"] = {}  # As when no method has a penalty.
    assert "β" not in methods_paragraph(RESULTS, info)


@pytest.mark.parametrize(
    ("check", "one_play", "said"),
    [("huggins", True, ["once"]), ("antiphase", False, ["any number"]), ("none", True, [])],
)
def test_the_paragraph_says_how_often_a_headphone_test_could_be_played(check, one_play, said):
    options = StudyOptions(headphone_check=check)
    procedure = Procedure(117, 13, 7, options, one_play_in_checks=one_play)
    paragraph = methods_paragraph(RESULTS, StudyInfo("ours", procedure=procedure))
    assert [how for how in ("once", "any number") if f"played {how}" in paragraph] == said

"""Sets of several azimuths, and of what is listened to."""

import csv
from collections import Counter
from itertools import product

import pytest
import soundfile

from stimuli.sets import generate_set
from stimuli.sets.size import set_size
from tests.support.acoustics import right_lag_us
from tests.support.recipes import small_recipe

CROSSED = {
    "methods": ["RAW", "BMVDR", "MWF-ITF-R"],
    "speech.azimuth_deg": [0, 30],
    "noise.azimuth_deg": [-60, 75],
    "set.lombard_levels_db": [0],
}


@pytest.fixture(scope="module")
def crossed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("crossed") / "set"
    return folder, generate_set(small_recipe(CROSSED), folder)


def test_every_placement_meets_every_method_and_the_size_was_foretold(crossed):
    _, report = crossed
    cells = Counter((s.method, *s.extra.values()) for s in report.stimuli if s.run)
    assert cells == Counter(product(CROSSED["methods"], ("0", "30"), ("-60", "75")))
    size = set_size(small_recipe(CROSSED))
    assert (size.sounds, size.trials) == (len(report.stimuli), 13)


def test_each_placement_has_the_beta_that_it_has_alone(crossed, tmp_path):
    alone = small_recipe(CROSSED | {"speech.azimuth_deg": 30, "noise.azimuth_deg": 75})
    (design,) = generate_set(alone, tmp_path / "set").designs.values()
    betas = {at: designs["itf"].beta.max() for at, designs in crossed[1].designs_at.items()}
    assert betas[30, 75] == design.beta.max()
    assert len(set(betas.values())) > 1


def test_the_comparison_shows_the_bmvdr_taking_the_noise_to_the_talker(crossed):
    with (crossed[0] / "comparison.csv").open(encoding="utf-8") as file:
        rows = [(row.pop("method"), row) for row in csv.DictReader(file)]
    assert len(rows) == 12
    for method, cells in rows:
        row = {name: float(cell) for name, cell in cells.items()}
        if method == "RAW":
            assert (row["snr_gain_db"], row["estoi"]) == (0, row["input_estoi"])
            assert row["predicted_noise_deg"] == pytest.approx(row["noise_azimuth_deg"], abs=4)
        elif method == "BMVDR":
            assert (row["snr_gain_db"] > 10, row["estoi"] > row["input_estoi"]) == (True, True)
            assert row["predicted_noise_deg"] == pytest.approx(row["talker_azimuth_deg"], abs=6)


@pytest.mark.parametrize(
    ("settings", "asked_deg", "heard_deg"),
    [
        ({"set.listen_to": "noise"}, -60, -60),
        ({"set.listen_to": "speech"}, 60, 60),
        ({"set.listen_to": "mixture", "scene.snr_db": 15}, 60, 60),
        ({"set.listen_to": "mixture", "scene.snr_db": 15, "set.ask_about": "noise"}, -60, 60),
    ],
)
def test_the_manifest_names_the_source_that_is_asked_about(
    tmp_path, settings, asked_deg, heard_deg
):
    scene = {"methods": ["RAW"], "speech.azimuth_deg": 60, "set.lombard_levels_db": [0]}
    report = generate_set(small_recipe(scene | settings), tmp_path / "set")
    (sound,) = [each for each in report.stimuli if each.run]
    assert sound.azimuth_deg == asked_deg
    lag_us = right_lag_us(soundfile.read(tmp_path / "set" / sound.file)[0])
    assert lag_us == pytest.approx(-heard_deg * 10.5, abs=90)

"""An outside algorithm as a method. A fixed filter has known parts, to hold phase inversion to."""

import csv
import json
import shutil

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

from stimuli.errors import InputError
from stimuli.sets import generate_set, write_scenes
from tests.support.acoustics import left_louder_db, right_lag_us
from tests.support.recipes import small_recipe

SETTINGS = {
    "methods": ["RAW"],
    "scene.lead_in_s": 1,
    "set.lombard_levels_db": [0],
    "noise.azimuth_deg": 50,
}
RECIPE = small_recipe(SETTINGS)


def front_microphones(microphones, _rate_hz):
    return microphones[:, [0, 3]]


def sound_of(folder, report, method):
    (row,) = [row for row in report.stimuli if row.method == method]
    return soundfile.read(folder / row.file)[0]


@pytest.fixture(scope="module")
def scenes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenes") / "scenes"
    write_scenes(RECIPE, folder)
    return folder


@pytest.fixture
def outputs(scenes, tmp_path):
    """The front microphones, as the files (minus, plus)."""
    (tmp_path / "outputs").mkdir()
    for path in scenes.glob("*.wav"):
        ears = front_microphones(*soundfile.read(path))
        soundfile.write(tmp_path / "outputs" / path.name, ears, 16_000, "FLOAT")
    return sorted((tmp_path / "outputs").iterdir())


def change(path, how):
    soundfile.write(path, how(soundfile.read(path)[0]), 16_000, "FLOAT")


def test_the_scenes_are_floats_with_the_left_microphones_first(scenes):
    with (scenes / "scenes.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [(row["noise_sign"], row["right_reference"]) for row in rows] == [
        ("1", "4"),
        ("-1", "4"),
    ]
    plus, minus = (soundfile.read(scenes / row["file"])[0] for row in rows)
    assert soundfile.info(scenes / rows[0]["file"]).subtype == "FLOAT"
    speech, noise = ((plus + sign * minus)[16_000:32_000] for sign in (1, -1))
    assert 10 * np.log10(np.sum(speech**2) / np.sum(noise**2)) == pytest.approx(-5, abs=0.1)
    assert abs(right_lag_us(speech[:, [0, 3]])) < 10
    assert right_lag_us(noise[:, [0, 3]]) < -450
    assert left_louder_db(noise[:, [0, 3]]) < -3


@pytest.mark.parametrize("listen_to", ["noise", "speech", "mixture"])
def test_an_algorithm_that_does_nothing_sounds_as_raw_does(tmp_path, listen_to):
    recipe = small_recipe(SETTINGS | {"set.listen_to": listen_to})
    report = generate_set(recipe, tmp_path / "set", processed={"Idle": front_microphones})
    raw, idle = (sound_of(tmp_path / "set", report, name) for name in ("RAW", "Idle"))
    np.testing.assert_allclose(idle, raw, atol=1e-3 if listen_to == "mixture" else 2**-14)
    assert report.comparison[1].values == pytest.approx(report.comparison[0].values, abs=0.2)
    assert report.warnings == []


@pytest.mark.parametrize(("rate_hz", "late_ms"), [(48_000, 37), (44_100, 400), (16_000, -5)])
def test_a_late_loud_long_output_at_another_rate_keeps_its_cues(tmp_path, rate_hz, late_ms):
    def algorithm(microphones, _):
        padded = np.pad(microphones[:, [0, 3]] * [8, 4], [(16_000, 9000), (0, 0)])
        return resample_poly(padded[16_000 - 16 * late_ms :], rate_hz, 16_000), rate_hz

    report = generate_set(RECIPE, tmp_path / "set", processed={"Mine": algorithm})
    raw, mine = (sound_of(tmp_path / "set", report, name) for name in ("RAW", "Mine"))
    assert right_lag_us(mine) == pytest.approx(right_lag_us(raw), abs=2)
    assert left_louder_db(mine) - left_louder_db(raw) == pytest.approx(6.02, abs=0.2)
    assert np.corrcoef(raw[:, 0], mine[:, 0])[0, 1] > 0.99
    provenance = json.loads((tmp_path / "set/provenance.json").read_bytes())
    assert provenance["processed"]["Mine"]["delay_ms"] == late_ms


def test_the_snr_gain_of_a_fixed_beamformer_is_that_of_its_true_parts(scenes, tmp_path):
    weights = np.array([[1, 0, 0, 0.8, 0, 0], [0.8, 0, 0, 1, 0, 0]]).T
    minus, plus = (soundfile.read(path)[0][16_000:32_000] for path in sorted(scenes.glob("*.wav")))

    def snr_db(filters):
        speech, noise = (np.sum(((plus + sign * minus) @ filters) ** 2, 0) for sign in (1, -1))
        return 10 * np.log10(speech / noise)

    report = generate_set(RECIPE, tmp_path / "set", processed={"Sum": lambda x, _: x @ weights})
    found = [report.comparison[1].values[f"snr_gain_{ear}_db"] for ear in ("left", "right")]
    assert found == pytest.approx(snr_db(weights) - snr_db(np.eye(6)[:, [0, 3]]), abs=0.06)


def test_files_give_what_the_function_gives_in_any_case_and_subfolder(outputs, tmp_path):
    (tmp_path / "outputs/Run 1").mkdir()
    outputs[0].rename(tmp_path / "outputs/Run 1" / outputs[0].name.upper())
    processed = {"Files": tmp_path / "outputs", "Function": front_microphones}
    report = generate_set(RECIPE, tmp_path / "set", processed=processed)
    files, function = (sound_of(tmp_path / "set", report, name) for name in processed)
    np.testing.assert_allclose(files, function, atol=2**-14)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path, _: path.unlink(), "missing"),
        (lambda path, _: change(path, lambda x: x[:, 0]), "one channel"),
        (lambda path, _: change(path, lambda x: 0 * x), "silent"),
        (lambda path, _: change(path, lambda x: x * [1, 0]), "silent in the right ear"),
        (lambda path, _: change(path, lambda x: x[:8000]), "too short"),
        (lambda path, _: change(path, lambda x: x[::-1]), "stale"),
        (lambda path, _: change(path, lambda x: np.roll(x, 800, 0)), "not equally late"),
        (lambda path, other: shutil.copy(other, path), "one sound|stale"),
        (lambda path, _: path.write_text("import os"), "cannot be read|not"),
    ],
)
def test_a_wrong_output_is_refused_by_name(outputs, tmp_path, spoil, cause):
    spoil(*outputs)
    with pytest.raises(InputError, match=cause) as refusal:
        generate_set(RECIPE, tmp_path / "set", processed={"Mine": tmp_path / "outputs"})
    assert outputs[0].name in str(refusal.value)
    assert not (tmp_path / "set").exists()


@pytest.mark.parametrize("changed", [{"seed": 1}, {"noise.azimuth_deg": 49}, {"scene.snr_db": -4}])
def test_outputs_of_another_recipe_are_stale(outputs, tmp_path, changed):
    recipe = small_recipe(SETTINGS | changed)
    with pytest.raises(InputError, match=rf"stale: {outputs[0].name}"):
        generate_set(recipe, tmp_path / "set", processed={"Mine": tmp_path / "outputs"})


@pytest.mark.parametrize(
    ("algorithm", "warning"),
    [
        (lambda x, _: x[:, [3, 0]], "swapped"),
        (lambda x, _: x[:, [0, 3]] / np.abs(x[:, [0, 3]]).max(), "the same peak"),
    ],
)
def test_a_doubtful_output_is_warned_of(tmp_path, algorithm, warning):
    (found,) = generate_set(RECIPE, tmp_path / "set", processed={"Mine": algorithm}).warnings
    assert warning in found


@pytest.mark.parametrize("names", [["mwf"], ["ANCHOR"], ["=1+1"], ["a b", "A_B"]])
def test_a_name_that_could_be_mistaken_is_refused(tmp_path, names):
    with pytest.raises(InputError, match=r"built-in|cannot name|too alike"):
        generate_set(RECIPE, tmp_path / "set", processed=dict.fromkeys(names, front_microphones))


@pytest.mark.parametrize(
    ("true_hz", "stated_hz"),
    [(16_000, 22_050), (16_000, 8_000), (48_000, 16_000), (44_100, 48_000)],
)
def test_an_output_that_states_the_wrong_rate_is_told_both(outputs, tmp_path, true_hz, stated_hz):
    for path in outputs:
        soundfile.write(path, resample_poly(soundfile.read(path)[0], true_hz, 16_000), stated_hz)
    with pytest.raises(InputError, match=f"rate of {stated_hz:,} Hz, but .* at {true_hz:,} Hz"):
        generate_set(RECIPE, tmp_path / "set", processed={"Mine": tmp_path / "outputs"})


def test_outputs_that_overflowed_are_warned_of_and_loud_floats_are_not(outputs, tmp_path):
    def loud(microphones, _):
        return 8 * microphones[:, [0, 3]]

    for path in outputs:
        steps = (8 * 2**15 * soundfile.read(path)[0]).astype(int)
        soundfile.write(path, steps.astype(np.int16), 16_000)
    processed = {"Wrapped": tmp_path / "outputs", "Loud": loud}
    warnings = generate_set(RECIPE, tmp_path / "set", processed=processed).warnings
    (overflow,) = [text for text in warnings if "outputs of Wrapped show integer overflow" in text]
    assert outputs[0].stem in overflow
    assert not any("Loud" in warning for warning in warnings)


def test_an_output_too_large_to_hold_is_refused(outputs, tmp_path, monkeypatch):
    monkeypatch.setattr("stimuli.sets.outside._SAMPLE_LIMIT", 30_000)
    with pytest.raises(InputError, match="too long for its rate of 16,000 Hz"):
        generate_set(RECIPE, tmp_path / "set", processed={"Mine": tmp_path / "outputs"})

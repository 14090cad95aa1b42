"""Manifests guessed from the names that labs give their files."""

from itertools import product
from pathlib import PurePosixPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.sets.draft import Draft
from app.sets.naming import guess_rows
from stimuli.errors import InputError
from stimuli.manifest import load_manifest

METHODS = ("unprocessed", "BMVDR", "BMVDR_N", "MWF-ITF", "dnn2")


def guess(*paths):
    return guess_rows([PurePosixPath(path) for path in paths])


def sided(deg, left, right):
    return f"{left if deg < 0 else right}{abs(deg)}"


@pytest.mark.parametrize(
    "name",
    [
        lambda method, deg, run: f"{method}_az{deg}_rep{run}",
        lambda method, deg, run: f"{method}/az_{deg:+}_take{run}",
        lambda method, deg, run: f"{method}/{method}_{deg}deg_{run}",
        lambda method, deg, run: f"exp1/{deg}/{method}_r{run}",
        lambda method, deg, run: f"az{deg}/run {run}/{method}",
        lambda method, deg, run: f"out_{method}_{deg}_{run}",
        lambda method, deg, run: f"{method}/{run:02}_{deg:+04}",
        lambda method, deg, run: f"{method}-az-{deg}-rep-{run}",
        lambda method, deg, run: f"{method}_az{sided(deg, 'm', 'p')}_rep{run}",
        lambda method, deg, run: f"{method}_{sided(deg, 'L', 'R') if deg else 'front'}_{run}",
        lambda method, deg, run: f"{method} {sided(deg, 'left ', 'right ')}° take {run}",
        lambda method, deg, run: f"{deg}deg_{method}_binaural_run{run}".replace("-4", "−4"),
    ],
)
def test_method_azimuth_and_run_are_found_however_they_are_written(name):
    design = list(product(METHODS, (-90, -45, 0, 45, 90), (1, 2)))
    paths = [f"{name(*cell)}.wav" for cell in design]
    assert guess(*paths) == [
        {"file": path, "stage": "testing", "method": method, "azimuth_deg": str(deg), "run": str(n)}
        for path, (method, deg, n) in zip(paths, design, strict=True)
    ]


@pytest.mark.parametrize(
    "layout", ["{0}_{1}_az30", "{1}_{0}_az30", "{1}/{0}/az30", "{0}/{1}_30deg"]
)
def test_a_crossed_word_becomes_a_column(layout):
    design = list(product(METHODS, ("anna", "ben")))
    rows = guess(*(layout.format(*cell) + ".wav" for cell in design))
    assert [(row["method"], row["name"]) for row in rows] == design


def test_a_generated_set_is_guessed_back(small_set):
    def design(rows):
        return {row.file: (row.stage, row.method, row.level_db, row.run) for row in rows}

    true = load_manifest(small_set / "manifest.csv").stimuli
    assert design(Draft.guess(small_set).manifest().stimuli) == design(true)


def test_levels_and_items_are_found():
    [row, _] = guess("a/snr-7.5_talker2_az22.5.flac", "b/snr5_talker1_az270.flac")
    assert (row["level_db"], row["talker"], row["azimuth_deg"]) == ("-7.5", "2", "22.5")


@given(st.lists(st.text("az-_+0459rLdB /.=é", min_size=1, max_size=12), min_size=1, max_size=5))
def test_any_names_give_a_draft(stems):
    paths = [f"{stem.strip('/')}x.wav" for stem in stems]
    draft = Draft.of(guess(*paths))
    assert [row["file"] for row in draft.rows] == [str(PurePosixPath(path)) for path in paths]


def test_the_download_runs_no_formula_and_reads_back():
    draft = Draft.of(guess("-45deg_a.wav", "=b_45deg.wav"))
    assert draft.csv().splitlines()[1:] == [
        b"./-45deg_a.wav,testing,a,-45",
        b"./=b_45deg.wav,testing,b,45",
    ]
    assert load_manifest(draft.csv()) == draft.manifest()


@pytest.mark.parametrize("name", ["Azimuth (deg)", "azimuth", "AZ", "angle"])
def test_a_column_becomes_the_azimuth_under_any_name_that_a_manifest_takes(name):
    draft = Draft.of(guess("a_7.wav", "b_22.wav"))
    assert "No azimuth was found for 2 of the 2" in next(draft.doubts())
    renamed = draft.renamed({"a": "RAW"}, {"number": name}).manifest().stimuli
    assert [(row.method, row.azimuth_deg, row.extra) for row in renamed] == [
        ("RAW", 7, {}),
        ("b", 22, {}),
    ]


def test_a_column_takes_a_role_from_the_one_that_had_it():
    draft = Draft.of(guess("a/x_az30.wav", "a/y_az30.wav", "b/x_az30.wav", "b/y_az30.wav"))

    def first(**columns):
        row = draft.renamed({}, columns).manifest().stimuli[0]
        return row.method, row.azimuth_deg, row.level_db, row.extra

    assert first(name="Algorithm") == ("x", 30, None, {"former_method": "a"})
    assert first(name="method", method="talker") == ("x", 30, None, {"talker": "a"})
    assert first(name="method", method="") == ("x", 30, None, {})
    assert first(azimuth_deg="level", name="sound") == ("a", None, 30, {"sound": "x"})
    with pytest.raises(InputError, match="Two columns are named method"):
        first(name="method", azimuth_deg="condition")
    with pytest.raises(InputError, match="Two columns are named file"):
        first(name="File")


@pytest.mark.parametrize(
    ("methods", "offered"),
    [
        (["Unprocessed", "mwf"], ["RAW", "mwf"]),
        (["reference", "unaided"], ["reference", "RAW"]),
        (["raw", "original"], ["raw", "original"]),
    ],
)
def test_the_unprocessed_method_is_offered_as_raw(methods, offered):
    draft = Draft.of(guess(*(f"{method}/az30.wav" for method in methods)))
    assert draft.offered_names == dict(zip(methods, offered, strict=True))
    assert any("name it RAW" in doubt for doubt in draft.doubts()) == (methods != offered)

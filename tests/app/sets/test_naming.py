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
    return guess_rows([PurePosixPath(path) for path in paths])[0]


def notes(*paths):
    return " ".join(guess_rows([PurePosixPath(path) for path in paths])[1])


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


@pytest.mark.parametrize(
    ("layout", "other"),
    [
        ("{0}_target_az0_noise_az{1}", {"target_azimuth_deg": "0"}),
        ("{0}_target_az{1}_noise_az90", {"noise_azimuth_deg": "90"}),
        ("{0}_target_0deg_noise_{1}deg", {"target_azimuth_deg": "0"}),
        ("{0}_speech_az0_noise_{1}deg", {"speech_azimuth_deg": "0"}),
        ("masker {1}°/{0}/talker 0°", {"talker_azimuth_deg": "0"}),
        ("{0}_az0_az{1}", {"azimuth_deg_1": "0"}),
        ("{0}_S0N{1}", {"speech_azimuth_deg": "0"}),
    ],
)
def test_of_two_azimuths_the_one_that_varies_is_taken_and_that_is_said(layout, other):
    design = list(product(("raw", "mwf"), ("-60", "0", "30", "60")))
    paths = [f"{layout.format(*cell)}.wav" for cell in design]
    assert guess(*paths) == [
        {"file": path, "stage": "testing", "method": method, "azimuth_deg": deg} | other
        for path, (method, deg) in zip(paths, design, strict=True)
    ]
    assert "which is the one that varies" in notes(*paths)


def test_two_azimuths_that_both_vary_are_both_kept():
    paths = [f"a_target_az{t}_noise_az{n}.wav" for t, n in product((0, 30), (-60, 60))]
    assert [(row["azimuth_deg"], row["noise_azimuth_deg"]) for row in guess(*paths)] == list(
        product(("0", "30"), ("-60", "60"))
    )
    assert "“az0”, though another varies too" in notes(*paths)


@pytest.mark.parametrize(("word", "is_told"), [("noise_", True), ("", True), ("snr", False)])
def test_an_unlabelled_angle_beside_a_fixed_azimuth_is_pointed_out(word, is_told):
    told = notes(*(f"mwf_target_az0_{word}{number}.wav" for number in (-30, 30, 60)))
    assert ("varies as an azimuth would" in told) == is_told


def test_a_bare_number_that_varies_is_the_azimuth_and_a_sentence_keeps_its_digits():
    design = list(product(("-45", "45"), ("1.1", "1.10", "1.2")))
    rows = guess(*(f"mwf_{sentence}_{deg}_60.wav" for deg, sentence in design))
    assert [(row["azimuth_deg"], row["number"]) for row in rows] == design


def test_speech_and_noise_alone_are_two_kinds_of_sound():
    rows = guess("az30/speech_az30.wav", "az30/noise_30deg.wav")
    assert [(row["method"], row["azimuth_deg"]) for row in rows] == [
        ("speech", "30"),
        ("noise", "30"),
    ]


@pytest.mark.parametrize("layout", ["{0}/az{1}", "{0}_az{1}", "exp/{0}/{0}_{1}"])
@pytest.mark.parametrize("third", ["deep_learning", "after-training", "transfer-Learning"])
def test_a_stage_s_word_may_be_part_of_a_method_s_name(layout, third):
    design = list(product(("raw", "mwf", third), (-45, 45)))
    paths = [f"{layout.format(*cell)}.wav" for cell in design]
    rows = guess(*paths, f"{layout.format('learning', 90)}.wav")
    assert [(row["stage"], row.get("method")) for row in rows] == [
        *(("testing", method) for method, _ in design),
        ("learning", None),
    ]
    assert "are taken as test sounds" in notes(*paths)


@pytest.mark.parametrize(
    "layout", ["01_Learning sounds/az{}", "learning_anna_az{}", "raw_learning/az{}", "learn/x_az{}"]
)
def test_a_stage_is_known_beside_other_words(layout):
    paths = [f"{each.format(deg)}.wav" for each in (layout, "mwf_anna_az{}") for deg in (-45, 45)]
    assert [row["stage"] for row in guess(*paths)] == ["learning"] * 2 + ["testing"] * 2


def test_spellings_of_a_method_are_one_and_long_names_stay_apart():
    rows = guess("Redução/az0.wav", "reduc\u0327a\u0303o/az30.wav", "raw/az0.wav")
    assert [row["method"] for row in rows] == ["Redução", "Redução", "raw"]
    assert len({row["method"] for row in guess(*(f"{'x' * 64}{end}/az0.wav" for end in "ab"))}) == 2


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

import re
import tomllib
from pathlib import Path

import pytest

from stimuli.errors import InputError
from stimuli.recipe import CALIBRATED, Recipe, load_recipe, setting_keys

ROOT = Path(__file__).parents[2]
RECIPES = ROOT / "stimuli" / "recipes"


@pytest.fixture
def recipe_file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "study.toml"
        path.write_bytes(text.encode(encoding))
        return path

    return write


def test_the_default_recipe_spells_out_every_default():
    path = RECIPES / "default.toml"
    assert load_recipe(path) == Recipe()
    uncommented = re.sub(r"(?m)^# (\w+ = )", r"\1", path.read_text("utf-8"))
    keys = [
        f"{name}.{key}".rstrip(".")
        for name, value in tomllib.loads(uncommented).items()
        for key in (value if isinstance(value, dict) else [""])
    ]
    assert keys == setting_keys()


def test_the_manual_lists_every_setting_and_no_other():
    manual = (ROOT / "docs" / "stimuli.md").read_text("utf-8")
    reference = manual.partition("## Recipe")[2].partition("\n## ")[0]
    assert re.findall(r"(?m)^\| `([\w.]+)` \|", reference) == setting_keys()


@pytest.mark.parametrize("path", sorted(RECIPES.glob("*.toml")), ids=lambda p: p.name)
def test_a_recipe_survives_its_provenance(path):
    recipe = load_recipe(path)
    assert Recipe.model_validate_json(recipe.model_dump_json()) == recipe


def test_a_built_in_recipe_goes_by_its_name_from_any_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "calibrated").mkdir()
    by_hand = load_recipe(None, {"weight.itd_tolerance_ms": 0.04})
    assert load_recipe(Path("calibrated")) == load_recipe(CALIBRATED) == by_hand
    assert load_recipe(Path("SNR-speech")).weight.follows == "speech"


def test_a_file_of_ones_own_is_never_taken_for_a_built_in_recipe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "paper").write_text("seed = 7")
    assert load_recipe(Path("paper")) == Recipe(seed=7)
    for missing in ("paper.toml", "mine/calibrated"):
        with pytest.raises(InputError, match=r"is not a file.*calibrated, default, paper"):
            load_recipe(Path(missing))


def test_options_override_the_file_and_absent_options_do_not(recipe_file):
    path = recipe_file("seed = 3\n[noise]\nazimuth_deg = 20\ndistance_m = 2")
    recipe = load_recipe(path, {"noise.azimuth_deg": 0, "seed": None})
    assert (recipe.seed, recipe.noise.azimuth_deg, recipe.noise.distance_m) == (3, 0, 2)


def test_paths_are_relative_to_the_recipe_but_options_are_not(recipe_file, tmp_path):
    path = recipe_file("speech.path = 'talk'\nnoise.path = 'hum.wav'")
    recipe = load_recipe(path, {"noise.path": Path("fan.wav")})
    assert (recipe.speech.path, recipe.noise.path) == (tmp_path / "talk", Path("fan.wav"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_recipe_saved_on_windows_reads_the_same(recipe_file, encoding):
    text = "# Ruído à esquerda\r\nexperiment = 'SNR'\r\nmethods = ['mwf-itd+ild-r']\r\n"
    recipe = load_recipe(recipe_file(text, encoding))
    assert (recipe.experiment, recipe.methods) == ("snr", ("MWF-ILD+ITD-R",))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("noise.azimth_deg = 3", "no setting 'noise.azimth_deg'. Did you mean 'noise.azimuth_deg'"),
        ("snr_db = 3", "Did you mean 'scene.snr_db'"),
        ("[nois]\ndiffuse = true", "Did you mean 'noise'"),
        ("noise = 'fan.wav'", "should be a table, headed [noise]"),
        ("noise.azimuth_deg = 300", "noise.azimuth_deg (300): should be less than or equal to 180"),
        ("scene.snr_db = nan", "finite"),
        ("scene.sensor_noise_db = false", "should be a number, or should be 'off'"),
        ("methods = ['MWF-XYZ']", "unknown method 'MWF-XYZ'"),
        ("methods = ['MWF', 'mwf']", "twice"),
        ("set.snr_levels_db = []", "at least 1"),
        ("speech.path = ''", "should name a file"),
        ("weight.beta_min = 1000", "beta_min is above beta_max"),
        ("weight = {beta = 1, per_bin = true}", "per_bin needs"),
        ("seed = ", "not a TOML recipe"),
        ('speech.path = "C:\\Users\\me"', "single quotes"),
        pytest.param("#" * 1_000_001, "larger than 1 MB", id="huge"),
    ],
)
def test_a_wrong_recipe_is_refused_with_file_and_cause(recipe_file, text, cause):
    with pytest.raises(InputError, match=rf"study\.toml.*{re.escape(cause)}"):
        load_recipe(recipe_file(text))


def test_a_wrong_option_is_not_blamed_on_the_file(recipe_file):
    with pytest.raises(InputError, match=r"^seed \(-1\)"):
        load_recipe(recipe_file(""), {"seed": -1})

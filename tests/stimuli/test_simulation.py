import csv
import json
import sys
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

from stimuli.acoustics.scene import Scene
from stimuli.errors import InputError
from stimuli.filters.covariance import power
from stimuli.manifest import PAPER_METHODS
from stimuli.simulation import simulate
from stimuli.simulation.sweeps import run_sweeps
from stimuli.simulation.tables import MEASURES, table_2
from stimuli.weights import design_weight, robust_filters
from tests.support.recipes import small_recipe


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulation")
    simulate(small_recipe(), folder)
    return folder


@pytest.fixture(scope="module")
def metrics(folder):
    return {
        (row.pop("sweep"), row.pop("method"), float(row.pop("level_db"))): {
            name: float(value) for name, value in row.items() if value
        }
        for row in read(folder / "metrics.csv")
    }


def test_there_is_a_row_for_each_sweep_method_and_level(folder, metrics):
    header = (folder / "metrics.csv").read_text("utf-8").splitlines()[0]
    assert header.startswith(
        "sweep,method,level_db,noise_ild_error_db,noise_itd_error_ms,speech_ild_error_db,"
        "speech_itd_error_ms,snr_gain_left_db,snr_gain_right_db"
    )
    assert list(metrics) == [
        *product(["lombard"], PAPER_METHODS, [0, 30, 60]),
        *product(["snr"], PAPER_METHODS, [-50, -5, 60]),
    ]


def test_only_the_fixed_weight_depends_on_level(metrics):
    for method in ("RAW", "MWF", "MWF-ITF-R"):
        assert metrics["lombard", method, 60] == pytest.approx(metrics["lombard", method, 0], 1e-4)
    assert metrics["lombard", "RAW", 0] == pytest.approx(dict.fromkeys(MEASURES, 0), abs=1e-9)
    assert metrics["lombard", "MWF-ITF", 0] == metrics["lombard", "MWF-ITF-R", 0]
    assert metrics["snr", "MWF-ITF", -5] == metrics["lombard", "MWF-ITF-R", 0]
    for name, value in metrics["lombard", "MWF", 60].items():
        assert metrics["lombard", "MWF-ITF", 60][name] == pytest.approx(value, rel=0.01)


def test_keeping_the_cues_costs_noise_reduction(metrics):
    plain, robust = metrics["lombard", "MWF", 0], metrics["lombard", "MWF-ITF-R", 0]
    assert robust["noise_ild_error_db"] <= 2 < 8 < plain["noise_ild_error_db"]
    assert robust["noise_itd_error_ms"] <= 0.1 < 0.4 < plain["noise_itd_error_ms"]
    assert plain["snr_gain_left_db"] > robust["snr_gain_left_db"] > 10


def test_beta_and_eta_agree_with_a_direct_computation(folder, metrics):
    recipe = small_recipe()
    runs = [Scene(recipe).run(index).statistics for index in range(2)]
    beta = design_weight(runs, "itf", recipe.weight).beta
    assert json.loads((folder / "simulation.json").read_text("utf-8"))["beta"]["MWF-ITF-R"] == beta

    def eta(run):
        def form(w, cov):
            return np.einsum("km,kmn,kn->k", w.conj(), cov, w).real

        left, right = np.moveaxis(robust_filters(run, "itf", beta[None])[0], -1, 0)
        cost = sum(
            form(np.eye(6)[mic] - w, run.speech) + form(w, run.noise)
            for mic, w in ((0, left), (3, right))
        )
        c = run.noise[:, 0, 3] / run.noise[:, 3, 3]
        penalty = form(left - c.conj()[:, None] * right, run.noise) / form(right, run.noise)
        return cost.sum() / (beta * power(run.noise) * penalty).sum()

    expected = np.mean([eta(run) for run in runs])
    assert metrics["snr", "MWF-ITF-R", -5]["eta"] == pytest.approx(expected, rel=1e-4)
    assert "eta" not in metrics["snr", "MWF", -5]
    (chosen,) = [row for row in read(folder / "tradeoff.csv") if float(row["beta"]) == beta]
    assert float(chosen["snr_gain_left_db"]) == metrics["snr", "MWF-ITF-R", -5]["snr_gain_left_db"]


@pytest.mark.parametrize(
    ("reading", "lost_at_high_snr", "lost_at_low_snr"),
    [
        ({}, "MWF-ITF-R", "MWF-ITF"),
        ({"scene.snr_sweep_varies": "speech", "weight.follows": "speech"}, "MWF-ITF", "MWF-ITF-R"),
    ],
    ids=["follows the noise", "follows the speech"],
)
def test_the_two_readings_swap_the_curves_of_fig_8(reading, lost_at_high_snr, lost_at_low_snr):
    levels = {"simulation.snr_levels_db": [-20, 25], "simulation.lombard_levels_db": [0]}
    settings = {"simulation.runs": 1, "weight.beta": 0.005, "weight.beta_step_db": 20}
    sweeps = run_sweeps(Scene(small_recipe(reading | levels | settings))).sweeps
    low_ms, high_ms = sweeps["snr", lost_at_high_snr]["noise_itd_error_ms"]
    assert low_ms < 0.05 < 0.15 < high_ms
    low_ms, high_ms = sweeps["snr", lost_at_low_snr]["noise_itd_error_ms"]
    assert high_ms < 0.05 < 0.1 < low_ms


def test_the_baselines_trade_noise_reduction_for_cues():
    methods = ["MWF-CL", "BMVDR", "BMVDR-N", "MWF-N", "BLCMV"]
    sweeps = run_sweeps(Scene(small_recipe({"methods": methods, "simulation.runs": 1}))).sweeps
    gain_db, error_db = (
        {name: sweeps["lombard", name][measure][0] for name in methods}
        for measure in ("snr_gain_left_db", "noise_ild_error_db")
    )
    assert error_db.pop("BMVDR") > 8
    assert max(error_db.values()) <= 2
    for name in ("BMVDR-N", "MWF-N", "BLCMV"):  # η = 0.2 leaves the noise at -14 dB.
        assert 12 < gain_db[name] < 14 < gain_db["MWF-CL"] < gain_db["BMVDR"]


def test_every_figure_comes_as_pdf_and_png(folder):
    pdfs = sorted(folder.glob("*.pdf"))
    assert [path.stem.split("_")[0] for path in pdfs] == [
        *(f"fig{number}" for number in (2, 3, 4, 5, 7, 8)),
        "tradeoff",
    ]
    for path in pdfs:
        assert b"/Type3" not in path.read_bytes()  # which journals refuse
        assert b"/FontFile2" in path.read_bytes()  # an embedded TrueType font
        assert path.with_suffix(".png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_figures_that_need_a_penalty_do_not_linger_without_one(tmp_path):
    (tmp_path / "tradeoff.png").touch()
    simulate(small_recipe({"methods": ["MWF"], "simulation.runs": 1}), tmp_path)
    assert not [*tmp_path.glob("tradeoff.p*"), *tmp_path.glob("fig7*")]


@pytest.mark.parametrize("weight", [{"weight.beta": 0.123}, {"weight.per_bin": True}], ids=str)
def test_the_marked_choice_is_the_one_swept(weight):
    simulation = run_sweeps(Scene(small_recipe({"simulation.runs": 1} | weight)))
    swept = simulation.sweeps["lombard", "MWF-ITF-R"]
    for name, value in simulation.chosen["itf"].items():
        assert swept[name] == pytest.approx([value] * 3, rel=1e-4)


def test_runs_made_again_give_what_runs_kept_do(monkeypatch):
    scene = Scene(small_recipe({"methods": ["MWF"]}))
    kept = run_sweeps(scene).sweeps
    monkeypatch.setattr("stimuli.simulation.sweeps._KEPT", 6**2)
    np.testing.assert_equal(run_sweeps(scene).sweeps, kept)


def test_pesq_is_given_each_ears_clean_and_noisy_speech_only_if_installed(monkeypatch):
    def snr_db(rate, clean, noisy, mode):
        return 10 * np.log10(np.sum(clean**2) / np.sum((noisy - clean) ** 2))

    scene = Scene(small_recipe({"methods": ["RAW"]}))
    monkeypatch.setitem(sys.modules, "pesq", None)
    assert list(table_2(run_sweeps(scene))) == ["snr_left_db", "snr_right_db", "snr_in_db"]
    monkeypatch.setitem(sys.modules, "pesq", SimpleNamespace(pesq=snr_db, PesqError=RuntimeError))
    table = table_2(run_sweeps(scene))
    assert table["pesq_left"] == pytest.approx(table["snr_left_db"], abs=0.05)
    assert table["pesq_right"] == pytest.approx(table["snr_right_db"], abs=0.05)
    assert table["snr_in_db"] == pytest.approx(-5)


def test_too_little_noise_for_the_runs_is_refused_before_anything_is_written(tmp_path):
    soundfile.write(tmp_path / "n.wav", np.random.default_rng(0).normal(0, 0.1, 20_000), 16_000)
    with pytest.raises(InputError, match=r"n\.wav is too short"):
        simulate(small_recipe({"noise.path": tmp_path / "n.wav"}), tmp_path / "out")
    assert not (tmp_path / "out").exists()

import hashlib
import json
from collections import Counter
from functools import partial
from itertools import combinations, product

import numpy as np
import pytest
import soundfile
from scipy.signal import correlate

from stimuli.errors import InputError
from stimuli.manifest import PAPER_METHODS, read_manifest
from stimuli.measures.listener import ModelListener
from stimuli.recipe import CALIBRATED, Recipe, load_recipe
from stimuli.sets import generate_set
from tests.support import paper
from tests.support.acoustics import left_louder_db, right_lag_us
from tests.support.recipes import small_recipe


class Written:
    """A set as a stranger finds it: only its files."""

    def __init__(self, recipe, folder):
        generate_set(recipe, folder)
        self.folder = folder
        self.rows = read_manifest(folder / "manifest.csv")
        self.provenance = json.loads((folder / "provenance.json").read_text("utf-8"))

    def audio(self, row):
        return soundfile.read(self.folder / row.file)[0]

    def where(self, **wanted):
        rows = [row for row in self.rows if all(getattr(row, k) == v for k, v in wanted.items())]
        assert rows
        return rows


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def sphere(tmp_path_factory):
    return Written(load_recipe(CALIBRATED), tmp_path_factory.mktemp("sphere"))


@pytest.fixture(scope="module")
def kayser(tmp_path_factory, test_data):
    material = {"head.hrir": test_data / "kayser", "speech.path": test_data / "speech", "seed": 7}
    return Written(load_recipe(CALIBRATED, material), tmp_path_factory.mktemp("kayser"))


@pytest.fixture(params=["sphere", "kayser"])
def lombard(request):
    return request.getfixturevalue(request.param)


def test_the_set_holds_each_sound_of_the_protocol_once(sphere):
    assert [row.azimuth_deg for row in sphere.where(stage="learning")] == [*range(-90, 91, 15)]
    assert [row.azimuth_deg for row in sphere.where(stage="training")] == [*range(-90, 91, 30)]
    anchors = sphere.where(stage="testing", method="ANCHOR")
    assert [row.azimuth_deg for row in anchors] == [-90, -30, 0, 30, 90]
    cells = Counter((row.method, row.level_db, row.run) for row in sphere.rows if row.run)
    assert cells == Counter(product(PAPER_METHODS, range(0, 31, 5), range(1, 5)))
    assert len(contents(sphere.folder)) == 137 + 4


def test_nothing_but_direction_tells_the_sounds_apart(sphere):
    sizes = set()
    for row in sphere.rows:
        path, audio = sphere.folder / row.file, sphere.audio(row)
        info = soundfile.info(path)
        assert (info.samplerate, info.subtype, audio.shape) == (16_000, "PCM_16", (40_000, 2))
        assert 10 * np.log10(np.mean(audio**2)) == pytest.approx(-26, abs=0.01)
        assert np.abs(audio).max() < 0.5
        assert np.abs(audio[[*range(8), *range(-8, 0)]]).max() < 1e-3
        assert hashlib.sha256(path.read_bytes()).hexdigest() == row.sha256
        sizes.add(path.stat().st_size)
    assert len(sizes) == 1


def test_a_listener_who_learns_from_the_set_hears_the_papers_effect(lombard):
    examples = [(row.azimuth_deg, lombard.audio(row)) for row in lombard.where(stage="learning")]
    listener = ModelListener.learn(examples, 16_000)

    def heard(**wanted):
        rows = lombard.where(**wanted)
        azimuths = np.array([listener.locate(lombard.audio(row)) for row in rows])
        assert azimuths == pytest.approx([r.measured["predicted_azimuth_deg"] for r in rows], abs=3)
        return azimuths

    near = partial(pytest.approx, abs=paper.WITHIN_DEG)
    assert heard(method="RAW") == near(paper.SOURCE_DEG)
    assert heard(method="MWF") == near(paper.MEAN_DEG["MWF"])
    assert heard(method="MWF-ITF-R") == near(paper.HELD_DEG)
    assert np.ptp(heard(method="MWF-ITF-R", run=1)) <= 0.2
    assert heard(method="MWF-ITF", level_db=0) == near(paper.HELD_DEG)
    assert heard(method="MWF-ITF", level_db=30) == near(paper.LOST_DEG)
    assert heard(method="MWF-ITF").mean() == near(paper.MEAN_DEG["MWF-ITF"])


def test_the_only_warning_is_that_two_recorded_sentences_outlast_the_scene(sphere, kayser):
    assert sphere.provenance["warnings"] == []
    (warning,) = kayser.provenance["warnings"]
    assert "2 of the 3 sentences used are cut" in warning  # They last 2.8, 1.6 and 3.5 s.


@pytest.mark.parametrize(
    ("method", "level_db", "like_deg"),
    [
        ("RAW", 30, (-75, -45)),
        ("MWF", 0, (-15, 15)),
        ("MWF-ITF", 0, (-75, -45)),
        ("MWF-ITF", 30, (-15, 15)),
        ("MWF-ITF-R", 30, (-75, -45)),
    ],
)
def test_plain_cross_correlation_shows_the_effect_too(lombard, method, level_db, like_deg):
    longest, shortest = (
        right_lag_us(lombard.audio(*lombard.where(stage="learning", azimuth_deg=azimuth_deg)))
        for azimuth_deg in like_deg
    )
    for row in lombard.where(method=method, level_db=level_db):
        audio = lombard.audio(row)
        assert shortest < right_lag_us(audio) < longest
        assert left_louder_db(audio) > 7 if like_deg[1] < 0 else abs(left_louder_db(audio)) < 3
        assert row.measured["itd_ms"] == pytest.approx(-right_lag_us(audio) / 1000, abs=0.01)
        assert row.measured["ild_db"] == pytest.approx(-left_louder_db(audio), abs=0.7)


def test_known_azimuths_run_from_left_to_right(lombard):
    for stage in ("learning", "training", "testing"):
        rows = lombard.where(stage=stage, method="ANCHOR")
        lags_us = [right_lag_us(lombard.audio(row)) for row in rows]
        assert lags_us == sorted(lags_us, reverse=True)
        assert (lags_us[0], lags_us[-1]) == pytest.approx((720, -720), abs=40)


def test_the_kayser_scene_has_the_snrs_of_the_papers_table_2(kayser):
    assert kayser.provenance["input_snr_db"] == pytest.approx({"left": -6.71, "right": -2.6}, abs=1)
    hashes = kayser.provenance["inputs"]["head"]["sha256"]
    assert "anechoic_distcm_80_el_0_az_0.mat" in hashes


def likeness(written, first, second):
    a, b = written.audio(first)[:, 0], written.audio(second)[:, 0]
    return np.abs(correlate(a, b)).max() / np.linalg.norm(a) / np.linalg.norm(b)


def test_no_two_unprocessed_sounds_share_their_noise(sphere):
    rows = sphere.where(method="ANCHOR") + sphere.where(method="RAW", level_db=0)
    assert max(likeness(sphere, *pair) for pair in combinations(rows, 2)) < 0.2


def test_scarce_noise_is_shared_only_within_a_stage(tmp_path):
    noise = np.random.default_rng(0).uniform(-0.5, 0.5, 4 * 44_100)
    soundfile.write(tmp_path / "noise.flac", noise, 44_100)
    written = Written(small_recipe({"noise.path": tmp_path / "noise.flac"}), tmp_path / "set")
    rows = written.where(method="ANCHOR") + written.where(method="RAW", level_db=0)
    for a, b in combinations(rows, 2):
        assert (likeness(written, a, b) > 0.2) == ((a.stage, a.method) == (b.stage, b.method))
    digest = hashlib.sha256((tmp_path / "noise.flac").read_bytes()).hexdigest()
    assert written.provenance["inputs"]["noise"]["sha256"] == {"noise.flac": digest}


def test_the_provenance_remakes_the_same_bytes_and_another_seed_does_not(tmp_path):
    first = Written(small_recipe({"seed": 11}), tmp_path / "first")
    again = Written(Recipe.model_validate(first.provenance["recipe"]), tmp_path / "again")
    other = Written(small_recipe({"seed": 12}), tmp_path / "other")
    assert contents(first.folder) == contents(again.folder)
    assert not {row.sha256 for row in first.rows} & {row.sha256 for row in other.rows}
    assert first.provenance["beta"].keys() == {"MWF-ITF", "MWF-ITF-R"}


@pytest.mark.parametrize("microphones_deg", [[100], [90, 95, 100, 105]])
def test_the_snr_experiment_with_any_number_of_microphones(tmp_path, microphones_deg):
    recipe = small_recipe({"experiment": "snr", "head.microphones_deg": microphones_deg})
    written = Written(recipe, tmp_path)
    assert [row.level_db for row in written.where(method="MWF")] == [-5, 25]
    fixed, robust = (written.where(method=method)[0] for method in ("MWF-ITF", "MWF-ITF-R"))
    assert fixed.sha256 == robust.sha256
    assert right_lag_us(written.audio(robust)) > 450
    assert abs(right_lag_us(written.audio(written.where(method="MWF")[0]))) < 100


def test_other_penalties_with_a_beta_per_bin(tmp_path):
    methods = ["MWF-ILD-R", "MWF-ILD", "MWF"]
    settings = {"methods": methods, "weight.per_bin": True, "set.lombard_levels_db": [60]}
    written = Written(small_recipe(settings), tmp_path)
    assert len(set(written.provenance["beta"]["MWF-ILD-R"])) > 2
    robust, fixed, plain = (
        left_louder_db(written.audio(*written.where(method=m))) for m in methods
    )
    assert robust > plain + 4
    assert fixed == pytest.approx(plain, abs=0.5)


def test_a_sound_that_would_clip_is_refused(tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.002, 16_000 * 8)
    noise[8000::16_000] = 0.99
    soundfile.write(tmp_path / "clicks.wav", noise, 16_000)
    with pytest.raises(InputError, match=r"would clip.*set\.level_dbfs"):
        generate_set(small_recipe({"noise.path": tmp_path / "clicks.wav"}), tmp_path / "set")


def test_too_many_sounds_are_refused_at_once(tmp_path):
    recipe = load_recipe(None, {"set.runs": 100, "set.lombard_levels_db": [*range(50)]})
    with pytest.raises(InputError, match="20,025 sounds"):
        generate_set(recipe, tmp_path)


def test_an_interruption_leaves_the_old_set_and_nothing_else(tmp_path):
    def interrupt(done, total):
        if done == total // 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        generate_set(small_recipe(), tmp_path / "set", progress=interrupt)
    assert list(tmp_path.iterdir()) == []
    generate_set(small_recipe(), tmp_path / "set")
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        generate_set(
            small_recipe({"seed": 1}), tmp_path / "set", overwrite=True, progress=interrupt
        )
    assert contents(tmp_path) == before


def test_only_a_set_is_overwritten_and_only_when_asked(tmp_path):
    out = tmp_path / "set"
    generate_set(small_recipe(), out)
    (out / "testing" / "notes.txt").write_text("mine")
    before = contents(tmp_path)
    for folder, overwrite, cause in [
        (out, False, "--overwrite"),
        (out, True, r"notes\.txt is not part"),
        (tmp_path, True, "not a generated stimulus set"),
        (out / "manifest.csv", True, "is a file"),
    ]:
        with pytest.raises(InputError, match=cause):
            generate_set(small_recipe(), folder, overwrite=overwrite)
    assert contents(tmp_path) == before
    (out / "testing" / "notes.txt").unlink()
    report = generate_set(small_recipe({"methods": ["RAW"]}), out, overwrite=True)
    assert len(contents(tmp_path)) == len(report.stimuli) + 4 == 12

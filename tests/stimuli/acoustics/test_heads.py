import shutil

import h5py
import numpy as np
import pytest
import soundfile
from scipy.io import loadmat, savemat

from stimuli.acoustics.heads import describe_head, load_head
from stimuli.errors import InputError
from stimuli.recipe import HeadSettings
from tests.support.acoustics import (
    free_air_lag_us,
    impulse_responses,
    left_louder_db,
    right_lag_us,
    write_sofa,
)

KAYSER_FILE = "anechoic_distcm_300_el_0_az_-60.mat"


def head_at(path, **settings):
    return load_head(HeadSettings(hrir=path, **settings))


def ears(head, azimuth_deg):
    return impulse_responses(head, azimuth_deg)[:, head.reference]


@pytest.mark.parametrize(("azimuth_deg", "lag_us"), [(0, 3), (-30, 323), (-60, 629), (-90, 708)])
def test_kayser_delays_are_those_of_the_raw_files(test_data, azimuth_deg, lag_us):
    head = head_at(test_data / "kayser")
    assert right_lag_us(ears(head, azimuth_deg)) == pytest.approx(lag_us, abs=10)
    assert right_lag_us(ears(head, -azimuth_deg)) == pytest.approx(-lag_us, abs=10)


def test_kayser_microphones_run_from_front_to_rear_on_each_side(test_data):
    responses = impulse_responses(head_at(test_data / "kayser"), 0)
    for front in (0, 3):
        middle, rear = (right_lag_us(responses[:, [front, front + step]]) for step in (1, 2))
        assert 5 < middle < rear < 80


def test_kayser_is_found_from_any_level_of_its_tree(test_data, tmp_path):
    folder = tmp_path / "HRIR_database_mat" / "hrir" / "anechoic"
    folder.mkdir(parents=True)
    shutil.copy(test_data / "kayser" / "anechoic" / KAYSER_FILE, folder)
    for path in (tmp_path, folder.parents[1], folder.parent, folder, folder / KAYSER_FILE):
        assert right_lag_us(ears(head_at(path), -60)) == pytest.approx(629, abs=10)


def test_the_wav_edition_matches_and_its_right_half_is_not_mirrored(test_data, tmp_path):
    for source, written in ((-60, -60), (-30, 60)):
        data = loadmat(test_data / f"kayser/anechoic/anechoic_distcm_300_el_0_az_{source}.mat")
        path = tmp_path / f"anechoic_distcm_300_el_0_az_{written}.wav"
        soundfile.write(path, data["data"], 48_000, "FLOAT")
    wav, mat = head_at(tmp_path), head_at(test_data / "kayser")
    np.testing.assert_allclose(wav.transfer(-60, 3, 4000), mat.transfer(-60, 3, 4000), atol=1e-5)
    np.testing.assert_allclose(wav.transfer(60, 3, 4000), mat.transfer(-30, 3, 4000), atol=1e-5)
    assert wav.provenance()["substitutions"] == []


def test_the_real_sofa_head_has_left_on_the_left(test_data):
    heard = ears(head_at(test_data / "sofa" / "dtf_nh2.sofa"), -60)
    assert right_lag_us(heard) == pytest.approx(624, abs=15)
    assert left_louder_db(heard) > 10


def test_an_interpolated_direction_is_like_the_measurement_left_out(test_data, tmp_path):
    whole = test_data / "sofa" / "dtf_nh2.sofa"
    with h5py.File(whole) as file:
        positions = file["SourcePosition"][:]
        kept = (positions[:, 1] == 0) & np.isin(positions[:, 0], [50, 70])
        parts = {"Data.IR": file["Data.IR"][:][kept], "SourcePosition": positions[kept]}
    guessed = ears(head_at(write_sofa(tmp_path / "sparse.sofa", replace=parts)), -60)
    measured = ears(head_at(whole), -60)
    assert right_lag_us(guessed) == pytest.approx(right_lag_us(measured), abs=25)
    assert left_louder_db(guessed) == pytest.approx(left_louder_db(measured), abs=1.5)


@pytest.mark.parametrize(
    "form",
    [
        {},
        {"cartesian": True},
        {"rate": 44_100},
        {"rate": 16_000},
        {"delays_apart": True, "rate": 96_000},
        {"sofa_azimuths_deg": range(-180, 180, 30)},
        {"replace": {"Data.Delay": None}},
        {"replace": {"EmitterPosition": [[np.nan] * 3]}},
        {"replace": {"ListenerView": [[1, 0, 0]], "ListenerUp": [[0, 90, 1]]}},
        {"replace": {"ListenerView": [[0, 0, 0]], "ListenerUp": [[0, 0, 0]]}},
        {"replace": {"ReceiverPosition": [[0, -0.09, 0], [0, 0.09, 0]]}},
    ],
    ids=str,
)
def test_every_form_of_sofa_gives_the_delays_of_its_geometry(tmp_path, form):
    head = head_at(write_sofa(tmp_path / "head.sofa", **form))
    for azimuth_deg in (-60, 30, 180):
        lag_us = right_lag_us(ears(head, azimuth_deg))
        assert lag_us == pytest.approx(free_air_lag_us(azimuth_deg), abs=3)


def test_a_turned_listener_is_allowed_for(tmp_path):
    head = head_at(write_sofa(tmp_path / "head.sofa", replace={"ListenerView": [[0.0, 1, 0]]}))
    assert right_lag_us(ears(head, 30)) == pytest.approx(free_air_lag_us(-60), abs=3)


def variables_of(path):
    with h5py.File(path) as file:
        return file["Data.IR"][:], file["SourcePosition"][:]


def rearranged(tmp_path, how):
    """The same 24 responses, as other conventions store them."""
    taps, at = variables_of(write_sofa(tmp_path / "plain.sofa", cartesian=True))
    emitters = {"SourcePosition": [[0.0, 0, 0]], "EmitterPosition": at}
    turned = at[:, [1, 0, 2]] * [1, -1, 1]
    return {
        "FIR-E": emitters
        | {"Data.IR": taps.transpose(1, 2, 0)[None], "Data.Delay": np.zeros((1, 2, 24))},
        "FIRE": emitters | {"Data.IR": taps.transpose(1, 0, 2)[None]},
        "a moving emitter": emitters | {"EmitterPosition": at.T[None]},
        "an emitter row for each": emitters,
        "on a turned source": emitters
        | {"EmitterPosition": turned.T[None], "SourceView": [[0.0, 1, 0]]},
        "somewhere in a room": {"SourcePosition": at + 3, "ListenerPosition": [[3.0, 3, 3]]},
        "one emitter aside": {"SourcePosition": at - [0, 1, 0], "EmitterPosition": [[0.0, 1, 0]]},
        "one emitter aside, on a turned source": {
            "SourcePosition": at - [0, 1, 0],
            "EmitterPosition": [[1.0, 0, 0]],
            "SourceView": [[0.0, 1, 0]],
        },
        "a listener who walks round": {"SourcePosition": [[0.0, 0, 0]], "ListenerPosition": -at},
        "a turning head": {"SourcePosition": [[1.2, 0, 0]], "ListenerView": at * [1, -1, 1]},
        "lying on its back": {
            "SourcePosition": at[:, ::-1],
            "ListenerView": [[0.0, 0, 1]],
            "ListenerUp": [[-1.0, 0, 0]],
        },
    }[how]


@pytest.mark.parametrize(
    "how",
    [
        *("FIR-E", "FIRE", "a moving emitter", "an emitter row for each", "on a turned source"),
        *("somewhere in a room", "a turning head", "lying on its back"),
        *("one emitter aside", "one emitter aside, on a turned source"),
        "a listener who walks round",
    ],
)
def test_sofa_geometry_is_followed_from_the_emitter_to_the_head(tmp_path, how):
    head = head_at(
        write_sofa(tmp_path / "h.sofa", cartesian=True, replace=rearranged(tmp_path, how))
    )
    for azimuth_deg in (-60, 15, 135):
        heard = impulse_responses(head, azimuth_deg, 1.2)
        assert right_lag_us(heard) == pytest.approx(free_air_lag_us(azimuth_deg), abs=3)
    assert head.provenance()["substitutions"] == []


def test_a_radius_of_zero_leaves_the_direction(tmp_path):
    head = head_at(write_sofa(tmp_path / "head.sofa", distances_m=(0.0,)))
    assert right_lag_us(ears(head, -60)) == pytest.approx(free_air_lag_us(-60), abs=3)
    assert head.provenance()["substitutions"] == []


def ring(radii_m):
    """Every 15°, at 2 m but for these SOFA azimuths."""
    return [[azimuth, 0.0, radii_m.get(azimuth, 2.0)] for azimuth in range(0, 360, 15)]


@pytest.mark.parametrize("radii_m", [{315: 0}, {0: 0, 45: 0}, dict.fromkeys(range(15, 360), 0)])
@pytest.mark.parametrize("holder", ["SourcePosition", "EmitterPosition"])
def test_some_rows_may_give_a_direction_alone(tmp_path, radii_m, holder):
    variables = {"SourcePosition": [[0.0, 0, 0]], holder: ring(radii_m)}
    head = head_at(write_sofa(tmp_path / "h.sofa", replace=variables, types={holder: "spherical"}))
    for azimuth_deg in (-45, 0, 40, 45, 90):
        lag_us = right_lag_us(impulse_responses(head, azimuth_deg, 2.0))
        assert lag_us == pytest.approx(free_air_lag_us(azimuth_deg), abs=6)
    assert [found["azimuth_deg"] for found in head.provenance()["substitutions"]] == [40]


def test_a_source_in_the_middle_of_the_head_is_not_taken_for_one_ahead(tmp_path):
    _, at = variables_of(write_sofa(tmp_path / "plain.sofa", cartesian=True))
    at[3] = 0
    head = head_at(write_sofa(tmp_path / "h.sofa", cartesian=True, replace={"SourcePosition": at}))
    assert len(head.database.positions) == 23
    assert right_lag_us(impulse_responses(head, 0, 0.3)) == pytest.approx(0, abs=3)
    with pytest.raises(InputError, match=r"h\.sofa gives no directions"):
        head_at(write_sofa(tmp_path / "h.sofa", cartesian=True, replace={"SourcePosition": 0 * at}))


@pytest.mark.parametrize("holder", ["EmitterPosition", "ReceiverPosition"])
@pytest.mark.parametrize("kind", ["spherical harmonics", "Spherical Harmonics"])
def test_spherical_harmonics_are_refused_by_name(tmp_path, holder, kind):
    variables = {"Data.IR": np.ones((24, 2, 8, 4)), "EmitterPosition": [[np.nan, np.nan, 1.2]]}
    with pytest.raises(InputError, match=rf"h\.sofa holds spherical harmonics \({holder}\)"):
        head_at(write_sofa(tmp_path / "h.sofa", replace=variables, types={holder: kind}))


def test_a_nodding_head_is_not_taken_for_a_level_one(tmp_path):
    taps, at = variables_of(write_sofa(tmp_path / "plain.sofa", cartesian=True))
    both = {
        "Data.IR": np.concatenate([taps[:, ::-1], taps]),
        "SourcePosition": np.concatenate([at, at]),
        "ListenerView": [[np.sqrt(3), 0, -1]] * 24 + [[1, 0, 0]] * 24,
    }
    head = head_at(write_sofa(tmp_path / "head.sofa", cartesian=True, replace=both))
    for azimuth_deg in (-90, -30, 60):
        lag_us = right_lag_us(ears(head, azimuth_deg))
        assert lag_us == pytest.approx(free_air_lag_us(azimuth_deg), abs=3)


@pytest.mark.parametrize("name", ["fir_e", "emitter_moves", "radius0", "srir_pitched_first"])
def test_kaysers_head_in_other_sofa_conventions(test_data, name):
    head = head_at(test_data / "faults" / f"{name}.sofa")
    lags_us = [right_lag_us(ears(head, azimuth_deg)) for azimuth_deg in (-90, -30, 0, 60)]
    assert lags_us == pytest.approx([708, 323, 3, -629], abs=10)


def test_mirroring_mends_a_head_whose_azimuths_run_the_wrong_way(test_data):
    path = test_data / "sofa" / "UniS_Anechoic_BRIR_48k.sofa"
    assert right_lag_us(ears(head_at(path), -60)) < -500
    mended = ears(head_at(path, mirror=True), -60)
    assert right_lag_us(mended) > 500
    assert left_louder_db(mended) > 5


def test_receivers_choose_the_hearing_aids_from_among_the_ears(tmp_path):
    in_ear, aids = [(0, 0.07, 0), (0, -0.07, 0)], [(-0.01, 0.09, 0.03), (-0.01, -0.09, 0.03)]
    path = write_sofa(tmp_path / "both.sofa", receivers=in_ear + aids)
    assert "left 1, 3; right 2, 4. The ears hear 1 and 2." in describe_head(head_at(path))
    head = head_at(path, receivers=(3, 4))
    assert "left 3; right 4." in describe_head(head)
    assert head.provenance()["receivers"] == [3, 4]
    assert right_lag_us(ears(head, -60)) == pytest.approx(free_air_lag_us(-60), abs=3)
    with pytest.raises(InputError, match=r"names number 6.*has 4"):
        head_at(path, receivers=(5, 6))
    with pytest.raises(InputError, match=r"\[1, 3\] are on the left and \[2, 4\] on the right"):
        head_at(path, receivers=(1, 2, 3, 4))


def test_receivers_serve_where_the_file_does_not_place_them(tmp_path):
    receivers = [(0, 0, 0), (0, -0.09, 0), (0, 0.09, 0)]
    head = head_at(write_sofa(tmp_path / "head.sofa", receivers=receivers), receivers=(3, 2))
    assert right_lag_us(ears(head, 30)) == pytest.approx(free_air_lag_us(30), abs=3)


def test_more_receivers_are_put_left_then_right_and_front_first(tmp_path):
    receivers = [
        (-0.02, -0.09, 0),
        (-0.02, 0.09, 0),
        (0.02, -0.09, 0),
        (0.02, 0.09, 0),
        (0, -0.09, 0),
    ]
    head = head_at(write_sofa(tmp_path / "aids.sofa", receivers=receivers))
    assert head.reference == (0, 2)
    assert right_lag_us(ears(head, -60)) == pytest.approx(free_air_lag_us(-60), abs=3)
    ahead = impulse_responses(head, 0)
    behind_front_m = [right_lag_us(ahead[:, [0, mic]]) * 343e-6 for mic in range(5)]
    assert behind_front_m == pytest.approx([0, 0.04, 0, 0.02, 0.04], abs=1e-3)


def test_interpolation_moves_the_delay_and_does_not_comb_filter(tmp_path):
    head = head_at(write_sofa(tmp_path / "head.sofa", [350, 15], distances_m=(1.0, 2.0)))
    assert right_lag_us(ears(head, -5)) == pytest.approx(free_air_lag_us(-5), abs=6)
    np.testing.assert_allclose(np.abs(head.transfer(-5, 3.0, 4000)), 1, atol=0.02)
    (record,) = head.provenance()["substitutions"]
    assert record["how"] == ["interpolated", "nearest_distance"]
    assert [(p["azimuth_deg"], p["distance_m"]) for p in record["from"]] == [(-15, 2), (10, 2)]


def test_too_wide_a_gap_is_named(tmp_path):
    head = head_at(write_sofa(tmp_path / "head.sofa", [0, 26]))
    with pytest.raises(InputError, match=r"head\.sofa.*azimuth -10°.*-26° at 1.2 m and 0° at"):
        head.transfer(-10, 3, 4000)


@pytest.mark.parametrize(
    ("replace", "cause"),
    [
        ({"Data.IR": None}, "has no Data.IR"),
        ({"Data.IR": np.ones((24, 1, 8))}, "two receivers or more"),
        ({"Data.IR": np.zeros((24, 2, 8))}, "silent"),
        ({"Data.IR": np.full((24, 2, 8), np.nan)}, "not finite"),
        ({"Data.IR": np.ones((5, 2, 8))}, "conventions"),
        ({"Data.IR": np.ones((24, 2, 8, 3))}, "EmitterPosition has 1"),
        ({"Data.SamplingRate": [0.0]}, "sample rate of 0"),
        ({"SourcePosition": np.tile([0, 45.0, 1], (24, 1))}, "horizon"),
        ({"Data.IR": np.ones((24, 4, 8)), "ReceiverPosition": np.zeros((4, 3))}, "ReceiverPos"),
    ],
)
def test_a_faulty_sofa_file_is_named_with_its_fault(tmp_path, replace, cause):
    with pytest.raises(InputError, match=rf"bad\.sofa.*{cause}"):
        head_at(write_sofa(tmp_path / "bad.sofa", replace=replace)).transfer(0, 3, 4000)


@pytest.mark.parametrize("kept", [0, 3, 0.5])
@pytest.mark.parametrize("name", ["head.sofa", KAYSER_FILE])
def test_a_truncated_head_is_named(tmp_path, name, kept):
    write_sofa(tmp_path / "head.sofa")
    savemat(tmp_path / KAYSER_FILE, {"data": np.ones((64, 8)), "fs": 48_000})
    content = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(content[: kept if kept != 0.5 else len(content) // 2])
    with pytest.raises(InputError, match=rf"{name}.*truncated"):
        head_at(tmp_path / name).transfer(-60, 3, 4000)


@pytest.mark.parametrize(
    ("shape", "chunks", "cause"),
    [
        ((24, 32, 1_000_000), (1, 1, 1000), "32,000,000 samples for each direction"),
        ((24, 2, 1_000_000), (24, 2, 1_000_000), "compressed in pieces"),
    ],
)
def test_responses_too_large_to_hold_are_refused_unread(tmp_path, shape, chunks, cause):
    with h5py.File(write_sofa(tmp_path / "h.sofa", replace={"Data.IR": None}), "a") as file:
        file.create_dataset("Data.IR", shape, float, chunks=chunks, compression="gzip")
    with pytest.raises(InputError, match=cause):
        head_at(tmp_path / "h.sofa")


def test_a_folder_without_a_head_says_what_was_looked_for(tmp_path):
    with pytest.raises(InputError, match="anechoic_distcm_300"):
        head_at(tmp_path)
    with pytest.raises(InputError, match="nowhere does not exist"):
        head_at(tmp_path / "nowhere")

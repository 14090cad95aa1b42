"""The Kayser database's rooms, and folders of WAV files."""

import shutil

import numpy as np
import pytest
import soundfile
from scipy.io import loadmat, savemat

from stimuli.acoustics import kayser
from stimuli.acoustics.heads import (
    describe_head,
    free_field,
    head_warnings,
    load_head,
    teaching_head,
)
from stimuli.acoustics.sphere import Sphere
from stimuli.errors import InputError
from stimuli.recipe import HeadSettings, RoomSettings
from tests.support.acoustics import impulse_responses, right_lag_us

SPHERE = Sphere(0.0875, (95.0, 100.0, 105.0))
ALTERNATING = [0, 3, 1, 4, 2, 5]


def head_at(path, room=None, **settings):
    return load_head(HeadSettings(hrir=path, **settings), RoomSettings(**room or {}))


def lag_us(head, azimuth_deg):
    return right_lag_us(impulse_responses(head, azimuth_deg)[:, head.reference])


def write(path, azimuth_deg, channels=slice(None)):
    """The sphere's responses as a measurement."""
    path.parent.mkdir(parents=True, exist_ok=True)
    taps = 0.2 * impulse_responses(SPHERE, azimuth_deg)[1900:2400, channels]
    if path.suffix == ".mat":
        savemat(path, {"data": taps, "fs": 16_000})
    else:
        soundfile.write(path, taps, 16_000, "PCM_24")


@pytest.mark.parametrize(("azimuth_deg", "lag_ms"), [(0, 0), (-30, 0.3), (-90, 0.75), (90, -0.68)])
def test_the_cafeterias_seats_have_the_delays_of_the_raw_files(test_data, azimuth_deg, lag_ms):
    head = head_at(test_data / "kayser" / "cafeteria")
    assert lag_us(head, azimuth_deg) / 1000 == pytest.approx(lag_ms, abs=0.04)
    assert head_warnings(head) == []


def test_a_room_is_chosen_by_name_by_its_folder_or_by_a_file(test_data):
    root = test_data / "kayser"
    named = head_at(root, {"name": "Cafeteria"}).transfer(-90, 3, 8000)
    for path in (root / "cafeteria", root / "cafeteria" / "cafeteria_1_A.mat"):
        np.testing.assert_array_equal(head_at(path).transfer(-90, 3, 8000), named)
    with pytest.raises(InputError, match=r"no courtyard files.*anechoic or cafeteria"):
        head_at(root, {"name": "courtyard"})
    with pytest.raises(InputError, match=r"orientation 2\. Try room\.orientation = 1"):
        head_at(root / "cafeteria", {"orientation": 2})


def test_a_seat_stands_in_for_an_azimuth_near_it_but_not_in_silence(test_data):
    head = head_at(test_data / "kayser" / "cafeteria")
    np.testing.assert_array_equal(head.transfer(-45, 3, 4000), head.transfer(-30, 3, 4000))
    (warning,) = head_warnings(head)
    assert "-45° sounds from seat B at -30°" in warning
    assert [each["how"] for each in head.provenance()["substitutions"]] == [["nearest_seat"]]
    with pytest.raises(InputError, match=r"-60°.*A at 0°, B at -30°, C at -90°, D at 90°"):
        head.transfer(-60, 3, 4000)


def test_the_anechoic_chamber_teaches_for_a_room_of_seats_or_else_the_sphere(test_data, tmp_path):
    head = head_at(test_data / "kayser" / "cafeteria")
    assert lag_us(teaching_head(head), -60) == pytest.approx(629, abs=10)
    assert list(head.provenance()["free_field"]["sha256"]) == [
        "anechoic_distcm_300_el_0_az_-60.mat"
    ]
    alone = head_at(shutil.copytree(test_data / "kayser" / "cafeteria", tmp_path / "cafeteria"))
    assert teaching_head(alone) == free_field(alone) == SPHERE
    assert "anchor sounds are from the sphere" in describe_head(alone)


def test_a_direction_is_found_from_the_direct_sound(test_data):
    for file in (test_data / "kayser" / "anechoic").iterdir():
        error_deg = kayser.direction_deg(file) - loadmat(file)["azimuth"].item()
        assert abs((error_deg + 180) % 360 - 180) <= 10, file.name
    found = [kayser.direction_deg(f) for f in sorted((test_data / "kayser/cafeteria").iterdir())]
    assert found == pytest.approx([0, -30, -90, 90], abs=15)


def test_seats_of_the_other_rooms_are_placed_by_their_sound(tmp_path):
    for name, azimuth_deg in {"1_A": 0, "1_B": 45, "1_C": -135, "2_A": 90}.items():
        write(tmp_path / f"office_II_{name}.wav", azimuth_deg, [0, 3, *ALTERNATING])
    assert "Seats: A at 0°, B at 45°, C at -135°." in describe_head(head_at(tmp_path))
    assert "Seats: A at 90°." in describe_head(head_at(tmp_path, {"orientation": 2}))
    assert "Seats: A at 90°." in describe_head(head_at(tmp_path / "office_II_2_A.wav"))


@pytest.mark.parametrize("edition", ["mat", "wav"])
def test_office_i_has_six_channels_and_teaches_for_itself(tmp_path, edition):
    for azimuth_deg in (-60, 0, 60):
        name = f"office_I_distcm_100_el_0_az_{azimuth_deg}.{edition}"
        write(tmp_path / "office_I" / name, azimuth_deg, ALTERNATING)
    head = head_at(tmp_path)
    for azimuth_deg in (-60, 60):
        found, wanted = (each.transfer(azimuth_deg, 3, 4000)[:1800] for each in (head, SPHERE))
        np.testing.assert_allclose(found / found[:, :1], wanted / wanted[:, :1], rtol=0.03)
    assert (teaching_head(head), free_field(head)) == (head, SPHERE)
    write(tmp_path / "anechoic/anechoic_distcm_300_el_0_az_0.wav", 0, [0, 3, *ALTERNATING])
    front = head_at(tmp_path / "office_I", receivers=(1, 2))
    assert free_field(front).provenance()["receivers"] == [3, 4]


def test_kaysers_in_ear_pair_can_be_chosen(test_data):
    head = head_at(test_data / "kayser", receivers=(1, 2))
    raw = loadmat(test_data / "kayser/anechoic/anechoic_distcm_300_el_0_az_-60.mat")["data"][:, :2]
    assert lag_us(head, -60) == pytest.approx(right_lag_us(raw, 48_000), abs=10)
    assert lag_us(head, 60) == pytest.approx(-right_lag_us(raw, 48_000), abs=10)
    with pytest.raises(InputError, match=r"\[1, 3, 5, 7\] are on the left"):
        head_at(test_data / "kayser", receivers=(3, 4, 5, 6))


@pytest.mark.parametrize(
    "name",
    [
        "az_-60.wav",
        "Hall2_AZ-60.WAV",
        "azimuth 300.flac",
        "brir_0_32s_-60deg_48k.wav",
        "-60.0°.wav",
    ],
)
def test_the_azimuth_of_a_wav_file_is_read_from_its_name(tmp_path, name):
    write(tmp_path / "hall" / name, -60)
    head = head_at(tmp_path)
    assert lag_us(head, -60) == pytest.approx(lag_us(SPHERE, -60), abs=3)
    assert (head.reference, head_warnings(head)) == ((0, 3), [])
    assert head.provenance()["substitutions"] == []


def test_alternating_channels_draw_a_warning_whose_advice_mends_them(tmp_path):
    for azimuth_deg in (0, 45):
        write(tmp_path / f"az{azimuth_deg}.wav", azimuth_deg, ALTERNATING)
    (warning,) = head_warnings(head_at(tmp_path))
    assert "head.receivers = [1, 3, 5, 2, 4, 6]" in warning
    mended = head_at(tmp_path, receivers=(1, 3, 5, 2, 4, 6))
    assert lag_us(mended, 45) == pytest.approx(lag_us(SPHERE, 45), abs=3)
    assert head_warnings(mended) == []


@pytest.mark.parametrize(
    ("second", "channels", "cause"),
    [
        ("other/az_0.wav", slice(None), "both at 0°"),
        ("az_90.wav", [0], "has 1 channel"),
        ("az_90.wav", [0, 3], "has 6 channels, and its neighbours 2"),
    ],
)
def test_a_faulty_wav_folder_is_refused(tmp_path, second, channels, cause):
    write(tmp_path / "az_0.wav", 0)
    write(tmp_path / second, 90, channels)
    with pytest.raises(InputError, match=cause):
        head_at(tmp_path).transfer(0, 3, 4000)

"""The one reader of numbers in file names, and the impulse responses that it finds."""

from pathlib import PurePosixPath

import numpy as np
import pytest
import soundfile

from stimuli._file_names import AZIMUTH, ELEVATION, Name, read
from stimuli.acoustics.heads import load_head
from stimuli.errors import InputError
from stimuli.recipe import HeadSettings


def directions(*stems):
    names = [Name.of(PurePosixPath(f"{stem}.wav")) for stem in stems]
    read(names, ELEVATION)
    notes = " ".join(read(names, AZIMUTH))
    return [(n.numbers.get("azimuth_deg"), n.numbers.get("elevation_deg")) for n in names], notes


@pytest.mark.parametrize(
    "stem",
    [
        *("az-60", "AZ_−60", "azm60", "az_minus_60", "azL60", "az60L", "azimuth=-60.0", "az-060"),
        *("m60deg", "minus 60 degrees", "neg60°", "60deg_left", "60degL", "L60", "left_60", "60L"),
        *("hall2az-60mic", "room_-60deg_48k", "theta-60", "az-1.0472rad", "az-60/hall_m60deg"),
    ],
)
def test_sixty_degrees_to_the_left(stem):
    assert directions(stem) == ([(-60, None)], "")


@pytest.mark.parametrize(
    "stem",
    [
        *("az-60_el-30", "el-30_az-60", "az-60el-30", "el-30az-60", "elev_m30deg_m60deg"),
        *("azi_-60,0_ele_-30,0", "-60deg_-30deg_elev", "elevation -30/L60", "-60deg_el_-30"),
    ],
)
def test_an_elevation_is_no_azimuth(stem):
    assert directions(stem) == ([(-60, -30)], "")


@pytest.mark.parametrize(
    ("stems", "azimuths", "note"),
    [
        (["az-0", "az-90", "az-270"], [0, 90, 270], "“az-0”, the hyphen is taken to part words"),
        (["az--90", "az-90"], [-90, 90], None),
        (["az-0", "az-90", "az90"], [0, -90, 90], None),
        (["az_-0", "az_-90"], [0, -90], None),
        (["hall-30deg", "hall-60deg"], [-30, -60], "“hall-30deg”, the hyphen is taken as a minus"),
        (["hall30deg", "mwf_N60deg"], [30, -60], "the n is taken as a minus"),
    ],
)
def test_a_doubtful_sign_is_settled_by_the_other_names_and_told(stems, azimuths, note):
    found, notes = directions(*stems)
    assert [azimuth for azimuth, _ in found] == azimuths
    assert note in notes if note else not notes


def lag_samples(folder, lags, azimuth_deg):
    """Write responses whose right ear lags by `lags`, and measure the head's lag at an azimuth."""
    for stem, lag in lags.items():
        taps = np.zeros((64, 2))
        taps[20, 0] = taps[20 + lag, 1] = 0.5
        (folder / stem).parent.mkdir(exist_ok=True)
        soundfile.write(folder / f"{stem}.wav", taps, 16_000)
    transfer = load_head(HeadSettings(hrir=folder)).transfer(azimuth_deg, 1, 256)
    left, right = np.fft.irfft(transfer, axis=0).argmax(axis=0)
    return right - left


@pytest.mark.parametrize(
    "lags",
    [
        {"hall_m60deg": 8, "hall_p60deg": -8, "sweep_r60": 0},
        {"L60": 8, "front": 0, "R60": -8},
        {"az-60_el0": 8, "az-60_el30": 5, "az-60_el-30": 5},
        {"el0/az-60": 8, "el30/az-60": 5},
        {"az-70_el0": 9, "az-60_el30": 5, "az-50_el0": 7, "az60_el0": -3},
        {"az-75_el0": 12, "az-60_el30": 5, "az-45_el0": 7, "az60_el0": -8},
        {"head_0deg_src_-60deg": 8, "head_0deg_src_60deg": -8},
    ],
)
def test_a_head_is_read_from_names_as_own_sounds_are(tmp_path, lags):
    assert lag_samples(tmp_path, lags, -60) == 8


def test_a_head_without_a_level_response_is_refused(tmp_path):
    with pytest.raises(InputError, match="within 5° of the horizon"):
        lag_samples(tmp_path, {"az-60_el30": 5}, -60)

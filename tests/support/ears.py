"""Sounds at the ears of measured heads, read with no help from the product."""

from functools import cache

import h5py
import numpy as np
import scipy.io
import soundfile
from scipy.signal import fftconvolve, resample_poly

RATE = 16_000
MEASURED_RATE = 48_000
HEADS = ("Kayser in-ear", "Kayser hearing aid", "ARI", "Surrey")

_KAYSER_CHANNELS = {"Kayser in-ear": [0, 1], "Kayser hearing aid": [2, 3]}
# Each file, and the sign of its azimuths on the right: the Surrey file is mirrored.
_SOFA = {"ARI": ("dtf_nh2.sofa", -1), "Surrey": ("UniS_Anechoic_BRIR_48k.sofa", 1)}


def white_noise(duration_s=0.7, rate=RATE, seed=0):
    return np.random.default_rng(seed).standard_normal(round(duration_s * rate))


def through(source, response):
    """One channel through a (taps, 2) response."""
    return fftconvolve(source[:, None], response, axes=0)


def sentence(data):
    return soundfile.read(data / "speech" / "cmu_arctic_us_axb_a0005.wav")[0]


@cache
def head_response(data, head, azimuth_deg, rate=RATE):
    """(taps, 2) from a multiple of 15°, negative left."""
    if head in _SOFA:
        name, right = _SOFA[head]
        positions, responses = _sofa(data / "sofa" / name)
        azimuths_deg = right * ((positions[:, 0] + 180) % 360 - 180)
        taps = responses[np.argmin(abs(azimuths_deg - azimuth_deg) + abs(positions[:, 1]))].T
    else:
        file = data / "kayser" / "anechoic" / f"anechoic_distcm_300_el_0_az_{-abs(azimuth_deg)}.mat"
        taps = scipy.io.loadmat(file)["data"][300:1500, _KAYSER_CHANNELS[head]]
        taps = taps[:, ::-1] if azimuth_deg > 0 else taps
    return resample_poly(taps, rate, MEASURED_RATE, axis=0)


@cache
def cafeteria_response(data, seat, head="Kayser in-ear"):
    """(taps, 2) from seat A (ahead), B (30° left), C (left) or D (right)."""
    taps = scipy.io.loadmat(data / "kayser" / "cafeteria" / f"cafeteria_1_{seat}.mat")["data"]
    return resample_poly(taps[:, _KAYSER_CHANNELS[head]], RATE, MEASURED_RATE, axis=0)


@cache
def _sofa(path):
    with h5py.File(path) as file:
        return file["SourcePosition"][:], file["Data.IR"][:]

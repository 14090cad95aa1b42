"""The model listener in experiments that people have done. The data are third-party files."""

import csv
from collections import defaultdict
from itertools import product

import numpy as np
from scipy.signal import fftconvolve

from stimuli import locate
from stimuli.acoustics.heads import load_head
from stimuli.recipe import HeadSettings
from tests.support.acoustics import impulse_responses, right_lag_us

RATE_HZ = 16_000
BANDS_HZ = ((500, 2000), (500, 16000), (4000, 16000))
_IMPOSED = {"itd": (-600e-6, -300e-6, 300e-6, 600e-6), "ild": (-20, -10, 10, 20)}


def _rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def wierstorf_errors(test_data):
    """By loudspeaker system: (conditions, 2), how far we and Dietz's model are from people.

    Only of the conditions with one image, and with a published prediction.
    """
    responses = np.load(test_data / "people/wierstorf.npz")
    noise = np.random.default_rng(0).standard_normal((round(0.7 * RATE_HZ), 1))
    errors = defaultdict(list)
    for row in _rows(test_data / "people/wierstorf.csv"):
        if row["images"] != "1" or not row["published_model_deg"]:
            continue
        heard = locate(fftconvolve(noise, responses[row["stimulus"]], axes=0), RATE_HZ)
        predicted = np.array([heard.azimuth_deg, float(row["published_model_deg"])])
        errors[row["system"]].append(np.abs(predicted - float(row["human_deg"])))
    return {system: np.array(each) for system, each in errors.items()}


def peoples_weights(test_data, band_hz, cue):
    """Of Macpherson and Middlebrooks's ten listeners."""
    return [
        float(row[f"{cue}_bias_weight"])
        for row in _rows(test_data / "people/macpherson2002.csv")
        if (int(row["cutoff_low"]), int(row["cutoff_high"])) == band_hz
    ]


def cue_weight(listener, band_hz, cue):
    """The heard shift, expressed as the cue, over the imposed one, for noise from -20°, 0° and 20°.

    The head's own cues turn a shift into a cue: its delay below 1.5 kHz, or its level difference
    in the band. That counts as staying at its peak towards the side, where a bright spot lowers it.
    """
    head, samples = load_head(HeadSettings()), RATE_HZ // 2
    hz = np.fft.rfftfreq(samples, 1 / RATE_HZ)
    inside = (band_hz[0] <= hz) & (hz <= band_hz[1])
    noise = np.fft.rfft(np.random.default_rng(0).standard_normal(samples)) * inside

    def ears(azimuth_deg):
        return head.transfer(azimuth_deg, 3.0, samples)[:, head.reference]

    def own_cue(azimuth_deg):
        if cue == "itd":
            return -right_lag_us(impulse_responses(head, azimuth_deg)[:, head.reference]) / 1e6
        left, right = np.sum(abs(ears(azimuth_deg)[inside]) ** 2, axis=0)
        return 10 * np.log10(right / left)

    azimuths_deg = np.arange(-90, 91, 5)
    rightwards = np.maximum.accumulate([own_cue(azimuth) for azimuth in azimuths_deg[18:]])
    cues = np.concatenate([-rightwards[:0:-1], rightwards])
    imposed, observed = [], []
    for azimuth_deg, bias in product((-20, 0, 20), _IMPOSED[cue]):
        half = np.exp(1j * np.pi * hz * bias) if cue == "itd" else 10 ** (bias / 40) + 0 * hz
        spectra = noise[:, None] * ears(azimuth_deg) * np.column_stack([1 / half, half])
        heard_deg = listener.locate(np.fft.irfft(spectra, samples, axis=0))
        imposed.append(bias)
        observed.append(np.diff(np.interp([azimuth_deg, heard_deg], azimuths_deg, cues))[0])
    return np.polyfit(imposed, observed, 1)[0]


def measured_heads(test_data):
    kayser, sofa = test_data / "kayser", test_data / "sofa"
    settings = {
        "Kayser, in the ears": HeadSettings(hrir=kayser, receivers=(1, 2)),
        "Kayser, behind the ears": HeadSettings(hrir=kayser),
        "ARI NH2": HeadSettings(hrir=sofa / "dtf_nh2.sofa"),
        "Surrey": HeadSettings(hrir=sofa / "UniS_Anechoic_BRIR_48k.sofa", mirror=True),
    }
    return {name: load_head(each) for name, each in settings.items()}


def through(head, azimuth_deg, sound):
    transfer = head.transfer(azimuth_deg, 3.0, len(sound))[:, head.reference]
    return np.fft.irfft(np.fft.rfft(sound)[:, None] * transfer, len(sound), axis=0)


def rms_error_deg(head, sound):
    """Of a listener with no learning sounds, every 15° from -75° to 75°."""
    azimuths_deg = np.arange(-75, 76, 15)
    heard_deg = [locate(through(head, each, sound), RATE_HZ).azimuth_deg for each in azimuths_deg]
    return np.sqrt(np.mean((heard_deg - azimuths_deg) ** 2))


def tone(frequency_hz, right_db):
    wave = np.sin(2 * np.pi * frequency_hz * np.arange(RATE_HZ // 2) / RATE_HZ)
    return np.outer(wave * np.hanning(len(wave)) ** 0.25, [1, 10 ** (right_db / 20)])

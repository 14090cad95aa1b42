"""Cues measured in the time domain, sharing no code with the product; and heads made for tests."""

import h5py
import numpy as np
from scipy import signal


def _band(audio, kind, rate):
    return signal.sosfiltfilt(signal.butter(8, 1500, kind, fs=rate, output="sos"), audio, axis=0)


def right_lag_us(audio, rate=16_000):
    """How much later the right ear is than the left, below 1.5 kHz."""
    left, right = _band(audio, "lowpass", rate).T
    correlation = signal.correlate(right, left)
    centre, reach = len(left) - 1, round(rate / 1000)
    peak = centre - reach + correlation[centre - reach : centre + reach + 1].argmax()
    before, top, after = correlation[peak - 1 : peak + 2]
    return (peak - centre + (before - after) / (before - 2 * top + after) / 2) / rate * 1e6


def left_louder_db(audio, rate=16_000):
    """How much stronger the left ear is than the right, above 1.5 kHz."""
    left, right = np.mean(_band(audio, "highpass", rate) ** 2, axis=0)
    return 10 * np.log10(left / right)


def impulse_responses(head, azimuth_deg, distance_m=3.0):
    """(taps, mics) at 16 kHz, with the first arrival in the middle."""
    return np.roll(np.fft.irfft(head.transfer(azimuth_deg, distance_m, 4000), axis=0), 2000, axis=0)


def lateral_noise(right_lag_ms, right_gain_db=0.0, rate=16_000, seed=0):
    """A second of white noise, with the right ear delayed and scaled."""
    spectrum = np.fft.rfft(np.random.default_rng(seed).standard_normal(rate))
    shift = np.exp(-2j * np.pi * np.fft.rfftfreq(rate, 1 / rate) * right_lag_ms / 1000)
    ears = [spectrum, spectrum * shift * 10 ** (right_gain_db / 20)]
    return np.fft.irfft(ears, rate).T


def write_sofa(
    path,
    sofa_azimuths_deg=range(0, 360, 15),
    receivers=((0, 0.09, 0), (0, -0.09, 0)),
    *,
    rate=48_000,
    distances_m=(1.2,),
    cartesian=False,
    delays_apart=False,
    replace=None,
    types=None,
):
    """Microphones in free air and plane waves, so that every delay is known from geometry."""
    azimuth, distance = np.array([(a, d) for d in distances_m for a in sofa_azimuths_deg], float).T
    towards = np.column_stack(
        [np.cos(np.radians(azimuth)), np.sin(np.radians(azimuth)), 0 * azimuth]
    )
    delays = 100 - towards @ np.transpose(receivers) / 343 * rate
    in_taps = np.full_like(delays, 100) if delays_apart else delays
    offsets = np.arange(256) - in_taps[..., None]
    variables = {
        "Data.IR": np.sinc(offsets) * np.exp(-((offsets / 30) ** 2)),
        "Data.Delay": delays if delays_apart else np.zeros((1, len(receivers))),
        "Data.SamplingRate": [float(rate)],
        "ReceiverPosition": np.array(receivers, float)[..., None],
        "SourcePosition": towards * distance[:, None]
        if cartesian
        else np.column_stack([azimuth, 0 * azimuth, distance]),
    } | (replace or {})
    with h5py.File(path, "w") as file:
        for name, values in variables.items():
            if values is not None:
                file[name] = values
        file["SourcePosition"].attrs["Type"] = np.bytes_("cartesian" if cartesian else "spherical")
        for name, kind in (types or {}).items():
            file[name].attrs["Type"] = np.bytes_(kind)
    return path


def free_air_lag_us(azimuth_deg):
    """The right ear's lag in a file from `write_sofa`, for an azimuth that is negative left."""
    return -0.18 * np.sin(np.radians(azimuth_deg)) / 343 * 1e6

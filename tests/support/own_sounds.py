"""A lab's own sounds: noise with a head's delay and shadow, made without the generator."""

import numpy as np
import soundfile

AZIMUTHS_DEG = (-90, -45, 0, 45, 90)
GAINS = {"unprocessed": 1.0, "ours": 0.8, "theirs": 0.3}
"""The share of its azimuth that each method leaves a source."""


def heard_from(azimuth_deg, seed=0, duration_s=0.3, rate_hz=16_000, level_dbfs=-26):
    """With Woodworth's delay, and a level difference that grows with frequency."""
    samples, angle = round(duration_s * rate_hz), np.radians(azimuth_deg)
    noise = np.fft.rfft(np.random.default_rng(seed).standard_normal(samples))
    hz = np.fft.rfftfreq(samples, 1 / rate_hz)
    lead_s = 0.0875 / 343 * (angle + np.sin(angle))
    ild_db = 0.18 * np.sqrt(np.minimum(hz, 6000)) * np.sin(angle)
    half = np.exp(1j * np.pi * hz * lead_s) * 10 ** (ild_db / 40)
    audio = np.fft.irfft([noise / half, noise * half] / np.sqrt(1 + hz / 500), samples).T
    return audio * 10 ** (level_dbfs / 20) / np.sqrt(np.mean(audio**2))


def write_sound(path, audio, rate_hz=16_000):
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, audio, rate_hz)


def write_own_sounds(folder, *, manifest=True, sign=1, levels_dbfs=None):
    """Three methods at five azimuths, of unequal lengths. A `sign` of -1 makes positive left."""
    rows = ["file,stage,method,azimuth_deg"]
    for method, gain in GAINS.items():
        for place, azimuth_deg in enumerate(AZIMUTHS_DEG):
            level_dbfs = (levels_dbfs or {}).get(method, -26)
            audio = heard_from(gain * azimuth_deg, place, 0.3 + place / 50, level_dbfs=level_dbfs)
            file = f"{method}/az{sign * azimuth_deg}.wav"
            write_sound(folder / file, audio)
            rows.append(f"{file},testing,{method},{sign * azimuth_deg}")
    if manifest:
        (folder / "manifest.csv").write_text("\n".join(rows) + "\n")
    return folder

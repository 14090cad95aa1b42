"""The tone by which a booth with a fixed volume is calibrated."""

import numpy as np

from app.protocol.exercises import MadeSound

FREQUENCY_HZ = 1_000
SAMPLE_RATE_HZ = 48_000


def calibration_tone(level_dbfs: float, duration_s: int = 30) -> MadeSound:
    """A sine of that RMS level in both ears. It has whole periods, so that it loops.

    No sine is louder than -3 dB, where its peaks reach full scale.
    """
    time_s = np.arange(duration_s * SAMPLE_RATE_HZ) / SAMPLE_RATE_HZ
    amplitude = min(np.sqrt(2) * 10 ** (level_dbfs / 20), 1.0)
    tone = amplitude * np.sin(2 * np.pi * FREQUENCY_HZ * time_s)
    return MadeSound(np.column_stack([tone, tone]), SAMPLE_RATE_HZ, 24)

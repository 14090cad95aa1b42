"""The model listener beside people, and its speed: python -m tests.benchmarks.listener [SOFA...]

Needs LATERALIZE_TEST_DATA. Further heads can be named.
"""

import os
import sys
import time
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

from stimuli import locate
from stimuli.acoustics.heads import load_head
from stimuli.acoustics.sources import SpeechShapedNoise
from stimuli.auditory import images, votes
from stimuli.measures.hearing import listener_for, untaught_listener
from stimuli.recipe import HeadSettings
from tests.benchmarks.setting import report
from tests.support import people
from tests.support.people import RATE_HZ


def loudspeaker_arrays(test_data):
    print("Wierstorf's conditions: mean absolute error, ours and that of Dietz's model")
    errors = people.wierstorf_errors(test_data)
    for system, each in errors.items():
        print("  {}: {:.2f}, {:.2f}".format(system, *each.mean(axis=0)))
    ours, published = np.concatenate([*errors.values()]).mean(axis=0)
    print(f"  All: {ours:.2f}, {published:.2f}")
    report("Ours over theirs", ours / published, under=0.85)


def held_out_systems(test_data):
    """Refit the constants that these data can move on half of the systems; report on the rest."""
    print("Fitted on every other system, and judged on the others: ours, and Dietz's model")
    runs = []
    for fusion_deg, high_weight, excess in product((4, 8, 16), (0.2, 0.4, 1), (0.4, 0.8, 1.6)):
        weights = np.where(votes._BAND_WEIGHTS == 0.4, high_weight, votes._BAND_WEIGHTS)
        with (
            patch.object(images, "_FUSION_DEG", fusion_deg),
            patch.multiple(votes, _BAND_WEIGHTS=weights, _USUAL_EXCESS=excess),
        ):
            errors = list(people.wierstorf_errors(test_data).values())
        runs.append([np.concatenate(errors[half::2]).mean(axis=0) for half in (0, 1)])
    means = np.array(runs)  # (settings, halves, ours and theirs)
    for fitted in (0, 1):
        ours, published = means[means[:, fitted, 0].argmin(), 1 - fitted]
        report(f"{ours:.2f} over {published:.2f}", ours / published, under=0.85)
    worst, published = means.mean(axis=1).max(axis=0)
    report(f"The worst of the {len(runs)} settings, on all", worst / published)


def cue_weights(test_data):
    print("Cue weights on the sphere: people's range; taught; untaught")
    listeners = listener_for(load_head(HeadSettings()), 3.0), untaught_listener(RATE_HZ)
    for cue in ("ild", "itd"):
        for band_hz in people.BANDS_HZ:
            theirs = people.peoples_weights(test_data, band_hz, cue)
            ours = [f"{people.cue_weight(each, band_hz, cue):.2f}" for each in listeners]
            print(f"  {cue} {band_hz}: {min(theirs):.2f} to {max(theirs):.2f}; {'; '.join(ours)}")
    heard = [locate(people.tone(500, level_db), RATE_HZ).azimuth_deg for level_db in (6, 12, 18)]
    print(f"A 500 Hz tone at 6, 12 and 18 dB: {heard}")


def heads(test_data):
    print("RMS error from -75° to 75°, with no learning sounds")
    white = np.random.default_rng(0).standard_normal(RATE_HZ)
    shaped = np.fft.irfft(SpeechShapedNoise(RATE_HZ, seed=0).segment(0))
    further = {Path(path).name: load_head(HeadSettings(hrir=path)) for path in sys.argv[1:]}
    for name, head in (people.measured_heads(test_data) | further).items():
        report(f"{name}, white noise", people.rms_error_deg(head, white), "deg", under=7)
        report(f"{name}, speech-shaped", people.rms_error_deg(head, shaped), "deg", under=7)


def speed():
    print("Speed on one core, 2 s at a time, best of 20")
    for rate_hz in (16_000, 48_000):
        audio, times_s = np.random.default_rng(0).standard_normal((2 * rate_hz, 2)), []
        for _ in range(20):
            began = time.perf_counter()
            locate(audio, rate_hz)
            times_s.append(time.perf_counter() - began)
        report(f"{rate_hz} Hz", 2 / min(times_s), "times real time", over=100)


if __name__ == "__main__":
    with threadpool_limits(1):
        for part in (loudspeaker_arrays, held_out_systems, cue_weights, heads):
            part(Path(os.environ["LATERALIZE_TEST_DATA"]))
        speed()

"""`lateralize process` and the demonstration: speed, memory, and how well the noise is handled.

    python -m tests.benchmarks.processing [PART ...]

The parts are speed, methods, live, memory, demo, quality and scenes. With a checkout in
LATERALIZE_BASELINE, `speed` and `live` measure that too, turn by turn. `quality` adds the Kayser
head and `scenes` needs it: LATERALIZE_TEST_DATA names the folder.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import httpx
import numpy as np
import psutil
import soundfile
from scipy.signal import resample_poly
from threadpoolctl import threadpool_limits

from app.settings import Settings
from stimuli.filters.methods import NAMED_METHODS
from stimuli.recipe import Recipe
from stimuli.streaming.scenes import long_scene
from tests.benchmarks import processing_probe
from tests.support.dashboard import Experimenter
from tests.support.server import COMMAND, running_server
from tests.support.streams import CAFETERIA_SEATS, Trial, cafeteria_settings, kayser_settings

SCENE_S = 20
PROJECT = Path(__file__).parents[2]
TURNS = 3


def write_recording(folder, duration_s, rate_hz=16_000):
    """The default scene from six microphones, repeated: the mixture's file and the noise's."""
    speech, noise = 0.05 * resample_poly(long_scene(Recipe(), SCENE_S, 1), rate_hz, 16_000, axis=1)
    paths = folder / "mixture.wav", folder / "noise.wav"
    for path, audio in zip(paths, (speech + noise, noise), strict=True):
        with soundfile.SoundFile(path, "w", rate_hz, 6, "PCM_24") as file:
            for _ in range(duration_s // SCENE_S):
                file.write(audio)
    return paths


def probe(checkout, *arguments):
    command = [sys.executable, processing_probe.__file__, *arguments]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return json.loads(subprocess.check_output(command, env=environment))


def speed(folder, release):
    print("Times real time, file to file: six microphones, 16 kHz, noise estimated, one thread.")
    print(f"Best of {TURNS}. Targets: MWF and MWF-ITF-R twice the release's, MWF-CL its MWF-ITF-R.")
    mixture, _ = write_recording(folder, SCENE_S)
    for method in ("RAW", "MWF", "MWF-ITF-R", "MWF-CL"):
        baseline = method.replace("-CL", "-ITF-R")
        sides = [(PROJECT, method)] + ([(release, baseline)] if release else [])
        turns = [[probe(at, "file", mixture, name) for at, name in sides] for _ in range(TURNS)]
        ours, *theirs = np.max(turns, axis=0)
        beside = [f"{ours / old:.2f} times the release's {baseline} ({old:.1f})" for old in theirs]
        print(f"  {method:10} {ours:5.1f} ", *beside)


def methods(folder):
    print("Times real time, as in `speed`, with the noise known and estimated. Target: 5.")
    penalized = [
        f"MWF-{name}-R" for name in ("ITF", "ILD", "ITD", "IC", "ILD+ITD", "ITF+ILD+ITD+IC")
    ]
    for rate_hz in (16_000, 48_000):
        mixture, noise = write_recording(folder, SCENE_S, rate_hz)
        for method in ("MWF", *NAMED_METHODS, *penalized):
            known, estimated = (processing_probe.file(mixture, method, n) for n in (noise, None))
            print(f"  {method:21} {rate_hz} Hz: {known:5.1f} {estimated:5.1f}")


def live(folder, release):
    print(f"Blocks of 8 ms, each at its best of {TURNS}. The buffer is the longest wait for one.")
    for rate_hz, method in [
        (16_000, "MWF-ITF-R"),
        (16_000, "MWF-CL"),
        (16_000, "MWF-ILD+ITD-R"),
        (48_000, "MWF-ITF-R"),
        (48_000, "MWF-CL"),
    ]:
        mixture, _ = write_recording(folder, SCENE_S, rate_hz)
        for checkout in [PROJECT] + ([release] if release and method == "MWF-ITF-R" else []):
            spent_s = np.min([probe(checkout, "live", mixture, method) for _ in range(TURNS)], 0)
            wait_s, waits_ms = 0, []
            for block_s in spent_s:
                wait_s = max(wait_s - processing_probe.BLOCK_S, 0) + block_s
                waits_ms.append(1000 * wait_s)
            print(
                f"  {method:13} {rate_hz} Hz, {'this' if checkout == PROJECT else 'release':7}: "
                f"mean {1000 * spent_s.mean():.1f} ms, slowest {1000 * spent_s.max():.1f} ms, "
                f"{np.mean(np.array(waits_ms) > 8):.1%} late, buffer {max(waits_ms):.1f} ms"
            )


def memory(folder):
    print("Peak memory of the command. Target: no growth from 1 to 10 minutes.")
    for minutes in (1, 10):
        mixture, _ = write_recording(folder, 60 * minutes)
        arguments = [*COMMAND, "process", mixture, "--out", folder / "out.wav"]
        child, peak = psutil.Popen(arguments, stdout=subprocess.DEVNULL), 0
        while child.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, child.memory_info().rss)
            time.sleep(0.02)
        assert child.returncode == 0
        print(f"  {minutes:2} min: {peak / 1e6:.0f} MB")


def demo(folder):
    print("The demonstration's answer to a change, figures and sound, over HTTP. Target: 0.5 s.")
    settings = Settings(data=folder / "data", database_url=None)
    with running_server(settings) as server, httpx.Client(base_url=server.url, timeout=60) as http:
        experimenter = Experimenter(http, server.lab)
        for scene in ("steady", "rising"):
            times_s, spent_s = [], []
            for beta in np.geomspace(1e-5, 10, 13):
                query = {"method": "MWF-ITF-R", "beta": beta, "rising": scene == "rising"}
                start_s = time.perf_counter()
                for resource in ("outcome", "mixture.wav"):
                    experimenter.get(f"/demo/{resource}", **query).raise_for_status()
                times_s.append(time.perf_counter() - start_s)
                spent_s.append(sum(psutil.Process(server.process.pid).cpu_times()[:2]))
            first_s, *times_s = times_s
            print(
                f"  {scene}: median {np.median(times_s):.2f} s, slowest {max(times_s):.2f} s "
                f"(at most {np.diff(spent_s).max():.2f} s of the server's CPU), "
                f"after {first_s:.1f} s to make the scene once"
            )


def quality(_):
    data = os.environ.get("LATERALIZE_TEST_DATA")
    heads = {"Sphere": {}} | ({"Kayser": kayser_settings(Path(data))} if data else {})
    print("SNR gain (left, right), and the noise's azimuth in each second by the model listener.")
    for head, settings in heads.items():
        trial = Trial(settings)
        for known, rising, method in [
            (True, False, "MWF-ITF-R"),
            (True, True, "MWF-ITF-R"),
            (True, True, "MWF-ITF"),
            (False, False, "MWF-ITF-R"),
            (False, True, "MWF-ITF-R"),
            (False, True, "MWF-ITF"),
        ]:
            gain_db, heard_deg = trial.outcome(method, 0, rising=rising, noise_reference=known)
            print(
                f"  {head} {'known' if known else 'estimated':9} "
                f"{'rising' if rising else 'steady'} {method:9} {gain_db.round(1)} dB",
                *heard_deg.round().astype(int),
            )


def scenes(_):
    data = Path(os.environ["LATERALIZE_TEST_DATA"])
    places = {f"Seat {seat}": cafeteria_settings(data, seat) for seat in CAFETERIA_SEATS}
    for azimuth_deg in (-90, -60, -30, 30, 60, 90):
        places[f"Anechoic {azimuth_deg}°"] = kayser_settings(data) | {
            "noise.azimuth_deg": azimuth_deg
        }
    print(
        "Noise estimated, SNR 0 dB, once settled: SNR gain (left, right), and where each is heard."
    )
    for place, settings in places.items():
        trial = Trial(settings)
        for method in ("RAW", "MWF-CL", "MWF-ITF-R", "BMVDR-N", "BLCMV"):
            gain_db, noise, talker = trial.settled(method)
            print(f"  {place:13} {method:9} {gain_db.round(1)} dB; noise {noise}; talker {talker}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, methods, live, memory, demo, quality, scenes)}
    if "LATERALIZE_TEST_DATA" not in os.environ:
        del parts["scenes"]
    with threadpool_limits(1), tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            beside = [os.environ.get("LATERALIZE_BASELINE")] if name in ("speed", "live") else []
            parts[name](Path(scratch), *beside)

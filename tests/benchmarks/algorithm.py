"""An outside algorithm: python -m tests.benchmarks.algorithm [example | inversion]

`example` times the set of docs/algorithm.md, and one with four times its runs.
`inversion` compares phase inversion of `stimuli.Processor` with its true parts.
"""

import os
import re
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import stimuli
from stimuli.acoustics.scene import Scene
from stimuli.recipe import load_recipe
from stimuli.sets.inversion import separate
from stimuli.sets.microphones import record
from tests.benchmarks.setting import report
from tests.support import example
from tests.support.server import COMMAND


def run(command, folder):
    """Seconds on the clock and of the processor, and peak megabytes. Linux only."""
    program, *arguments = command
    began = time.perf_counter()
    start = COMMAND if program == "lateralize" else [sys.executable]
    process = subprocess.Popen([*start, *arguments], cwd=folder, stdout=subprocess.DEVNULL)
    _, process.returncode, used = os.wait4(process.pid, 0)
    assert process.returncode == 0, command
    return time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e6


def make_set(factor):
    """What `scenes` and `generate` take together, and the number of sounds."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        example.save_files(folder)
        recipe = folder / "room.toml"
        more = re.sub(r"runs = (\d+)", lambda m: f"runs = {int(m[1]) * factor}", recipe.read_text())
        recipe.write_text(more)
        scenes, _, generate = (run(command, folder) for command in example.commands()[:3])
        sounds = len(list(folder.glob("set/*/*.wav")))
    return scenes[0] + generate[0], scenes[1] + generate[1], max(scenes[2], generate[2]), sounds


def time_example():
    clock_s, processor_s, peak_mb, sounds = make_set(1)
    report(f"Scenes and a set of {sounds} sounds", clock_s, "s", under=30)
    report("Their processor time", processor_s, "s")
    report("Their peak memory", peak_mb, "MB", under=1000)
    _, more_s, more_mb, more = make_set(4)
    report(f"Processor time for {more} sounds", more_s / processor_s, "times", under=more / sounds)
    report("Peak memory for them", more_mb, "MB", under=1000)


def processed(method, signals):
    processor = stimuli.Processor(signals.shape[-1], method=method)
    return np.concatenate([processor.process(signals), processor.flush()], axis=-2)


def ratio_db(one, other):
    return 10 * np.log10(np.sum(one**2) / np.sum(other**2))


def inversion_errors(method, reverberation_s):
    """For each SNR and run: the noise's and the speech's error, and that of SNR and azimuth."""
    settings = {"experiment": "snr", "set.snr_levels_db": [-5, 5, 15], "noise.distance_m": 1.5}
    recipe = load_recipe(None, settings | {"room.reverberation_s": reverberation_s})
    scene = Scene(recipe)
    for number in (1, 2, 3):
        for scenes in record(recipe, scene, number):
            stack = np.stack([scenes.mixture("plus"), scenes.speech, scenes.noise])
            plus, speech, noise = processed(method, stack)[:, scenes.kept]
            found = separate(plus, processed(method, scenes.mixture("minus"))[scenes.kept])
            heard = [stimuli.locate(audio, 16_000).azimuth_deg for audio in (found.noise, noise)]
            yield (
                ratio_db(found.noise - noise, noise),
                ratio_db(found.speech - speech, speech),
                abs(ratio_db(found.speech, found.noise) - ratio_db(speech, noise)),
                abs(heard[0] - heard[1]),
            )


def measure_inversion():
    print("Worst of 9: error in the noise, in the speech, in the SNR, and in the noise's azimuth")
    for reverberation_s, method in product((None, 0.4), ("MWF", "MWF-ITF-R", "MWF-CL")):
        worst = np.max(list(inversion_errors(method, reverberation_s)), axis=0)
        figures = "{:.0f} dB, {:.0f} dB, {:.1f} dB, {:.0f}°".format(*worst)
        print(f"  {method}, {'room' if reverberation_s else 'anechoic'}: {figures}", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("example", "inversion"):
        {"example": time_example, "inversion": measure_inversion}[part]()

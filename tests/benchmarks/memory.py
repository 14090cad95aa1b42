"""The largest inputs within the limits: python -m tests.benchmarks.memory [PART]

Each figure is the highest resident memory of the process that does the work. Linux only.
"""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import soundfile

from app.settings import Settings
from tests.benchmarks.setting import chosen, hungriest_child, peak_memory_mb, report
from tests.support.dashboard import Experimenter
from tests.support.own_sounds import heard_from
from tests.support.server import COMMAND, running_server

LIMIT_MB = 1000
FEW_SOUNDS = """
methods = ["MWF-CL", "MWF-ITF-R"]
weight.beta_step_db = 5
set = {runs = 2, learning_azimuths_deg = [], training_azimuths_deg = [], anchor_azimuths_deg = [0]}
"""
RECIPES = {
    "32 microphones and 200 levels": f"""
        methods = ["RAW", "MWF-ITF-R"]
        scene.duration_s = 0.5
        head.microphones_deg = {list(range(80, 112, 2))}
        set.runs = 1
        set.lombard_levels_db = {[level / 4 for level in range(200)]}
    """,
    "32 microphones and 10 s, in a room of 3 s": f"""{FEW_SOUNDS}
        scene.duration_s = 10
        head.microphones_deg = {list(range(80, 112, 2))}
        room.reverberation_s = 3
        noise.azimuth_deg = [-60, 30]
    """,
}


@contextmanager
def watching(what, parent):
    """Reports the hungriest of the processes that `parent` starts meanwhile."""
    began = time.perf_counter()
    with hungriest_child(parent) as peaks_mb:
        yield
    report(f"{what}, in {time.perf_counter() - began:.0f} s", max(peaks_mb), "MB", under=LIMIT_MB)


def long_sounds(folder, rate_hz, learning):
    """Six test sounds of 30 s, and so many to learn from."""
    rows = [("testing", deg) for deg in range(-75, 76, 30)]
    rows += [("learning", -90 + 180 * place // max(learning - 1, 1)) for place in range(learning)]
    folder.mkdir()
    lines = ["file,stage,method,azimuth_deg"]
    for place, (stage, deg) in enumerate(rows):
        audio = heard_from(deg, place, duration_s=30, rate_hz=rate_hz)
        soundfile.write(folder / f"{place}.wav", audio, rate_hz, "PCM_24")
        lines.append(f"{place}.wav,{stage},RAW,{deg}")
    (folder / "manifest.csv").write_text("\n".join(lines))
    return folder


def pilots(scratch):
    for listeners, rate_hz, learning in ((50, 48_000, 0), (4, 192_000, 37)):
        sounds = long_sounds(scratch / f"sounds-{rate_hz}", rate_hz, learning)
        settings = Settings(data=scratch / f"data-{rate_hz}", database_url=None)
        with (
            running_server(settings, long=sounds) as server,
            httpx.Client(base_url=server.url) as client,
        ):
            experimenter = Experimenter(client, server.lab)
            what = f"A pilot of {listeners} on {6 + learning} sounds of 30 s at {rate_hz:,} Hz"
            with watching(what, server.process.pid):
                started = experimenter.post("/studies/long/pilot", {"listeners": listeners})
                ended = experimenter.wait_for(started)
                assert ended.status_code == 303, ended.text
            report("The server beside it", peak_memory_mb(server.process.pid), "MB", under=500)


def sets(scratch):
    for place, (what, recipe) in enumerate(RECIPES.items()):
        (scratch / "recipe.toml").write_text(recipe)
        with watching(f"A set of {what}", os.getpid()):
            arguments = ["generate", scratch / "recipe.toml", "--out", scratch / str(place)]
            subprocess.run([*COMMAND, *arguments], check=True, capture_output=True)


if __name__ == "__main__":
    for part in chosen(pilots, sets):
        with TemporaryDirectory() as scratch:
            part(Path(scratch))

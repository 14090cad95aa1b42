"""The sounds of some recipes. Run from a checkout of a release, it records what to hold to:

    PYTHONPATH=. python THIS_FILE FOLDER

sounds.json has a few samples of each sound of three small recipes. recipes.json.gz has the
release's bundled recipes and some that use every method, with samples and hashes.
"""

import gzip
import json
import platform
import sys
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import scipy
import soundfile
from threadpoolctl import threadpool_info

import stimuli
from stimuli.filters import methods
from stimuli.recipe import load_recipe
from stimuli.sets import generate_set
from tests.support.recipes import SMALL, small_recipe

RECIPES = {
    "lombard": {},
    "snr": {"experiment": "snr", "seed": 3, "noise.azimuth_deg": 45},
    "diffuse": {"noise.diffuse": True, "methods": ["MWF-ILD", "MWF-IC-R"], "weight.beta": 0.01},
}
BUNDLED = Path(stimuli.__file__).with_name("recipes")


def generated(recipe, every=2000):
    """By file, its hash and some of its samples."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "set")
        return {
            row.file: {
                "sha256": sha256((folder / row.file).read_bytes()).hexdigest(),
                "samples": soundfile.read(folder / row.file, dtype="int16")[0][999::every].tolist(),
            }
            for row in generate_set(recipe, folder).stimuli
        }


def samples(name):
    sounds = generated(small_recipe(RECIPES[name]))
    return {file: sound["samples"] for file, sound in sounds.items()}


def sounds_of(text):
    with TemporaryDirectory() as scratch:
        Path(scratch, "recipe.toml").write_text(text, "utf-8")
        return generated(load_recipe(Path(scratch, "recipe.toml")), every=5000)


def arithmetic():
    """What decides how the last bit is rounded."""
    kernels = {library.get("architecture", "") for library in threadpool_info()} - {""}
    features = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    system = [platform.system(), platform.machine(), *platform.libc_ver()]
    return [*system, np.__version__, scipy.__version__, *sorted(kernels), *features]


def _with_every_method():
    penalties = ("ITF", "ILD", "ITD", "IC", "ILD+ITD")
    names = ["RAW", "MWF", *(f"MWF-{each}{robust}" for each in penalties for robust in ("", "-R"))]
    settings = SMALL | {"methods": [*names, *getattr(methods, "NAMED_METHODS", ())]}
    for experiment in ("lombard", "snr"):
        lines = (f"{key} = {value!r}\n" for key, value in settings.items())
        yield f"every method, {experiment}", f"experiment = {experiment!r}\n{''.join(lines)}"


def record(release):
    if not (release / "sounds.json").exists():
        few = json.dumps({name: samples(name) for name in RECIPES}, separators=(",", ":"))
        (release / "sounds.json").write_text(few + "\n")
    texts = {path.name: path.read_text("utf-8") for path in sorted(BUNDLED.glob("*.toml"))}
    recipes = {
        name: {"text": text, "sounds": sounds_of(text)}
        for name, text in (*texts.items(), *_with_every_method())
    }
    recorded = json.dumps({"arithmetic": arithmetic(), "recipes": recipes})
    (release / "recipes.json.gz").write_bytes(gzip.compress(recorded.encode(), mtime=0))


if __name__ == "__main__":
    record(Path(sys.argv[1]))

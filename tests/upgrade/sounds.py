"""A few samples of each sound of some recipes. Run on a release, it prints what to hold to."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import soundfile

from stimuli.sets import generate_set
from tests.support.recipes import small_recipe

RECIPES = {
    "lombard": {},
    "snr": {"experiment": "snr", "seed": 3, "noise.azimuth_deg": 45},
    "diffuse": {"noise.diffuse": True, "methods": ["MWF-ILD", "MWF-IC-R"], "weight.beta": 0.01},
}


def samples(name):
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "set")
        report = generate_set(small_recipe(RECIPES[name]), folder)
        return {
            row.file: soundfile.read(folder / row.file, dtype="int16")[0][999::2000].tolist()
            for row in report.stimuli
        }


if __name__ == "__main__":
    print(json.dumps({name: samples(name) for name in RECIPES}, separators=(",", ":")))

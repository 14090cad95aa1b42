"""Records what a release stores and serves, for later versions to be tested against.

Run it from a checkout of that release:  PYTHONPATH=. python THIS_FILE NEW_FOLDER

    installation.zip  a data folder, with volunteers at every stage
    backup.zip        its backup
    postgresql.sql    the same database, dumped from PostgreSQL
    page.zip          the volunteer's page with its scripts
    expected.json     what each volunteer was to hear and answer next, and the exports
    interface.json    names, commands and routes
"""

import json
import re
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import soundfile
from fastapi.testclient import TestClient
from interface import interface

from app.factory import create_app
from app.settings import Settings
from app.store.enrolment import find_volunteer
from tests.support.dashboard import Experimenter
from tests.support.postgres import find_programs, running_postgres
from tests.support.volunteer import ABOUT, ScriptedVolunteer

RECIPE = """
methods = ["RAW", "MWF"]
scene.duration_s = 0.5
[set]
runs = 1
lombard_levels_db = [0, 30]
learning_azimuths_deg = [-60, 60]
training_azimuths_deg = [-60, 60]
anchor_azimuths_deg = [30]
"""
CONSENT = (
    "1. You *may* stop_at any_ time.\n# of trials: <5>\n\n    - see [us](x) & https://a.example"
)
STAGES = ("about", "volume", "sides", "huggins", "antiphase", "learning", "training", "testing")
TABLES = ("responses", "volunteers", "training", "checks")


def lateralize(settings, *arguments):
    command = [sys.executable, "-m", "app", *map(str, arguments)]
    subprocess.run(command, env={"PYTHONPATH": "."} | settings.as_variables(), check=True)


def write_own_set(folder):
    folder.mkdir()
    rows, rng = ["file,stage,method,azimuth_deg,talker"], np.random.default_rng(0)
    for number, method in enumerate("AABB"):
        soundfile.write(folder / f"{number}.wav", rng.normal(0, 0.05, (800, 2)), 8000)
        rows.append(f"{number}.wav,testing,{method},{60 * (number % 2) - 30},{number % 2 + 1}")
    (folder / "manifest.csv").write_text("\n".join(rows))
    return folder


def make_studies(settings, scratch):
    (scratch / "recipe.toml").write_text(RECIPE)
    lateralize(settings, "study", "create", "small", "--recipe", scratch / "recipe.toml")
    lateralize(settings, "study", "create", "own", "--from", write_own_set(scratch / "own"))
    changes = {
        "small": ["headphone_check=both", "stop_on_failed_check=true"],
        "own": [f"consent={CONSENT}", "recruiting=prolific", "completion_url=C0DE"],
    }
    for name, settings_of_study in changes.items():
        lateralize(settings, "study", "edit", name, *settings_of_study)
        lateralize(settings, "study", "state", name, "open")


def send_volunteers(client, lab):
    def new(study="small"):
        return ScriptedVolunteer(client, lab, study)

    def fail(volunteer):
        volunteer.attempt([volunteer.key[0]] * len(volunteer.key)).raise_for_status()

    people = {stage: new().reach(stage) for stage in (*STAGES, "done")}
    people["midway"] = new().reach("about")
    people["midway"].send("PUT", "session/about", ABOUT | {"hearing_note": "Zumbido à noite"})
    people["midway"].reach("testing").answer(1, -12)
    people["midway"].answer(2, 40)
    device = {"reason": "resumed", "sample_rate_hz": 44_100}
    people["midway"].send("PUT", "session/devices/abcdefgh", device).raise_for_status()
    fail(people.setdefault("second attempt", new().reach("sides")))
    people["screened out"] = new().reach("huggins")
    while people["screened out"].state["stage"] == "huggins":
        fail(people["screened out"])
    people["excluded"] = new().reach("done")
    people["simulated"] = new().reach("done", simulated=True)
    # Two ids that this release told apart.
    people["prolific"] = new("own").reach("testing", link={"PROLIFIC_PID": "DEF"})
    people["prolific twin"] = new("own").reach("done", link={"PROLIFIC_PID": "def"})
    new().reach("volume").send("DELETE", "session")
    return people


def ahead_of(volunteer):
    state = volunteer.state
    with volunteer.lab.database.read() as session:
        row = find_volunteer(session, volunteer.study, volunteer.token)
        catalogue = volunteer.lab.catalogue(session, row.study)
        trials = range(1, len(catalogue.testing) + 1)
        order = [catalogue.trial_sound(row.seed, trial).file for trial in trials]
    sounds = [volunteer.send("GET", sound).raise_for_status().content for sound in state["sounds"]]
    return {
        "study": volunteer.study,
        "token": volunteer.token,
        "state": state,
        "key": volunteer.key if state["stage"] in STAGES[2:-1] else None,
        "order": order,
        "sounds_sha256": [sha256(sound).hexdigest() for sound in sounds],
    }


def dump_from_postgresql(backup, scratch):
    with running_postgres(find_programs()) as cluster:
        url = cluster.new_database()
        lateralize(Settings(data=scratch / "restored", database_url=url), "restore", backup)
        command = [cluster.programs / "pg_dump", "--inserts", "--no-owner", url]
        dump = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return re.sub(r"(?m)^(--.*|\\(un)?restrict .*)\n+", "", dump)


def main(out, scratch):
    settings = Settings(data=scratch / "data", database_url=None)
    make_studies(settings, scratch)
    with TestClient(create_app(settings), follow_redirects=False) as client:
        lab = client.app.state.lab
        experimenter, people = Experimenter(client, lab), send_volunteers(client, lab)
        label = people["excluded"].state["volunteer"]
        lateralize(settings, "study", "exclude", "small", label, "--reason", "Wore one earbud")
        lateralize(settings, "study", "links", "own", "--add", 2)
        expected = {
            "consent": CONSENT,
            "cookie": client.cookies["lateralize_admin"],
            "volunteers": {name: ahead_of(volunteer) for name, volunteer in people.items()},
            "exports": {
                path: experimenter.get(path).raise_for_status().text
                for study in ("small", "own")
                for path in (f"/studies/{study}/export/{table}.csv" for table in TABLES)
            },
        }
        with ZipFile(out / "page.zip", "w", ZIP_DEFLATED) as page:
            page.writestr("s/small", client.get("/s/small").text)
            for path in sorted(Path("static").rglob("*.*")):
                if "admin" not in path.parts:
                    page.write(path)
    lateralize(settings, "backup", "--out", out / "backup.zip")
    shutil.make_archive(out / "installation", "zip", settings.data)
    (out / "postgresql.sql").write_text(dump_from_postgresql(out / "backup.zip", scratch))
    (out / "expected.json").write_text(json.dumps(expected) + "\n")
    (out / "interface.json").write_text(json.dumps(interface()) + "\n")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))

"""A second task is new files only: tests/second_task is laid over a copy of the source.

This process does not have that task, so it knows the copy only by its commands and routes.
"""

import csv
import json
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import httpx
import numpy as np
import pytest
import soundfile

from app.settings import Settings
from tests.support.browser_volunteer import BrowserVolunteer
from tests.support.dashboard import Experimenter
from tests.support.server import COMMAND, clean_environment, running_server
from tests.support.volunteer import ScriptedVolunteer

PROJECT = Path(__file__).parents[2]
SECOND_TASK = PROJECT / "tests" / "second_task"
PAIRS = [
    f"{method}{pair}.wav,{method},pair,{pair}," for pair in "abc" for method in ("LOUD", "SOFT")
]
PLACES = ["left.wav,RAW,,,-60", "right.wav,RAW,localisation,,60"]
GAINS = {"LOUD": (1, 0.9), "SOFT": (0.25, 0.2), "left": (1, 0.3), "righ": (0.3, 1)}


def write_sounds(folder, rows):
    folder.mkdir()
    for seed, file in enumerate(row.partition(",")[0] for row in rows):
        noise = np.random.default_rng(seed).normal(0, 0.05, (8_000, 1))
        soundfile.write(folder / file, noise * GAINS[file[:4]], 16_000)
    (folder / "manifest.csv").write_text("\n".join(["file,method,task,pair,azimuth_deg", *rows]))
    return folder


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """Its server, with `run` for its commands, and `study` to open one on some rows."""
    home = tmp_path_factory.mktemp("copy")
    for folder in ("app", "stimuli", "alembic", "static", "templates"):
        shutil.copytree(PROJECT / folder, home / folder)
    added = [path.relative_to(SECOND_TASK) for path in SECOND_TASK.rglob("*") if path.is_file()]
    assert [path for path in added if (home / path).exists()] == []
    shutil.copytree(SECOND_TASK, home, dirs_exist_ok=True)

    def run(*words, status=0):
        variables = clean_environment() | {"LATERALIZE_DATA": str(home / "data"), "COLUMNS": "200"}
        done = subprocess.run(
            [*COMMAND, *map(str, words)], env=variables, cwd=home, capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    def study(name, rows, *settings):
        run("study", "create", name, "--from", write_sounds(home / name, rows))
        run("study", "edit", name, "headphone_check=none", *settings)
        run("study", "state", name, "open")
        return SimpleNamespace(server=server, name=name, url=f"{server.url}/s/{name}")

    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(home)
        with running_server(Settings(data=home / "data", database_url=None)) as server:
            patch.undo()
            server.run, server.study = run, study
            yield server


@pytest.fixture(scope="module")
def experimenter(copy):
    with httpx.Client(base_url=copy.url, timeout=120) as client:
        yield Experimenter(client, copy.lab)


def exported(experimenter, study, table="responses", **query):
    reply = experimenter.get(f"/studies/{study}/export/{table}.csv", **query).raise_for_status()
    return list(csv.DictReader(reply.content.decode("utf-8-sig").splitlines()))


def test_a_second_task_goes_from_the_browser_to_the_exports(copy, experimenter, page, tmp_path):
    volunteer = BrowserVolunteer(page, copy.study("both", PLACES + PAIRS))
    volunteer.open()
    volunteer.consent()
    volunteer.about()
    volunteer.volume()
    volunteer.sides(6)
    volunteer.sees("Pairs come next")
    volunteer.confirm("Continue")
    volunteer.confirm("Begin")
    for trial in (1, 2):
        volunteer.sees_trial(trial)
        volunteer.play()
        left, right = (np.sum(ear**2) for ear in volunteer.last_heard)
        volunteer.point(-60 if left > right else 60)
        volunteer.confirm()
    volunteer.reads("choose the louder")
    volunteer.confirm("Begin")
    for trial in (3, 4, 5):
        volunteer.reads(f"Sound {trial} of 5")
        volunteer.start_play()
        volunteer.reads("Choose an answer.")
        volunteer.wait_for_silence()
        peaks = page.evaluate("ears.plays.slice(-2).map((each) => Math.max(...each.recording[0]))")
        volunteer.choose(int(np.argmax(peaks)))
        volunteer.confirm()
    volunteer.reads("Thank you")

    rows = exported(experimenter, "both")
    assert [(row["trial"], row["task"]) for row in rows] == [
        *((trial, "localisation") for trial in "12"),
        *((trial, "pair") for trial in "334455"),
    ]
    assert all(row["response_deg"] == row["azimuth_deg"] != "" for row in rows[:2])
    assert {(row["method"], row["chosen"], row["response_deg"]) for row in rows[2:]} == {
        ("LOUD", "true", ""),
        ("SOFT", "false", ""),
    }
    assert sorted(row["pair"] for row in rows[2:]) == list("aabbcc")

    copy.run("export", "--study", "both", "--format", "bids", "--out", tmp_path / "bids")
    folder = tmp_path / "bids" / "sub-v001" / "beh"
    for task, lines in (("lateralization", 3), ("loudness", 7)):
        table = folder / f"sub-v001_task-{task}_beh.tsv"
        assert len(table.read_text().splitlines()) == lines
        assert json.loads(table.with_suffix(".json").read_text("utf-8"))["TaskName"] == task

    assert "Chosen" in experimenter.get("/studies/both/volunteers/v001").text
    statistics = experimenter.get("/studies/both/results/statistics.json").json()
    assert (statistics["answers"], statistics["errors"]["RAW"]["mean_abs_deg"]) == (2, 0)


def test_a_study_of_that_task_alone_has_its_pilot_settings_and_pages(copy, experimenter):
    site = copy.study("pairs", PAIRS)
    assert "8 of 8 simulated listeners finished" in copy.run("pilot", site.url)
    rows = exported(experimenter, "pairs", simulated=True)
    assert len(rows) == 8 * 6
    assert "response_deg" not in rows[0]
    assert all((row["method"] == "LOUD") == (row["chosen"] == "true") for row in rows)
    # Of 24 trials, all have the same sound first once in eight million.
    assert {row["method"] for row in rows[::2]} == {"LOUD", "SOFT"}
    assert len(exported(experimenter, "pairs", "volunteers", simulated=True)) == 8

    tabs = ("", "/results", "/stimuli", "/export", "/volunteers/sim001", "/settings")
    pages = [experimenter.get(f"/studies/pairs{tab}", kind="simulated") for tab in tabs]
    assert [page.status_code for page in pages] == [200] * len(tabs)
    assert "Whether both may be called equally loud." in pages[-1].text
    assert "Answer step" not in pages[-1].text
    assert "chosen" in copy.run("study", "volunteer", "pairs", "sim001")


def test_each_trial_takes_only_the_answers_of_its_task(copy):
    site = copy.study("strict", PLACES[:1] + PAIRS[:2])
    with httpx.Client(base_url=copy.url, timeout=30) as client:
        listener = ScriptedVolunteer(client, copy.lab, site.name)
        listener.start()
        for _ in ("about", "volume"):
            listener.pass_stage()
        sides = [listener.send("GET", address).content for address in listener.state["sounds"]]
        is_left = [np.frombuffer(wav[44:], "<i2")[::2].any() for wav in sides]
        listener.attempt(["left" if each else "right" for each in is_left])
        test = listener.send("PUT", "session/warm_up/1", {"plays": [1]}).json()["test"]

        def status(trial, **response):
            body = {"plays": 1, "response_time_s": 3.0} | response
            return listener.send("PUT", f"session/answers/{trial}", body).status_code

        assert [(each["task"], len(each["sounds"])) for each in test] == [
            ("localisation", 1),
            ("pair", 2),
        ]
        beyond = test[1]["sounds"][1].replace("part=2", "part=3")
        assert listener.send("GET", beyond).status_code == 404
        assert [status(1, louder=1), status(1, response_deg=0)] == [422, 200]
        assert [status(2, response_deg=0), status(2, louder=0)] == [422, 422]
        assert [status(2, louder=2), status(2, louder=2), status(2, louder=1)] == [200, 200, 409]
    assert "can no longer change" in copy.run("study", "edit", "strict", "allow_ties=1", status=1)


def test_sounds_that_make_no_trial_make_no_study(copy, tmp_path):
    odd = write_sounds(tmp_path / "odd", PAIRS[:3])
    assert "Each pair needs two sounds." in copy.run(
        "study", "create", "odd", "--from", odd, status=1
    )
    assert "odd" not in copy.run("study", "list")

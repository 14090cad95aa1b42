"""Records what a release stores and serves, for later versions to be tested against.

Run it from a checkout of that release:  PYTHONPATH=. python THIS_FILE FOLDER

It makes an installation, unless the folder has one:

    installation.zip  a data folder, with volunteers at every stage
    backup.zip        its backup
    postgresql.sql    the same database, dumped from PostgreSQL
    page.zip          the volunteer's page with its scripts
    expected.json     what each volunteer was to hear and answer next, and the exports
    interface.json    names, commands and routes

Then it lets the release go on with a copy of that installation:

    outputs.json.gz   its exports, listings, forms and statistics, and each volunteer's requests
                      from there to the end, with the replies

The recorder may use a release's internals, since those never change. The tests may not.
"""

import gzip
import json
import random
import re
import runpy
import shutil
import subprocess
import sys
from hashlib import sha256
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import outputs
import soundfile
from fastapi.testclient import TestClient
from interface import interface
from outputs import TABLES, lateralize

from app.factory import create_app
from app.settings import Settings
from app.store.enrolment import find_volunteer
from app.store.studies import find_study
from tests.support.dashboard import Experimenter
from tests.support.postgres import find_programs, running_postgres
from tests.support.volunteer import ABOUT, ScriptedVolunteer

HAS_PROTOCOLS = find_spec("app.protocol.questions") is not None
"""Questions, groups, visits and accounts came together, after 91ca20c."""
STUDIES = ("small", "own", *(("clinic", "free") if HAS_PROTOCOLS else ()))
forms_of = runpy.run_path(Path(__file__).parents[1] / "support/forms.py")["forms_of"]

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
PROTOCOL = """
consent_boxes = [
    {name = "adult", text = "I am 18 or older.", translations.pt-BR.text = "Tenho 18 anos."},
    {name = "recontact", text = "You may write again.", required = false},
]
[[questions]]
name = "aid"
kind = "choice"
text = "Do you use a hearing device?"
choices = ["no", "hearing aid", "implant"]
screen_out = ["implant"]
once = true
translations.pt-BR = {text = "Usa aparelho?", choices = ["não", "aparelho", "implante"]}
[[questions]]
name = "sleep"
kind = "number"
text = "Hours of sleep?"
minimum = 0
maximum = 24
screen_out_above = 20
[[questions]]
name = "effort"
kind = "scale"
when = "after"
text = "How hard was it?"
maximum = 7
low_label = "easy"
high_label = "hard"
[[questions]]
name = "remarks"
kind = "text"
when = "after"
text = "Anything else?"
required = false
"""
SETTINGS = {
    "clinic": {
        "title": "Where is the talker?",
        "title.pt-BR": "Onde está a voz?",
        "consent": "# Consent\n\nYou *may* stop.",
        "consent.pt-BR": "Você *pode* parar.",
        "instructions": "Keep your head **still**.",
        "contact": "lab@example.org",
        "trial_question": "Where was the voice?",
        "sound_word": "talker",
        "consent_boxes": PROTOCOL,
        "questions": PROTOCOL,
        "ask_image": "true",
        "fixed_volume_db": -12.5,
        "answer_step_deg": 5,
        "rest_every": 8,
        "volunteers_wanted": 40,
        "headphone_check": "none",
        "recruiting": "personal",
        "visits": 2,
        "completion_url": "https://lab.example/done",
        "screened_out_url": "https://lab.example/sorry",
    },
    "free": {
        "text_format": "plain",
        "headphone_check": "antiphase",
        "recruiting": "sona",
        "sona_parameter": "survey_code",
        "hours_between_visits": 48,
    },
}
"""With those of `small` and `own`, every setting is somewhere other than its default."""
OWNER = "the owner" if HAS_PROTOCOLS else ""
LISTINGS = ("edit", "links", "record", "stimuli")
ANALYSES = [
    "study results small",
    "analyze lombard.csv",
    "analyze lombard.csv --methods MWF,MWF-ITF,MWF-ITF-R",
]
ANALYSES_OF_PROTOCOLS = [
    "study results clinic --between group --within visit",
    "study results clinic --simulated",
    "study results free",
    "analyze clinic.csv --within task",
    "analyze clinic.xlsx --outcome azimuth",
    "analyze clinic.bids --between q_aid",
]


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


def write_set(folder, header, rows):
    """Short noises, louder on their own side. Each row starts with a method and an azimuth."""
    folder.mkdir()
    lines, rng = [f"file,method,azimuth_deg,{header}"], np.random.default_rng(1)
    for number, row in enumerate(rows):
        right = np.sin(np.radians(row[1] or 0)) / 2
        sound = rng.normal(0, 0.05, (480, 1)) * [1 - right, 1 + right]
        soundfile.write(folder / f"{number}.wav", sound, 8000)
        lines.append(",".join(map(str, (f"{number}.wav", *row))))
    (folder / "manifest.csv").write_text("\n".join(lines), "utf-8")
    return folder


def make_protocols(settings, scratch):
    """`clinic` has sources all around, and columns that later tasks name. `free` has no source."""
    rows = [("", side, stage, *[""] * 6) for stage in STAGES[5:7] for side in (-60, 60)]
    rows.append(("ANCHOR", 45, "testing", "", 2, *[""] * 4))
    for number, (method, azimuth_deg, (task, level_db)) in enumerate(
        product(("RAW", "Our filter"), (-60, 30, 150), (("speech", 0), ("rating", 10)))
    ):
        own = (task, f"one três {number % 3}", f"00{number % 2}", 10.5 * (number % 4))
        rows.append((method, azimuth_deg, "testing", level_db, 1, *own))
    sets = {
        "clinic": ("stage,level_db,repeats,task,words,item,rating", rows),
        "free": ("repeats", [(method, "", 2) for method in ("A", "B", "REFERENCE")]),
    }
    for name, manifest in sets.items():
        folder = write_set(scratch / name, *manifest)
        lateralize(settings, "study", "create", name, "--from", folder)
        changes = (f"{setting}={value}" for setting, value in SETTINGS[name].items())
        lateralize(settings, "study", "edit", name, *changes)
        lateralize(settings, "study", "state", name, "open")
    people = (f"P{n:02},{('normal hearing', 'hearing loss')[n % 2]}" for n in range(18))
    (scratch / "people.csv").write_text("\n".join(["participant,group", *people]))
    lateralize(settings, "study", "links", "clinic", "--participants", scratch / "people.csv")


def listen(volunteer, draws, trials=None):
    """Answers that differ between volunteers, as the statistics need."""
    state = volunteer.reach("testing").state
    for trial in range(1, (trials or state["trials"]) + 1):
        image = {"image": draws.choice(["one", "spread", "two"])} if state["ask_image"] else {}
        volunteer.answer(
            trial, draws.randrange(-90, 91, 5), draws.randint(1, 3), draws.uniform(1, 9), **image
        ).raise_for_status()
    return volunteer


def send_participants(client, lab, experimenter):
    draws, people = random.Random(0), {}
    listed = experimenter.get("/studies/clinic/links/personal.csv").text
    invites = iter(re.findall(r"invite=([\w-]+)", listed))

    def new(stage, invite=None, **start):
        volunteer = ScriptedVolunteer(client, lab, "clinic")
        volunteer.link = {"invite": invite or next(invites)}
        return volunteer.reach(stage, link=volunteer.link, engine="gecko", **start)

    def visit(number, invite=None):
        volunteer = new("questions_before", invite, ticks=["adult", "recontact"][: number % 2 + 1])
        aid = {} if invite else {"aid": "no" if number < 3 else "hearing aid"}
        volunteer.reply(sleep=5.5 + number, **aid).raise_for_status()
        listen(volunteer, draws).reply(effort=number + 1, remarks="=Fácil,\n“ok”")
        return volunteer

    for number in range(6):
        people[f"both visits {number}"] = visit(number, visit(number).link["invite"])
    people["between visits"] = visit(0)
    people["second visit"] = listen(new("testing", visit(1).link["invite"]), draws, trials=3)
    people["questions before"] = new("questions_before", language="pt-BR")
    people["booth"] = new("volume")
    people["questions after"] = new("questions_after")
    people["midway with images"] = listen(new("testing"), draws, trials=2)
    people["screened out by a question"] = new("questions_before")
    people["screened out by a question"].reply(aid="implant").raise_for_status()
    relearning = people["second training"] = new("training")
    relearning.attempt(relearning.key[::-1]).raise_for_status()
    relearning.reach("training")
    people["withdrawn"] = listen(new("testing"), draws, trials=4)
    people["withdrawn"].send("DELETE", "session").raise_for_status()

    with lab.database.read() as session:
        preview = {"preview": find_study(session, "clinic").preview_key}
    people["preview"] = ScriptedVolunteer(client, lab, "clinic").reach("testing", link=preview)
    for number in range(4):
        simulated = ScriptedVolunteer(client, lab, "clinic")
        listen(simulated.reach("about", link=preview, simulated=True), draws).reach("done")
        listen(ScriptedVolunteer(client, lab, "small"), draws)
        free = ScriptedVolunteer(client, lab, "free")
        listen(free.reach("about", link={"survey_code": f"70{number}"}), draws)
    unsure = people["failed check, let in"] = ScriptedVolunteer(client, lab, "free")
    unsure.reach("antiphase", link={"survey_code": "007"})
    while unsure.state["stage"] == "antiphase":
        unsure.attempt([(each + 1) % 3 for each in unsure.key]).raise_for_status()
    return people


def add_accounts(settings, client, lab):
    """The last change to a study is an editor's, and one invitation is still open."""
    for role in ("owner", "viewer", "editor"):
        person = Experimenter(client, lab, role)
    assert person.post("/studies/own/links", {"links": 1}).status_code == 303
    lateralize(settings, "study", "duplicate", "clinic", "draft")
    lateralize(settings, "people", "invite", "the newcomer", "viewer")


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
    who = {"study": volunteer.study, "token": volunteer.token}
    if volunteer.send("GET", "session").status_code == 401:
        return who | {"state": None}
    state = volunteer.state
    with volunteer.lab.database.read() as session:
        row = find_volunteer(session, volunteer.study, volunteer.token)
        catalogue = volunteer.lab.catalogue(session, row.study)
        trials = range(1, len(catalogue.testing) + 1)
        order = [catalogue.trial_sound(row.seed, trial).file for trial in trials]
    sounds = [volunteer.send("GET", sound).raise_for_status().content for sound in state["sounds"]]
    return who | {
        "link": getattr(volunteer, "link", {}),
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


def make_installation(out, scratch):
    settings = Settings(data=scratch / "data", database_url=None)
    make_studies(settings, scratch)
    with TestClient(create_app(settings), follow_redirects=False) as client:
        lab = client.app.state.lab
        experimenter, people = Experimenter(client, lab), send_volunteers(client, lab)
        label = people["excluded"].state["volunteer"]
        lateralize(settings, "study", "exclude", "small", label, "--reason", "Wore one earbud")
        lateralize(settings, "study", "links", "own", "--add", 2)
        if HAS_PROTOCOLS:
            make_protocols(settings, scratch)
            people |= send_participants(client, lab, experimenter)
            add_accounts(settings, client, lab)
            outputs.sign_in(client, OWNER)
        expected = {
            "consent": CONSENT,
            "volunteers": {name: ahead_of(volunteer) for name, volunteer in people.items()},
            "exports": {
                path: experimenter.get(path).raise_for_status().text
                for study in STUDIES
                for path in (f"/studies/{study}/export/{table}.csv" for table in TABLES)
            },
        }
        with ZipFile(out / "page.zip", "w", ZIP_DEFLATED) as page:
            page.writestr("s/small", client.get("/s/small").text)
            if HAS_PROTOCOLS:
                link = people["midway with images"].link
                page.writestr("s/clinic", client.get("/s/clinic", params=link).text)
            for path in sorted(Path("static").rglob("*.*")):
                if "admin" not in path.parts:
                    page.write(path)
    lateralize(settings, "backup", "--out", out / "backup.zip")
    shutil.make_archive(out / "installation", "zip", settings.data)
    (out / "postgresql.sql").write_text(dump_from_postgresql(out / "backup.zip", scratch))
    (out / "expected.json").write_text(json.dumps(expected) + "\n")
    (out / "interface.json").write_text(json.dumps(interface()) + "\n")


class NotedVolunteer(ScriptedVolunteer):
    """Notes each request with its reply, for the tests to send again."""

    def __init__(self, client, study, token):
        super().__init__(client, client.app.state.lab, study)
        self.token, self.requests = token, []

    def note(self, method, path, body=None):
        reply = outputs.exchange(self.client, self.study, self.token, method, path, body)
        self.requests.append([method, path, body, outputs.without_times(reply)])
        return reply[1]

    def send(self, method, path, body=None):
        """A step is sent twice, as a page may send it: the first reply is the one noted."""
        if method != "GET":
            self.note(method, path, body)
        return super().send(method, path, body)

    def go_on(self):
        state = self.note("GET", "session")
        while state.get("stage") not in ("done", "screened_out", None):
            sounds = [*state["sounds"], state["example"]]
            if state["stage"] == "volume":
                sounds += [state["volume_sound"], *state["side_sounds"].values()]
                sounds.append(state.get("calibration_sound"))
            for sound in filter(None, sounds):
                self.note("GET", sound)
            self.pass_stage()
            state = self.note("GET", "session")
        return self

    def noted(self):
        return {"study": self.study, "token": self.token, "requests": self.requests}


def forms(client):
    """By page and action, each field with what it would send."""
    tabs = ["", "/settings", "/links", "/stimuli", "/results", "/export"]
    pages = [f"/studies/{study}{tab}" for study in STUDIES for tab in (*tabs, "/volunteers/v001")]
    pages += ["/new", "/demo"]
    if HAS_PROTOCOLS:
        pages += ["/people", *(f"/studies/draft{tab}" for tab in (*tabs[:4], "/stimuli/replace"))]
        items = ("item=aid", "item=sleep", "item=effort", "of=consent_boxes&item=adult")
        pages += [f"/studies/draft/settings/item?{item}" for item in items]
    return {
        page: outputs.fields_of(page, forms_of(client.get(f"/admin{page}").raise_for_status()))
        for page in pages
    }


def record_outputs(out, scratch):
    shutil.unpack_archive(out / "installation.zip", scratch / "copy")
    settings = Settings(data=scratch / "copy", database_url=None)
    volunteers = json.loads((out / "expected.json").read_bytes())["volunteers"]
    commands = [f"study {what} {study}" for study in STUDIES for what in LISTINGS]
    commands += ["study volunteer small v010", *["people list"] * HAS_PROTOCOLS]
    recorded = {
        "owner": OWNER,
        "listings": {command: outputs.listing(settings, command) for command in commands},
        "statistics": {
            command: outputs.statistics(settings, command)
            for command in ANALYSES + ANALYSES_OF_PROTOCOLS * HAS_PROTOCOLS
        },
    }
    with TestClient(create_app(settings), follow_redirects=False) as client:
        if HAS_PROTOCOLS:
            outputs.sign_in(client, "the viewer")
            recorded["viewer's exports"] = outputs.csv_tables(client, "clinic", ids=True)
        outputs.sign_in(client, OWNER)
        recorded["forms"] = forms(client)
        recorded["exports"] = {study: outputs.exports(client, study) for study in STUDIES}
        recorded["onward"] = {
            name: NotedVolunteer(client, was["study"], was["token"]).go_on().noted()
            for name, was in volunteers.items()
        }
        recorded["exports at the end"] = {
            study: outputs.without_times(outputs.csv_tables(client, study)) for study in STUDIES
        }
    (out / "outputs.json.gz").write_bytes(gzip.compress(json.dumps(recorded).encode(), mtime=0))


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    with TemporaryDirectory() as folder:
        if not (release / "installation.zip").exists():
            release.mkdir(exist_ok=True)
            make_installation(release, Path(folder))
        record_outputs(release, Path(folder))

"""A scripted volunteer for API tests. It cannot hear: it looks the right answers up."""

import secrets

from app.protocol.route import EXERCISES
from app.store.enrolment import find_visit
from app.store.studies import find_study
from app.tasks.localisation.answer import Pointed

ABOUT = {"age": 30, "sex": "female", "hearing_loss": "no", "hearing_note": ""}
IMAGES = ("one", "spread", "two")


def preview_link(lab, study="small"):
    with lab.database.read() as session:
        return {"preview": find_study(session, study).preview_key}


def first_possible_answer(question):
    if question["kind"] == "choice":
        return question["choices"][0]["value"]
    return "No comment." if question["kind"] == "text" else question["minimum"] or 0


def pointed(response_deg):
    return Pointed(response_deg=response_deg, plays=1, response_time_s=1.0)


class ScriptedVolunteer:
    def __init__(self, client, lab, study="small"):
        self.client, self.lab, self.study = client, lab, study
        self.token = secrets.token_urlsafe(32)

    def send(self, method, path, body=None, **options):
        headers = {"Authorization": f"Bearer {self.token}"} | options.pop("headers", {})
        url = f"/s/{self.study}/api/{path}"
        return self.client.request(method, url, json=body, headers=headers, **options)

    def start(self, link=None, **fields):
        facts = self.send("GET", "study").json()
        body = {"consent_version": facts.get("consent_version", ""), "link": link or {}}
        if ticks := [box["name"] for box in facts.get("consent_boxes", []) if box["required"]]:
            body["ticks"] = ticks
        return self.send("POST", "session", body | fields)

    @property
    def state(self):
        return self.send("GET", "session").raise_for_status().json()

    @property
    def key(self):
        with self.lab.database.read() as session:
            row = find_visit(session, self.study, self.token)
            exercise = EXERCISES.get(row.stage)
            return exercise.key(row, self.lab.catalogue(session, row.study)) if exercise else []

    def attempt(self, answers):
        state = self.state
        field = "plays" if state["stage"] == "learning" else "answers"
        return self.send("PUT", f"session/{state['stage']}/{state['attempt']}", {field: answers})

    def answer(self, trial, response_deg, plays=1, response_time_s=4.0, **more):
        body = {"response_deg": response_deg, "plays": plays, "response_time_s": response_time_s}
        return self.send("PUT", f"session/answers/{trial}", body | more)

    def fetch(self, trial):
        return self.send("GET", f"session/sounds/testing/1/{trial}").raise_for_status()

    def reply(self, **answers):
        """To the present stage's questions; those not named get their first possible answer."""
        state = self.state
        usual = {each["name"]: first_possible_answer(each) for each in state["questions"]}
        return self.send("PUT", f"session/{state['stage']}", {"answers": usual | answers})

    def pass_stage(self, state=None):
        state = state or self.state
        match state["stage"]:
            case "about":
                reply = self.send("PUT", "session/about", ABOUT)
            case "questions_before" | "questions_after":
                reply = self.reply()
            case "volume":
                reply = self.send("PUT", "session/volume", {"sample_rate_hz": 48_000})
            case "learning":
                reply = self.attempt([1] * len(state["sounds"]))
            case "testing":
                for trial in range(state["next_trial"], state["trials"] + 1):
                    more = {"image": IMAGES[trial % 3]} if state.get("ask_image") else {}
                    reply = self.answer(trial, trial * 15 % 180 - 90, **more).raise_for_status()
            case _:
                reply = self.attempt(self.key)
        reply.raise_for_status()

    def reach(self, stage, **start):
        if self.send("GET", "session").status_code == 401:
            self.start(**start).raise_for_status()
        while (state := self.state)["stage"] != stage:
            self.pass_stage(state)
        return self

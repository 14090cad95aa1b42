"""A scripted volunteer at a real browser, by mouse, keyboard or touch.

It tells left from right by listening (see ears.js), and looks the other right answers up.
"""

import math
import secrets
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl

import httpx
import numpy as np
from playwright.sync_api import expect
from sqlalchemy import select

from app.store.models import Answer, Study, Visit
from tests.support.labs import open_studies
from tests.support.volunteer import ScriptedVolunteer

PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
SPEED = 40
"""How much faster than life ears.js plays."""
DEVICE_RATE_HZ = 16_000
VOLUME_DB = -6
RETURN = "window.dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }))"
"""What Back does to a page, which then asks the server where it stands."""
LOST_CONNECTION = r"net::ERR_(INTERNET_DISCONNECTED|CONNECTION_\w+|EMPTY_RESPONSE|FAILED)"
CHECK_QUESTIONS = {
    "huggins": "Which noise held a faint tone?",
    "antiphase": "Which tone was the quietest?",
}


class Site:
    """A new open study on a running server, and a view of what is stored for it."""

    def __init__(self, server, stimulus_set, **options):
        self.server, self.name = server, f"study-{secrets.token_hex(3)}"
        self.url = f"{server.url}/s/{self.name}"
        open_studies(server.lab, **{self.name: stimulus_set})
        self.configure(**options)

    def configure(self, **options):
        self.server.configure(self.name, **options)

    def rows(self, model):
        """This study's volunteers, or the rows of a table that hangs on them."""
        query = select(model) if model is Visit else select(model).join(Visit)
        query = query.join(Study).where(Study.name == self.name)
        with self.server.lab.database.read() as session:
            rows = session.scalars(query.order_by(*model.__table__.primary_key)).all()
            session.expunge_all()
        return rows

    @property
    def responses_deg(self):
        return [answer.response["response_deg"] for answer in self.rows(Answer)]


def azimuth_for(trial):
    """An answer that differs from trial to trial, and reaches both ends."""
    return (trial * 30 - 30) % 210 - 90


class SessionBehindThePage:
    """For a volunteer with a `site` and a `token`."""

    def behind_the_page(self, action):
        """Call `action` with this same session, reached without the browser."""
        # Plain HTTP needs no certificates, and loading them takes longer than the call.
        with httpx.Client(base_url=self.site.server.url, verify=False, timeout=30) as client:
            scripted = ScriptedVolunteer(client, self.site.server.lab, self.site.name)
            scripted.token = self.token
            return action(scripted)

    @property
    def key(self):
        return self.behind_the_page(lambda scripted: scripted.key)


class BrowserVolunteer(SessionBehindThePage):
    """Uses the mouse."""

    def __init__(self, page, site):
        self.page, self.site, self.token = page, site, None
        page.add_init_script(path=Path(__file__).with_name("ears.js"))
        page.on("request", self._note_token)

    def _note_token(self, request):
        if request.method == "POST" and "authorization" in request.headers:
            self.token = request.headers["authorization"].removeprefix("Bearer ")

    def in_new_tab(self):
        return type(self)(self.page.context.new_page(), self.site)

    # Seeing

    def sees(self, heading):
        live_screen = self.page.locator("main > :not([inert])")
        expect(live_screen.get_by_role("heading", level=1)).to_have_text(heading)

    def reads(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def sees_trial(self, trial):
        expect(self.page.get_by_role("slider", name=f"Sound {trial} of")).to_be_visible()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    @property
    def sign(self):
        return self.page.locator("#sign")

    # Acting

    def use(self, control):
        control.click()

    def press(self, name):
        self.use(self.button(name))

    def confirm(self, name="Confirm"):
        self.press(name)

    def start_play(self, name="Play"):
        self.press(name)

    def choose(self, index):
        self.use(self.page.get_by_role("radio").nth(index))

    def raise_volume(self):
        self.page.get_by_role("slider").fill(str(VOLUME_DB))

    def position_of(self, azimuth_deg):
        """Where an azimuth is on the screen, from the arc as drawn."""
        ends = self.page.locator(".head-arc").evaluate(
            """arc => [0, arc.getTotalLength()].map((length) =>
                arc.getPointAtLength(length).matrixTransform(arc.getScreenCTM())
            ).map(({x, y}) => [x, y])"""
        )
        (left_x, y), (right_x, _) = sorted(ends)
        radius, angle = (right_x - left_x) / 2, math.radians(azimuth_deg)
        return left_x + radius * (1 + math.sin(angle)), y - radius * math.cos(angle)

    def point(self, azimuth_deg):
        self.page.mouse.click(*self.position_of(azimuth_deg))

    def place(self, sound, position):
        with self.hearing("started"):
            self.use(self.page.get_by_role("group", name="Sounds").get_by_role("button").nth(sound))
        self.use(self.page.get_by_role("group", name="Places").get_by_role("button").nth(position))

    # Hearing

    @contextmanager
    def hearing(self, until):
        """Wait for the play that the block sets off to have "started" or "ended"."""
        count = self.page.evaluate("ears.plays.length")
        yield
        self.page.evaluate("([count, state]) => ears.after(count, state)", [count, until])

    def play(self, name="Play", until="ended"):
        with self.hearing(until):
            self.start_play(name)

    def wait_for_silence(self):
        self.page.evaluate("ears.after(ears.plays.length - 1, 'ended')")

    def wait_for_downloads(self):
        """Call it before ending a stage behind the page, or the server refuses its last sounds."""
        last = self.behind_the_page(lambda scripted: scripted.state)["sounds"][-1]
        self.page.evaluate("address => ears.fetched(address)", last)

    def set_speed(self, speed):
        self.page.evaluate("speed => { ears.speed = speed }", speed)

    @property
    def last_heard(self):
        """What the left and the right ear got of the last play, without silence at the ends."""
        recording = "ears.plays.at(-1).recording.map((ear) => ear.join())"
        return [
            np.array(ear.split(",") if ear else [], float) for ear in self.page.evaluate(recording)
        ]

    # The steps

    def open(self, query=""):
        self.page.goto(self.site.url + query)

    def consent(self):
        self.press("I agree, start")
        self.sees("About you")

    def about(self):
        self.use(self.page.get_by_label("No", exact=True))
        self.confirm("Continue")

    def volume(self):
        self.sees("Set a comfortable volume")
        self.play(until="started")
        self.raise_volume()
        self.confirm("Continue")
        self.wait_for_silence()

    def sides(self, count=None, answer=lambda left, right: 0 if left > right else 2):
        """`answer` turns the two ears' energies into the index of Left, Both or Right."""
        self.sees("Which ear is the sound in?")
        count = count or len(self.key)
        for number in range(1, count + 1):
            self.reads(f"Sound {number} of {count}")
            self.play()
            self.choose(answer(*(np.sum(ear**2) for ear in self.last_heard)))
            self.confirm()

    def recheck(self):
        self.volume()
        self.sides(2)

    def headphone_check(self, stage, *, error=0):
        self.sees("A quick headphone check")
        if stage == "huggins":
            self.play()
        self.confirm("Continue")
        self.sees(CHECK_QUESTIONS[stage])
        for interval in self.key:
            self.play()
            self.choose((interval + error) % 3)
            self.confirm()

    def learning(self):
        self.sees("Learn the positions")
        for _ in range(13):
            self.play("Play next")
        self.confirm("Continue")

    def training(self, *, error=0):
        self.sees("Match each sound to its place")
        key = self.key
        for sound, azimuth_deg in enumerate(key):
            self.place(sound, (sorted(key).index(azimuth_deg) + error) % len(key))
        self.confirm()
        self.wait_for_silence()

    def prepare(self, *checks):
        """Every step from the link to the first trial."""
        self.open()
        self.consent()
        self.about()
        self.volume()
        self.sides()
        for stage in checks:
            self.headphone_check(stage)
        self.learning()
        self.training()
        self.sees("Now the test")
        self.confirm("Begin")

    def skip_to(self, stage):
        """From the welcome screen: set the volume, then pass the steps before `stage` unseen."""
        self.consent()
        self.about()
        self.volume()
        self.sees("Which ear is the sound in?")
        self.page.goto("about:blank")
        self.behind_the_page(lambda scripted: scripted.reach(stage))
        self.page.go_back(wait_until="commit")
        if stage != "done":
            self.press("Continue")

    def store(self, values):
        """Put JSON values into this study's part of localStorage."""
        self.page.evaluate(
            """values => Object.entries(values).forEach(([key, value]) => localStorage.setItem(
                `lateralize ${document.body.dataset.api} ${key}`, JSON.stringify(value)))""",
            values,
        )

    def resume(self):
        self.page.reload()
        self.sees("Welcome back")
        self.press("Continue")

    def skip_to_trials(self, query=""):
        """As a volunteer who has done the steps before the test in this browser, and comes back."""
        self.token = token = secrets.token_urlsafe(32)
        link = dict(parse_qsl(query.removeprefix("?")))
        self.behind_the_page(lambda scripted: scripted.reach("testing", link=link))
        self.open(query)
        identity = self.page.locator("body").get_attribute("data-identity")
        session = {"token": token, "identity": identity, "startedAt": 0}
        session |= {"volumeDb": VOLUME_DB, "sampleRateHz": DEVICE_RATE_HZ}
        self.store({f"current {identity}": token, f"session {token}": session})
        self.page.evaluate(RETURN)
        self.press("Continue")
        self.press("Begin")

    def walk_to_trials(self):
        """Like `skip_to_trials`, but the page itself starts the session and sets the volume."""
        self.open()
        self.skip_to("testing")
        self.press("Begin")

    def trial(self, trial, azimuth_deg=None):
        self.sees_trial(trial)
        self.play()
        self.point(azimuth_for(trial) if azimuth_deg is None else azimuth_deg)
        self.confirm()

    def trials(self, first, last):
        for trial in range(first, last + 1):
            self.trial(trial)


class TouchVolunteer(BrowserVolunteer):
    def use(self, control):
        control.tap()

    def confirm(self, name="Confirm"):
        self.press(name)
        # At a script's pace, the next tap nearby would be a double tap, which a new screen ignores.
        self.page.touchscreen.tap(1, 1)

    def raise_volume(self):
        self.page.get_by_role("slider").tap()

    def point(self, azimuth_deg):
        self.page.touchscreen.tap(*self.position_of(azimuth_deg))


class KeyboardVolunteer(BrowserVolunteer):
    """Only presses keys: Tab to reach a control, and the shortcuts wherever there are any."""

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def tab_to(self, control):
        expect(control).to_be_visible()
        for _ in range(40):
            if control.evaluate("control => control === document.activeElement"):
                return
            self.keys("Tab")
        raise AssertionError(f"Tab never reaches {control}")

    def use(self, control):
        self.tab_to(control)
        self.keys("Space")

    def confirm(self, name="Confirm"):
        expect(self.button(name)).to_be_enabled()
        self.keys("Enter")

    def start_play(self, name="Play"):
        self.keys("Space")

    def choose(self, index):
        self.keys(["ArrowLeft", "ArrowUp", "ArrowRight"][index])

    def raise_volume(self):
        self.keys(*["ArrowRight"] * 10)

    def point(self, azimuth_deg):
        tens, ones = divmod(abs(azimuth_deg), 10)
        arrow = "ArrowLeft" if azimuth_deg < 0 else "ArrowRight"
        self.keys("ArrowLeft", "ArrowRight", *[f"Shift+{arrow}"] * tens, *[arrow] * ones)

    def place(self, sound, position):
        # The focus is on the first sound without a place; any arrow then goes to the middle one.
        arrow = "ArrowLeft" if position < 3 else "ArrowRight"
        with self.hearing("started"):
            self.keys("Space")
        self.keys(arrow, *[arrow] * abs(position - 3), "Enter")

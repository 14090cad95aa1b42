"""A volunteer in any engine, by real clicks. It looks the right answers up."""

import json
import math

from tests.support.browser_volunteer import RETURN, SessionBehindThePage
from tests.support.engines.desk import wait_for

LIVE = "main > :not([inert])"
# A token is in localStorage or, where that is blocked, in the history entry.
_TOKEN = """(history.state?.refused ?? Object.entries(localStorage))
    .map(([key]) => key.match(/session (.+)/)?.[1]).find(Boolean)"""
_WATCH = """void (() => {
    window.faults = [];
    window.endedPlays = 0;
    window.addEventListener("error", ({ message }) => window.faults.push(message));
    window.addEventListener("unhandledrejection", ({ reason }) => window.faults.push(`${reason}`));
    Object.defineProperty(AudioContext.prototype, "outputLatency", {
        get: () => window.faults.push("outputLatency was read, which can freeze Firefox"),
    });
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function () {
        this.playbackRate.value = SPEED;
        this.addEventListener("ended", () => (window.endedPlays += 1));
        start.call(this);
    };
})()"""


class EngineVolunteer(SessionBehindThePage):
    def __init__(self, window, site, *, speed):
        self.window, self.site, self.speed = window, site, speed

    @property
    def token(self):
        return self.window.evaluate(_TOKEN)

    @property
    def faults(self):
        """What has gone wrong in the page's scripts."""
        return self.window.evaluate("window.faults")

    def open(self):
        self.window.open(f"{self.site.url}?lang=en")
        self.window.evaluate(_WATCH.replace("SPEED", str(self.speed)))

    def box(self, selector, text=""):
        """Of the first element in sight that matches and holds `text`, once there is one."""
        find = f"""[...document.querySelectorAll({json.dumps(selector)})]
            .filter((it) => it.getClientRects().length && it.textContent.includes({text!r}))
            .map((it) => (it.scrollIntoView({{ block: "nearest" }}), it.getBoundingClientRect()))
            .map((box) => [box.x, box.y, box.width, box.height])[0]"""
        return wait_for(lambda: self.window.evaluate(find), f"{selector} {text}")

    def sees(self, text):
        self.box(LIVE, text)

    def click(self, selector, text=""):
        x, y, width, height = self.box(f"{LIVE} {selector}", text)
        self.window.click(round(x + width / 2), round(y + height / 2))

    def press(self, name):
        self.click("button:not([aria-disabled=true])", name)
        # At a script's pace, the next click nearby would be a double click, which is ignored.
        self.window.click(200, 1)

    def play(self, selector="[data-part=play]"):
        count = self.window.evaluate("window.endedPlays")
        self.click(selector)
        wait_for(lambda: self.window.evaluate("window.endedPlays") > count, "the sound's end")

    def point(self, azimuth_deg):
        x, y, width, height = self.box(f"{LIVE} [role=slider]")
        # The proportions of static/head.js.
        radius, angle = width * 172 / 400, math.radians(azimuth_deg)
        across, up = radius * math.sin(angle), radius * math.cos(angle)
        self.window.click(round(x + width / 2 + across), round(y + height * 204 / 252 - up))

    def start(self):
        """From the link to the left-right check."""
        self.open()
        self.press("I agree, start")
        self.click("[name=hearing_loss][value=no]")
        self.press("Continue")
        self.click("[data-part=play]")
        self.box(f"{LIVE}[data-playback=playing]")
        self.press("Continue")
        self.sees("Which ear is the sound in?")

    def skip_to_trials(self):
        self.behind_the_page(lambda scripted: scripted.reach("testing"))
        self.window.evaluate(RETURN)
        self.sees("Welcome back")
        self.press("Continue")
        self.press("Begin")

    def check(self):
        key = self.key
        for number, answer in enumerate(key, start=1):
            self.sees(f"Sound {number} of {len(key)}")
            self.play()
            self.click(f"input[value='{answer}']")
            self.press("Confirm")

    def huggins(self):
        self.sees("A quick headphone check")
        self.play()
        self.press("Continue")
        self.check()

    def practice(self):
        self.sees("Learn the positions")
        for _ in self.key:
            self.play()
        self.press("Continue")
        self.sees("Match each sound to its place")
        key = self.key
        for sound, azimuth_deg in enumerate(key, start=1):
            self.play(f".sounds > :nth-child({sound})")
            self.click(f".spot:nth-of-type({sorted(key).index(azimuth_deg) + 1})")
        self.press("Confirm")

    def trial(self, trial, azimuth_deg):
        self.sees(f"Sound {trial} of")
        self.play()
        self.point(azimuth_deg)
        self.press("Confirm")

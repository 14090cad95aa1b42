"""axe-core on every screen a volunteer can meet, in light and dark."""

import re

from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.browser_volunteer import LOST_CONNECTION, PHONE, BrowserVolunteer

SHOW_SCREEN = """async (name) => {
    const { src } = document.querySelector("[src$='/boot.js']");
    (await import(new URL("view.js", src))).show(name);
}"""


def tour(volunteer, look):
    """Go through a study the long way, calling `look(name)` at each kind of screen."""
    site, page = volunteer.site, volunteer.page
    site.configure(headphone_check="both", rest_every=2, contact="lab@example.org")
    site.configure(completion_url="https://example.org/done")

    def at(heading, name):
        volunteer.sees(heading)
        look(name)

    volunteer.open()
    at("Where is the noise?", "welcome")
    volunteer.consent()
    page.get_by_label("Not sure").check()
    look("about")
    volunteer.about()
    at("Set a comfortable volume", "volume")
    volunteer.volume()
    at("Which ear is the sound in?", "sides")
    for answers, heading, name in [
        (
            lambda key: [{"left": "right", "right": "left"}[ear] for ear in key],
            "swapped",
            "swapped",
        ),
        (lambda key: ["both"] * len(key), "the same sound", "mono"),
        (lambda key: ["left"] * len(key), "once more", "unclear"),
    ]:
        volunteer.wait_for_downloads()
        volunteer.behind_the_page(lambda it, answers=answers: it.attempt(answers(it.key)))
        volunteer.resume()
        at(re.compile(heading), f"sides-{name}")

    for stage in ("huggins", "antiphase"):
        volunteer.wait_for_downloads()
        volunteer.behind_the_page(
            lambda it, stage=stage: it.reach(stage).attempt([(key + 1) % 3 for key in it.key])
        )
        volunteer.resume()
        at("A quick headphone check", f"{stage}-introduction")
        if stage == "huggins":
            volunteer.play()
        volunteer.press("Continue")
        volunteer.play()
        volunteer.choose(1)
        look(stage)

    volunteer.wait_for_downloads()
    volunteer.behind_the_page(lambda it: it.reach("training"))
    volunteer.resume()
    volunteer.place(0, 1)
    volunteer.place(1, 4)
    look("training")
    volunteer.training(error=1)
    volunteer.sees("Learn the positions")
    volunteer.play("Play next")
    volunteer.play("Play next")
    look("learning")

    volunteer.wait_for_downloads()
    volunteer.behind_the_page(lambda it: it.reach("testing"))
    volunteer.resume()
    at("Now the test", "instructions")
    volunteer.press("Begin")
    look("trial-unset")
    volunteer.trials(1, 2)
    at("Time for a rest", "rest")
    volunteer.press("Continue")
    volunteer.play()
    volunteer.point(-52)
    look("trial")
    volunteer.press("Withdraw")
    look("withdraw-dialog")
    volunteer.press("Go back")
    page.reload()
    at("Welcome back", "resume")

    volunteer.behind_the_page(lambda it: [it.answer(trial, 0) for trial in range(3, 14)])
    volunteer.press("Continue")
    volunteer.play()
    page.route("**/answers/*", lambda route: route.abort())
    volunteer.point(10)
    volunteer.confirm()
    expect(volunteer.sign).to_have_text("Waiting to send: 1")
    at("Saving your answers…", "saving")
    page.unroute("**/answers/*")
    at("Thank you", "thanks")

    page.get_by_role("link", name="/withdraw").click()
    page.get_by_label("Your withdrawal code").fill("wrong")
    volunteer.press("Erase my data")
    volunteer.reads("No data is stored under this code")
    look("withdraw")
    page.goto(site.server.url)
    at("Here to listen?", "home")
    page.goto(site.url + "-misspelt")
    at("This link does not work", "problem")


def test_every_step(new_page, site, expected_errors):
    """At a phone's width, where targets are smallest, but with a mouse, so that key hints show."""
    expected_errors += [LOST_CONNECTION, "status of 40[49]"]
    page = new_page(viewport=PHONE["viewport"])
    tour(BrowserVolunteer(page, site), lambda name: assert_accessible(page))


def test_the_screens_off_the_usual_way(new_page, site):
    """Shown directly, in the longer language, on a phone."""
    page = new_page(**PHONE)
    page.goto(f"{site.url}?lang=pt-BR&preview={site.server.preview_key(site.name)}")
    expect(page.get_by_role("heading", name="Onde está o ruído?")).to_be_visible()
    names = page.locator("template[id^=screen-]").evaluate_all("all => all.map(({id}) => id)")
    rare = [name for name in names if re.search("refused|loading|elsewhere|erasing", name)]
    rare += ["screen-withdrawn", "screen-gone", "screen-failed"]
    for name in rare:
        page.evaluate(
            SHOW_SCREEN,
            name.removeprefix("screen-"),
        )
        assert_accessible(page)

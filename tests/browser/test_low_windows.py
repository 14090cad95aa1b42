"""A trial is on one screen, and a swipe is never an answer."""

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.browser_volunteer import BrowserVolunteer, TouchVolunteer

PHONE_ON_ITS_SIDE = {"viewport": {"width": 844, "height": 340}, "has_touch": True}
TOUCH_SIZES = [(844, 340), (667, 331), (360, 640)]
MOUSE_SIZES = [(1280, 600), (1366, 657), (1280, 720), (1920, 950)]
OVERFLOW_PX = """() => {
    const { scrollWidth, scrollHeight } = document.documentElement;
    return Math.max(scrollWidth - innerWidth, scrollHeight - innerHeight);
}"""


LOW_SIZES = [(667, 331), (844, 340), (360, 560), (1280, 600)]
SHOW_AT_ITS_FULLEST = """async (name) => {
    const address = new URL("view.js", document.querySelector("[src$='/boot.js']").src);
    const { show } = await import(address);
    show(name);
    await new Promise(requestAnimationFrame); // The page may answer the interruption.
    const { root } = show(name);
    const parts = "changed mute-switch cancel failed answered next-visit next-visit-time";
    for (const part of [...parts.split(" "), "return", "unknown"]) {
        root.querySelector(`[data-part=${part}]`)?.removeAttribute("hidden");
    }
    for (const hint of root.querySelectorAll(".hint")) hint.textContent = "Hint ".repeat(12);
    for (const code of root.querySelectorAll("p.code, .address")) code.textContent = "X".repeat(14);
}"""
BUTTONS_OUT_OF_SIGHT = """() => {
    const root = document.querySelector("dialog[open]") ?? document.querySelector("main");
    return [...root.querySelectorAll(".actions > *, input, .spot")].filter((button) => {
        const { x, y, width, height } = button.getBoundingClientRect();
        const shows = (y) => button.contains(document.elementFromPoint(x + width / 2, y));
        return height > 0 && !(shows(y + 2) && shows(y + height - 2));
    }).map((button) => button.textContent.trim() || button.outerHTML);
}"""


def buttons_out_of_sight(page):
    found = {}
    for width, height in LOW_SIZES:
        page.set_viewport_size({"width": width, "height": height})
        if buttons := page.evaluate(BUTTONS_OUT_OF_SIGHT):
            found[width, height] = buttons
    return found


def assert_fits(page, sizes):
    for width, height in sizes:
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(OVERFLOW_PX) <= 0, (width, height)
        # A head drawn to one side could pull the answers that way.
        for head in page.locator("main .head").all():
            box = head.bounding_box()
            assert box["x"] + box["width"] / 2 == pytest.approx(width / 2, abs=1)
            assert box["width"] > 260


@pytest.mark.parametrize("ask_image", [False, True])
@pytest.mark.parametrize(
    ("has_touch", "sizes"), [(True, TOUCH_SIZES), (False, MOUSE_SIZES)], ids=["touch", "mouse"]
)
def test_a_trial_needs_no_scrolling(new_page, site, has_touch, sizes, ask_image):
    site.configure(ask_image=ask_image)
    page = new_page(has_touch=has_touch, is_mobile=has_touch)
    volunteer = BrowserVolunteer(page, site)
    volunteer.skip_to_trials()
    assert_fits(page, sizes)
    page.get_by_role("link", name="Português").click()
    volunteer.press("Continuar")
    volunteer.press("Começar")
    volunteer.play("Ouvir")
    assert_fits(page, sizes)
    page.set_viewport_size(dict(zip(("width", "height"), sizes[0], strict=True)))
    assert_accessible(page)


def test_the_steps_before_the_test_need_no_scrolling_either(new_page, site):
    volunteer = TouchVolunteer(new_page(**PHONE_ON_ITS_SIDE, is_mobile=True), site)
    volunteer.open()
    volunteer.skip_to("sides")
    for stage, heading in [
        ("sides", "Which ear is the sound in?"),
        ("learning", "Learn the positions"),
        ("training", "Match each sound to its place"),
    ]:
        volunteer.behind_the_page(lambda it, stage=stage: it.reach(stage))
        volunteer.resume()
        volunteer.sees(heading)
        volunteer.wait_for_downloads()
        assert_fits(volunteer.page, [(844, 340)])
        assert_accessible(volunteer.page)


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_every_screens_buttons_are_in_sight(new_page, site, language):
    """But for the consent and the questions, which are to be read to their end."""
    site.configure(contact="Dr A. Example\nlab@example.org", instructions="Listen well.\n\n" * 20)
    page = new_page(has_touch=True)
    found = {}
    for path in ("/withdraw", ""):
        page.goto(f"{site.url}{path}?lang={language}")
        names = page.locator("template[id^=screen-]").evaluate_all(
            """all => all.filter(({ content }) => !content.querySelector(".to-read, .with-head"))
                .map(({ id }) => id.replace("screen-", ""))"""
        )
        for name in names:
            page.evaluate(SHOW_AT_ITS_FULLEST, name)
            found[name] = buttons_out_of_sight(page)
    page.get_by_role("dialog", include_hidden=True).evaluate("dialog => dialog.showModal()")
    found["dialog"] = buttons_out_of_sight(page)
    assert {"volume", "code", "thanks"} <= found.keys()
    assert {name: where for name, where in found.items() if where} == {}


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_so_are_those_around_the_head(new_page, site, language):
    site.configure(ask_image=True)
    page = new_page(has_touch=True)
    volunteer = BrowserVolunteer(page, site)
    volunteer.open()
    volunteer.skip_to("training")
    volunteer.wait_for_downloads()
    volunteer.behind_the_page(lambda it: it.attempt([*it.key[1:], it.key[0]]))
    onward = page.locator("main > :not([inert]) .primary")
    for stage, sign in [("learning", ".notice.warn"), ("training", ".sounds"), ("testing", "")]:
        volunteer.behind_the_page(lambda it, stage=stage: it.reach(stage))
        volunteer.open(f"?lang={language}")
        onward.click()
        if stage == "testing":
            page.locator("main .steps").wait_for()
            page.keyboard.press("Enter")
        expect(page.locator(f"main .with-head {sign}")).to_be_visible()
        assert buttons_out_of_sight(page) == {}, stage
        if stage != "testing":
            volunteer.wait_for_downloads()


def test_a_finger_points_by_a_tap_or_by_the_marker_but_never_by_a_swipe(new_page, site):
    page = new_page(**PHONE_ON_ITS_SIDE, is_mobile=True)
    volunteer = TouchVolunteer(page, site)
    screen = page.context.new_cdp_session(page)

    def swipe(start, end):
        for step in range(6):
            x, y = (a + (b - a) * step / 5 for a, b in zip(start, end, strict=True))
            kind = "touchMove" if step else "touchStart"
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        page.wait_for_timeout(150)  # A finger that left at speed would make the next tap a brake.
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    volunteer.skip_to_trials()
    volunteer.play()
    slider, at = page.get_by_role("slider"), volunteer.position_of
    swipe(at(-10), at(10))
    expect(slider).to_have_attribute("aria-valuetext", "Not set")
    volunteer.point(-45)
    for x, y in (at(60), at(-45)):
        swipe((x, y), (x + 5, y - 70))
        expect(slider).to_have_attribute("aria-valuenow", "-45")
    swipe(at(-45), at(20))
    expect(slider).to_have_attribute("aria-valuenow", "20")
    volunteer.confirm()
    volunteer.sees_trial(2)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [20]

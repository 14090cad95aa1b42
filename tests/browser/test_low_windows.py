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
        assert_fits(volunteer.page, [(844, 340)])
        assert_accessible(volunteer.page)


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

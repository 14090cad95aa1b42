import re

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import sign_in

ON_ITS_SIDE = re.compile(r"^[3-6]\d° left$")
AT_THE_TALKER = re.compile(r"^(Ahead|\d° \w+)$")

# Notes the length, and the left ear's power over the right's, of each sound that starts.
LISTEN = """
window.played = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...times) {
  const power = (ear) => this.buffer.getChannelData(ear).reduce((sum, x) => sum + x * x, 0);
  played.push([this.buffer.duration, power(0) / power(1)]);
  return start.apply(this, times);
};
"""


@pytest.fixture
def demo(page, shared_server):
    page.add_init_script(LISTEN)
    sign_in(page, shared_server)
    page.get_by_role("link", name="Demonstration").click()
    expect(page.locator("#noise")).to_have_text(ON_ITS_SIDE)
    return page


def played(page, count):
    page.wait_for_function("count => played.length >= count", arg=count)
    return page.evaluate("played.at(-1)")


def test_raising_the_level_moves_the_noise_only_with_the_fixed_weight(demo):
    assert_accessible(demo)
    demo.get_by_label("fixed weight").check()
    demo.get_by_label("Level").fill("30")
    expect(demo.locator("#noise")).to_have_text(AT_THE_TALKER)
    demo.get_by_label("robust weight").check()
    expect(demo.locator("#noise")).to_have_text(ON_ITS_SIDE)
    noise, speech = (
        demo.locator(f".head-marker.{name}:not(.second)").bounding_box()
        for name in ("noise", "speech")
    )
    assert noise["x"] < speech["x"] - 100


def test_a_large_beta_moves_the_talker_as_its_hint_says_with_the_readings_in_sight(demo):
    demo.set_viewport_size({"width": 1280, "height": 800})
    for part in ("#readings", "#head"):
        expect(demo.locator(part)).to_be_in_viewport(ratio=1)
    beta = demo.get_by_label("Weight β")
    expect(beta).to_have_accessible_description(re.compile("takes the talker along"))
    beta.fill("1")  # The slider holds the logarithm.
    expect(demo.locator("#speech")).to_have_text(ON_ITS_SIDE)
    demo.get_by_label("Noise left, η").scroll_into_view_if_needed()
    expect(demo.locator("#readings")).to_be_in_viewport(ratio=1)


def test_a_noise_that_is_spread_or_in_two_places_is_shown_so(demo):
    expect(demo.get_by_label("Noise left, η")).to_be_disabled()
    demo.get_by_label("BMVDR with some noise left").check()
    expect(demo.get_by_label("Weight β")).to_be_disabled()
    demo.get_by_label("Noise left, η").fill("1")
    expect(demo.locator("#gain-left")).to_have_text("0.0 dB")
    expect(demo.locator("#noise-image")).to_have_text(re.compile(r"^± \d°$"))
    expect(demo.locator(".head-marker.second")).to_have_count(0)
    demo.get_by_label("Noise left, η").fill("0.05")
    expect(demo.locator("#noise-image")).to_have_text(re.compile(r"^± \d\d°, spread out$"))

    def with_a_second_image(route):
        outcome = route.fetch().json()
        outcome["noise_heard"][0] |= {"second_azimuth_deg": 20, "image": "two"}
        route.fulfill(json=outcome)

    demo.route("**/demo/outcome*", with_a_second_image)
    demo.get_by_label("Noise left, η").fill("0.1")
    expect(demo.locator("#noise-image")).to_have_text(re.compile(r"^± \d\d°, and "))
    expect(demo.locator(".head-marker.noise.second")).to_be_visible()


def test_the_sound_follows_the_settings_while_it_plays(demo):
    demo.get_by_role("radio", name="Noise", exact=True).check()
    demo.get_by_label("No processing").check()
    expect(demo.locator("#gain-left")).to_have_text("0.0 dB")
    demo.get_by_role("button", name="Play").click()
    duration_s, left_over_right = played(demo, 1)
    assert (duration_s, left_over_right > 1.5) == (pytest.approx(2.5, abs=0.01), True)
    demo.get_by_label("Wiener filter").check()
    assert played(demo, 2)[1] == pytest.approx(1, abs=0.2)
    demo.get_by_label("Rising scene").check()
    assert played(demo, 3)[0] == pytest.approx(14, abs=0.01)
    expect(demo.get_by_label("Time")).not_to_have_value("0")
    demo.get_by_role("button", name="Stop").click()
    expect(demo.get_by_role("button", name="Play")).to_be_visible()


def test_the_rising_scene_slides_over_time_on_a_phone_too(demo):
    demo.set_viewport_size({"width": 360, "height": 740})
    demo.get_by_label("fixed weight").check()
    demo.get_by_label("Rising scene").check()
    expect(demo.get_by_role("img", name=re.compile(r"noise: \d\d° left at first"))).to_be_visible()
    expect(demo.locator("#demo")).not_to_have_class(re.compile("busy"))
    expect(demo.locator("#noise")).to_have_text(ON_ITS_SIDE)
    demo.get_by_label("Time").press("End")
    expect(demo.locator("#noise")).to_have_text(AT_THE_TALKER)
    assert_accessible(demo)


def test_a_lost_server_is_told_and_the_page_recovers(demo, expected_errors):
    expected_errors.append("ERR_INTERNET_DISCONNECTED")
    demo.context.set_offline(True)
    demo.get_by_label("No processing").check()
    expect(demo.get_by_role("alert")).to_contain_text("did not answer")
    demo.context.set_offline(False)
    demo.get_by_label("Wiener filter").check()
    expect(demo.locator("#noise")).to_have_text(AT_THE_TALKER)
    expect(demo.get_by_role("alert")).to_be_hidden()

"""Playback and the pointer, and the checks before the test."""

import numpy as np
import pytest
from playwright.sync_api import expect

from app.store.models import Answer, Attempt, DeviceChange, Visit
from tests.support.browser_volunteer import SPEED

CHANGE_DEVICE = """(sampleRateHz) => {
    globalThis.deviceRateHz = sampleRateHz;
    navigator.mediaDevices.dispatchEvent(new Event("devicechange"));
}"""


def test_an_answer_needs_a_pointer_and_one_complete_play(volunteer, page, site):
    volunteer.skip_to_trials()
    slider = page.get_by_role("slider")
    expect(slider).to_have_attribute("aria-valuetext", "Not set")
    expect(page.locator(".head-marker")).to_have_count(0)

    volunteer.set_speed(0.01)
    volunteer.play(until="started")
    volunteer.point(20)
    page.keyboard.press("Enter")
    volunteer.press("Stop")
    volunteer.reads("Play the sound to its end")
    volunteer.wait_for_silence()
    page.keyboard.press("Enter")
    expect(volunteer.button("Confirm")).to_be_disabled()

    volunteer.set_speed(SPEED)
    volunteer.play()
    volunteer.play()
    page.keyboard.press("Enter")
    volunteer.sees_trial(2)
    expect(slider).to_have_attribute("aria-valuetext", "Not set")
    volunteer.play()
    page.keyboard.press("Enter")
    expect(volunteer.button("Confirm")).to_be_disabled()
    expect(volunteer.sign).to_have_text("Saved")
    (answer,) = site.rows(Answer)
    assert (answer.response["response_deg"], answer.plays) == (20, 2)
    assert answer.response_time_s > 2 * 2.5 / SPEED


def test_a_trial_ends_once_even_by_a_double_click_during_playback(volunteer, page, site):
    site.configure(rest_every=1)
    volunteer.skip_to_trials()
    volunteer.play()
    volunteer.point(-30)
    volunteer.set_speed(0.01)
    volunteer.play(until="started")
    volunteer.button("Confirm").dblclick()
    volunteer.wait_for_silence()
    volunteer.sees("Time for a rest")

    # The next trial's arc appears under the second click, and must not take it for an answer.
    volunteer.button("Continue").dblclick(position={"x": 5, "y": 5})
    volunteer.sees_trial(2)
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", "Not set")

    volunteer.set_speed(SPEED)
    volunteer.play()
    volunteer.point(30)
    for _ in range(3):
        page.keyboard.down("Enter")
    volunteer.sees("Time for a rest")
    expect(volunteer.sign).to_have_text("Saved")
    assert [(each.response["response_deg"], each.plays) for each in site.rows(Answer)] == [
        (-30, 1),
        (30, 1),
    ]


def test_the_pointer_follows_drags_and_keys_in_the_studys_steps(volunteer, page, site):
    site.configure(answer_step_deg=3)
    volunteer.skip_to_trials()

    def expect_azimuth(azimuth_deg):
        expect(page.get_by_role("slider")).to_have_attribute("aria-valuenow", str(azimuth_deg))

    page.mouse.move(*volunteer.position_of(-40))
    page.mouse.down()
    expect_azimuth(-39)
    page.mouse.move(*volunteer.position_of(140))
    page.mouse.up()
    page.mouse.move(*volunteer.position_of(0))
    expect_azimuth(90)
    for key, azimuth_deg in [
        ("ArrowRight", 90),
        ("ArrowLeft", 87),
        ("PageDown", 75),
        ("Home", -90),
        ("Shift+ArrowRight", -78),
    ]:
        page.keyboard.press(key)
        expect_azimuth(azimuth_deg)
    volunteer.reads("78° left")


def test_an_arrow_held_across_confirm_leaves_the_next_pointer_unset(volunteer, page):
    volunteer.skip_to_trials()
    volunteer.play()
    for _ in range(3):
        page.keyboard.down("ArrowLeft")
    volunteer.reads("3° left")
    volunteer.confirm()
    volunteer.sees_trial(2)
    page.keyboard.down("ArrowLeft")
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", "Not set")
    page.keyboard.up("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    volunteer.reads("1° left")


def test_the_volume_starts_low_and_a_stop_fades_out(volunteer, page):
    volunteer.open()
    volunteer.consent()
    volunteer.about()
    volunteer.set_speed(1)
    volunteer.play(until="started")
    page.evaluate("ears.sounded(0.3)")
    volunteer.press("Stop")
    volunteer.wait_for_silence()
    left, right = volunteer.last_heard
    np.testing.assert_allclose(left.std(), right.std(), rtol=0.1)
    assert -60 < 20 * np.log10(left.std()) < -50
    assert np.abs(left[-100:]).max() < left.std() / 100


def test_audio_starts_inside_the_click_and_silence_is_not_a_play(volunteer, page):
    volunteer.open()
    volunteer.consent()
    volunteer.about()
    page.evaluate("ears.blocked = true")
    volunteer.press("Play")
    volunteer.reads("The browser did not let the sound out")
    expect(volunteer.button("Continue")).to_be_disabled()
    page.evaluate("ears.blocked = false")
    volunteer.volume()
    volunteer.sees("Which ear is the sound in?")
    assert page.evaluate("ears.contexts") == [{"insideGesture": True}] * 2


@pytest.mark.parametrize("rate_hz", [44_100, 96_000])
def test_any_device_rate_works_and_is_recorded(volunteer, page, site, rate_hz):
    page.add_init_script(f"globalThis.deviceRateHz = {rate_hz}")
    volunteer.walk_to_trials()
    volunteer.trial(1, 15)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [15]
    (row,) = site.rows(Visit)
    assert (row.sample_rate_hz, row.volume_db, row.engine) == (rate_hz, -6, "blink")


def test_another_audio_device_is_checked_and_recorded(volunteer, page, site):
    volunteer.skip_to_trials()
    volunteer.trial(1)
    volunteer.play()
    page.evaluate(CHANGE_DEVICE, 22_050)
    volunteer.reads("Your audio device may have changed")
    expect(page.get_by_role("slider")).to_have_value("-30")
    volunteer.volume()
    volunteer.sides(2, lambda left, right: 2 if left > right else 0)
    volunteer.sees("Left and right seem to be swapped")

    volunteer.resume()
    volunteer.recheck()
    volunteer.sees_trial(2)
    volunteer.point(0)
    expect(volunteer.button("Confirm")).to_be_disabled()
    first = min(site.rows(DeviceChange), key=lambda change: change.changed_at)
    assert (first.reason, first.sample_rate_hz, first.answered) == ("changed", 22_050, 1)

    volunteer.press("Sound check")
    volunteer.recheck()
    volunteer.sees_trial(2)


def test_mono_output_is_explained_and_asked_again(volunteer):
    volunteer.open()
    volunteer.skip_to("sides")
    volunteer.sides(answer=lambda left, right: 1)
    volunteer.reads("Turn off “Mono audio”")
    volunteer.press("Try again")
    volunteer.sides()
    volunteer.sees("Learn the positions")
    expect(volunteer.button("Continue")).to_be_disabled()


def test_training_answers_can_be_changed_before_they_are_sent(volunteer, site):
    volunteer.open()
    volunteer.skip_to("training")
    volunteer.press("Straight ahead, empty")
    expect(volunteer.button("Straight ahead, empty")).to_be_visible()
    for sound in range(7):
        expect(volunteer.button("Confirm")).to_be_disabled()
        volunteer.place(sound, sound)
    volunteer.place(0, 6)
    expect(volunteer.button("Sound G, at 90° left").first).to_be_visible()
    with volunteer.page.expect_response("**/session/training/1"):
        volunteer.confirm()
    (attempt,) = (each for each in site.rows(Attempt) if each.stage == "training")
    assert attempt.answers == [90, -60, -30, 0, 30, 60, -90]

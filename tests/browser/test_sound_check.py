"""The sound check that a volunteer asks for, and a device that fails."""

import numpy as np
import pytest
from playwright.sync_api import expect

from app.store.models import Answer, DeviceChange, Visit
from tests.support.accessibility import assert_accessible
from tests.support.browser_volunteer import LOST_CONNECTION, SPEED, VOLUME_DB, BrowserVolunteer

IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 16_3 like Mac OS X) AppleWebKit/605.1.15 Version/16.3"


def level_db(volunteer):
    volunteer.play()
    volunteer.play()  # The first may begin while the gain still glides.
    return 10 * np.log10(np.sum(volunteer.last_heard[0] ** 2))


def check_the_sound(volunteer, volume_db):
    volunteer.press("Sound check")
    volunteer.play(until="started")
    volunteer.page.get_by_role("slider").fill(str(volume_db))
    volunteer.press("Continue")
    volunteer.wait_for_silence()
    volunteer.sides(2)


def test_it_starts_at_the_volunteers_volume_and_can_be_cancelled(volunteer, page, site):
    volunteer.skip_to_trials()
    volunteer.trial(1)
    before_db = level_db(volunteer)
    ways_out = [lambda: volunteer.press("Cancel"), lambda: page.keyboard.press("Escape")]
    for leave in (*ways_out, volunteer.resume):
        volunteer.press("Sound check")
        slider = page.get_by_role("slider", name="Volume")
        expect(slider).to_have_value(str(VOLUME_DB))
        assert_accessible(page)
        slider.fill("-25")
        leave()
        volunteer.sees_trial(2)
        assert level_db(volunteer) == pytest.approx(before_db, abs=0.1)
    assert site.rows(DeviceChange) == []


def test_a_change_is_stored_as_what_it_is_and_at_its_trial_even_offline(
    volunteer, page, site, expected_errors
):
    expected_errors.append(LOST_CONNECTION)
    volunteer.walk_to_trials()
    page.evaluate("ears.fetched('sounds/right')")
    page.evaluate("ears.fetched('testing/1/11')")
    page.context.set_offline(True)
    volunteer.trials(1, 2)
    before_db = level_db(volunteer)
    check_the_sound(volunteer, VOLUME_DB)
    check_the_sound(volunteer, VOLUME_DB - 10)
    assert level_db(volunteer) == pytest.approx(before_db - 10, abs=0.1)
    volunteer.trial(3)
    page.evaluate("globalThis.deviceRateHz = 22050")
    check_the_sound(volunteer, VOLUME_DB)
    page.context.set_offline(False)
    expect(volunteer.sign).to_have_text("Saved")
    changes = [(each.reason, each.answered, each.volume_db) for each in site.rows(DeviceChange)]
    assert changes == [("checked", 2, -6), ("volume", 2, -16), ("changed", 3, -6)]


def test_coming_back_from_a_browser_with_another_volume_is_stored(volunteer, site):
    volunteer.skip_to_trials()
    volunteer.trial(1)
    expect(volunteer.sign).to_have_text("Saved")
    other = {"reason": "resumed", "sample_rate_hz": 48_000, "volume_db": -20}
    volunteer.behind_the_page(
        lambda it: [it.send("PUT", "session/devices/abcdefgh", other), it.answer(2, 0)]
    )
    volunteer.resume()
    volunteer.trial(3)
    expect(volunteer.sign).to_have_text("Saved")
    with site.server.lab.database.read() as session:
        row = session.get(Visit, site.rows(Visit)[0].id)
        assert [row.volume_db_at(trial) for trial in (2, 3)] == [-20, VOLUME_DB]


@pytest.mark.parametrize("when", ["between plays", "in a play"])
def test_a_clock_that_stops_is_noticed_and_the_next_play_works(volunteer, page, site, when):
    volunteer.skip_to_trials()
    volunteer.trial(1)
    volunteer.set_speed(0.01)
    if when == "between plays":
        page.evaluate("ears.stall()")
    volunteer.play(until="started")
    if when == "in a play":
        page.evaluate("ears.stall()")
    volunteer.reads("The browser did not let the sound out")
    volunteer.set_speed(SPEED)
    volunteer.trial(2)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.rows(Answer)[1].plays == 1


@pytest.mark.parametrize(
    ("options", "script", "is_advised"),
    [
        ({"fixed_volume_db": -10}, "", True),
        ({}, "", True),
        ({}, "navigator.audioSession = {}", False),
    ],
)
def test_effects_are_to_be_off_and_an_old_iphone_gets_advice_on_its_switch(
    new_page, site, options, script, is_advised
):
    site.configure(**options)
    page = new_page(user_agent=IPHONE)
    page.add_init_script(script or ";")
    volunteer = BrowserVolunteer(page, site)
    volunteer.open()
    volunteer.consent()
    volunteer.about()
    volunteer.reads("Switch off spatial audio and other sound enhancements")
    expect(page.get_by_text("Switch off silent mode")).to_be_visible(visible=is_advised)

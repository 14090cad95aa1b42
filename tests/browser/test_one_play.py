"""A trial of a headphone check plays once, as its authors specify."""

import pytest
from playwright.sync_api import expect

from app.store.models import Attempt
from app.store.studies import find_study
from tests.support.browser_volunteer import LOST_CONNECTION, SPEED, BrowserVolunteer

LINK = "?PROLIFIC_PID=007"


def pass_the_introduction(volunteer, stage):
    volunteer.reads("each sound plays only once")
    if stage == "huggins":
        volunteer.play()
    volunteer.press("Continue")


def assert_cannot_be_played(volunteer):
    expect(volunteer.button("Play")).to_be_disabled()
    volunteer.page.keyboard.press("Space")
    volunteer.button("Play").click(force=True)
    assert volunteer.page.locator("main > .screen").get_attribute("data-playback") in (None, "idle")


@pytest.mark.parametrize("stage", ["huggins", "antiphase"])
def test_no_reload_and_no_other_browser_gives_a_second_play(
    volunteer, page, new_page, site, stage, expected_errors
):
    expected_errors.append(LOST_CONNECTION)
    site.configure(headphone_check=stage)
    volunteer.open(LINK)
    volunteer.skip_to(stage)
    key = volunteer.key
    pass_the_introduction(volunteer, stage)
    volunteer.play()
    assert_cannot_be_played(volunteer)
    volunteer.choose(key[0])
    volunteer.confirm()

    # In the middle of a play, of which the server has yet to hear.
    page.route("**/plays/*", lambda route: route.abort())
    volunteer.set_speed(0.01)
    volunteer.play(until="started")
    page.keyboard.press("Space")
    expect(volunteer.button("Listen…")).to_be_disabled()
    volunteer.resume()
    page.unroute("**/plays/*")
    pass_the_introduction(volunteer, stage)
    volunteer.reads("Sound 2 of 6")
    assert_cannot_be_played(volunteer)

    elsewhere = BrowserVolunteer(new_page(), site)
    elsewhere.open(LINK)
    elsewhere.press("Continue")
    elsewhere.recheck()
    pass_the_introduction(elsewhere, stage)
    elsewhere.reads("This sound has had its one play")
    assert_cannot_be_played(elsewhere)
    for number, interval in enumerate(key[1:], start=2):
        if number > 2:
            elsewhere.play()
        elsewhere.choose(interval)
        elsewhere.confirm()
    elsewhere.sees("Learn the positions")
    assert [each.answers for each in site.rows(Attempt) if each.stage == stage] == [key]


def test_a_play_that_the_device_cut_off_is_given_back(volunteer, page, site):
    site.configure(headphone_check="antiphase")
    volunteer.open()
    volunteer.skip_to("antiphase")
    pass_the_introduction(volunteer, "antiphase")
    volunteer.set_speed(0.01)
    volunteer.play(until="started")
    page.evaluate("ears.stall()")
    volunteer.reads("The browser did not let the sound out")
    volunteer.set_speed(SPEED)
    volunteer.play()
    assert_cannot_be_played(volunteer)


def test_an_earlier_study_keeps_its_replays(volunteer, page, site):
    site.configure(headphone_check="antiphase")
    with site.server.lab.database.write() as session:
        find_study(session, site.name).one_play_in_checks = False
    volunteer.open()
    volunteer.skip_to("antiphase")
    volunteer.sees("A quick headphone check")
    expect(page.get_by_text("only once")).to_have_count(0)
    volunteer.press("Continue")
    volunteer.play()
    volunteer.play()
    volunteer.choose(0)
    volunteer.reads("Confirm, or listen again.")

"""No answer is lost or doubled, and "Saved" is true, whatever the network and the server do."""

import pytest
from playwright.sync_api import Error, expect
from sqlalchemy import delete, update

from app.store.models import Answer, Visit
from tests.support.browser_volunteer import LOST_CONNECTION, azimuth_for
from tests.support.labs import SMALL_TRIALS

ANSWERS = "**/session/answers/*"
BLOCK_STORAGE = """Object.defineProperty(window, "localStorage", {
    get() { throw new DOMException("Denied", "SecurityError"); },
})"""
FILL_STORAGE = """() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
        try { localStorage.setItem(size, "x".repeat(size)); } catch {}
    }
}"""


@pytest.fixture(autouse=True)
def _connections_fail(expected_errors):
    expected_errors.append(LOST_CONNECTION)


def first_answers(count):
    return [azimuth_for(trial) for trial in range(1, count + 1)]


def wait_for_sound(page, trial):
    """Until it has arrived whole. Playwright may never call a request that is streamed finished."""
    arrived = "end => performance.getEntriesByType('resource').some((it) => it.name.endsWith(end))"
    page.wait_for_function(arrived, arg=f"/testing/1/{trial}")


def lose_reply(route):
    route.fetch()
    route.abort()


def test_ten_trials_offline_and_a_reload_while_offline(volunteer, page, site):
    warnings = []
    page.on("dialog", lambda dialog: (warnings.append(dialog.type), dialog.accept()))
    volunteer.open()
    volunteer.skip_to("testing")
    wait_for_sound(page, 11)
    page.context.set_offline(True)
    volunteer.press("Begin")
    volunteer.trials(1, 10)
    expect(volunteer.sign).to_have_text("Waiting to send: 10")
    with pytest.raises(Error, match="ERR_INTERNET_DISCONNECTED"):
        page.reload()
    assert warnings == ["beforeunload"]
    assert site.responses_deg == []

    later = volunteer.in_new_tab()
    page.close()
    later.page.context.set_offline(False)
    later.open()
    later.reads("Answered: 10 of 14")
    later.press("Continue")
    later.trials(11, SMALL_TRIALS)
    later.sees("Thank you")
    assert site.responses_deg == first_answers(SMALL_TRIALS)


def test_replies_lost_after_the_commit_double_nothing(volunteer, page, site):
    page.route("**/api/session", lose_reply, times=2)
    page.route("**/session/about", lose_reply, times=1)
    volunteer.walk_to_trials()
    page.route(ANSWERS, lose_reply)
    volunteer.trials(1, 3)
    expect(volunteer.sign).to_have_text("Waiting to send: 3")
    page.unroute_all(behavior="ignoreErrors")
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == first_answers(3)
    assert len(site.rows(Visit)) == 1


def test_a_reload_before_the_reply_to_consent_makes_no_second_volunteer(volunteer, page, site):
    volunteer.open()
    page.route(
        "**/api/session",
        lambda route: lose_reply(route) if route.request.method == "POST" else route.continue_(),
    )
    volunteer.press("I agree, start")
    expect(volunteer.sign).to_have_text("Reconnecting…")
    volunteer.resume()
    volunteer.sees("About you")
    assert len(site.rows(Visit)) == 1


def test_only_the_servers_confirmation_counts_as_saved(volunteer, page, site, expected_errors):
    expected_errors.append("status of (401|503)")
    replies = [
        {"status": 200, "body": "<h1>Sign in to the Wi-Fi</h1>"},
        {"status": 401, "body": "The proxy wants a password"},
        {"status": 503, "json": {"code": "unavailable", "detail": "The disk is full."}},
    ]
    volunteer.skip_to_trials()
    for trial, reply in enumerate(replies, start=1):
        page.route(ANSWERS, lambda route, _request, reply=reply: route.fulfill(**reply))
        volunteer.trial(trial)
        expect(volunteer.sign).to_have_text("Waiting to send: 1")
        page.unroute(ANSWERS)
        expect(volunteer.sign).to_have_text("Saved")
        assert site.responses_deg == first_answers(trial)


def test_the_end_waits_for_a_killed_server_to_come_back(volunteer, page, site):
    volunteer.open()
    volunteer.skip_to("testing")
    volunteer.press("Begin")
    volunteer.trials(1, 3)
    wait_for_sound(page, 14)
    site.server.kill()
    try:
        volunteer.trials(4, SMALL_TRIALS)
        volunteer.sees("Saving your answers…")
    finally:
        site.server.start()
    volunteer.sees("Thank you")
    assert site.responses_deg == first_answers(SMALL_TRIALS)


def test_a_server_restored_from_a_backup_asks_only_for_what_it_lost(
    volunteer, page, site, expected_errors
):
    expected_errors.append("status of 409")
    volunteer.skip_to_trials()
    volunteer.trials(1, 2)
    expect(volunteer.sign).to_have_text("Saved")
    (row,) = site.rows(Visit)
    with site.server.lab.database.write() as session:
        session.execute(delete(Answer).filter_by(visit_id=row.id, trial=2))
        session.execute(update(Visit).filter_by(id=row.id).values(answered=1))
    volunteer.trial(3)
    volunteer.trial(2, 45)
    volunteer.sees_trial(4)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [azimuth_for(1), 45, azimuth_for(3)]


def test_sounds_are_fetched_a_few_ahead_and_again_after_a_failure(volunteer, page):
    fetched = set()
    page.on("request", lambda request: fetched.add(request.url.partition("/testing/1/")[2]))
    page.route("**/testing/1/1", lambda route: route.fulfill(body="<html>"), times=1)
    page.route("**/testing/1/1", lambda route: route.abort(), times=1)
    volunteer.skip_to_trials()
    wait_for_sound(page, 11)
    volunteer.play()
    assert fetched - {""} == {str(trial) for trial in range(1, 12)}


def test_blocked_storage_survives_a_reload_with_an_answer_unsent(volunteer, page, site):
    page.add_init_script(BLOCK_STORAGE)
    page.on("dialog", lambda dialog: dialog.accept())
    volunteer.walk_to_trials()
    volunteer.reads("This browser cannot keep your place")
    page.route(ANSWERS, lambda route: route.abort())
    volunteer.trial(1)
    volunteer.sees("Saving your answers…")
    volunteer.resume()
    volunteer.sees_trial(2)
    page.unroute(ANSWERS)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == first_answers(1)


def test_storage_that_fills_up_holds_the_next_trial_back(volunteer, page, site):
    volunteer.skip_to_trials()
    page.evaluate(FILL_STORAGE)
    page.route(ANSWERS, lambda route: route.abort())
    volunteer.trial(1)
    volunteer.sees("Saving your answers…")
    page.unroute(ANSWERS)
    volunteer.sees_trial(2)
    assert site.responses_deg == first_answers(1)

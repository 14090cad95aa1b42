"""Links, tabs, shared computers, recruiting and withdrawal."""

import re

import pytest
from playwright.sync_api import expect

from app.settings import Settings
from app.store.models import Answer, DeviceChange, Visit
from tests.support.accessibility import assert_accessible
from tests.support.browser_volunteer import LOST_CONNECTION, BrowserVolunteer, Site
from tests.support.engines.chromium import PLAIN_HTTP_HOST
from tests.support.server import running_server

ANSWERS = "**/session/answers/*"
PROLIFIC_LINK = "?PROLIFIC_PID=007&STUDY_ID=s1&SESSION_ID=t1"


def test_opening_a_link_or_switching_its_language_stores_nothing(volunteer, page, site):
    volunteer.open(PROLIFIC_LINK)
    volunteer.reads("Sample text")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Português (Brasil)").click()
    volunteer.sees("Onde está o ruído?")
    assert page.url == f"{site.url}{PROLIFIC_LINK}&lang=pt-BR"
    assert site.rows(Visit) == []
    assert page.context.storage_state() == {"cookies": [], "origins": []}

    volunteer.press("Concordo, começar")
    volunteer.sees("Sobre você")
    (row,) = site.rows(Visit)
    assert (row.recruit_id, row.language) == ("007", "pt-BR")


def test_text_stays_as_typed(volunteer, page, site):
    text = 'R&B, 007; Müller "ão" <b>100%</b> {count}'
    site.configure(title=text, consent=f"{text}\nSecond line\n\nNext paragraph", contact=text)
    volunteer.open()
    volunteer.sees(text)
    expect(page.locator("main .prose > p")).to_have_text([f"{text} Second line", "Next paragraph"])
    volunteer.consent()
    page.get_by_label("Age (optional)").fill("34")
    page.get_by_label("Prefer not to say").check()
    page.get_by_label("Yes").check()
    page.get_by_label("Tell us more").fill(text)
    volunteer.press("Continue")
    volunteer.sees("Set a comfortable volume")
    (row,) = site.rows(Visit)
    assert (row.age, row.sex, row.hearing_loss, row.hearing_note) == (34, None, "yes", text)


def test_a_sub_path_on_plain_http(page, small_set, tmp_path):
    settings = Settings(data=tmp_path / "data", database_url=None, root_path="/lab")
    with running_server(settings) as server:
        site = Site(server, small_set)
        site.url = site.url.replace("127.0.0.1", PLAIN_HTTP_HOST)
        addresses = []
        page.on("request", lambda request: addresses.append(request.url))
        volunteer = BrowserVolunteer(page, site)
        volunteer.open()
        assert not page.evaluate("isSecureContext")
        addresses += page.locator("a[href]").evaluate_all("links => links.map(({href}) => href)")
        volunteer.skip_to("testing")
        volunteer.press("Begin")
        volunteer.trial(1, 5)
        expect(volunteer.sign).to_have_text("Saved")
        assert site.responses_deg == [5]
        assert all(re.match(r"http://[^/]+/lab/", address) for address in addresses)


def test_a_second_tab_takes_over_and_can_hand_back(volunteer, site):
    volunteer.skip_to_trials()
    volunteer.trial(1, 10)
    volunteer.play()
    second = volunteer.in_new_tab()
    second.open()
    second.press("Continue")
    volunteer.sees("The study is open in another tab")
    second.trial(2, 20)

    volunteer.press("Use this tab")
    volunteer.press("Continue")
    second.sees("The study is open in another tab")
    volunteer.trial(3, 30)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [10, 20, 30]


def test_back_returns_to_the_present_trial(volunteer, page, site):
    volunteer.skip_to_trials()
    volunteer.trial(1, 10)
    expect(volunteer.sign).to_have_text("Saved")
    page.goto(site.server.url)
    volunteer.behind_the_page(lambda it: it.answer(2, 20))
    page.go_back(wait_until="commit")
    volunteer.press("Continue")
    volunteer.sees_trial(3)

    # What a browser does that keeps the page alive in its back-forward cache.
    transition = "type => dispatchEvent(new PageTransitionEvent(type, {persisted: true}))"
    page.evaluate(transition, "pagehide")
    volunteer.behind_the_page(lambda it: it.answer(3, 30))
    page.evaluate(transition, "pageshow")
    volunteer.press("Continue")
    volunteer.sees_trial(4)


def test_a_shared_computer_keeps_its_volunteers_apart(volunteer, page, site, expected_errors):
    expected_errors.append(LOST_CONNECTION)
    page.on("dialog", lambda dialog: dialog.accept())
    volunteer.skip_to_trials()
    page.route(ANSWERS, lambda route: route.abort())
    volunteer.trial(1, 10)
    page.reload()
    volunteer.press("Start the next volunteer")
    volunteer.skip_to("done")
    volunteer.sees("Thank you")
    page.unroute(ANSWERS)
    expect(volunteer.sign).to_have_text("Saved")
    first, second = site.rows(Visit)
    assert (first.answered, second.answered) == (1, 14)

    volunteer.press("Start the next volunteer")
    page.get_by_text("Already started on this computer?").click()
    assert_accessible(page)
    take_up = page.get_by_role("button", name="Continue as")
    expect(take_up).to_have_text([re.compile(first.label)])
    take_up.click()
    volunteer.recheck()
    volunteer.trial(2, 20)
    expect(volunteer.sign).to_have_text("Saved")
    assert [each.response["response_deg"] for each in site.rows(Answer)][:2] == [10, 20]
    assert len(site.rows(Answer)) == 2 + 14


def test_a_recruit_resumes_on_another_device_and_is_sent_back(
    volunteer, new_page, site, expected_errors
):
    expected_errors.append("status of 409")
    site.configure(recruiting="prolific", completion_url="C0DE", volunteers_wanted=1)
    volunteer.skip_to_trials(PROLIFIC_LINK)
    volunteer.trial(1, 10)
    expect(volunteer.sign).to_have_text("Saved")

    elsewhere = BrowserVolunteer(new_page(), site)
    elsewhere.open(PROLIFIC_LINK)
    elsewhere.sees("Welcome back")
    elsewhere.press("Continue")
    elsewhere.recheck()
    elsewhere.trials(2, 3)
    expect(elsewhere.sign).to_have_text("Saved")
    assert [change.reason for change in site.rows(DeviceChange)] == ["resumed"]

    # The first device is behind: its answer does not replace the other's, and it catches up.
    volunteer.trial(2, 77)
    volunteer.sees_trial(4)
    assert site.responses_deg == [10, -60, -30]

    volunteer.behind_the_page(lambda it: it.reach("done"))
    elsewhere.page.reload()
    expect(elsewhere.page.get_by_role("link", name="Return to")).to_have_attribute(
        "href", "https://app.prolific.com/submissions/complete?cc=C0DE"
    )
    expect(elsewhere.button("Start the next volunteer")).to_have_count(0)


def test_failing_the_headphone_check_twice_screens_out(volunteer, page, site):
    site.configure(headphone_check="antiphase", stop_on_failed_check=True, screened_out_url="OUT")
    volunteer.open()
    volunteer.skip_to("antiphase")
    volunteer.headphone_check("antiphase", error=1)
    volunteer.reads("That was not quite right")
    volunteer.headphone_check("antiphase", error=2)
    volunteer.sees("Thank you for trying")
    expect(page.get_by_role("link", name="Return to")).to_have_attribute("href", re.compile("OUT$"))
    assert_accessible(page)


def test_withdrawing_erases_everything_even_across_an_outage(
    volunteer, page, site, expected_errors
):
    expected_errors += [LOST_CONNECTION, "status of 401"]
    volunteer.skip_to_trials()
    volunteer.trial(1)
    volunteer.press("Withdraw")
    volunteer.press("Go back")
    volunteer.trial(2)
    expect(volunteer.sign).to_have_text("Saved")

    page.route("**/api/session", lambda route: route.abort())
    volunteer.press("Withdraw")
    volunteer.press("Erase my data")
    volunteer.sees("Erasing your data…")
    page.goto("about:blank")
    page.unroute("**/api/session")
    volunteer.open()
    volunteer.sees("You have withdrawn")
    assert site.rows(Visit) == []
    assert page.evaluate("localStorage.length") == 0


def test_withdrawing_later_by_code(volunteer, page, site, expected_errors):
    expected_errors.append("status of 401")
    volunteer.open()
    volunteer.skip_to("done")
    volunteer.sees("Thank you")
    code = page.locator("main .code").inner_text()
    page.get_by_role("link", name="/withdraw").click()
    page.get_by_label("Your withdrawal code").fill(f" {code.lower()} ")
    page.keyboard.press("Enter")
    volunteer.sees("You have withdrawn")
    assert site.rows(Visit) == []
    volunteer.open()
    volunteer.sees("This session no longer exists")


@pytest.mark.parametrize(
    ("options", "query", "heading"),
    [
        ({"state": "paused"}, "", "This study is paused"),
        ({"recruiting": "sona"}, "", "Your link is incomplete"),
        ({}, "?invite=unknown", "This link does not work"),
    ],
)
def test_a_link_that_cannot_start_says_why(
    volunteer, site, expected_errors, options, query, heading
):
    expected_errors.append("status of 403")
    site.configure(contact="lab@example.org", **options)
    volunteer.open(query)
    volunteer.sees(heading)
    volunteer.reads("lab@example.org")


def test_consent_is_to_the_text_that_was_shown(volunteer, site, expected_errors):
    expected_errors.append("status of 409")
    volunteer.open()
    site.configure(consent="A new text.")
    volunteer.press("I agree, start")
    volunteer.sees("The consent text has changed")
    volunteer.press("Reload")
    volunteer.reads("A new text.")
    assert site.rows(Visit) == []


def test_a_closed_study_still_takes_waiting_answers(volunteer, page, site, expected_errors):
    expected_errors += [LOST_CONNECTION, "status of 403"]
    page.on("dialog", lambda dialog: dialog.accept())
    volunteer.skip_to_trials()
    page.route(ANSWERS, lambda route: route.abort())
    volunteer.trial(1, 10)
    site.configure(state="closed")
    page.reload()
    volunteer.sees("Saving your answers…")
    page.unroute(ANSWERS)
    volunteer.sees("This study has closed")
    assert site.responses_deg == [10]
    expect(volunteer.button("Withdraw")).to_be_visible()


def test_a_closed_study_that_turns_an_answer_away_says_so_and_the_answer_is_kept(
    volunteer, page, site, expected_errors
):
    expected_errors.append("status of 403")
    page.on("dialog", lambda dialog: dialog.accept())
    volunteer.skip_to_trials()
    volunteer.play()
    site.configure(state="closed")
    closed = {"code": "closed", "detail": "This study has closed."}
    page.route(ANSWERS, lambda route: route.fulfill(status=403, json=closed))
    volunteer.point(10)
    volunteer.confirm()
    volunteer.sees("This study has closed")
    page.reload()
    volunteer.sees("This study has closed")
    site.configure(state="open")
    page.unroute(ANSWERS)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [10]


def test_the_last_place_taken_while_reading_the_consent(volunteer, site, expected_errors):
    expected_errors.append("status of 403")
    site.configure(volunteers_wanted=1)
    volunteer.open()
    volunteer.token = "another-volunteer".ljust(43, "-")
    volunteer.behind_the_page(lambda it: it.reach("about"))
    volunteer.press("I agree, start")
    volunteer.sees("This study has all the volunteers it needs")
    assert volunteer.page.evaluate("localStorage.length") == 0


def test_a_preview_is_marked_and_kept_apart(volunteer, site):
    site.configure(state="paused")
    volunteer.open(f"?preview={site.server.preview_key(site.name)}")
    volunteer.consent()
    volunteer.reads("Preview: nothing you do here counts")
    assert [row.kind for row in site.rows(Visit)] == ["preview"]
    volunteer.open()
    volunteer.sees("This study is paused")

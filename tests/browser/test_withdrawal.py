"""A volunteer can always withdraw, and is told only what is known of their data."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect
from sqlalchemy import delete

from app.store.models import Visit
from tests.support.browser_volunteer import LOST_CONNECTION, BrowserVolunteer, Site
from tests.support.protocols import BOXES, personal_link

WAY_OUT = "Took part before and want to withdraw?"


@pytest.fixture
def link(site):
    site.configure(recruiting="personal", visits=2, consent_boxes=BOXES[1:])
    return "?" + urlencode(personal_link(site.server.lab, study=site.name))


def erase(volunteer):
    volunteer.press("Withdraw")
    volunteer.press("Erase my data")
    volunteer.sees("You have withdrawn")


def finish_first_visit(volunteer):
    volunteer.reads("Visit 1 of 2")
    volunteer.consent()
    volunteer.behind_the_page(lambda it: it.reach("done"))
    volunteer.page.reload()
    volunteer.reads("Visit 2 of 2")


def test_a_code_works_on_another_studys_page_even_if_the_reply_is_lost(
    volunteer, page, site, small_set, expected_errors
):
    expected_errors += [LOST_CONNECTION, "status of 404"]
    site.configure(title="Voices in noise")
    volunteer.open()
    volunteer.consent()
    volunteer.press("Withdraw")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text(site.url.removeprefix("http://") + "/withdraw")
    code = dialog.locator(".code").inner_text()

    page.goto(Site(site.server, small_set).url + "/withdraw")
    page.get_by_label("Your withdrawal code").fill(code[:-1])
    volunteer.press("Erase my data")
    volunteer.reads("No data is stored under this code, so nothing was done")
    assert len(site.rows(Visit)) == 1

    page.route("**/api/withdrawal", lambda route: (route.fetch(), route.abort()), times=1)
    page.get_by_label("Your withdrawal code").fill(code)
    volunteer.press("Erase my data")
    volunteer.sees("You have withdrawn")
    volunteer.reads(f"Study: Voices in noise ({site.name})")
    assert site.rows(Visit) == []


def test_after_withdrawing_in_the_second_visit_both_visits_open_again(volunteer, site, link):
    volunteer.open(link)
    finish_first_visit(volunteer)
    volunteer.press("I agree, start")
    erase(volunteer)
    assert volunteer.page.evaluate("localStorage.length") == 0
    volunteer.press("Back to the start")
    finish_first_visit(volunteer)
    volunteer.press("I agree, start")
    volunteer.sees("Set a comfortable volume")
    assert [row.number for row in site.rows(Visit)] == [1, 2]


def test_a_first_visit_begun_on_the_second_visits_page_does_not_block_it(volunteer, site, link):
    volunteer.open(link)
    finish_first_visit(volunteer)
    volunteer.behind_the_page(lambda it: it.send("DELETE", "session"))
    volunteer.consent()
    volunteer.behind_the_page(lambda it: it.reach("done"))
    volunteer.page.reload()
    volunteer.reads("Visit 2 of 2")


def test_withdrawing_from_a_discarded_visit_erases_the_earlier_one(
    volunteer, site, link, expected_errors
):
    expected_errors.append("status of 401")
    volunteer.open(link)
    finish_first_visit(volunteer)
    volunteer.press("I agree, start")
    volunteer.sees("Set a comfortable volume")
    with site.server.lab.database.write() as session:
        session.execute(delete(Visit).filter_by(id=site.rows(Visit)[1].id))
    erase(volunteer)
    assert site.rows(Visit) == []


def test_another_device_asks_for_no_consent_and_offers_withdrawal(
    volunteer, new_page, site, link, expected_errors
):
    expected_errors.append("status of 403")
    site.configure(hours_between_visits=48)
    volunteer.open(link)
    volunteer.page.get_by_label("You may contact me").check()
    volunteer.consent()

    def on_another_device():
        elsewhere = BrowserVolunteer(new_page(), site)
        elsewhere.open(link)
        return elsewhere

    second = on_another_device()
    second.sees("Welcome back")
    expect(second.page.get_by_role("link", name=WAY_OUT)).to_be_visible()
    expect(second.button("Withdraw")).to_be_visible()
    site.configure(state="closed")
    closed = on_another_device()
    closed.sees("This study has closed")

    site.configure(state="open")
    volunteer.behind_the_page(lambda it: it.reach("done"))
    on_another_device().sees("Thank you")
    assert [row.ticks for row in site.rows(Visit)] == [{"recontact": True}]
    erase(closed)
    assert site.rows(Visit) == []


@pytest.mark.parametrize("options", [{"state": "closed"}, {"recruiting": "sona"}])
def test_a_page_that_admits_nobody_links_to_withdrawal(volunteer, site, options, expected_errors):
    expected_errors.append("status of 403")
    site.configure(**options)
    volunteer.open()
    volunteer.page.get_by_role("link", name=WAY_OUT).click()
    volunteer.sees("Withdraw from the study?")


def test_the_keys_work_however_the_dialog_is_left(volunteer, page, site):
    volunteer.skip_to_trials()
    leave = [lambda: volunteer.press("Go back"), lambda: page.keyboard.press("Escape")]
    for trial, leave_the_dialog in enumerate(leave, start=1):
        volunteer.sees_trial(trial)
        volunteer.press("Withdraw")
        page.keyboard.press("End")
        leave_the_dialog()
        with volunteer.hearing("ended"):
            page.keyboard.press("Space")
        page.keyboard.press("Shift+ArrowLeft")
        page.keyboard.press("Enter")
    volunteer.sees_trial(3)
    expect(volunteer.sign).to_have_text("Saved")
    assert site.responses_deg == [-10, -10]

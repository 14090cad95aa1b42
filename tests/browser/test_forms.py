"""What is entered into the dashboard's forms outlasts reloads, other pages and a new sign-in."""

import pytest
from playwright.sync_api import expect
from sqlalchemy import update

from app.store.columns import now
from app.store.models import AdminToken, Invitation, Study
from tests.support.accessibility import assert_accessible
from tests.support.dashboard import PASSWORD, sign_in
from tests.support.snapshot import stored

CONSENT = "Our own consent."


@pytest.fixture
def consent(page, site, expected_errors):
    """The field, with a new text typed into it."""
    expected_errors.append("status of (403|422)")
    site.configure(state="draft", contact="Room 2")
    sign_in(page, site.server)
    page.goto(f"{site.server.url}/admin/studies/{site.name}/settings")
    page.get_by_label("Consent text").fill(CONSENT)
    return page.get_by_label("Consent text")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).click()


def study_of(site):
    return next(study for study in stored(site.server.lab, Study) if study.name == site.name)


def test_preview_and_open_save_first(page, site, consent):
    with page.expect_popup() as preview:
        follow(page, "Preview as a volunteer")
    expect(preview.value.get_by_text(CONSENT)).to_be_visible()
    consent.fill("A second wording.")
    page.get_by_label("Return on completion").fill("not an address")
    press(page, "Open to volunteers")
    expect(page.get_by_role("alert")).to_contain_text("Return on completion: ")
    expect(page.get_by_label("Return on completion")).to_be_focused()
    assert_accessible(page)
    assert study_of(site).state == "draft"

    page.get_by_label("Return on completion").fill("")
    press(page, "Open to volunteers")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    assert study_of(site).options.consent == "A second wording."


def test_entries_outlast_everything_until_they_are_saved(page, site, consent):
    page.get_by_label("Headphone check").select_option("both")
    page.reload()
    follow(page, "Links")
    questions = []
    page.once("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    press(page, "Open to volunteers")
    assert ("not saved" in questions[0], study_of(site).state) == (True, "draft")
    follow(page, "Go to it")
    expect(consent).to_have_value(CONSENT)
    assert_accessible(page)

    with site.server.lab.database.write() as session:
        session.execute(update(AdminToken).values(expires_at=now()))
    site.configure(consent="A colleague's.")
    press(page, "Save settings")
    page.get_by_label("Password").fill(PASSWORD)
    assert PASSWORD not in page.evaluate("JSON.stringify(sessionStorage)")
    press(page, "Sign in")
    expect(consent).to_have_value(CONSENT)
    press(page, "Save settings")
    expect(page.get_by_role("alert")).to_contain_text("It is now: “A colleague's.”")
    page.wait_for_load_state()
    page.reload()
    expect(consent).to_have_value(CONSENT)
    press(page, "Save settings")
    expect(page.get_by_role("status")).to_have_text("Saved.")
    assert (study_of(site).options.consent, study_of(site).options.headphone_check) == (
        CONSENT,
        "both",
    )

    page.wait_for_load_state()
    consent.fill("Second thoughts.")
    page.reload()
    press(page, "Discard it")
    expect(consent).to_have_value(CONSENT)


def test_a_file_is_asked_for_after_a_reload_and_a_list_is_added_once(page, site, consent, tmp_path):
    (tmp_path / "ours.csv").write_text("P1\nP2")
    follow(page, "Links")
    page.get_by_text("From your own list").click()
    page.get_by_label("Or choose a file").set_input_files(tmp_path / "ours.csv")
    page.reload()
    expect(page.get_by_label("Choose ours.csv again")).to_be_checked()
    page.get_by_label("Or choose a file").set_input_files(tmp_path / "ours.csv")
    press(page, "Add these people")
    expect(page.get_by_role("status")).to_have_text("Links made: 2.")
    page.reload()
    expect(page.get_by_role("status")).to_have_text("Links made: 2.")
    expect(page.get_by_text("Choose ours.csv again")).to_have_count(0)

    page.get_by_role("button", name="Make links").dblclick()
    expect(page.get_by_role("link", name="invite=")).to_have_count(10)
    study_id = study_of(site).id
    assert sum(each.study_id == study_id for each in stored(site.server.lab, Invitation)) == 10


def test_a_file_of_a_refused_study_is_kept_or_asked_for(page, site, consent, small_set):
    speech, new = next(small_set.glob("learning/*.wav")), f"{site.server.url}/admin/new"
    page.goto(new)
    page.get_by_label("Name", exact=True).fill(site.name)
    page.get_by_text("Your own speech or noise").click()
    page.get_by_label("Speech", exact=True).set_input_files(speech)
    with page.expect_navigation():
        press(page, "Create the draft")
    expect(page.get_by_role("alert")).to_contain_text("Name: There is already")
    page.reload()
    expect(page.get_by_text(f"Chosen before: {speech.name}")).to_be_visible()
    expect(page.get_by_text(f"Choose {speech.name} again")).to_have_count(0)
    page.goto(new)
    expect(page.get_by_label("Name", exact=True)).to_have_value(site.name)
    expect(page.get_by_label(f"Choose {speech.name} again")).to_be_visible()

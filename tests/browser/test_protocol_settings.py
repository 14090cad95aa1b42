"""Setting up a lab's own protocol in a real browser, with each page checked by axe."""

import httpx
import pytest
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import sign_in
from tests.support.protocols import BOXES, QUESTIONS, personal_link
from tests.support.volunteer import ScriptedVolunteer


@pytest.fixture
def here(page, site):
    sign_in(page, site.server)
    return f"{site.server.url}/admin/studies/{site.name}"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_from_the_settings_to_the_first_volunteer(page, site, here, expected_errors):
    expected_errors.append("status of 422")
    site.configure(state="draft")
    page.goto(f"{here}/settings")
    page.get_by_label("Consent text").fill("# Purpose\n\nOur **own** text.")
    page.get_by_label("Who may take part").select_option("personal")
    page.get_by_label("Visits per person").fill("2")
    page.get_by_label("Fixed volume in dB").fill("-10")
    press(page, "Add a tick box")
    page.get_by_label("Statement", exact=True).fill("I am 18 or older.")
    page.get_by_label("Short name").fill("adult")
    assert_accessible(page)
    press(page, "Save")
    expect(page.get_by_label("Consent text")).to_have_value("# Purpose\n\nOur **own** text.")

    press(page, "Add a choice")
    page.get_by_label("Question", exact=True).fill("Do you use a hearing device?")
    page.get_by_label("Choices", exact=True).fill("no\nhearing aid\nimplant")
    page.get_by_label("Short name").fill("Hearing device")
    page.get_by_label("Screen out those who choose").fill("implants")
    page.get_by_text("Português").click()
    page.get_by_label("Question (pt-BR)").fill("Usa aparelho?")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("not one of its choices")
    assert_accessible(page)
    page.get_by_label("Screen out those who choose").fill("implant")
    press(page, "Save")
    press(page, "Add a scale")
    page.get_by_label("Question", exact=True).fill("How hard was it?")
    page.get_by_label("Short name").fill("effort")
    page.get_by_label("Asked", exact=True).select_option("after")
    assert_accessible(page)
    press(page, "Save")
    expect(page.get_by_text("q_hearing_device, before the test, screens out")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Links", exact=True).click()
    page.get_by_text("From your own list").click()
    page.get_by_label("Paste the list").fill("P01\tnormal hearing\nP02\thearing loss")
    press(page, "Add these people")
    expect(page.get_by_role("row").filter(has_text="P02")).to_contain_text("hearing loss")
    assert_accessible(page)
    link = page.get_by_role("link", name="invite=").first.get_attribute("href")

    press(page, "Open to volunteers")
    expect(page.get_by_text("There is no contact")).to_be_visible()
    assert_accessible(page)
    press(page, "Open anyway")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    with httpx.Client(base_url=site.server.url, timeout=60) as client:
        first = ScriptedVolunteer(client, site.server.lab, site.name)
        state = first.reach("questions_before", link={"invite": link.partition("=")[2]}).state
    assert (state["visits"], state["questions"][0]["name"]) == (2, "hearing_device")


def test_a_running_studys_pages_fit_a_phone(page, site, here):
    page.set_viewport_size({"width": 360, "height": 800})
    lab = site.server.lab
    site.configure(questions=QUESTIONS, consent_boxes=BOXES, recruiting="prolific")
    site.configure(completion_url="PAID", screened_out_url="OUT")
    with httpx.Client(base_url=site.server.url, timeout=60) as client:
        screened, idle, preview = (ScriptedVolunteer(client, lab, site.name) for _ in range(3))
        screened.reach("questions_before", link=personal_link(lab, study=site.name))
        screened.reply(aid="implant")
        idle.start({"PROLIFIC_PID": "a"})
        preview.start({"preview": site.server.preview_key(site.name), "PROLIFIC_PID": "b"})
    for path in ("settings", "settings/item?item=sleep", "links", "volunteers/v001"):
        page.goto(f"{here}/{path}")
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        assert_accessible(page)

"""The experimenter's flows, in a real browser."""

import shutil

import httpx
import pytest
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import PASSWORD, sign_in
from tests.support.volunteer import ScriptedVolunteer

JOB_TIMEOUT_MS = 180_000


@pytest.fixture
def dashboard(page, server):
    sign_in(page, server)
    return page


@pytest.fixture
def scripted(server):
    with httpx.Client(base_url=server.url, timeout=60) as client:
        yield lambda: ScriptedVolunteer(client, server.lab)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def downloaded(page, act, name):
    with page.expect_download() as download:
        act(page, name)
    return download.value.path().read_bytes()


def test_from_the_form_to_a_piloted_result(dashboard):
    page = dashboard
    follow(page, "New study")
    page.get_by_label("Name").fill("quick")
    page.get_by_label("Levels (dB)").fill("0, 30")
    page.get_by_label("Noise runs").fill("2")
    press(page, "Create the draft")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.wait_for_url("**/quick/stimuli", timeout=JOB_TIMEOUT_MS)

    row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name="/RAW")).first
    with page.expect_response("**/*.wav") as sound:
        row.get_by_role("button").click()
    assert sound.value.ok
    expect(row.get_by_role("button")).to_have_attribute("aria-pressed", "false")
    expect(page.get_by_role("alert")).to_be_hidden()

    follow(page, "Settings")
    page.get_by_label("Consent text").fill("Our own consent, R&B <i>and all</i>.")
    page.get_by_label("Answer step").select_option("5")
    page.get_by_label("Headphone check").select_option("Both")
    press(page, "Save settings")
    expect(page.get_by_role("status")).to_have_text("Saved.")
    with page.expect_popup() as preview:
        follow(page, "Preview as a volunteer")
    expect(preview.value.get_by_text("Our own consent, R&B <i>and all</i>.")).to_be_visible()
    preview.value.close()

    follow(page, "Overview")
    page.get_by_label("Listeners").fill("3")
    press(page, "Run a pilot")
    page.wait_for_url("**/results?kind=simulated", timeout=JOB_TIMEOUT_MS)
    expect(page.get_by_text("63 answers from 3 simulated listeners")).to_be_visible()
    assert b"imulated" in downloaded(page, follow, "Report (HTML)")
    assert downloaded(page, follow, "azimuth as PDF").startswith(b"%PDF")
    press(page, "Open to volunteers")
    expect(page.get_by_role("main")).to_contain_text("contact")
    press(page, "Open anyway")
    expect(page.get_by_text("Nobody has started yet.")).to_be_visible()


def test_a_labs_own_zip_is_refused_by_name_and_its_folder_taken(dashboard, small_set, tmp_path):
    page = dashboard
    broken = shutil.copytree(small_set, tmp_path / "ours")
    lost = next(broken.glob("testing/*.wav"))
    lost.unlink()
    follow(page, "New study")
    page.get_by_label("Name").fill("ours")
    page.get_by_label("Use our own WAV files").check()
    page.get_by_label("A zip").set_input_files(shutil.make_archive(broken, "zip", broken))
    press(page, "Create the draft")
    expect(page.get_by_role("alert")).to_contain_text(f"missing: testing/{lost.name}")
    assert_accessible(page)

    follow(page, "Try again")
    expect(page.get_by_text("Chosen before: ours.zip")).to_be_visible()
    page.get_by_label("or a folder").set_input_files(small_set)
    press(page, "Create the draft")
    expect(page.get_by_text("34 sounds of 2.5 s")).to_be_visible()


def test_watching_excluding_and_downloading(dashboard, scripted):
    page = dashboard
    follow(page, "small")
    expect(page.get_by_text("Nobody has started yet.")).to_be_visible()
    listener = scripted().reach("testing")
    expect(page.get_by_text("Trial 1 of 14")).to_be_visible()
    page.get_by_role("link", name="v001").focus()
    listener.answer(1, -45)
    expect(page.get_by_text("Trial 2 of 14")).to_be_visible()
    expect(page.get_by_role("link", name="v001")).to_be_focused()

    follow(page, "v001")
    expect(page.get_by_role("img", name="answers")).not_to_have_js_property("naturalWidth", 0)
    page.get_by_label("Reason").fill("Used loudspeakers")
    press(page, "Exclude from the results")
    expect(page.get_by_text("Excluded from the results: Used loudspeakers")).to_be_visible()
    press(page, "Include again")
    follow(page, "Settings")
    expect(page.get_by_label("Consent text")).to_be_disabled()
    follow(page, "Export")
    assert b",-45," in downloaded(page, press, "Responses").splitlines()[1]
    assert downloaded(page, press, "Excel workbook").startswith(b"PK")


@pytest.mark.parametrize("width_px", [1280, 360])
def test_every_page_is_accessible(page, server, scripted, expected_errors, width_px):
    expected_errors.append("status of 40[34]")
    page.set_viewport_size({"width": width_px, "height": 800})
    for _ in range(2):
        scripted().reach("done")
    scripted().reach("training", simulated=True)
    page.goto(server.setup_link)
    assert_accessible(page)
    sign_in(page, server)
    page.goto(f"{server.url}/admin/studies/small/links")
    press(page, "Make links")
    tabs = "results stimuli links settings export record volunteers/v001"
    for path in [
        *(
            "",
            "/new",
            "/people",
            "/studies/none",
            "/studies/small",
            "/studies/small?kind=simulated",
        ),
        *(f"/studies/small/{tab}" for tab in tabs.split()),
        *("/studies/lombard/settings", "/studies/lombard/stimuli/replace"),
    ]:
        page.goto(f"{server.url}/admin{path}")
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        assert_accessible(page)

    press(page, "Sign out")
    page.get_by_label("Password").fill("a wrong guess")
    press(page, "Sign in")
    expect(page.get_by_role("alert")).to_have_text("Wrong password.")
    assert_accessible(page)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.get_by_role("heading", name="Studies")).to_be_visible()

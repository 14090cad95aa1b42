"""From a zip of a lab's own sounds to the report, by what the pages say alone."""

import re
import shutil

from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import sign_in
from tests.support.own_sounds import write_own_sounds

JOB_TIMEOUT_MS = 180_000


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_two_algorithms_at_five_azimuths_from_the_zip_to_the_report(page, server, tmp_path):
    # With no manifest, azimuths that are positive to the left, and one method far too quiet.
    write_own_sounds(tmp_path / "mine", manifest=False, sign=-1, levels_dbfs={"theirs": -46})
    zipped = shutil.make_archive(tmp_path / "mine", "zip", tmp_path, "mine")
    sign_in(page, server)
    page.get_by_role("link", name="New study").click()
    page.get_by_label("Name", exact=True).fill("mine")
    page.get_by_role("radio", name=re.compile("own (WAV|sound)")).check()
    page.get_by_label("A zip", exact=True).set_input_files(zipped)
    press(page, "Create the draft")

    expect(page.get_by_label("azimuth_deg of ours/az-45.wav")).to_have_value("-45")
    page.get_by_label("theirs (5 sounds)").fill("Rival")
    page.get_by_label("Trials for each sound").fill("2")
    page.get_by_label("Trials for each sound").press("Enter")
    page.get_by_label("First let volunteers learn").check()
    page.get_by_text("Correct it in a spreadsheet instead").click()
    assert_accessible(page)
    with page.expect_download() as download:
        press(page, "Download as CSV")
    assert b"theirs/az45.wav,testing,Rival,45,2" in download.value.path().read_bytes()
    press(page, "Confirm and create the study")

    page.wait_for_url("**/mine/stimuli", timeout=JOB_TIMEOUT_MS)
    expect(page.get_by_text("Left and right seem swapped")).to_be_visible()
    expect(page.get_by_text("Rival is 20 dB quieter")).to_be_visible()
    assert_accessible(page)
    for button, note in (
        ("Flip the azimuths", "was flipped"),
        ("Equalise the levels", "equalised to"),
    ):
        press(page, button)
        expect(page.get_by_text(note)).to_be_visible(timeout=JOB_TIMEOUT_MS)
    expect(page.locator(".finding.warn")).to_have_count(0)
    with page.expect_response("**/*.wav") as sound:
        press(page, "Play ours/az45.wav")
    assert sound.value.ok

    page.get_by_role("link", name="Overview").click()
    page.get_by_role("button", name=re.compile("pilot|simulated", re.IGNORECASE)).click()
    page.wait_for_url("**/results?kind=simulated", timeout=JOB_TIMEOUT_MS)

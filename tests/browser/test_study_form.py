"""The study form's scenes, and an outside algorithm, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import sign_in
from tests.support.outputs import processed_files, zipped

JOB_TIMEOUT_MS = 180_000


@pytest.fixture
def form(page, server):
    sign_in(page, server)
    page.goto(f"{server.url}/admin/new")
    return page


def test_the_form_shows_what_applies_and_how_long_the_study_is(form):
    size = form.get_by_role("status")
    expect(size).to_contain_text("117 trials, about")
    for label in ("and point at", "The robust weight follows", "Noise left in", "Reverberation"):
        expect(form.get_by_label(label)).to_be_hidden()

    form.get_by_label("Noise azimuth").fill("-60, 60")
    expect(size).to_contain_text("229 trials")
    form.get_by_label("Methods").fill("RAW, bmvdr-")
    expect(size).to_contain_text("unknown method")
    form.get_by_label("Methods").fill("RAW, bmvdr-n")
    form.get_by_label("Volunteers hear").select_option("Both together")
    form.get_by_label("What varies").select_option("The input SNR")
    expect(size).to_contain_text("2 methods × 7 levels × 4 runs × 2 noise azimuths")
    for label in ("and point at", "The robust weight follows", "Noise left in"):
        expect(form.get_by_label(label)).to_be_visible()
    form.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
    assert_accessible(form)

    form.get_by_label("Generate them from a recipe file").check()
    recipe = {"name": "r.toml", "mimeType": "text/plain", "buffer": b"set.runs = 2"}
    form.get_by_label("TOML file").set_input_files(recipe)
    expect(size).to_contain_text("61 trials")
    form.get_by_label("Use our own WAV files").check()
    expect(size).to_be_hidden()
    expect(form.get_by_role("button", name="Add your own algorithm")).to_be_hidden()


def test_an_outside_algorithm_in_a_room(form, tmp_path):
    for label, typed in {
        "Name": "hall",
        "Levels (dB)": "0",
        "Noise runs": "1",
        "Methods": "RAW",
        "Noise azimuth": "-60, 45",
    }.items():
        form.get_by_label(label).fill(typed)
    form.get_by_text("A simulated room").click()
    form.get_by_label("Reverberation time").fill("0.3")
    form.get_by_role("button", name="Add your own algorithm").click()
    form.wait_for_url("**/admin/scenes/*", timeout=JOB_TIMEOUT_MS)
    expect(form.get_by_text("reverberation time 0.3 s")).to_be_visible()
    with form.expect_download() as download:
        form.get_by_role("link", name="Download").click()
    assert download.value.suggested_filename == "hall-scenes.zip"
    (tmp_path / "ours.zip").write_bytes(zipped(processed_files(download.value.path().read_bytes())))

    form.get_by_role("link", name="Studies").click()
    form.get_by_role("link", name="New study").click()
    form.get_by_role("link", name="hall").click()
    form.get_by_text("Another algorithm").first.click()
    for width_px in (360, 1280):
        form.set_viewport_size({"width": width_px, "height": 800})
        assert_accessible(form)
    first = form.get_by_role("group", name="Algorithm 1")
    first.get_by_label("Its outputs").set_input_files(tmp_path / "ours.zip")
    form.get_by_role("button", name="Create the draft").click()
    form.wait_for_url("**/hall/stimuli", timeout=JOB_TIMEOUT_MS)
    expect(form.get_by_role("rowheader", name="ours").first).to_be_visible()

"""The study form's scenes, and an outside algorithm, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import sign_in
from tests.support.outputs import processed_files, zipped
from tests.support.own_sounds import heard_from, write_sound

JOB_TIMEOUT_MS = 180_000


@pytest.fixture
def form(page, server):
    sign_in(page, server)
    page.goto(f"{server.url}/admin/new")
    return page


def choose_methods(form, *names):
    for tick in form.get_by_role("group", name="Methods").get_by_role("checkbox").all():
        tick.set_checked(tick.get_attribute("value") in names)


def test_the_form_shows_what_applies_and_how_long_the_study_is(form):
    size = form.get_by_role("status")
    expect(size).to_contain_text("117 trials, about")
    for label in ("and point at", "The robust weight follows", "Noise left in", "Reverberation"):
        expect(form.get_by_label(label)).to_be_hidden()

    form.get_by_label("Noise azimuth").fill("-60, 60")
    expect(size).to_contain_text("229 trials")
    form.get_by_label("Levels (dB)").fill("0-30")
    expect(size).to_contain_text("Levels (dB): '0-30' is not a number")
    form.get_by_label("Levels (dB)").fill("")
    form.get_by_text("Other methods").click()
    choose_methods(form, "RAW", "BMVDR-N")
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
        "Noise azimuth": "-60, 45",
    }.items():
        form.get_by_label(label).fill(typed)
    choose_methods(form, "RAW")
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


def test_a_refusal_loses_neither_a_file_nor_what_is_out_of_sight(form, tmp_path, expected_errors):
    expected_errors.append("status of 422")
    write_sound(tmp_path / "anna.wav", heard_from(0, duration_s=2)[:, 0])
    for label, typed in {"Name": "mine", "Levels (dB)": "0", "Noise runs": "1"}.items():
        form.get_by_label(label).fill(typed)
    choose_methods(form, "RAW")
    form.get_by_label("Noise azimuth").fill("-22,5, 45")
    expect(form.get_by_text("Read as 2 azimuths: -22.5°, 45°.")).to_be_visible()
    form.get_by_text("Your own speech or noise").click()
    form.get_by_label("Speech", exact=True).set_input_files(tmp_path / "anna.wav")
    form.get_by_text("Unprocessed sounds at known").click()
    form.get_by_label("Anchors among").fill("120")
    form.get_by_text("Unprocessed sounds at known").click()
    create = form.get_by_role("button", name="Create the draft")
    create.click()
    expect(form.get_by_role("alert")).to_contain_text("It must be at most 90.")
    expect(form.get_by_text("Chosen before: anna.wav")).to_be_visible()
    assert_accessible(form)

    form.get_by_label("Anchors among").fill("")
    form.get_by_label("Use our own WAV files").check()
    create.click()
    expect(form.get_by_role("alert")).to_contain_text("Choose a zip or a folder")
    form.get_by_label("starting from the paper’s experiment").check()
    create.dblclick()
    form.wait_for_url("**/mine/stimuli", timeout=JOB_TIMEOUT_MS)
    expect(form.get_by_text("Speech: anna.wav.")).to_contain_text("2 trials.")

"""From the link to the thanks, by mouse, by keyboard and by touch."""

import re
from collections import defaultdict

import numpy as np
import soundfile
from playwright.sync_api import expect

from app.store.models import Answer, Attempt, StoredSound, Visit
from stimuli.manifest import read_manifest
from tests.support.browser_volunteer import (
    PHONE,
    SPEED,
    BrowserVolunteer,
    KeyboardVolunteer,
    Site,
    TouchVolunteer,
    azimuth_for,
)
from tests.support.labs import SMALL_TRIALS

VOLUME_GAIN = 10 ** (-6 / 20)
EXPECTED_DEG = [azimuth_for(trial) for trial in range(1, SMALL_TRIALS + 1)]


def test_each_of_117_trials_plays_the_sound_stored_with_its_answer(
    page, shared_server, lombard_set
):
    site = Site(shared_server, lombard_set)
    volunteer = BrowserVolunteer(page, site)
    volunteer.prepare("huggins")
    heard = []
    for trial in range(1, 118):
        volunteer.trial(trial)
        heard.append(volunteer.last_heard)
        if trial % 30 == 0:
            volunteer.sees("Time for a rest")
            volunteer.press("Continue")
    volunteer.sees("Thank you")

    answers = site.rows(Answer)
    assert site.responses_deg == [azimuth_for(trial) for trial in range(1, 118)]
    assert {answer.plays for answer in answers} == {1}
    with shared_server.lab.database.read() as session:
        files = [session.get(StoredSound, answer.stimulus_id).file for answer in answers]
    manifest = {row.file: row for row in read_manifest(lombard_set / "manifest.csv")}
    assert sorted(files) == sorted(file for file in manifest if manifest[file].stage == "testing")
    for file, (left, right) in zip(files, heard, strict=True):
        stored = soundfile.read(lombard_set / file)[0][::SPEED] * VOLUME_GAIN
        np.testing.assert_allclose(left, np.trim_zeros(stored[:, 0]), atol=2e-5, err_msg=file)
        np.testing.assert_allclose(right, np.trim_zeros(stored[:, 1]), atol=2e-5, err_msg=file)
        if manifest[file].method == "ANCHOR" and manifest[file].azimuth_deg != 0:
            assert (left.std() > right.std()) == (manifest[file].azimuth_deg < 0)
    volunteer.reads(site.rows(Visit)[0].withdrawal_code)


def test_a_whole_study_by_keyboard_alone(page, site):
    site.configure(headphone_check="both", rest_every=10)
    volunteer = KeyboardVolunteer(page, site)
    volunteer.prepare("huggins", "antiphase")
    volunteer.trials(1, 10)
    volunteer.sees("Time for a rest")
    volunteer.confirm("Continue")
    volunteer.trials(11, SMALL_TRIALS)
    volunteer.sees("Thank you")
    assert site.responses_deg == EXPECTED_DEG
    assert [attempt.fault for attempt in site.rows(Attempt)] == [None] * 5


def test_a_whole_study_by_touch_on_a_phone(new_page, site):
    site.configure(headphone_check="huggins")
    volunteer = TouchVolunteer(new_page(**PHONE), site)
    volunteer.prepare("huggins")
    expect(volunteer.button("Confirm")).to_be_in_viewport(ratio=1)
    volunteer.trials(1, SMALL_TRIALS)
    volunteer.sees("Thank you")
    assert site.responses_deg == EXPECTED_DEG


def test_nothing_in_the_browser_tells_one_trial_from_another(volunteer, page, site, small_set):
    responses, screens, bodies = [], set(), defaultdict(list)
    page.on("response", lambda response: responses.append(response))

    # The browser keeps no copy of a body that the page reads as a stream.
    def note_body(route):
        reply = route.fetch()
        bodies[route.request.url].append(reply.body())
        route.fulfill(response=reply)

    page.route("**/s/**", note_body)
    volunteer.open()
    volunteer.skip_to("training")
    # After the last reload, the same sounds came again.
    del responses[: max(i for i, each in enumerate(responses) if each.url == site.url)]
    volunteer.training()
    volunteer.press("Begin")
    for trial in range(1, SMALL_TRIALS + 1):
        volunteer.sees_trial(trial)
        markup = page.locator("main").inner_html()
        screens.add(
            re.sub(rf'Sound {trial} of|value="{trial - 1}"(?=></pro)| arriving', "", markup)
        )
        volunteer.trial(trial)
    volunteer.sees("Thank you")
    assert len(screens) == 1

    sounds = [each for each in responses if re.search(r"/sounds/(training|testing)/", each.url)]
    assert len(sounds) == 7 + SMALL_TRIALS
    assert all(re.search(r"/(training|testing)/1/\d+$", sound.url) for sound in sounds)
    headers = {str(sorted((sound.headers | {"date": ""}).items())) for sound in sounds}
    assert len(headers) == 1
    assert len({bodies[sound.url][-1][:44] for sound in sounds}) == 1

    rows = read_manifest(small_set / "manifest.csv")
    secrets = {word for row in rows for word in (row.method, row.file, row.sha256)}
    told = [body.decode() for url in bodies if "/sounds/" not in url for body in bodies[url]]
    assert len(told) > SMALL_TRIALS
    told.append(page.evaluate("JSON.stringify(localStorage)"))
    assert [word for word in secrets if any(word in text for text in told)] == []

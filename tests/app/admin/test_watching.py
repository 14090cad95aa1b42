import re
from datetime import timedelta
from statistics import fmean

import pytest
from sqlalchemy import update

from app.store.columns import now
from app.store.models import Answer, Event, StoredSound, Study, Visit
from stimuli.manifest import PAPER_METHODS
from tests.support.pages import words
from tests.support.snapshot import stored


def listed(experimenter, **query):
    page = experimenter.get("/studies/small", **query)
    return re.findall(r'/volunteers/(\w+)"', page.raise_for_status().text)


def statistics(experimenter, **query):
    return experimenter.get("/studies/small/results/statistics.json", **query).json()


def test_the_overview_shows_who_is_where_who_stalled_and_who_is_flagged(
    experimenter, volunteer, lab
):
    hasty = volunteer().reach("testing")
    for trial in range(1, 15):
        hasty.answer(trial, -60, response_time_s=2.55)
    volunteer().reach("learning")
    failing = volunteer()
    for _ in range(3):
        failing.attempt(failing.reach("training").key[::-1])
    failing.answer(1, 0)
    volunteer().reach("about", simulated=True)
    with lab.database.write() as session:
        long_ago = now() - timedelta(minutes=6)
        session.execute(update(Visit).filter_by(label="v002").values(last_seen_at=long_ago))

    page = words(experimenter.get("/studies/small"))
    assert "v003 Listening Trial 2 of 14 just now missed the training" in page
    assert "v002 Stalled Learning 6 min ago None" in page
    assert "v001 Finished Done just now very fast answers" in page
    assert listed(experimenter, show="flagged") == ["v003", "v001"]
    assert listed(experimenter, show="stalled") == ["v002"]
    assert listed(experimenter, kind="simulated") == ["sim001"]
    for _ in range(48):
        volunteer().start()
    assert listed(experimenter, page=2) == ["v001"]


@pytest.mark.slow
def test_the_live_mean_azimuth_weighs_each_answer_as_results_does(experimenter, volunteer, lab):
    for response_deg, trials in ((-80, 14), (-80, 14), (80, 7)):
        listener = volunteer().reach("testing")
        for trial in range(1, trials + 1):
            listener.answer(trial, response_deg)
    method_of = {sound.id: sound.method for sound in stored(lab, StoredSound)}
    page = words(experimenter.get("/studies/small")).replace("−", "-")
    for method in PAPER_METHODS:
        own = [each for each in stored(lab, Answer) if method_of[each.stimulus_id] == method]
        assert f" {method} {fmean(each.response['response_deg'] for each in own):z.0f}°" in page


@pytest.mark.slow
def test_results_are_of_the_real_and_included_alone(experimenter, volunteer, lab):
    for link in ({}, {}, {}, {"preview": stored(lab, Study)[0].preview_key}):
        volunteer().reach("done", link=link)
    volunteer().reach("done", simulated=True)
    method_of = {sound.id: sound.method for sound in stored(lab, StoredSound)}
    label_of = {row.id: row.label for row in stored(lab, Visit)}

    def mwf_mean(*labels):
        return fmean(
            answer.response["response_deg"]
            for answer in stored(lab, Answer)
            if method_of[answer.stimulus_id] == "MWF" and label_of[answer.visit_id] in labels
        )

    def shown(**query):
        return pytest.approx(statistics(experimenter, **query)["methods"]["MWF"]["mean_deg"])

    assert shown() == mwf_mean("v001", "v002", "v003")
    assert shown(kind="simulated") == mwf_mean("sim002")

    address = "/studies/small/volunteers/v002"
    assert experimenter.post(f"{address}/exclude", {"reason": " "}).status_code == 422
    experimenter.post(f"{address}/exclude", {"reason": "Fell <b>asleep</b>"})
    assert shown() == mwf_mean("v001", "v003")
    live_mean = f"MWF {mwf_mean('v001', 'v003'):z.0f}°".replace("-", "−")
    assert live_mean in words(experimenter.get("/studies/small"))
    for path in (address, "/studies/small/results/report.html", "/studies/small/record"):
        assert "Fell &lt;b&gt;asleep" in experimenter.get(path).text

    experimenter.post(f"{address}/include")
    assert shown() == mwf_mean("v001", "v002", "v003")
    assert [event.action for event in stored(lab, Event)][-2:] == ["excluded", "included again"]
    two = statistics(experimenter, method=["RAW", "MWF"])
    assert two["by_volunteer"]["anova"]["df1"] == 1


@pytest.mark.parametrize("answers", [None, 0, 1, 14])
@pytest.mark.slow
def test_every_page_and_file_works_on_next_to_no_data(experimenter, volunteer, answers):
    paths = ["", "/results", "/results/report.html", "/results/statistics.json"]
    paths += ["/results/figures/azimuth.pdf", "/export/xlsx", "/export/bids"]
    if answers is not None:
        listener = volunteer().reach("testing")
        for trial in range(1, answers + 1):
            listener.answer(trial, 0)
        paths += ["/volunteers/v001", "/volunteers/v001/answers.png"]
    for path in paths:
        reply = experimenter.get(f"/studies/small{path}").raise_for_status()
        if re.search("html|json", reply.headers["content-type"]):
            assert not re.search(r"\b(nan|inf|infinity)\b", words(reply), re.IGNORECASE), path


def test_a_wrong_address_gets_a_page_that_says_so(experimenter):
    for path, status in {
        "/studies/none": 404,
        "/studies/small/volunteers/v9%00": 404,
        "/studies/small/stimuli/999999999999999999999.wav": 404,
        "/studies/small/results/figures/none.png": 404,
        "/studies/small/results?method=none": 422,
        "/studies/small?page=0": 422,
        "/jobs/7": 404,
    }.items():
        reply = experimenter.get(path)
        sign = "All studies" if status == 404 else "data-refusal"
        assert (reply.status_code, sign in reply.text) == (status, True), path


def test_the_pilot_button_runs_a_draft_without_freezing_it(experimenter, lab):
    experimenter.post("/studies/small/state/draft")
    ended = experimenter.wait_for(experimenter.post("/studies/small/pilot", {"listeners": "2"}))
    assert ended.headers["location"] == "/admin/studies/small/results?kind=simulated"
    assert [(row.kind, row.stage) for row in stored(lab, Visit)] == [("simulated", "done")] * 2
    assert stored(lab, Study)[0].frozen_at is None
    experimenter.post("/studies/small/simulated/remove")
    assert stored(lab, Answer) == []

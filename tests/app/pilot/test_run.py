import asyncio
import shutil
from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import count

import httpx
import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly
from sqlalchemy import select, true

from app.analysis.results import analyze
from app.factory import create_app
from app.lab.responses import load_responses
from app.lab.studies import SetSource, replace_stimuli
from app.pilot import run, run_pilot
from app.store.models import Answer, Attempt, Kind, Visit
from app.store.studies import find_study
from app.tasks.localisation.analysis import ANALYSIS
from stimuli.errors import InputError
from stimuli.manifest import read_manifest, write_manifest
from tests.support import paper
from tests.support.labs import SMALL_TRIALS, configure, open_studies


def pilot(url, volunteers, **options):
    return asyncio.run(run_pilot(url, volunteers, **options))


def stored_answers(lab):
    answers = defaultdict(dict)
    query = select(Visit.label, Answer.trial, Answer.response, Answer.response_time_s).join_from(
        Answer, Visit
    )
    with lab.database.read() as session:
        for label, trial, response, time_s in session.execute(query):
            answers[label][trial] = response | {"response_time_s": time_s}
    return answers


def stored_results(lab, name):
    with lab.database.read() as session:
        catalogue = lab.catalogue(session, find_study(session, name))
        return analyze(load_responses(session, catalogue, ANALYSIS, true()))


def test_eight_listeners_pass_every_check_and_give_the_papers_pattern(server):
    server.configure("lombard", headphone_check="both", stop_on_failed_check=True)
    steps = []
    outcome = pilot(f"{server.url}/s/lombard", 8, progress=lambda *step: steps.append(step))
    assert (outcome.finished, outcome.answers, steps[-1]) == (8, 936, (936, 936))
    assert outcome.confirmed == stored_answers(server.lab)
    with server.lab.database.read() as session:
        assert set(session.scalars(select(Visit.kind))) == {Kind.SIMULATED}
        assert set(session.scalars(select(Attempt.fault))) == {None}
    results = stored_results(server.lab, "lombard")
    heard_deg = {
        name: [at.mean_deg for at in method.levels]
        for name, method in results.description.methods.items()
    }
    near = partial(pytest.approx, abs=paper.WITHIN_DEG)
    assert heard_deg["RAW"] == near([paper.SOURCE_DEG] * 7)
    assert heard_deg["MWF-ITF-R"] == near([paper.HELD_DEG] * 7)
    assert heard_deg["MWF"] == near([paper.MEAN_DEG["MWF"]] * 7)
    assert heard_deg["MWF-ITF"][::6] == near([paper.HELD_DEG, paper.LOST_DEG])
    assert {name: results.description.methods[name].mean_deg for name in paper.MEAN_DEG} == near(
        paper.MEAN_DEG
    )
    assert not any(quality.flags for quality in results.quality.values())


def test_a_labs_own_draft_with_another_rate_no_learning_and_coarse_steps(
    server, small_set, tmp_path
):
    rows = [
        replace(row, sha256=None)
        for row in read_manifest(small_set / "manifest.csv")
        if row.stage == "testing"
    ]
    for row in rows:
        audio, _ = soundfile.read(small_set / row.file)
        (tmp_path / "own" / row.file).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(
            tmp_path / "own" / row.file, resample_poly(audio, 441, 160), 44_100, "PCM_24"
        )
    write_manifest(tmp_path / "own" / "manifest.csv", rows)
    open_studies(server.lab, own=tmp_path / "own")
    server.configure("own", state="paused", answer_step_deg=15)

    assert pilot(f"{server.url}/s/own", 1).failures == {"This study is paused.": 1}
    with pytest.raises(InputError, match="no study at this address"):
        pilot(f"{server.url}/s/other", 1)
    outcome = pilot(f"{server.url}/s/own?preview={server.preview_key('own')}", 3)
    assert (outcome.finished, outcome.answers) == (3, 42)
    assert not any(
        answer["response_deg"] % 15
        for answers in outcome.confirmed.values()
        for answer in answers.values()
    )
    methods = stored_results(server.lab, "own").description.methods
    assert (methods["RAW"].mean_deg, methods["MWF"].mean_deg) == pytest.approx((-60, 0), abs=15)


class LosingReplies(httpx.ASGITransport):
    """Every fifth request is served, and its reply then lost."""

    requests = count()

    async def handle_async_request(self, request):
        reply = await super().handle_async_request(request)
        if next(self.requests) % 5 == 0:
            raise httpx.ReadError("The connection was reset.")
        return reply


def pilot_in_process(settings, url, volunteers, transport=httpx.ASGITransport):
    application = create_app(settings)

    async def take_part():
        async with application.router.lifespan_context(application):
            return await run_pilot(url, volunteers, transport=transport(application))

    return asyncio.run(take_part())


@pytest.mark.slow
def test_lost_replies_lose_and_double_nothing(lab, monkeypatch):
    monkeypatch.setattr(run, "AT_ONCE", 2)
    settings = lab.settings.model_copy(update={"root_path": "/hearing"})
    outcome = pilot_in_process(settings, "http://lab.test/hearing/s/small", 3, LosingReplies)
    assert (outcome.finished, outcome.answers) == (3, 42)
    assert outcome.retries > 20
    assert outcome.confirmed == stored_answers(lab)


def with_a_diffuse_sound(small_set, folder):
    shutil.copytree(small_set, folder)
    rows = [replace(row, sha256=None) for row in read_manifest(folder / "manifest.csv")]
    unrelated_ears = np.random.default_rng(0).normal(0, 0.05, (40_000, 2))
    soundfile.write(folder / rows[-1].file, unrelated_ears, 16_000)
    write_manifest(folder / "manifest.csv", rows)
    return folder


@pytest.mark.slow
def test_a_labs_whole_protocol_is_taken_by_the_preview_link_alone(lab, small_set, tmp_path):
    replace_stimuli(lab, "small", SetSource(with_a_diffuse_sound(small_set, tmp_path / "own")))
    aid = {"name": "aid", "kind": "choice", "text": "Aid?", "choices": ["no", "yes", "implant"]}
    configure(
        lab,
        "small",
        recruiting="personal",
        visits=2,
        ask_image=True,
        fixed_volume_db=-12,
        consent_boxes=[{"name": "adult", "text": "I am 18"}],
        questions=[
            aid | {"screen_out": ["yes", "implant"]},
            {"name": "effort", "kind": "scale", "text": "Effort?", "when": "after"},
        ],
    )
    (refusal,) = pilot_in_process(lab.settings, "http://lab.test/s/small", 1).failures
    assert "preview key" in refusal

    with lab.database.read() as session:
        link = f"http://lab.test/s/small?preview={find_study(session, 'small').preview_key}"
    outcome = pilot_in_process(lab.settings, link, 3)
    assert (outcome.failures, outcome.answers) == ({}, 3 * 2 * SMALL_TRIALS)
    with lab.database.read() as session:
        visits = session.scalars(select(Visit)).all()
        assert {(v.label, v.number) for v in visits} == {
            (f"sim00{number}", visit) for number in (1, 2, 3) for visit in (1, 2)
        }
        for visit in visits:
            assert (visit.stage, visit.ticks, visit.volume_db) == ("done", {"adult": True}, -12)
            assert visit.replies.keys() == {"aid", "effort"}
        assert set(session.scalars(select(Answer.response["image"].as_string()))) == {
            "one",
            "spread",
        }

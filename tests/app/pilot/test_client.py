import asyncio
from types import SimpleNamespace

import httpx
import pytest

from app.pilot import client
from app.pilot.client import PilotError, StudyLink, VolunteerClient
from stimuli.errors import InputError

LINK = StudyLink.parse("http://lab.test/s/lombard")


@pytest.fixture
def clock(monkeypatch):
    """Time that passes only while the client waits."""
    clock = SimpleNamespace(now_s=0.0)

    async def sleep(seconds):
        clock.now_s += seconds

    monkeypatch.setattr(client, "time", SimpleNamespace(monotonic=lambda: clock.now_s))
    monkeypatch.setattr(client, "asyncio", SimpleNamespace(sleep=sleep))
    return clock


def answer_through(server):
    async def answer():
        async with LINK.connect(httpx.MockTransport(server)) as http:
            return await VolunteerClient(http, LINK).answer(
                7, {"response_deg": -60, "plays": 1, "response_time_s": 3.0}
            )

    return asyncio.run(answer())


def test_a_link_may_have_a_sub_path_and_a_query():
    link = StudyLink.parse("https://lab.test/hearing/s/snr/?preview=a%2Bb#top")
    assert (link.api, link.query) == ("https://lab.test/hearing/s/snr/api/", {"preview": "a+b"})


@pytest.mark.parametrize(
    "url",
    [
        "lombard",
        "http://lab.test/admin",
        "ftp://lab.test/s/a",
        "http://lab.test:99999/s/a",
        "http://a:b/s/a",
    ],
)
def test_another_address_is_refused_with_an_example(url):
    with pytest.raises(InputError, match="such as http"):
        StudyLink.parse(url)


@pytest.mark.parametrize(
    "fault", [httpx.ConnectError("refused"), httpx.ReadTimeout(""), 429, 502, 503]
)
def test_the_same_request_is_repeated_through_a_minutes_outage(clock, fault):
    sent = set()

    def server(request):
        sent.add((request.url, request.headers["authorization"], request.content))
        if clock.now_s > 60:
            return httpx.Response(200, json={"trial": 7})
        if isinstance(fault, Exception):
            raise fault
        return httpx.Response(fault)

    assert answer_through(server).trial == 7
    assert len(sent) == 1
    assert clock.now_s < 63


def test_a_longer_outage_ends_with_its_cause(clock):
    with pytest.raises(PilotError, match=r"Gave up on lab\.test after 75 s.*502 Bad Gateway"):
        answer_through(lambda request: httpx.Response(502))


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (httpx.Response(403, json={"code": "closed", "detail": "It has closed."}), "It has closed"),
        (httpx.Response(503, json={"code": "damaged", "detail": "Altered."}), "Altered"),
        (httpx.Response(301, headers={"location": "https://lab.test/"}), "to https://lab.test/"),
        (httpx.Response(200, text="<html>"), "not that of a Lateralize study"),
    ],
)
def test_a_final_refusal_is_not_repeated(clock, reply, message):
    with pytest.raises(PilotError, match=message):
        answer_through(lambda request: reply)
    assert clock.now_s == 0

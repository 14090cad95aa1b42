import asyncio
import re

import pytest

from app.work.pool import AT_ONCE
from app.work.process import WorkProcess
from tests.support.labs import configure

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("database_url", [None], ids=["sqlite"])]
RESULTS = "/studies/small/results"


def test_requests_that_were_abandoned_while_waiting_are_never_begun(
    experimenter, client, monkeypatch
):
    begun, begin = [], WorkProcess.begin
    monkeypatch.setattr(WorkProcess, "begin", lambda *given: begun.append(begin(*given)))
    cookie = f"lateralize_admin={client.cookies['lateralize_admin']}".encode()
    scope = {"type": "http", "method": "GET", "path": f"/admin{RESULTS}", "query_string": b""}
    scope |= {"scheme": "http", "headers": [(b"host", b"testserver"), (b"cookie", cookie)]}

    async def reload_twenty_times():
        all_sent, all_left, answered = asyncio.Barrier(20), asyncio.Event(), []
        next_message = WorkProcess.next_message

        async def slower_than_the_reloads(process):
            await all_left.wait()
            return await next_message(process)

        monkeypatch.setattr(WorkProcess, "next_message", slower_than_the_reloads)

        async def receive():
            await all_sent.wait()
            return {"type": "http.disconnect"}

        async def send(message):
            answered.append(message)

        await asyncio.gather(*(client.app(dict(scope), receive, send) for _ in range(20)))
        all_left.set()
        return answered

    assert client.portal.call(reload_twenty_times) == []
    assert len(begun) == AT_ONCE
    assert experimenter.get(RESULTS).status_code == 200


def test_a_refused_selection_comes_back_as_it_was_ticked(experimenter, volunteer, lab):
    asked = [{"name": "aids", "kind": "choice", "text": "Aids?", "choices": ["no", "yes"]}]
    configure(lab, "small", questions=asked)
    for _ in range(2):
        volunteer().reach("done")

    def ticked(page, name):
        boxes = re.findall(rf'<input[^>]*name="{name}"[^>]*>', page.text)
        return [re.search('value="(.*?)"', box)[1] for box in boxes if "checked" in box]

    page = experimenter.get(RESULTS, ticked=1, within="level_db")
    assert page.status_code == 422
    assert "Methods to compare: Tick at least one method." in page.text
    assert (ticked(page, "method"), ticked(page, "within")) == ([], ["level_db"])
    page = experimenter.get(RESULTS, ticked=1, kind="simulated")
    assert (page.status_code, 'name="kind" value="simulated"' in page.text) == (422, True)

    factors = {
        "within": ["level_db", "run", "azimuth_deg"],
        "between": ["sex", "hearing_loss", "q_aids"],
    }
    page = experimenter.get(RESULTS, ticked=1, method=["RAW", "MWF"], **factors)
    assert page.status_code == 422
    assert re.search(r"Factors within volunteers: The analysis takes \d factors", page.text)
    assert ticked(page, "method") == ["RAW", "MWF"]

    assert len(ticked(experimenter.get(RESULTS), "method")) == 4

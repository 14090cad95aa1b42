"""Slow work beside a real server: where it runs, and what its death or abandonment does."""

import socket
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import pytest

from app.store.models import Event
from app.work.pool import AT_ONCE
from tests.support.dashboard import Experimenter
from tests.support.volunteer import ScriptedVolunteer

DEMO = {"method": "MWF", "beta": 1}


@pytest.fixture
def client(server):
    with httpx.Client(base_url=server.url, timeout=120) as client:
        yield client


@pytest.fixture
def experimenter(client, server):
    return Experimenter(client, server.lab)


def work_processes(server):
    return psutil.Process(server.process.pid).children()


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def start_pilot(experimenter, server):
    started = experimenter.post("/studies/lombard/pilot", {"listeners": 100})
    until(lambda: "Waiting" not in experimenter.client.get(started.headers["location"]).text)
    until(lambda: "sim001" in experimenter.get("/studies/lombard", kind="simulated").text)
    return started


def test_the_volunteers_process_never_loads_what_slow_work_needs(experimenter, client, server):
    ScriptedVolunteer(client, server.lab).reach("done")
    pilot = experimenter.post("/studies/small/pilot", {"listeners": 1})
    new = experimenter.post("/new", {"name": "more", "levels": "0", "set.runs": "1"})
    assert [experimenter.wait_for(job).status_code for job in (pilot, new)] == [303, 303]
    tabs = ["", "/results", "/results/report.html", "/results/statistics.json", "/stimuli"]
    tabs += ["/export/responses.csv", "/export/xlsx", "/export/bids", "/settings", "/links"]
    tabs += ["/volunteers/v001", "/volunteers/v001/answers.png"]
    for tab in tabs:
        assert experimenter.get(f"/studies/small{tab}").status_code == 200, tab
    for page in ("/new", "/studies/more/stimuli/replace", "/demo", "/demo/outcome"):
        assert experimenter.get(page, **DEMO).status_code == 200, page

    loaded = {
        part
        for each in psutil.Process(server.process.pid).memory_maps()
        for part in Path(each.path).parts
    }
    assert "numpy" in loaded
    assert not loaded & {"scipy", "matplotlib", "h5py"}
    with server.lab.database.read() as session:
        made = session.query(Event).filter_by(action="created").order_by(Event.id.desc()).first()
    assert made.actor  # Whoever sent the form, though another process did the work.


def test_a_killed_job_fails_with_a_reason_and_stays_listed_until_dismissed(experimenter, server):
    started = start_pilot(experimenter, server)
    for process in work_processes(server):
        process.kill()

    assert "ended by signal 9" in experimenter.wait_for(started).text
    assert "ended by signal 9" in experimenter.get("").text
    assert experimenter.get("/studies/lombard/results").status_code == 200
    experimenter.post(started.headers["location"].removeprefix("/admin") + "/dismiss")
    assert "signal 9" not in experimenter.get("").text


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_work_ends_with_the_server(experimenter, server, ending):
    started = start_pilot(experimenter, server)
    working = work_processes(server)
    getattr(server.process, ending)()
    server.process.wait()
    until(lambda: all(map(gone, working)))
    assert "Traceback" not in server.output
    if ending == "terminate":
        server.start()
        assert "The server stopped before" in experimenter.wait_for(started).text


def test_abandoned_requests_neither_pile_up_nor_hold_a_volunteer(experimenter, client, server):
    volunteer = ScriptedVolunteer(client, server.lab)
    volunteer.reach("testing")
    request = (
        "GET /admin/studies/small/results HTTP/1.1\r\nhost: 127.0.0.1\r\n"
        f"cookie: lateralize_admin={client.cookies['lateralize_admin']}\r\n\r\n"
    )
    tabs = [socket.create_connection(("127.0.0.1", server.settings.port)) for _ in range(60)]
    for tab in tabs:
        tab.sendall(request.encode())
    until(lambda: work_processes(server))
    assert volunteer.fetch(1).content
    assert volunteer.answer(1, 30).is_success
    assert len(work_processes(server)) <= AT_ONCE
    for tab in tabs:
        tab.close()

    assert experimenter.get("/studies/small/results").status_code == 200
    assert "Traceback" not in server.output

import socket

import httpx
import psutil
import pytest

from app.lab.installation import open_lab
from app.settings import Settings
from app.store.models import StimulusSet, Study
from tests.support.postgres import free_port
from tests.support.server import Server
from tests.support.snapshot import stored
from tests.support.volunteer import ScriptedVolunteer


def test_two_servers_starting_together_make_the_two_studies_once(postgres, tmp_path):
    settings = Settings(data=tmp_path / "data", database_url=postgres.new_database())
    with open_lab(settings, create=True, upgrade=False) as lab:
        servers = [Server(lab), Server(lab)]
        servers[0].settings.workers = 2
        try:
            for server in servers:
                server.start(wait=False)
            for server in servers:
                server.wait_until_up()
            assert sorted((s.name, s.state) for s in stored(lab, Study)) == [
                ("lombard", "open"),
                ("snr", "open"),
            ]
            shelved = {path.name for path in settings.stimulus_folder.iterdir()}
            assert shelved == {row.folder for row in stored(lab, StimulusSet)}

            # One volunteer, whose every step goes to the other server.
            clients = [httpx.Client(base_url=server.url) for server in servers]
            listener = ScriptedVolunteer(clients[0], lab, "snr").reach("about")
            while listener.state["stage"] != "done":
                clients.reverse()
                listener.client = clients[0]
                listener.pass_stage()
            assert listener.state["next_trial"] == 118
            assert all(httpx.get(server.setup_link).is_success for server in servers)
        finally:
            for server in servers:
                server.stop()


def test_it_listens_on_loopback_and_logs_no_address_id_or_secret(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
    greeting = server.output
    assert f"{server.url}/s/lombard" in greeting
    with httpx.Client(base_url=server.url, headers={"x-forwarded-for": "203.0.113.9"}) as client:
        client.get("/s/small?PROLIFIC_PID=abc")
        listener = ScriptedVolunteer(client, server.lab).reach("done", link={"PROLIFIC_PID": "abc"})
        listener.answer(1, 999)
    server.stop()
    assert server.output == greeting
    for file in server.data.glob("*.sqlite3*"):
        for private in ("203.0.113.9", "127.0.0.1", listener.token):
            assert private.encode() not in file.read_bytes()


def test_a_port_in_use_is_named(lateralize, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = lateralize("serve", "--port", port, "--data", tmp_path / "data")
    assert f"Cannot listen on 127.0.0.1, port {port}" in ran.err


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("DATABASE_URL", "mysql://lab:hunter2@127.0.0.1/x", "must look like postgresql://"),
        ("DATABASE_URL", f"postgresql://lab:hunter2@127.0.0.1:{free_port()}/x", "cannot be used"),
        ("PUBLIC_URL", "lab.example.org", "public_url: must look like https://"),
        ("WORKERS", "many", "workers: Input should be a valid integer"),
    ],
    ids=["other database", "no database", "address", "number"],
)
def test_a_bad_setting_is_named(lateralize, monkeypatch, tmp_path, variable, value, message):
    monkeypatch.setenv(f"LATERALIZE_{variable}", value)
    ran = lateralize("serve", "--port", 0, "--data", tmp_path)
    assert (ran.status, message in ran.err, "hunter2" in ran.err) == (1, True, False)


def test_a_file_that_is_no_database_is_left_alone(lateralize, tmp_path):
    (tmp_path / "lateralize.sqlite3").write_text("Minutes of the lab meeting\n" * 50)
    assert "not a database" in lateralize("serve", "--port", 0, "--data", tmp_path).err
    assert (tmp_path / "lateralize.sqlite3").read_text().startswith("Minutes")

import shutil

from tests.support.snapshot import snapshot


def test_health_changes_nothing_and_fails_on_a_full_disk(lab, client, monkeypatch):
    before, disk = snapshot(lab), shutil.disk_usage(lab.settings.data)
    assert client.get("/health").json()["status"] == "ok"
    assert snapshot(lab) == before
    monkeypatch.setattr(shutil, "disk_usage", lambda _: disk._replace(free=4096))
    assert client.get("/health").status_code == 503

"""`lateralize serve` as a real process on loopback."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import httpx
import psutil
import pytest

from app.lab.installation import open_lab
from app.settings import Settings
from app.store.studies import find_study
from tests.support.labs import configure, open_studies
from tests.support.postgres import free_port

COMMAND = [sys.executable, "-m", "app"]


def clean_environment():
    """The environment without the developer's own settings, such as their real database."""
    return {name: value for name, value in os.environ.items() if not name.startswith("LATERALIZE_")}


class Server:
    """Keeps its port over restarts. `lab` is a second, direct way into the same data."""

    def __init__(self, lab):
        self.lab, self.data, self.engine = lab, lab.settings.data, lab.database.engine
        self.settings = lab.settings.model_copy(update={"port": free_port()})
        self.url = f"http://127.0.0.1:{self.settings.port}{self.settings.root_path}"
        self.process = None
        self._log = self.data.parent / f"server-{self.settings.port}.log"

    def start(self, *, wait=True):
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [*COMMAND, "serve"],
                env=clean_environment() | self.settings.as_variables(),
                stdout=log,
                stderr=log,
            )
        if wait:
            self.wait_until_up()

    def wait_until_up(self):
        deadline = time.monotonic() + 90
        with httpx.Client() as client:
            while self.process.poll() is None and time.monotonic() < deadline:
                with suppress(httpx.TransportError):
                    if client.get(f"{self.url}/health").is_success:
                        return
                time.sleep(0.02)
        raise RuntimeError(f"The server did not start:\n{self.output}")

    def kill(self):
        """SIGKILL, for the workers too."""
        for process in [*psutil.Process(self.process.pid).children(recursive=True), self.process]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(15)
            except subprocess.TimeoutExpired:
                self.kill()

    def configure(self, name, **options):
        """Set a study's `state`, or any of StudyOptions."""
        configure(self.lab, name, **options)

    def preview_key(self, name):
        with self.lab.database.read() as session:
            return find_study(session, name).preview_key

    @property
    def output(self):
        return self._log.read_text(encoding="utf-8")

    @property
    def setup_link(self):
        return re.findall(r"\S+/admin/setup\S+", self.output)[-1]


@contextmanager
def running_server(settings, **sets):
    """A server with an open study on each of `sets`, by name."""
    with open_lab(settings, create=True) as lab:
        open_studies(lab, **sets)
        server = Server(lab)
        try:
            server.start()
            yield server
        finally:
            server.stop()


@pytest.fixture
def server(lombard_set, small_set, tmp_path):
    """On SQLite, with the open studies `lombard` (117 trials) and `small` (14)."""
    settings = Settings(data=tmp_path / "data", database_url=None)
    with running_server(settings, lombard=lombard_set, small=small_set) as server:
        yield server

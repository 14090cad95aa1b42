"""Schemathesis against the API of a server on loopback, from inside sessions at several stages."""

import subprocess
import sys
from pathlib import Path

import httpx

from app.settings import Settings
from tests.support.protocols import BOXES, QUESTIONS
from tests.support.server import running_server
from tests.support.volunteer import ScriptedVolunteer

# Real values for the path, so that generated bodies get past the lookup and into the rules.
CONFIGURATION = """
[parameters]
"path.name" = "small"
"path.attempt" = 1
"""


def test_no_request_gets_a_server_error(database_url, small_set, tmp_path):
    settings = Settings(data=tmp_path / "data", database_url=database_url)
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)
    with running_server(settings, small=small_set) as server, httpx.Client() as client:
        client.base_url = server.url
        server.configure("small", questions=QUESTIONS, consent_boxes=BOXES[1:], ask_image=True)
        for stage in ("about", "questions_before", "training", "testing", "questions_after"):
            token = ScriptedVolunteer(client, server.lab).reach(stage).token
            ran = subprocess.run(
                [
                    *(Path(sys.executable).with_name("schemathesis"), "run"),
                    *(f"{server.url}/openapi.json", "--header", f"Authorization: Bearer {token}"),
                    *("--checks", "not_a_server_error", "--phases", "coverage,fuzzing"),
                    *("--exclude-method", "DELETE", "--max-examples", "12", "--seed", "1"),
                ],
                cwd=tmp_path,
                capture_output=True,
                encoding="utf-8",
                check=False,
            )
            assert ran.returncode == 0, ran.stdout
        assert "Traceback" not in server.output

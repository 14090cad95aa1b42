"""Real commands are halted in the middle of their work, and then killed."""

import subprocess
import sys
from contextlib import contextmanager

import pytest

from app.lab.installation import open_lab
from app.settings import Settings
from tests.support.server import clean_environment

pytestmark = pytest.mark.parametrize("database_url", [None])

HALTING = """
import importlib, sys
from app.cli import main

module, _, name = sys.argv.pop(1).partition(":")
module = importlib.import_module(module)
step = getattr(module, name)

def halt_after(*arguments, **options):
    result = step(*arguments, **options)
    print("halted", flush=True)
    sys.stdin.read()
    return result

setattr(module, name, halt_after)
main()
"""


@contextmanager
def halted(after, data, *arguments):
    """The command goes on when its input is closed."""
    command = [sys.executable, "-c", HALTING, after, *map(str, arguments), "--data", str(data)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=clean_environment(), text=True, **pipes) as process:
        try:
            assert process.stdout.readline() == "halted\n"
            yield process
        finally:
            process.kill()


def start(settings):
    with open_lab(settings, create=True):
        pass


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file() or path.name.startswith("."))
    return {path for path in found if "sqlite3" not in path.name}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("after", "command"),
    [
        ("app.lab.studies:copy_set", "study create new --from {set}"),
        ("app.store.studies:add_study", "study create new --from {set}"),
        ("app.lab.backup:_save_table", "backup"),
        ("app.lab.backup:_save_table", "backup --out {out}/all.zip"),
        ("app.exports.files:_write_csv", "export --study small --out {out}/answers.csv"),
    ],
    ids=["copying", "storing", "backup", "backup elsewhere", "export"],
)
def test_a_start_spares_a_running_command_and_clears_up_after_a_killed_one(
    lab, small_set, tmp_path, after, command
):
    before = files(tmp_path)
    arguments = [word.format(set=small_set, out=tmp_path / "out") for word in command.split()]
    with halted(after, lab.settings.data, *arguments):
        unfinished = files(tmp_path)
        assert unfinished > before
        with open_lab(lab.settings, upgrade=False):
            assert files(tmp_path) == unfinished
    start(lab.settings)
    assert files(tmp_path) == before


def test_sets_are_kept_for_another_database_and_earlier_versions_drafts_go(lab, tmp_path):
    data, before = lab.settings.data, files(tmp_path)
    (data / "backups").mkdir()
    (data / "backups/.backup-k3v_9a1x").write_text("personal data")
    (data / "stimuli/.new-0a1b2c3d-4e5f6a7b.partial").mkdir()
    start(Settings(data=data, database_url=f"sqlite:///{tmp_path}/other.sqlite3"))
    assert files(tmp_path) == before

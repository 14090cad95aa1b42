"""`make run`, among stand-ins for Pythons of several versions."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.needs import unavailable

# It runs `-c` for real, as the version that it plays, and only pretends to install.
STAND_IN = """#!{python}
import shutil, sys
from pathlib import Path

match sys.argv[1:]:
    case ["-V"]:
        print("Python 3.{minor}.0")
    case ["-c", code]:
        sys.version_info, sys.modules["pip"] = (3, {minor}, 0), sys
        exec(code)
    case ["-m", "venv", *options, folder]:
        if "--clear" in options:
            shutil.rmtree(folder, ignore_errors=True)
        Path(folder, "bin").mkdir(parents=True)
        shutil.copy(__file__, Path(folder, "bin/python"))
    case ["-m", "pip", *_]:
        if {minor} < 11:
            sys.exit("No matching distribution")
        Path(".venv/bin/lateralize").write_text("#!/bin/sh\\necho Serving with 3.{minor}")
        Path(".venv/bin/lateralize").chmod(0o755)
"""


def install(path, minor):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(STAND_IN.format(python=sys.executable, minor=minor))
    path.chmod(0o755)


@pytest.fixture
def make(tmp_path):
    """Runs it in a project where `python3` is 3.9."""
    program = shutil.which("make") or unavailable("make is not installed")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(Path(__file__).parents[2] / name, tmp_path)
    install(tmp_path / "bin/python3", 9)
    for tool in ("touch", "echo"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    options = {"cwd": tmp_path, "env": {"PATH": str(tmp_path / "bin")}, "capture_output": True}
    return lambda *more: subprocess.run([program, "run", *more], text=True, **options)


def test_an_old_python_is_named_and_a_newer_one_is_then_found(make, tmp_path):
    refused = make()
    assert "needs Python 3.11 or newer, but python3 is Python 3.9.0" in refused.stderr
    assert refused.returncode
    assert not (tmp_path / ".venv").exists()
    install(tmp_path / "bin/python3.12", 12)
    assert "Serving with 3.12" in make().stdout
    assert make().stdout.splitlines()[1:] == ["Serving with 3.12"]  # Nothing is set up again.


@pytest.mark.parametrize("its_python", ["old", "gone"])
def test_a_stale_environment_is_made_again(make, tmp_path, its_python):
    install(tmp_path / ".venv/bin/python", 9)
    (tmp_path / ".venv/run.stamp").touch()
    if its_python == "gone":
        (tmp_path / ".venv/bin/python").unlink()
        (tmp_path / ".venv/bin/python").symlink_to(tmp_path / "uninstalled")
    install(tmp_path / "elsewhere/python", 13)
    assert "Serving with 3.13" in make(f"PYTHON={tmp_path}/elsewhere/python").stdout

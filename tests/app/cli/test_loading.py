import subprocess
import sys

import pytest


@pytest.mark.slow
@pytest.mark.parametrize("argument", ["--help", "--version", "serv"])
def test_no_command_is_imported_before_it_is_named(argument):
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "app", argument], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert imported & {"typer", "numpy", "sqlalchemy", "app.protocol"} == {"typer"}

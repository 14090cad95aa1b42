"""docs/algorithm.md, followed to the letter."""

import csv
import json
import subprocess
import sys

from app.settings import Settings
from tests.support import example
from tests.support.server import COMMAND, clean_environment, running_server


def test_from_the_recipe_to_the_report(tmp_path):
    example.save_files(tmp_path)
    with running_server(Settings(data=tmp_path / "data", database_url=None)) as server:
        for program, *arguments in [
            *example.commands(),
            ["python", "-c", example.python_session()],
        ]:
            start = COMMAND if program == "lateralize" else [sys.executable]
            ran = subprocess.run(
                [
                    *start,
                    *(each.replace("http://127.0.0.1:8000", server.url) for each in arguments),
                ],
                cwd=tmp_path,
                env=clean_environment(),
                capture_output=True,
                text=True,
            )
            assert ran.returncode == 0, ran.stderr

    tables = [
        (tmp_path / name / "comparison.csv").read_text("utf-8") for name in ("set", "same-set")
    ]
    from_files, from_function = (list(csv.DictReader(table.splitlines())) for table in tables)
    assert len(from_files) == 4 * 5
    for row, same in zip(from_files, from_function, strict=True):
        assert abs(float(row["snr_gain_db"]) - float(same["snr_gain_db"])) < 0.01
        assert (float(row["snr_gain_db"]) > 2) == (row["method"] != "RAW")

    statistics = json.loads((tmp_path / "results/statistics.json").read_bytes())
    errors = {method: each["mean_abs_deg"] for method, each in statistics["errors"].items()}
    assert (statistics["outcome"], statistics["by_volunteer"]["n"]) == ("error", 6)
    assert errors.keys() == {"RAW", "BMVDR-N", "MWF-CL", "Bilateral"}
    assert errors["MWF-CL"] < errors["BMVDR-N"]
    assert "simulated listeners" in (tmp_path / "results/report.html").read_text("utf-8")

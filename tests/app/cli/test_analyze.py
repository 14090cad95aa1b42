import json

import pytest
from typer.testing import CliRunner

from app.cli import cli
from stimuli.errors import InputError
from tests.support.answers import lombard_answers

HEADER = "volunteer,method,level_db,run,azimuth_deg,response_deg,response_time_s"


def analyze(*arguments):
    return CliRunner().invoke(cli, ["analyze", *map(str, arguments)], catch_exceptions=False)


def test_a_file_saved_by_excel_gives_statistics_figures_and_a_report(tmp_path):
    rows = [
        ";".join("" if cell is None else str(cell) for cell in row) for row in lombard_answers(8)
    ]
    lines = ["Hörversuch im Mai", "", HEADER.upper().replace(",", ";"), *rows]
    (tmp_path / "may.csv").write_bytes("\r\n".join(lines).replace(".", ",").encode("cp1252"))
    (tmp_path / "provenance.json").write_text('{"recipe": {"experiment": "snr"}}', "utf-16")
    out = tmp_path / "new" / "out"
    result = analyze(
        *(tmp_path / "may.csv", "--out", out, "--methods", "MWF, mwf-itf,MWF-ITF-R"),
        *("--provenance", tmp_path / "provenance.json"),
    )
    assert "by stimulus: F(2, 54)" in result.output
    names = {
        "report.html",
        "statistics.json",
        "azimuth.pdf",
        "azimuth.png",
        "slopes.pdf",
        "slopes.png",
    }
    assert {path.name for path in out.iterdir()} == names
    content = json.loads((out / "statistics.json").read_bytes())
    assert (content["answers"], content["experiment"], content["missing"]) == (936, "snr", {})
    for tests in (content["by_volunteer"], content["by_stimulus"]):
        assert set(tests["anova"]) == {"f", "df1", "df2", "p", "epsilon_gg", "p_gg", "ges"}
        assert set(tests["mauchly"]) == set(tests["shapiro"]["MWF"]) == {"w", "p"}
        assert set(tests["pairwise"][0]) >= {"a", "b", "t", "p_bonferroni"}


@pytest.mark.parametrize(("rows", "message"), [("", "no rows"), ("a,RAW,,,,,", "no answers")])
def test_a_file_without_answers_is_refused(tmp_path, rows, message):
    (tmp_path / "none.csv").write_text(f"{HEADER}\n{rows}", "utf-8")
    with pytest.raises(InputError, match=message):
        analyze(tmp_path / "none.csv", "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_bad_cell_leaves_nothing_written(tmp_path):
    (tmp_path / "bad.csv").write_text("volunteer,method,response_deg\na,RAW,left\n", "utf-8")
    with pytest.raises(InputError, match=r"bad\.csv, row 2, column response_deg"):
        analyze(tmp_path / "bad.csv", "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()

"""Labels in tables of answers, and answers that come as a folder."""

from itertools import product

import numpy as np
import openpyxl
import pytest
from scipy import stats

from app.analysis.reading.rows import read_responses
from app.analysis.responses import Factor
from app.exports.cells import cell_text, typed, unguard
from app.tasks.localisation.analysis import ANALYSIS
from stimuli.errors import InputError
from tests.support.analyses import Analysis, write_rows

HEADER = "volunteer,method,azimuth_deg,response_deg"
SOURCES = (-60, -30, 30, 60)
ERRORS = {"RAW": (4, 6, 5, 9, 3, 7), "MWF": (15, 11, 19, 22, 12, 14)}
"""Of each of six made-up listeners, at every source."""
ROWS = [
    (f"S{person + 1}", method, source, source + ERRORS[method][person])
    for person, method, source in product(range(6), ERRORS, SOURCES)
]


@pytest.fixture
def analyse(tmp_path):
    return lambda rows, header=HEADER, **plan: Analysis(
        write_rows(tmp_path / "answers.csv", header, rows), **plan
    )


def require_the_six(analysis):
    anova = analysis.statistics["by_volunteer"]["anova"]
    f = stats.ttest_rel(*ERRORS.values()).statistic ** 2
    assert (anova["f"], anova["df2"]) == (pytest.approx(f), 5)


@pytest.mark.parametrize(
    ("spelt", "told"),
    [(str.lower, True), (lambda label: f"\u200b{label}\u00a0", False), ("Ｓ{0[1]}".format, True)],
)
def test_spellings_of_a_volunteer_are_one_person(analyse, spelt, told):
    analysis = analyse([(spelt(row[0]), *row[1:]) if row[1] == "MWF" else row for row in ROWS])
    require_the_six(analysis)
    assert any("taken as the same: “S1” and" in note for note in analysis.info.notes) == told


def test_volunteers_that_differ_by_a_zero_stay_apart_with_a_note(analyse):
    analysis = analyse([*ROWS, ("S01", "RAW", 30, 30)])
    assert analysis.statistics["volunteers"] == 7
    assert "“S1” and “S01” differ only in" in analysis.info.notes[0]


@pytest.mark.parametrize(
    ("texts", "levels"),
    [
        (["1.1", "1.10", "1.2"], ["1.1", "1.10", "1.2"]),
        (["1.10", "1.9", "2.20"], ["1.10", "1.9", "2.20"]),
        (["7", "007", "NA", "1e3", "1000"], ["007", "7", "1000", "1e3", "NA"]),
        (["10", "5.0", "+5", "-7,5", "0.50", "NA"], ["-7.5", "0.5", "5", "10"]),
        (["NH", "nh ", "NA", "None", "n/a", " "], ["n/a", "NA", "NH", "None"]),
    ],
)
def test_a_factor_has_the_same_levels_before_and_after_an_export(texts, levels):
    exported = [unguard(cell_text(cell)) for cell in typed(texts).values()]
    before, after = Factor.of(texts), Factor.of(exported)
    assert list(before.levels) == list(after.levels) == levels
    assert before.index.tolist() == after.index.tolist()


@pytest.mark.parametrize("name", ["NA", "n/a", "nan"])
def test_a_group_may_be_named_like_a_missing_value(analyse, name):
    groups = dict(zip("123456", (name, name, "EU", "EU", "AS", "AS"), strict=True))
    rows = [(*row, groups[row[0][1]]) for row in ROWS]
    analysis = analyse(rows, f"{HEADER},group", between=["group"])
    expected = stats.f_oneway(*np.mean(list(ERRORS.values()), axis=0).reshape(3, 2))
    assert analysis.effects["group"]["f"] == pytest.approx(expected.statistic)
    assert f"“{name}” is taken as a value of group" in analysis.doubts


@pytest.mark.parametrize(
    ("source_unit", "answer_unit", "named"),
    [
        (np.pi / 180, np.pi / 180, "azimuth_deg and response_deg"),
        (1, np.pi / 180, "response_deg"),
        (np.pi / 180, 1, "azimuth_deg"),
        (1 / 12, 1, None),
    ],
)
def test_radians_draw_a_warning(analyse, source_unit, answer_unit, named):
    rows = [(*row[:2], round(row[2] * source_unit, 4), row[3] * answer_unit) for row in ROWS]
    doubts = analyse(rows).doubts
    assert f"Every {named} lies within" in doubts if named else "radians" not in doubts


@pytest.mark.parametrize("name", ["sex_of_talker", "q_factor", "consent_form", "sex", "language"])
def test_another_lab_s_column_is_not_pooled_in_silence(analyse, name):
    rows = [(*row, "ab"[row[2] > 0]) for row in ROWS]
    assert f"Not used: {name}." in analyse(rows, f"{HEADER},{name}").doubts


def test_a_listener_s_own_sex_is_pooled_without_a_warning(analyse):
    assert not analyse([(*row, "fm"[row[0] > "S3"]) for row in ROWS], f"{HEADER},sex").doubts


def test_a_factor_takes_two_thousand_levels_and_no_more(tmp_path):
    def levels(count):
        rows = [("S1", "RAW", 0, 0, item) for item in ("", *range(count))]
        path = write_rows(tmp_path / "items.csv", f"{HEADER},item", rows)
        return read_responses(path, ANALYSIS, factors=["item"])[0].columns["item"].levels

    assert len(levels(2_000)) == 2_000
    with pytest.raises(InputError, match="more than 2,000"):
        levels(2_001)


def test_long_names_of_methods_are_kept_whole(analyse):
    rows = [(row[0], "measured_" * 12 + row[1], *row[2:]) for row in ROWS]
    require_the_six(analyse(rows))


def write_folder(folder, layout):
    """`layout` gives each row's file, from its volunteer and method."""
    files = {}
    for volunteer, *cells in ROWS:
        name = layout.format(volunteer, 1 + (cells[0] == "MWF"))
        files.setdefault(folder / name, [HEADER.split(",")[1:]]).append(cells)
    for path, rows in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".xlsx":
            workbook = openpyxl.Workbook()
            for row in rows:
                workbook.active.append(row)
            workbook.save(path)
        else:
            path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")
    return folder


@pytest.mark.parametrize(
    "layout",
    [
        "{0}.CSV",
        "{0}.xlsx",
        "{0}/results.txt",
        "{0}/{0}_block{1}.csv",
        "loc_{0}_2026-05-0{1}_14h22.11.csv",
        "session {1}/{0}.tsv",
        "sub-{0}/beh/sub-{0}_task-loc_run-{1}_events.tsv",
        "sub-{0}/ses-a/eeg/sub-{0}_ses-a_task-loc_events.tsv",
    ],
)
def test_a_folder_with_tables_for_each_listener_is_one_table(tmp_path, layout):
    analysis = Analysis(write_folder(tmp_path, layout))
    require_the_six(analysis)
    assert analysis.results.design.answers.volunteers == ("S1", "S2", "S3", "S4", "S5", "S6")


def test_bids_events_fill_in_for_a_listener_without_a_beh_table(tmp_path):
    write_folder(tmp_path, "sub-{0}/beh/sub-{0}_task-loc_beh.tsv")
    write_folder(tmp_path, "sub-{0}/beh/sub-{0}_task-loc_events.tsv")
    write_folder(tmp_path, "sub-{0}/eeg/sub-{0}_task-rest_events.tsv")
    (tmp_path / "sub-S1/beh/sub-S1_task-loc_beh.tsv").unlink()
    assert len(read_responses(tmp_path, ANALYSIS)[0]) == len(ROWS)


def test_a_folder_s_list_of_people_is_read_and_its_other_files_are_named(tmp_path):
    write_folder(tmp_path, "{0}.csv")
    people = [(f"s{number}", "NH" if number < 4 else "HI") for number in range(1, 7)]
    write_rows(tmp_path / "participants.csv", "participant,group", people)
    write_rows(tmp_path / "S7.csv", "method,answer", [("RAW", 0)])
    write_rows(tmp_path / "S8.csv", "method,response_deg", [])
    analysis = Analysis(tmp_path, between=["group"])
    assert analysis.effects["group"]["df2"] == 4
    assert analysis.info.notes[0].endswith("S8.csv has a header, but no rows under it.")
    assert "Not read, for lack of the columns method and response_deg: S7.csv." in (
        analysis.info.notes
    )


def test_files_that_may_be_one_person_s_are_named(tmp_path):
    notes = " ".join(Analysis(write_folder(tmp_path, "{0}_room{1}.csv")).info.notes)
    assert "S1_room1 and S1_room2 count as different volunteers" in notes


def test_a_folder_without_answers_is_refused_with_the_cause(tmp_path):
    write_rows(tmp_path / "S1.csv", "method,answer", [("RAW", 0)])
    with pytest.raises(InputError, match=r"S1\.csv has no column response_deg"):
        read_responses(tmp_path, ANALYSIS)

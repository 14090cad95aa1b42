import pytest

from app.analysis.reading.rows import read_responses
from app.exports.delimited import stream_csv
from app.exports.table import ExportTable
from app.protocol.columns import Column
from app.tasks.localisation.analysis import ANALYSIS
from stimuli.errors import InputError

MIXED = """study,kind,excluded,exclusion_reason,volunteer,method,response_deg
lombard,real,false,,V1,RAW,-60
lombard,real,false,,V2,RAW,10
lombard,real,WAHR,Loudspeakers,V2,MWF,20
lombard,simulated,false,,S1,RAW,-61
lombard,preview,false,,P1,RAW,-62
"""


@pytest.fixture
def read(tmp_path):
    def read(content, **choices):
        path = tmp_path / "answers.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_responses(path, ANALYSIS, **choices)

    return read


def test_only_real_volunteers_who_are_not_excluded_are_read(read):
    responses, info = read(MIXED)
    assert (responses.volunteers, responses.response.tolist()) == (("V1",), [-60])
    assert (info.name, info.experiment, info.simulated) == ("lombard", "lombard", False)
    assert info.exclusions == [("V2", "Loudspeakers")]
    assert info.notes == ["The file's simulated and preview rows are left out."]


def test_simulated_listeners_are_read_when_asked_for_or_alone(read):
    alone = "".join(line for line in MIXED.splitlines(keepends=True) if ",real," not in line)
    for responses, info in (read(MIXED, simulated=True), read(alone)):
        assert (responses.volunteers, info.simulated, info.exclusions) == (("S1",), True, [])


def test_one_of_several_studies_must_be_chosen(read):
    both = MIXED + "snr,real,false,,V2,RAW,-55\n"
    with pytest.raises(InputError, match=r"'lombard' and 'snr'.*--study"):
        read(both)
    assert read(both, study="snr")[0].response.tolist() == [-55]
    with pytest.raises(InputError, match="no rows of the study 'other'"):
        read(both, study="other")


def test_exported_text_comes_back_as_typed(read):
    columns = [Column(name, "") for name in ("volunteer", "method", "response_deg")]
    rows = [("007", "-6 dB", -7.5), ("7", "R&B", 0), ("=Jürgen", "r&b", 90)]
    responses, _ = read(b"".join(stream_csv(ExportTable("responses", columns, lambda: rows))))
    assert (responses.volunteers, responses.methods) == (("007", "7", "=Jürgen"), ("-6 dB", "R&B"))
    assert responses.response.tolist() == [-7.5, 0, 90]


def test_two_spellings_of_an_accent_are_one_volunteer(read):
    responses, _ = read("volunteer,method,response_deg\nZo\u00eb,RAW,1\nZoe\u0308,RAW,2\n")
    assert responses.volunteers == ("Zoë",)


def test_unanswered_and_repeated_trials_are_reported(read):
    responses, info = read("volunteer,trial,method,response_deg\na,1,RAW,5\na,2,RAW,\na,1,RAW,5\n")
    assert len(responses) == 2
    assert "1 row with no answer, the first at row 3" in info.notes[0]
    assert "repeated in 1 row" in info.notes[1]


@pytest.mark.parametrize(
    ("method", "first_db", "source", "experiment"),
    [
        ("MWF", 0, -60, "lombard"),
        ("MWF", -5, -60, "snr"),
        ("own", 0, -60, None),
        ("MWF", 0, 45, None),
        ("MWF", 0, "", None),
    ],
)
def test_the_experiment_is_known_by_its_design(read, method, first_db, source, experiment):
    rows = "".join(f"a,{method},{first_db + 5 * step},{source},0\n" for step in range(7))
    assert (
        read(f"volunteer,method,level_db,azimuth_deg,response_deg\n{rows}")[1].experiment
        == experiment
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,RAW,0,left,", "row 2, column response_deg: 'left' is not a number"),
        ("a,RAW,0,400,", "row 2, column response_deg: '400' is above 360"),
        (",RAW,0,5,", "row 2, column volunteer"),
        ("a,RAW,0,5,perhaps", "row 2, column excluded"),
    ],
)
def test_bad_content_is_named(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"volunteer,method,level_db,response_deg,excluded\n{rows}\n")


def test_every_row_keeps_its_own_sound_and_visit_however_many_there_are(tmp_path):
    names, levels_db = [f"v{n}" for n in range(6_000)] * 2, [n / 8 for n in range(6_000)] * 2
    rows = (f"{name},RAW,{level_db},0" for name, level_db in zip(names, levels_db, strict=True))
    path = tmp_path / "roved.csv"
    path.write_text("\n".join(["volunteer,method,level_db,response_deg", *rows]), "utf-8")
    responses, _ = read_responses(path, ANALYSIS)
    assert responses.level_db.tolist() == levels_db
    assert [responses.volunteers[index] for index in responses.volunteer_index] == names

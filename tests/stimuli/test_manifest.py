import pytest

from stimuli.errors import InputError
from stimuli.manifest import Stimulus, load_manifest, lookalikes, read_manifest, write_manifest


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "manifest.csv").write_bytes(text.encode("cp1252"))
        return read_manifest(tmp_path / "manifest.csv")

    return read


def test_a_written_manifest_reads_back_equal(tmp_path):
    stimuli = [
        Stimulus("learning/a.wav", "learning", "ANCHOR", azimuth_deg=-90.0, sha256="ab" * 32),
        Stimulus("b.wav", "testing", "MWF-ILD+ITD-R", -2.5, 3, -60.0, None, {"itd_ms": 1 / 3}),
    ]
    write_manifest(tmp_path / "manifest.csv", stimuli)
    assert read_manifest(tmp_path / "manifest.csv") == stimuli


def test_a_lab_needs_only_three_columns(read):
    text = "File;Stage;Method;Note;Gain\nsounds\\ä.wav;Testing;DeepNet;first;1,5\n"
    assert read(text + "b.wav;testing;deepnet;;\nc.wav;TESTING;raw;;\n") == [
        Stimulus("sounds/ä.wav", "testing", "DeepNet", measured={"gain": 1.5}),
        Stimulus("b.wav", "testing", "DeepNet"),
        Stimulus("c.wav", "testing", "RAW"),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("a.wav,practice,RAW,,,", "row 3, column stage"),
        ("a.wav,testing,,,,", "row 3, column method"),
        ("a.wav,learning,RAW,,,", "row 3, column azimuth_deg"),
        ("a.wav,testing,anchor,,,", "row 3, column azimuth_deg"),
        ("a.wav,training,RAW,120,,", "row 3, column azimuth_deg"),
        ("a.wav,testing,RAW,,1.5,", "row 3, column run"),
        ("a.wav,testing,RAW,,,abc", "row 3, column sha256"),
        ("./first.wav,testing,MWF,,,", "row 3, column file.*already listed for testing in row 2"),
        ("first.wav,testing,RAW,30,,", "in row 2, with another azimuth_deg"),
        ('a.wav,testing,"two\nlines",,,', "row 3, column method.*must be one line"),
        *(
            (f"{file},testing,RAW,,,", "row 3, column file.*inside the set's folder")
            for file in ("../a.wav", "/a.wav", "C:a.wav", "x\\..\\..\\a.wav", "\\\\host\\s\\a.wav")
        ),
    ],
)
def test_a_bad_cell_is_named(read, row, message):
    with pytest.raises(InputError, match=message):
        read(f"file,stage,method,azimuth_deg,run,sha256\nfirst.wav,testing,RAW,,,\n{row}\n")


def test_a_manifest_without_sounds_is_refused(read):
    with pytest.raises(InputError, match="lists no sounds"):
        read("file,stage,method\n")


def test_further_columns_and_repeats_are_kept_as_written(read, tmp_path):
    rows = read("file,method,Talker ID,room,repeats\na.wav,A,007,hall,3\na.wav,A,007,,\n")
    write_manifest(tmp_path / "again.csv", rows)
    for found in (rows, read_manifest(tmp_path / "again.csv")):
        assert [(row.extra, row.repeats) for row in found] == [
            ({"talker_id": "007", "room": "hall"}, 3),
            ({"talker_id": "007"}, 1),
        ]


def test_only_a_generated_set_has_measurements(read):
    [own] = read("file,method,itd_ms\na.wav,A,0.5\n")
    [generated] = read("file,method,itd_ms,predicted_azimuth_deg,room\na.wav,A,0.5,40,hall\n")
    assert (own.extra, generated.extra) == ({"itd_ms": "0.5"}, {"room": "hall"})


def test_near_names_are_understood_and_noted():
    found = load_manifest(b"Filename,Algorithm,azimuth,rep,stage,level\na.wav,A,315,2,test,loud\n")
    [row] = found.stimuli
    assert (row.file, row.method, row.azimuth_deg, row.run) == ("a.wav", "A", -45, 2)
    assert (row.level_db, row.extra) == (None, {"level": "loud"})
    assert "The column “azimuth” was read as azimuth_deg." in found.notes
    assert "270° is −90°" in found.notes[-1]


def test_a_direction_under_another_name_is_queried():
    notes = load_manifest(b"file,stage,method,source_angle\na.wav,testing,A,30\n").notes
    assert ["name it azimuth_deg" in note for note in notes] == [True]


def test_a_no_break_space_is_a_space(read):
    rows = read("file,method\na.wav,Our\xa0filter\nb.wav,our filter\n")
    assert [row.method for row in rows] == ["Our filter"] * 2


def test_names_that_differ_in_punctuation_alone_are_warned_of():
    distinct = ["MWF", "MWF+", "MWF*", "mu=1.5", "mu=15", "eta-1", "eta1", "RAW", "MWF-N"]
    assert lookalikes(distinct) == []
    assert [text[12:].split(" differ")[0] for text in lookalikes([*distinct, "RAW.", "mwf_n"])] == [
        "“RAW” and “RAW.”",
        "“MWF-N” and “mwf_n”",
    ]

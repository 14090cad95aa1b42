import pytest

from tests.support.analyses import Analysis, write_rows

OURS = "study,volunteer,kind,trials_answered,flags"
LOSS = "reports hearing loss"


@pytest.mark.parametrize(
    ("header", "row", "flags"),
    [
        (OURS, ("ours", "v001", "real", 1, LOSS), [LOSS]),
        (OURS, ("Ours", "V001", "Real", 1, f"{LOSS} ;"), [LOSS]),
        (OURS, ("another", "v001", "real", 1, LOSS), None),
        (OURS, ("ours", "v001", "simulated", 1, LOSS), None),
        ("study,volunteer,kind,flags", ("ours", "v001", "real", "0"), None),
    ],
)
def test_flags_are_taken_only_from_this_study_s_own_table(tmp_path, header, row, flags):
    answers = [("ours", "v001", "RAW", -60)]
    write_rows(tmp_path / "responses.csv", "study,volunteer,method,response_deg", answers)
    write_rows(tmp_path / "volunteers.csv", header, [row])
    statistics = Analysis(tmp_path).statistics
    assert statistics["flags_on_record"] == (flags is not None)
    assert [each["flags"] for each in statistics["quality"].values()] == [flags or []]
    assert statistics["flagged_elsewhere"] == {}


def test_flags_on_record_stand_but_the_answers_are_judged_afresh(tmp_path):
    answers = [("ours", "a", "ANCHOR", deg, deg) for deg in (-90, -30, 0, 30, 90)]
    header = "study,volunteer,method,azimuth_deg,response_deg"
    write_rows(tmp_path / "responses.csv", header, answers)
    recorded = [
        ("ours", "a", "real", 5, f"{LOSS}; far off on the anchors", 1),
        ("ours", "a", "real", 0, "missed the training", 2),
        ("ours", "b", "real", 0, "very fast answers", 1),
        ("ours", "c", "real", 0, "", 1),
    ]
    write_rows(tmp_path / "volunteers.csv", f"{OURS},visit", recorded)
    results = Analysis(tmp_path).results
    assert results.quality["a"].flags == (LOSS, "missed the training")
    assert results.flagged_elsewhere == {"b": ("very fast answers",)}

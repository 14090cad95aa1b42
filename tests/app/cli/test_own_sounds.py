import pytest

from app.lab.installation import open_lab
from app.settings import Settings
from app.store.models import StoredSound
from tests.support.own_sounds import write_own_sounds
from tests.support.snapshot import stored


@pytest.fixture
def settings(tmp_path):
    return Settings(data=tmp_path / "data", database_url=None)


@pytest.fixture
def study(lateralize, settings):
    return lambda *arguments: lateralize("study", *arguments, settings=settings)


def sounds(settings):
    with open_lab(settings) as lab:
        return stored(lab, StoredSound)


def test_a_guess_is_shown_and_used_only_when_accepted(study, settings, tmp_path):
    mine = write_own_sounds(tmp_path / "mine", manifest=False)
    asked = study("create", "mine", "--from", mine)
    assert (asked.status, "--yes" in asked.err, settings.data.exists()) == (1, True, False)
    assert "Methods: ours (5), theirs (5), unprocessed (5)." in asked.out
    assert study("create", "mine", "--from", mine, "--yes").status == 0
    assert (len(sounds(settings)), (mine / "manifest.csv").exists()) == (15, False)


def test_a_written_guess_is_corrected_and_given_back_in_any_encoding(study, settings, tmp_path):
    mine, out = write_own_sounds(tmp_path / "mine", manifest=False), tmp_path / "list.csv"
    assert study("manifest", mine, "--out", out).status == 0
    out.write_bytes(out.read_text("utf-8-sig").replace(",ours,", ",우리,").encode("cp949"))
    assert "exists" in study("manifest", mine, "--out", out).err
    ran = study("create", "mine", "--from", mine, "--manifest", out, "--encoding", "cp949")
    assert (ran.status, ran.err, sounds(settings)[0].method) == (0, "", "우리")
    assert "was read as" in study("create", "guessed", "--from", mine, "--manifest", out).err


def test_a_warning_names_the_command_that_mends_it(study, tmp_path):
    mine = write_own_sounds(tmp_path / "mine", sign=-1, levels_dbfs={"ours": -52})
    warned = study("create", "mine", "--from", mine).err
    for words in ("swapped", "study mend mine --flip", "26 dB", "study mend mine --equalise"):
        assert words in warned
    for ran in (
        study("mend", "mine", "--flip", "--equalise"),
        study("create", "again", "--from", mine, "--flip", "--equalize"),
    ):
        assert (ran.status, "Warning" in ran.err, ran.err.count("Note")) == (0, False, 2)
    assert "go with --from" in study("create", "other", "--flip").err

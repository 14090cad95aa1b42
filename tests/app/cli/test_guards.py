"""What holds for every command, whatever it is given."""

import stat
from zipfile import ZIP_LZMA, ZipFile

import numpy as np
import pytest
import soundfile

from app.settings import Settings
from tests.support.analyses import REFERENCE, write_rows

pytestmark = pytest.mark.parametrize("database_url", [None], ids=["sqlite"])
ESCAPE = "\x1b]0;owned\x07\x1b[2J"


@pytest.mark.parametrize(
    "command",
    [
        "export --study small --format xlsx --out",
        "study links small --qr",
        "study links small --out",
        "study volunteer small v001 --figure",
        "study calibration small --out",
        "study results small --out",
        "study manifest SET --out",
        "backup --out",
        "generate --overwrite --out",
        "scenes --overwrite --out",
        "simulate --out",
        "process WAV --out",
        "analyze CSV --out",
    ],
)
@pytest.mark.slow
def test_no_output_replaces_the_database_or_a_sound(
    lab, volunteer, lateralize, small_set, tmp_path, command
):
    volunteer().reach("testing").answer(1, 0)
    soundfile.write(tmp_path / "in.wav", np.random.default_rng(0).normal(0, 0.1, (999, 2)), 16_000)
    inputs = {"SET": small_set, "WAV": tmp_path / "in.wav", "CSV": REFERENCE / "missing_cell.csv"}
    (tmp_path / "link.png").symlink_to(lab.database.file)
    sound = next(lab.settings.stimulus_folder.rglob("*.wav"))
    before = sound.read_bytes()
    for target in (lab.database.file, tmp_path / "link.png", sound):
        arguments = [inputs.get(word, word) for word in command.split()]
        ran = lateralize(*arguments, target, settings=lab.settings)
        assert (ran.status, ran.err.count("\n")) == (1, 1), ran.err
    assert (lab.database.file.read_bytes()[:6], sound.read_bytes()) == (b"SQLite", before)


def test_what_a_terminal_would_obey_is_shown_as_text(lab, volunteer, lateralize, tmp_path):
    volunteer().start()
    lateralize("study", "exclude", "small", "v001", "--reason", ESCAPE, settings=lab.settings)
    rows = [(volunteer, method, 0) for volunteer in "xy" for method in "AB"]
    answers = write_rows(tmp_path / f"a{ESCAPE}.csv", "volunteer,method,wrong", rows)
    for arguments in (
        ("analyze", answers, "--out", tmp_path / "out"),
        ("locate", answers),
        ("study", "record", "small"),
    ):
        ran = lateralize(*arguments, settings=lab.settings)
        assert "\x1b" not in ran.out + ran.err
        assert r"\x1b" in ran.out + ran.err


def test_a_new_data_folder_is_its_owners_alone(lab, lateralize, tmp_path):
    lateralize("backup", "--out", tmp_path / "b.zip", settings=lab.settings)
    settings = Settings(data=tmp_path / "new/data", database_url=None)
    assert lateralize("restore", tmp_path / "b.zip", settings=settings).status == 0
    assert stat.S_IMODE(settings.data.stat().st_mode) == 0o700


@pytest.mark.parametrize(
    ("offset", "value"), [(8, 1), (10, 9), (None, None)], ids=["encrypted", "Deflate64", "LZMA"]
)
def test_a_backup_that_cannot_be_unpacked_is_one_line(lab, lateralize, tmp_path, offset, value):
    good, bad = tmp_path / "good.zip", tmp_path / "bad.zip"
    lateralize("backup", "--out", good, settings=lab.settings)
    with ZipFile(good) as source, ZipFile(bad, "w", ZIP_LZMA) as packed:
        packed.writestr("backup.json", source.read("backup.json"))
    contents = bytearray(bad.read_bytes())
    if offset:  # Of a field in the central directory.
        contents[contents.rindex(b"PK\x01\x02") + offset] = value
    else:
        contents[50:60] = b"\xff" * 10
    bad.write_bytes(contents)
    ran = lateralize("restore", bad, settings=Settings(data=tmp_path / "new", database_url=None))
    assert (ran.status, ran.err.count("\n"), "bad.zip" in ran.err) == (1, 1, True)

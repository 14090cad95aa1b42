"""Zips whose names are not marked as UTF-8, as Windows Explorer and macOS make them."""

import struct
import zlib
from pathlib import PurePosixPath
from unicodedata import normalize
from zipfile import ZipFile, ZipInfo

import pytest

from app.sets.archive import entries_of, find
from app.sets.draft import Draft


def unmarked_zip(path, names, extra=lambda name: b""):
    """zipfile marks any name beyond ASCII, so each is put in place of a stand-in afterwards."""
    stand_ins = {name: f"{place}".ljust(len(name), "#") for place, name in enumerate(names)}
    with ZipFile(path, "w") as archive:
        for name, stand_in in stand_ins.items():
            member = ZipInfo(stand_in)
            member.extra = extra(name)
            archive.writestr(member, name.hex())
    content = path.read_bytes()
    for name, stand_in in stand_ins.items():
        content = content.replace(stand_in.encode(), name)
    path.write_bytes(content)
    return path


@pytest.mark.parametrize(
    ("method", "page"),
    [
        *(("redução", "cp850"), ("REDUÇÃO", "cp850"), ("Störgeräusch", "cp437")),
        *(("støj", "cp850"), ("réduction", "cp1252"), ("hałas_żądany", "cp852")),
        *(("potlačení", "cp852"), ("gürültü_azaltımı", "cp857"), ("Шумоподавление", "cp866")),
        *(("θόρυβος", "cp737"), ("רעש", "cp862"), ("降噪", "gbk"), ("잡음제거", "cp949")),
        *(("雑音抑圧_ソフト", "cp932"), ("降噪處理", "cp950")),
    ],
)
def test_a_method_s_name_is_read_in_its_code_page_and_the_guess_is_told(tmp_path, method, page):
    names = [f"{folder}/az{deg}.wav".encode(page) for folder in (method, "raw") for deg in (-9, 9)]
    draft = Draft.guess(unmarked_zip(tmp_path / "sounds.zip", names))
    assert draft.methods == {method: 2, "raw": 2}
    assert f"which gives “{method}/az-9.wav”" in draft.notes[0]


@pytest.mark.parametrize(
    ("file", "stored"),
    [
        ("redução/a.wav", "conjunção/Redução/a.wav".encode("cp850")),
        ("głos/a.wav", "zbiór/głos/a.wav".encode("cp852")),  # Passes for Portuguese.
        ("เสียง/a.wav", "set/เสียง/a.wav".encode("cp874")),
        ("redução/a.wav", normalize("NFD", "conjunção/redução/a.wav").encode()),
        (normalize("NFD", "redução/a.wav"), "set/redução/a.wav".encode("cp850")),
    ],
)
def test_a_manifest_finds_its_files_whichever_page_was_guessed(tmp_path, file, stored):
    with entries_of(unmarked_zip(tmp_path / "sounds.zip", [stored])) as entries:
        found = find(entries, PurePosixPath(entries[0].path.parts[0]), [file, "other.wav"])
        assert {name: b"".join(entry.chunks()) for name, entry in found.items()} == {
            file: stored.hex().encode()
        }


def test_a_copy_of_the_name_in_unicode_needs_no_guess(tmp_path):
    def unicode_path(name):
        field = struct.pack("<BL", 1, zlib.crc32(name)) + "głos/az0.wav".encode()
        return struct.pack("<HH", 0x7075, len(field)) + field

    path = unmarked_zip(tmp_path / "sounds.zip", ["głos/az0.wav".encode("cp852")], unicode_path)
    with entries_of(path) as entries:
        assert [str(entry.path) for entry in entries] == ["głos/az0.wav"]

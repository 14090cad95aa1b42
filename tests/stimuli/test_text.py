import io

import pytest

from stimuli.errors import InputError
from stimuli.text import decode_text, find_encoding, open_text

WESTERN = "volunteer;note\nJürgen;hört gut\nJoão;audição normal\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((WESTERN, name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *((WESTERN, name) for name in ("utf-32", "cp1252")),
        ("Müller\n", "cp1252"),
        ("a.wav,Taë Gévü-Façvémä\n", "cp1252"),
        ("azimuth = 60  # 60° to the right\n", "cp1252"),
        ("volunteer;note\nИван;слышит хорошо, жалоб нет\n", "cp1251"),
        ("volunteer,note\n山田,聴力は正常です\n", "cp932"),
    ],
)
def test_text_comes_back_as_typed(text, encoding):
    assert decode_text(text.encode(encoding), "notes.txt") == text


@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_line_ends_become_newlines(ending):
    assert decode_text(f"a{ending}b{ending}".encode(), "notes.txt") == "a\nb\n"


def test_an_accent_far_into_a_file_decides_its_encoding(tmp_path):
    text = "plain line\n" * 20_000 + "Jürgen\n"
    (tmp_path / "long.csv").write_bytes(text.encode("cp1252"))
    with open_text(tmp_path / "long.csv") as stream:
        assert stream.read() == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04\x14\x00", "workbook"),
        (b"RIFF\x24\x00\x00\x00WAVEfmt \x10\x00\x00\x00", "not text"),
        ("Jürgen\nJoão\n".encode() + "Zoë\n".encode("cp1252"), "mixes UTF-8"),
        (b"volunteer,method\nA\x00,RAW\n", "damaged"),
        ("text".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_other_files_are_refused_by_name(data, cause):
    with pytest.raises(InputError, match=f"answers.csv .*{cause}"):
        decode_text(data, "answers.csv")


@pytest.mark.parametrize(
    ("text", "codec"), [("降噪", "gbk"), ("필터", "cp949"), ("Łódź", "cp1250")]
)
def test_a_guess_is_owned_up_to_and_can_be_overruled(text, codec):
    data = f"a.wav,{text}\n".encode(codec)
    guess = find_encoding(io.BytesIO(data), "m.csv")
    assert f"read as {guess.codec}, which gives “{data.decode(guess.codec)[6:-1]}”" in guess.doubt
    assert decode_text(data, "m.csv", codec) == f"a.wav,{text}\n"
    assert find_encoding(io.BytesIO(data), "m.csv", codec).doubt is None
    assert find_encoding(io.BytesIO(text.encode()), "m.csv").doubt is None


@pytest.mark.parametrize(
    ("codec", "cause"),
    [("klingon", "no text encoding"), ("hex", "no text encoding"), ("ascii", "not text in the")],
)
def test_a_wrong_encoding_is_refused(codec, cause):
    with pytest.raises(InputError, match=cause):
        decode_text("Zoë".encode(), "m.csv", codec)

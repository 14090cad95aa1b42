"""A lab's own set: what is refused by name, and what is read although it is untidy."""

import io
import stat
import zipfile

import numpy as np
import pytest
import soundfile

from app.sets import archive, wav
from app.sets.copying import copy_set
from app.sets.inspection import inspect_own_set
from stimuli.audio import wav_bytes
from stimuli.errors import InputError

RATE_HZ = 44_100
MANIFEST = """file,stage,method,azimuth_deg
left.wav,learning,,-60
right.wav,learning,,60
a.wav,testing,Ours,
b.wav,testing,Theirs,
"""


def delayed_noise(right_lags_samples, seed=0):
    noise = np.random.default_rng(seed).standard_normal(RATE_HZ // 2) * 0.05
    return np.column_stack([noise, np.roll(noise, right_lags_samples)])


@pytest.fixture
def own(tmp_path):
    folder = tmp_path / "ours"
    folder.mkdir()
    for seed, (name, lag) in enumerate({"left": 26, "right": -26, "a": 26, "b": -26}.items()):
        soundfile.write(folder / f"{name}.wav", delayed_noise(lag, seed), RATE_HZ)
    (folder / "manifest.csv").write_text(MANIFEST)
    return folder


@pytest.fixture
def take_in(tmp_path):
    def take(source):
        return inspect_own_set(tmp_path / "shelved", copy_set(source, tmp_path / "shelved"))

    return take


def zipped(folder, prefix="", extra=(), packing=zipfile.ZIP_DEFLATED):
    path = folder.with_suffix(".zip")
    with zipfile.ZipFile(path, "w", packing) as packed:
        for file in folder.iterdir():
            packed.write(file, prefix + file.name)
        for member, contents in extra:
            packed.writestr(member, contents)
    return path


def test_a_bare_set_is_measured(own, take_in):
    found = take_in(own)
    assert (found.sample_rate_hz, found.bit_depth, found.findings) == (RATE_HZ, 16, [])
    assert set(found.durations_s.values()) == {0.5}
    assert found.level_dbfs == pytest.approx(-26, abs=0.2)
    a, b = (sound.measured for sound in found.stimuli[2:])
    assert (a["itd_ms"], b["itd_ms"]) == pytest.approx((-26 / 44.1, 26 / 44.1), abs=0.01)
    assert (a["predicted_azimuth_deg"], b["predicted_azimuth_deg"]) == pytest.approx(
        (-60, 60), abs=3
    )


def test_a_zip_as_people_make_it_reads_like_the_folder(own, take_in, tmp_path):
    (own / "a.wav").rename(own / "A.WAV")
    (own / "manifest.csv").unlink()
    (own / "Manifest.CSV").write_text(f"Our sounds\n\n{MANIFEST}".replace(",", ";"), "utf-16")
    litter = [("__MACOSX/ours/._manifest.csv", b"\0\5"), ("ours/notes.exe", b"MZ")]
    assert len(take_in(zipped(own, "ours/", litter)).stimuli) == 4
    shelved = {path.name for path in (tmp_path / "shelved").iterdir()}
    assert shelved == {"manifest.csv", "left.wav", "right.wav", "a.wav", "b.wav"}


@pytest.mark.parametrize(
    ("audio", "rate_hz", "message"),
    [
        (None, None, "missing: b.wav"),
        (b"RIFF and nothing more", None, "not readable as audio: b.wav"),
        (delayed_noise(0)[:, 0], RATE_HZ, "mono: b.wav"),
        (np.tile(delayed_noise(0), 3), RATE_HZ, "more than two channels: b.wav"),
        (wav_bytes(delayed_noise(0), RATE_HZ)[:-999], None, "cut short or damaged: b.wav"),
        (delayed_noise(0) * 0, RATE_HZ, "silent: b.wav"),
        (delayed_noise(0) * np.nan, RATE_HZ, "not finite: b.wav"),
        (np.ones((31 * 8_000, 2)) / 9, 8_000, "and 30 s long: b.wav"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_sound_is_refused_by_name(own, take_in, audio, rate_hz, message):
    (own / "b.wav").unlink()
    if rate_hz:
        soundfile.write(own / "b.wav", audio, rate_hz, subtype="FLOAT")
    elif audio:
        (own / "b.wav").write_bytes(audio)
    with pytest.raises(InputError, match=message):
        take_in(own)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("manifest.csv", f"file,stage,method,sha256\na.wav,testing,X,{'0' * 64}", "sha256.*a.wav"),
        ("manifest.csv", MANIFEST.split("a.wav")[0], "no sound for the testing stage"),
        ("manifest.csv", MANIFEST.replace("-60", "west"), "^manifest.csv.*row 2.*azimuth_deg"),
        ("provenance.json", "{oops", "provenance.json is not JSON"),
        ("provenance.json", '{"a": ' + "[" * 900 + "]" * 900 + "}", "nested more than 50 levels"),
        ("provenance.json", '{"a": ' + "[" * 9000 + "]" * 9000 + "}", "nested more than 50 levels"),
        ("provenance.json", '{"a": ["\\ud800"]}', r"holds \\ud800, which is not a character"),
        ("provenance.json", '{"\\u0000": 1}', r"holds \\u0000"),
        ("manifest.csv", "file,stage,method\n", "lists no sounds"),
        (
            "manifest.csv",
            "file,method\n" + "".join(f"{n}.wav,m{n}\n" for n in range(101)),
            "lists 101 methods; the limit is 100",
        ),
        (
            "manifest.csv",
            "file,method,repeats\n" + "".join(f"{n}.wav,m,100\n" for n in range(21)),
            "lists 2,100 sounds, with their repeats; the limit is 2,000",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_description_is_refused(own, take_in, file, text, message):
    (own / file).write_text(text)
    with pytest.raises(InputError, match=message):
        take_in(own)


@pytest.mark.parametrize("name", ["../up.wav", "/tmp/up.wav", "a/../../up.wav", "..\\up", "C:up"])
def test_an_archive_that_points_outside_is_refused(own, take_in, tmp_path, name):
    with pytest.raises(InputError, match="points outside its folder"):
        take_in(zipped(own, extra=[(name, b"x")]))
    assert not (tmp_path / "shelved").exists()


def test_an_archive_with_a_link_is_refused(own, take_in):
    link = zipfile.ZipInfo("c.wav")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    with pytest.raises(InputError, match="holds a link"):
        take_in(zipped(own, extra=[(link, b"../secret")]))


def test_an_oversized_archive_is_refused_before_it_is_unpacked(own, take_in, tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_SET_MB", 5)
    with pytest.raises(InputError, match=r"ours\.zip unpacks to 10 MB; the limit is 5 MB"):
        take_in(zipped(own, extra=[("zeros", bytes(10**7))]))
    assert not (tmp_path / "shelved").exists()


@pytest.mark.parametrize(
    ("offset", "value", "message"), [(8, 1, "protected by a password"), (10, 9, "by Deflate64")]
)
def test_an_archive_that_cannot_be_unpacked_says_why(own, take_in, offset, value, message):
    path = zipped(own)
    contents = bytearray(path.read_bytes())
    contents[contents.index(b"PK\1\2") + offset] = value
    path.write_bytes(contents)
    with pytest.raises(InputError, match=message):
        take_in(path)


@pytest.mark.parametrize(
    "packing", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
)
def test_damage_anywhere_in_an_archive_is_one_line(tmp_path, packing):
    (tmp_path / "few").mkdir()
    (tmp_path / "few/notes.txt").write_text("Where is the noise? " * 20)
    path = zipped(tmp_path / "few", packing=packing)
    whole, messages = path.read_bytes(), set()
    for place in range(len(whole)):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0xA5]) + whole[place + 1 :])
        try:
            archive.unpack(path, tmp_path / "out")
        except InputError as error:
            messages.add(str(error))
    assert "notes.txt in few.zip cannot be read: it is damaged." in messages


def test_what_is_not_a_set_is_named(own, take_in):
    with pytest.raises(InputError, match=r"a\.wav is not a folder or a readable zip"):
        take_in(own / "a.wav")
    (own / "manifest.csv").unlink()
    with pytest.raises(InputError, match=r"ours has no manifest\.csv"):
        take_in(own)


def test_tags_and_formats_do_not_reach_the_browser():
    audio, sent = delayed_noise(3), set()
    for subtype, title in [("PCM_16", "MWF at 30 dB"), ("PCM_24", "RAW"), ("FLOAT", "An anchor")]:
        file = io.BytesIO()
        with soundfile.SoundFile(file, "w", RATE_HZ, 2, subtype, format="WAV") as tagged:
            tagged.title = title
            tagged.write(audio)
        contents = wav.anonymous(file.getvalue(), 24)
        assert np.allclose(wav.decode(contents), wav.decode(file.getvalue()), rtol=0, atol=2**-23)
        sent.add((contents[:44], len(contents)))
    bare = wav_bytes(audio, RATE_HZ, 24)
    assert wav.anonymous(bare, 24) is bare
    assert wav.anonymous(bare + b"LIST\4\0\0\0INFO", 24) == bare
    assert [size for _, size in sent] == [44 + audio.size * 3]


@pytest.mark.parametrize("bit_depth", [16, 24])
def test_a_short_sound_is_filled_up_to_the_same_header_and_size(bit_depth):
    long, short = (wav_bytes(delayed_noise(3)[:n], RATE_HZ, bit_depth) for n in (22_049, 5_001))
    sent = wav.anonymous(short, bit_depth, 22_049 / RATE_HZ)
    assert wav.anonymous(long, bit_depth, 22_049 / RATE_HZ) is long
    assert (sent[:44], len(sent)) == (long[:44], len(long))
    assert np.array_equal(wav.decode(sent), np.pad(wav.decode(short), [(0, 17_048), (0, 0)]))

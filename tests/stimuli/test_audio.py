import io
from pathlib import Path

import numpy as np
import pytest
import soundfile

from app.sets import wav
from stimuli import audio
from stimuli.audio import open_audio, read_audio, read_blocks, resample
from stimuli.errors import InputError

# Three seconds of synthetic noise that FFmpeg wrote to a pipe, so that it states no length.
PIPED_MP3 = Path(__file__).parent / "sound_files" / "vbrpipe.mp3"
NOISE = np.random.default_rng(0).integers(-3000, 3000, (24_000, 2)) / 2**15
FORMATS = ["WAV", "WAVEX", "W64", "RF64", "AIFF", "AU", "CAF", "FLAC", "OGG", "MP3"]


def written(folder, kind, subtype=None, samples=NOISE):
    path = folder / f"noise.{kind.lower()}"
    soundfile.write(path, samples, 48_000, subtype, format=kind)
    return path


def piped_flac(folder):
    """As SoX writes to a pipe: the count of samples and the checksum are left at zero."""
    path = written(folder, "FLAC")
    content = path.read_bytes()
    path.write_bytes(content[:22] + bytes(20) + content[42:])
    return path


def cut(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    return path


@pytest.mark.parametrize("kind", FORMATS)
def test_blocks_and_excerpts_are_parts_of_the_whole(tmp_path, kind):
    path = written(tmp_path, kind)
    whole, rate = read_audio(path)
    assert (whole.shape, rate) == (NOISE.shape, 48_000)
    assert np.corrcoef(whole[:, 1], NOISE[:, 1])[0, 1] > 0.6
    with open_audio(path) as file:
        assert file.format == kind
        np.testing.assert_array_equal(np.concatenate(list(read_blocks(file, 1000))), whole)
        file.seek(7001)
        np.testing.assert_array_equal(next(read_blocks(file, 500)), whole[7001:7501])


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_cut_short_is_refused_by_the_name_given(tmp_path, kind):
    with pytest.raises(InputError, match=r"^mine/noise .*(truncated|damaged)"):
        read_audio(cut(written(tmp_path, kind)), "mine/noise")


@pytest.mark.parametrize("kind", ["NIST", "AVR", "MAT4", "MAT5", "MPC2K", "SVX", "VOC", "WVE"])
def test_older_containers_are_held_to_the_length_that_they_declare(tmp_path, kind):
    path = written(tmp_path, kind, "ALAW" if kind == "WVE" else "PCM_16", NOISE[:, 0])
    assert len(read_audio(path)[0]) == len(NOISE)
    with pytest.raises(
        InputError, match=r"truncated: [\d,]+ of its (24,000 frames|48,0\d\d bytes)"
    ):
        read_audio(cut(path))


@pytest.mark.parametrize("kind", ["WAV", "RF64", "AIFF", "OGG"])
def test_long_tags_do_not_hide_a_cut(tmp_path, kind):
    path = tmp_path / "tagged"
    with soundfile.SoundFile(path, "w", 48_000, 2, format=kind) as file:
        file.title = file.artist = file.comment = "x" * 1500
        file.write(NOISE)
    assert len(read_audio(path)[0]) == len(NOISE)
    with pytest.raises(InputError, match="truncated"):
        read_audio(cut(path))


@pytest.mark.parametrize(
    ("kind", "declared", "piped"),
    [
        ("WAV", b"data" + (96_000).to_bytes(4, "little"), b"data\xff\xff\xff\xff"),
        ("WAV", b"data" + (96_000).to_bytes(4, "little"), b"data\x00\xf0\xff\x7f"),
        ("AIFF", b"SSND" + (96_008).to_bytes(4), b"SSND\x7f\x00\x00\x08"),
        ("AU", (96_000).to_bytes(4), b"\xff\xff\xff\xff"),
        ("NIST", b"sample_count -i 24000\n", b" " * 22),
    ],
)
def test_what_ffmpeg_and_sox_write_to_a_pipe_is_read_whole(tmp_path, kind, declared, piped):
    path = written(tmp_path, kind)
    assert declared in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(declared, piped, 1))
    np.testing.assert_array_equal(read_audio(path)[0], NOISE)


def test_a_volunteer_gets_all_of_a_file_that_states_no_length(tmp_path):
    sent = wav.anonymous(piped_flac(tmp_path).read_bytes(), 16)
    np.testing.assert_array_equal(soundfile.read(io.BytesIO(sent))[0], NOISE)
    sent = wav.anonymous(PIPED_MP3.read_bytes(), 24)
    assert soundfile.info(io.BytesIO(sent)).duration == pytest.approx(3, abs=0.05)


def test_a_flac_file_that_states_no_length_is_read_exactly(tmp_path):
    with open_audio(piped_flac(tmp_path)) as file:
        assert (file.frames, file.subtype) == (len(NOISE), "PCM_16")
        np.testing.assert_array_equal(file.read(), NOISE)
    with pytest.raises(InputError, match="truncated"):
        read_audio(cut(piped_flac(tmp_path)))


def test_an_mp3_file_that_states_no_length_is_read_whole():
    samples, rate = read_audio(PIPED_MP3)
    assert len(samples) / rate == pytest.approx(3, abs=0.05)


@pytest.mark.parametrize("subtype", ["GSM610", "G721_32"])
def test_a_codec_that_cannot_seek_is_read_from_anywhere(tmp_path, subtype):
    tone = 0.3 * np.sin(np.arange(24_000) / 3)
    with open_audio(written(tmp_path, "WAV", subtype, tone)) as file:
        file.seek(8000)
        assert np.corrcoef(file.read(4000), tone[8000:12_000])[0, 1] > 0.9


def test_decoding_stops_at_its_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(audio, "DECODED_LIMIT_MB", 1)
    with pytest.raises(InputError, match="more than 1 MB"):
        read_audio(PIPED_MP3)


def test_files_of_other_programs(test_data):
    for name in ("soxpipe.flac", "gsm.wav"):
        samples, rate = read_audio(test_data / "faults" / name)
        assert len(samples) / rate == pytest.approx(3, abs=0.05)
    with pytest.raises(InputError, match="truncated: 95,990 of its 144,000 frames"):
        read_audio(test_data / "faults" / "trunc_rf64.wav")


@pytest.mark.parametrize(
    ("from_hz", "to_hz"), [(44_100, 16_000), (16_000, 48_000), (24_414, 48_000)]
)
def test_resampling_keeps_a_tone_at_7_khz_in_level_and_in_time(from_hz, to_hz):
    def tone(rate):
        return np.sin(2 * np.pi * 7000 * np.arange(rate // 2) / rate)[:, None]

    error = resample(tone(from_hz), from_hz, to_hz) - tone(to_hz)
    assert np.abs(error[1000:-1000]).max() < 1e-4


def test_resampling_between_rates_with_no_common_factor_lengthens_nothing():
    assert len(resample(np.ones((100_001, 1)), 100_001, 100_002)) <= 100_002
    assert len(resample(np.ones((60_001, 1)), 60_001, 90_001)) == 90_001


def test_resampling_lets_nothing_fold_back():
    tone = np.sin(2 * np.pi * 8100 * np.arange(9600) / 48_000)
    assert np.abs(resample(tone, 48_000, 16_000)[500:-500]).max() < 10 ** (-90 / 20)

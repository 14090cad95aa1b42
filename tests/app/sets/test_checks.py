"""What the check finds in a lab's own set, and that each remedy takes it away."""

import tracemalloc
from itertools import count

import numpy as np
import pytest
import soundfile

from app.protocol.catalogue import Remedy
from app.sets.copying import copy_set
from app.sets.inspection import inspect_own_set
from stimuli.errors import InputError
from stimuli.manifest import read_manifest
from tests.support.own_sounds import heard_from, write_own_sounds, write_sound


@pytest.fixture
def own(tmp_path):
    return tmp_path / "own"


@pytest.fixture
def take_in(tmp_path, own):
    numbers = count()

    def take(*remedies, source=own):
        folder = tmp_path / f"shelved-{next(numbers)}"
        return inspect_own_set(folder, copy_set(source, folder), remedies)

    return take


def warnings(found):
    return [(finding.text, finding.remedy) for finding in found.findings if finding.warning]


def add_rows(folder, *rows):
    with (folder / "manifest.csv").open("a") as file:
        file.writelines(f"{row}\n" for row in rows)


def test_a_sound_set_has_no_findings(own, take_in, small_set):
    write_own_sounds(own)
    assert take_in().findings == take_in(source=small_set).findings == []


def test_positive_left_is_found_although_the_learning_sounds_agree_with_it(own, take_in):
    write_own_sounds(own, sign=-1)
    add_rows(own, *(f"unprocessed/az{deg}.wav,learning,,{deg}" for deg in (-90, -45, 0, 45, 90)))
    mirrored, flipped = take_in(), take_in(Remedy.FLIP)
    [(text, remedy)] = warnings(mirrored)
    assert ("swapped" in text, remedy, warnings(flipped)) == (True, Remedy.FLIP, [])
    for found, label_deg in ((mirrored, 45), (flipped, -45)):
        left = found.stimuli[1]
        assert (left.file, left.azimuth_deg) == ("unprocessed/az45.wav", label_deg)
        assert left.measured["predicted_azimuth_deg"] < -25


def test_one_method_with_its_channels_exchanged_is_named(own, take_in):
    write_own_sounds(own)
    for path in own.glob("ours/*.wav"):
        write_sound(path, soundfile.read(path)[0][:, ::-1])
    [(text, remedy)] = warnings(take_in())
    assert ("swapped in ours, but not" in text, remedy) == (True, None)


def test_a_method_may_move_its_one_source_across(own, take_in):
    write_sound(own / "raw.wav", heard_from(-60))
    write_sound(own / "mwf.wav", heard_from(30))
    add_rows(own, "file,method,azimuth_deg", "raw.wav,RAW,-60", "mwf.wav,MWF,-60")
    assert warnings(take_in()) == []


def test_a_quiet_method_is_found_and_equalised_with_its_cues_kept(own, take_in, tmp_path):
    write_own_sounds(own, levels_dbfs={"ours": -52})
    before, after = take_in(), take_in(Remedy.EQUALISE)
    [(text, remedy)] = warnings(before)
    assert ("ours is 26 dB quieter" in text, remedy, warnings(after)) == (True, "equalise", [])
    for old, new in zip(before.stimuli, after.stimuli, strict=True):
        audio = soundfile.read(tmp_path / after.folder / new.file)[0]
        assert 10 * np.log10(np.mean(audio**2)) == pytest.approx(-26, abs=0.02)
        assert new.measured["ild_db"] == pytest.approx(old.measured["ild_db"], abs=0.01)
        assert new.measured["itd_ms"] == pytest.approx(old.measured["itd_ms"], abs=0.003)
    shelved = read_manifest(tmp_path / after.folder / "manifest.csv")
    assert [row.sha256 for row in shelved] == [row.sha256 for row in after.stimuli]


def test_equalising_turns_all_down_sooner_than_clip_one(own, take_in, tmp_path):
    write_own_sounds(own)
    peaky = heard_from(0, level_dbfs=-60)
    peaky[1000] = 0.5
    write_sound(own / "ours/az0.wav", peaky)
    found = take_in(Remedy.EQUALISE)
    sounds = [soundfile.read(tmp_path / found.folder / row.file)[0] for row in found.stimuli]
    assert max(np.abs(audio).max() for audio in sounds) == pytest.approx(0.98, abs=0.001)
    assert np.ptp([10 * np.log10(np.mean(audio**2)) for audio in sounds]) < 0.1


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda audio: audio[:, [0, 0]], "mono, the same in both ears"),
        (lambda audio: audio * [0, 1], "one ear silent"),
        (lambda audio: np.clip(audio, -0.08, 0.08), "clipped"),
        (lambda audio: np.clip(audio * 6, -1, 1), "clipped"),
        (lambda audio: audio / 5, "much louder or quieter"),
    ],
)
def test_a_spoilt_sound_is_named(own, take_in, spoil, words):
    write_own_sounds(own)
    write_sound(own / "ours/az45.wav", spoil(heard_from(45)))
    assert [text for text, _ in warnings(take_in()) if words in text and "ours/az45.wav" in text]


@pytest.mark.parametrize("hz", [50, 440, 500, 1000])
@pytest.mark.parametrize("amplitude", [0.01, 0.9])
def test_a_tone_is_not_taken_for_clipping(own, take_in, hz, amplitude):
    tone = amplitude * np.sin(2 * np.pi * hz * np.arange(9600) / 48_000)
    write_sound(own / "tone.wav", np.column_stack([tone, tone / 2]), 48_000)
    add_rows(own, "file,method", "tone.wav,tone")
    assert warnings(take_in()) == []


def test_faults_of_the_design_are_named(own, take_in):
    write_own_sounds(own)
    for name in ("a", "b", "c", "d"):
        write_sound(own / f"{name}.wav", heard_from(30, duration_s=0.6))
    add_rows(own, "a.wav,testing,ours.,150", "b.wav,testing,ours.,")
    add_rows(own, "c.wav,training,,30", "d.wav,training,,60")
    found = " ".join(text for text, _ in warnings(take_in()))
    for words in (
        "“ours” and “ours.” differ only in",
        "length gives the method away",
        "behind the head: a.wav",
        "no azimuth_deg, and so no error: b.wav",
        "cannot be told apart: 30° and 60°",
    ):
        assert words in found


def test_a_slower_sound_is_resampled_with_a_note(own, take_in, tmp_path):
    def tone(rate_hz):
        time_s = np.arange(rate_hz // 2) / rate_hz
        return 0.1 * np.sin(2 * np.pi * 700 * np.column_stack([time_s, time_s - 3e-4]))

    write_sound(own / "slow.flac", tone(16_000))
    write_sound(own / "fast.wav", tone(44_100), 44_100)
    add_rows(own, "file,stage,method", "slow.flac,testing,A", "fast.wav,testing,B")
    found = take_in()
    [note] = found.findings
    assert "resampled to 44,100 Hz, the highest rate in the set: slow.flac." in note.text
    audio, rate_hz = soundfile.read(tmp_path / found.folder / "slow.flac")
    assert (rate_hz, found.sample_rate_hz, note.warning) == (44_100, 44_100, False)
    assert np.abs(audio - tone(44_100))[500:-500].max() < 1e-4
    assert (tmp_path / found.folder / "fast.wav").read_bytes() == (own / "fast.wav").read_bytes()


def test_a_lab_s_own_itd_column_is_design_and_not_a_measurement(own, take_in):
    write_sound(own / "a.wav", heard_from(0))
    add_rows(own, "file,method,ITD (ms),talker", "a.wav,A,0.50,007")
    [sound] = take_in().stimuli
    assert (sound.extra, sound.measured["itd_ms"]) == ({"itd_ms": "0.50", "talker": "007"}, 0)


def test_zeros_that_fill_a_file_up_are_neither_length_nor_level(own, take_in):
    write_sound(own / "a.wav", np.pad(heard_from(0), [(0, 11_200), (0, 0)]))
    add_rows(own, "file,method", "a.wav,A")
    found = take_in()
    assert (found.duration_s, found.durations_s) == (1, {"a.wav": 0.3})
    assert found.level_dbfs == pytest.approx(-26, abs=0.01)


@pytest.mark.parametrize("remedies", [(), (Remedy.EQUALISE,)])
def test_a_sound_that_overflowed_is_named(own, take_in, remedies):
    wave = np.sin(2 * np.pi * 200 * np.arange(4000) / 16_000)[:, None] * [1, 0.7]
    write_sound(own / "a.wav", 0.99 * wave)
    write_sound(own / "b.wav", (1.2 * 2**15 * wave).astype(int).astype(np.int16))
    write_sound(own / "c.wav", 0.99 * wave, 22_050)
    add_rows(own, "file,method", "a.wav,A", "b.wav,B", "c.wav,C")
    assert "integer overflow: b.wav. " in " ".join(t for t, _ in warnings(take_in(*remedies)))


def test_floats_beyond_full_scale_turn_the_whole_set_down_by_one_gain(own, take_in, tmp_path):
    write_own_sounds(own)
    loud = heard_from(45)
    soundfile.write(own / "ours/az45.wav", loud * 1.96 / np.abs(loud).max(), 16_000, "FLOAT")
    found = take_in()
    [note] = [finding.text for finding in found.findings if not finding.warning]
    assert "beyond full scale: ours/az45.wav. All sounds were turned down by 6.0 dB" in note
    for row in found.stimuli:
        given, kept = (soundfile.read(at / row.file)[0] for at in (own, tmp_path / found.folder))
        np.testing.assert_allclose(kept, given / 2, atol=2**-23)


def test_the_limit_counts_what_resampling_would_write(own, take_in, tmp_path, monkeypatch):
    monkeypatch.setattr("app.sets.mending.MAX_SET_MB", 3)
    write_own_sounds(own)
    write_sound(own / "ours/az0.wav", heard_from(0, rate_hz=192_000), 192_000)
    # Fifteen sounds of 5.06 s in all, in two channels of two bytes: 3.9 MB.
    with pytest.raises(InputError, match=r"would take 4 MB; the limit is 3 MB.*ours/az0\.wav"):
        take_in()
    for path in own.rglob("*.wav"):
        assert (tmp_path / "shelved-0" / path.relative_to(own)).read_bytes() == path.read_bytes()


def test_a_set_is_examined_one_sound_at_a_time(own, take_in):
    for deg in range(-90, 91, 10):
        write_sound(own / f"{deg}.wav", heard_from(deg, duration_s=1, rate_hz=96_000), 96_000)
    add_rows(own, "file,stage,method,azimuth_deg", "0.wav,testing,A,0")
    add_rows(own, *(f"{deg}.wav,learning,,{deg}" for deg in range(-90, 91, 10)))
    tracemalloc.start()
    take_in()
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 19 * 96_000 * 2 * 8

import re
import tracemalloc

import numpy as np
import pytest
import soundfile

from stimuli import Processor
from stimuli.recipe import Recipe
from stimuli.streaming.files import process_file
from stimuli.streaming.scenes import long_scene
from tests.support.streams import run


@pytest.fixture
def command(lateralize):
    """Runs `lateralize process`, checks its exit status, and returns all that it said."""

    def command(line, status=0):
        ran = lateralize("process", *line.split())
        assert ran.status == status, ran.err
        return ran.out + ran.err

    return command


def write(name, audio, rate_hz=16_000, subtype="DOUBLE"):
    soundfile.write(name, audio, rate_hz, subtype)


def read(name):
    return soundfile.read(name)[0]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def signals():
    """2.2 s of the mixture and its noise."""
    speech, noise = 0.05 * long_scene(Recipe(), 2.2, pause_s=0.5)
    return np.stack([speech + noise, noise])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, signals):
    monkeypatch.chdir(tmp_path)
    write("in.wav", signals[0])
    write("noise.wav", signals[1])
    return tmp_path


def test_the_files_hold_what_the_processor_gives(command, signals):
    said = command("in.wav --out a/out.wav --noise-reference noise.wav --noise-out f.wav")
    expected = run(Processor(6, noise_reference=True), signals)
    np.testing.assert_allclose([read("a/out.wav"), read("f.wav")], expected, atol=1e-7)
    assert "MWF-ITF-R with beta = 0.016" in said
    assert "Warning" not in said


def test_method_beta_and_the_stretch_of_noise_reach_the_processor(command, signals):
    command("in.wav --out out.wav --method mwf-itf --beta 0.5 --noise-only 0.1 0.5")
    processor = Processor(6, 16_000, "MWF-ITF", 0.5, noise_sample=signals[0, 1600:8000])
    np.testing.assert_allclose(read("out.wav"), run(processor, signals[0]), atol=1e-7)


def test_eta_reaches_the_methods_that_have_one(command, signals):
    assert "BLCMV with eta = 0.5" in command("in.wav --out out.wav --method blcmv --eta 0.5")
    expected = run(Processor(6, method="BLCMV", eta=0.5), signals[0])
    np.testing.assert_allclose(read("out.wav"), expected, atol=1e-7)
    assert "η has no effect" in command("in.wav --out out.wav --method RAW --eta 0.5")


@pytest.mark.parametrize(
    ("stored", "channels"),
    [([0, 3, 1, 4, 2, 5], "Interleaved"), ([2, 0, 3, 1, 4, 2, 5], "2,4,6,3,5,7")],
)
def test_channels_in_another_order_give_the_same_output(command, signals, stored, channels):
    write("in.wav", signals[0][:, stored])
    write("noise.wav", signals[1][:, stored])
    for option, expected in [
        ("--noise-reference noise.wav", run(Processor(6, noise_reference=True), signals)[0]),
        ("--noise-only 0 0.5", run(Processor(6, noise_sample=signals[0, :8000]), signals[0])),
    ]:
        assert "Warning" not in command(f"in.wav --out out.wav --channels {channels} {option}")
        np.testing.assert_allclose(read("out.wav"), expected, atol=1e-7)


@pytest.mark.parametrize(
    ("stored", "channels", "advice"),
    [
        ([0, 3, 1, 4], "grouped", "interleaved"),
        ([0, 3, 1, 4, 2, 5], "grouped", "interleaved"),
        ([0, 1, 2, 3, 4, 5], "interleaved", "grouped"),
        ([0, 3, 1, 4, 2, 5], "3,4,5,6", "3,5,4,6"),
    ],
)
def test_an_order_that_mixes_up_the_ears_is_told(command, signals, stored, channels, advice):
    write("in.wav", signals[0][:, stored])
    said = command(f"in.wav --out out.wav --method RAW --channels {channels}")
    assert f"Try --channels {advice}" in " ".join(said.split())


def test_a_talker_straight_ahead_does_not_look_like_a_wrong_order(command, signals):
    write("in.wav", (signals[0] - signals[1])[:, [0, 2, 3, 5]])
    assert "Warning" not in command("in.wav --out out.wav --method RAW")


def test_a_noise_that_has_moved_to_the_talker_is_told(command):
    said = " ".join(command("in.wav --out out.wav --beta 1e-6").split())
    before_deg, after_deg = map(int, re.findall(r"at (-?\d+)° ±", said))
    assert (before_deg, after_deg) == pytest.approx((-60, 0), abs=12)
    assert "MWF-ITF-R has lost the noise's cues" in said
    assert "MWF-CL" in said
    assert "Warning" not in command("in.wav --out out.wav --method MWF-CL")


def test_more_microphones_than_fit_at_a_rate_are_refused_with_the_remedy(command):
    write("many.wav", np.zeros((100, 64)), 48_000)
    said = " ".join(command("many.wav --out out.wav", status=1).split())
    assert "At 48,000 Hz the limit is 44 microphones, and it has 64" in said
    command("many.wav --out out.wav --channels 1,33")


def test_files_that_state_no_length_are_read_whole_and_a_cut_one_is_refused(command, test_data):
    for name in ("soxpipe.flac", "vbrpipe.mp3"):
        command(f"{test_data}/faults/{name} --out out.wav --method RAW")
        assert soundfile.info("out.wav").duration == pytest.approx(3, abs=0.1)
    assert "is truncated" in command(f"{test_data}/faults/trunc_rf64.wav --out cut.wav", status=1)


@pytest.mark.parametrize(
    ("name", "rate_hz", "subtype", "samples"),
    [
        ("a.flac", 44_100, "PCM_24", 30_001),
        ("b.WAV", 8000, "PCM_U8", 9000),
        ("c.wav", 96_000, "FLOAT", 1),
    ],
)
def test_the_output_keeps_the_rate_and_length(command, signals, name, rate_hz, subtype, samples):
    write(name, signals[0, :samples, ::3], rate_hz, subtype)
    assert "lasts only" in command(f"{name} --out out.wav") or samples > rate_hz
    output, output_rate_hz = soundfile.read("out.wav", always_2d=True)
    assert (output.shape, output_rate_hz) == ((samples, 2), rate_hz)
    assert np.isfinite(output).all()


def test_a_dead_front_microphone_gives_way_to_the_next(command, signals):
    write("in.wav", signals[0] * [0, 1, 1, 1, 1, 1])
    said = command("in.wav --out out.wav --method RAW")
    assert "no sound in channel 1. The ears hear channels 2 and 4" in said
    np.testing.assert_allclose(read("out.wav"), signals[0][:, [1, 3]], atol=1e-7)


@pytest.mark.parametrize(
    ("gain", "subtype", "warning"),
    [(0, "PCM_16", "is silent"), (20, "PCM_16", "is clipped"), (20, "FLOAT", "above full scale")],
)
def test_silence_and_overload_are_told(command, signals, gain, subtype, warning):
    write("in.wav", gain * signals[0], subtype=subtype)
    assert warning in command("in.wav --out out.wav")
    assert np.isfinite(read("out.wav")).all()


def test_a_shorter_noise_reference_is_repeated(command, signals):
    write("noise.wav", signals[1, :17_000])
    said = command(
        "in.wav --out out.wav --method RAW --noise-reference noise.wav --noise-out f.wav"
    )
    assert "It is repeated" in said
    repeated = np.tile(signals[1, :17_000, ::3], (3, 1))[: signals.shape[1]]
    np.testing.assert_allclose(read("f.wav"), repeated, atol=1e-7)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("in.wav --out in.wav", "is an input"),
        ("in.wav --out link.wav", "is an input"),
        ("in.wav --out old.wav --noise-reference noise.wav --noise-out noise.wav", "is an input"),
        ("in.wav --out new.wav --noise-reference noise.wav --noise-out ./new.wav", "different"),
        ("in.wav --out old.wav --noise-out f.wav", "needs one"),
        ("in.wav --out out.mp3", "ending in .wav"),
        ("missing.wav --out old.wav", "missing.wav does not exist"),
        ("text.wav --out old.wav", "text.wav is not a WAV"),
        ("cut.wav --out old.wav", "cut.wav is truncated"),
        ("odd.wav --out old.wav", "odd.wav: The number of channels is 3"),
        ("nan.wav --out old.wav", "nan.wav holds samples that are not finite"),
        ("in.wav --out new.wav --noise-reference old.wav", "old.wav has 2 channels at 16,000 Hz"),
        ("in.wav --out old.wav --noise-reference brief.wav", "brief.wav is too short"),
        ("in.wav --out old.wav --noise-only 2 3", "lasts 2.2 s"),
        ("in.wav --out old.wav --noise-only 1 1.1", "at least 0.25 s"),
        ("in.wav --out old.wav --method GSC", "unknown method"),
        ("in.wav --out old.wav --beta inf", "β must be"),
        ("in.wav --out old.wav --eta 2", "η must be"),
        ("in.wav --out old.wav --channels LRLR", "is not understood"),
        ("in.wav --out old.wav --channels 1,7", "from 1 to 6"),
        ("in.wav --out old.wav --channels 1,1", "different channels"),
        ("in.wav --out old.wav --channels 1,2,3", "must be even"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_no_file(folder, command, signals, line, message):
    write("old.wav", signals[0, :100, :2])
    write("odd.wav", signals[0, :100, :3])
    write("brief.wav", signals[1, :100])
    write("nan.wav", np.full((100, 2), np.nan))
    (folder / "text.wav").write_bytes(b"not a sound")
    (folder / "cut.wav").write_bytes((folder / "in.wav").read_bytes()[:5000])
    (folder / "link.wav").hardlink_to(folder / "in.wav")
    before = contents(folder)
    assert message in command(line, status=1)
    assert contents(folder) == before


def test_an_interruption_leaves_the_old_output(folder):
    def interrupt(done, total):
        raise KeyboardInterrupt

    (folder / "out.wav").write_bytes(b"earlier work")
    before = contents(folder)
    with pytest.raises(KeyboardInterrupt):
        process_file(folder / "in.wav", folder / "out.wav", progress=interrupt)
    assert contents(folder) == before


@pytest.mark.slow
def test_memory_does_not_grow_with_length(folder):
    peaks = []
    for duration_s in (14, 42):
        write("in.wav", np.random.default_rng(0).normal(0, 0.1, (16_000 * duration_s, 2)), 16_000)
        tracemalloc.start()
        process_file(folder / "in.wav", folder / "out.wav", "MWF")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]

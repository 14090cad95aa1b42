"""The page's own decoding and resampling, against arithmetic, and slow downloads."""

import base64

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from stimuli.audio import wav_bytes
from tests.support.browser_volunteer import BrowserVolunteer, Site

PREPARE = """async ([wav, toHz, loop]) => {
    const { readWav } = await import("/static/volunteer/audio/wav.js");
    const { resample } = await import("/static/volunteer/audio/resample.js");
    const { buffer } = Uint8Array.from(atob(wav), (letter) => letter.charCodeAt(0));
    return (await resample(readWav(buffer), toHz, loop)).map((ear) => ear.join());
}"""


@pytest.fixture
def prepared(page, shared_server):
    """What the page would hand to a device at `to_hz`."""
    page.goto(shared_server.url)

    def prepared(audio, from_hz, to_hz, *, bit_depth=24, loop=False):
        wav = base64.b64encode(wav_bytes(audio, from_hz, bit_depth)).decode()
        ears = page.evaluate(PREPARE, [wav, to_hz, loop])
        return np.array([ear.split(",") for ear in ears], float).T

    return prepared


def tones(rate_hz, *frequencies_hz):
    """A tenth of a second, with one frequency in each ear."""
    return 0.5 * np.sin(
        2 * np.pi * np.outer(np.arange(rate_hz // 10) / rate_hz, frequencies_hz) + 1
    )


def test_samples_are_read_exactly(prepared):
    audio = np.random.default_rng(0).integers(-(2**15), 2**15, (500, 2)) / 2**15
    audio[0] = -1, 1 - 2**-15
    for bit_depth in (16, 24, 32):
        np.testing.assert_array_equal(prepared(audio, 16_000, 16_000, bit_depth=bit_depth), audio)


def test_resampling_keeps_level_and_phase_and_a_loop_has_no_seam(prepared):
    for from_hz, to_hz in [
        *((16_000, to_hz) for to_hz in (44_100, 48_000, 96_000)),
        *((48_000, to_hz) for to_hz in (16_000, 44_100)),
        (44_100, 48_000),
    ]:
        frequencies_hz = (100, round(0.45 * min(from_hz, to_hz) - 5, -1))
        output = prepared(tones(from_hz, *frequencies_hz), from_hz, to_hz, loop=True)
        np.testing.assert_allclose(output, tones(to_hz, *frequencies_hz), atol=2e-4)


def test_what_a_device_cannot_carry_does_not_fold_back(prepared):
    output = prepared(tones(48_000, 8_010, 20_000), 48_000, 16_000, loop=True)
    assert np.abs(output).max() < 0.5 * 10 ** (-80 / 20)


def test_nobody_waits_for_the_padding_of_a_shorter_sound(page, shared_server, tmp_path):
    noise = np.random.default_rng(0).uniform(0.05, 0.1, (48_000, 2)) * (-1) ** np.c_[:48_000]
    for name, frames in [("short", 8_000), ("long", 48_000)]:
        soundfile.write(tmp_path / f"{name}.wav", noise[:frames], 16_000, "PCM_16")
    manifest = "file,stage,method\nshort.wav,testing,A\nlong.wav,testing,B\n"
    (tmp_path / "manifest.csv").write_text(manifest)
    volunteer = BrowserVolunteer(page, Site(shared_server, tmp_path, headphone_check="none"))
    volunteer.skip_to_trials()
    sizes = volunteer.behind_the_page(lambda it: {len(it.fetch(n).content) for n in (1, 2)})
    assert len(sizes) == 1
    volunteer.trials(1, 2)
    assert sorted(page.evaluate("ears.plays.map(({durationS}) => durationS)")) == [0.5, 3]


def test_a_slow_download_shows_its_progress_and_only_a_stalled_one_starts_again(volunteer, page):
    requests = []
    page.clock.install()
    page.route("**/sounds/volume", lambda route: requests.append(route))
    volunteer.open()
    volunteer.consent()
    volunteer.about()
    volunteer.press("Play")
    volunteer.reads("Loading the sound…")
    with page.expect_request("**/sounds/volume"):
        page.clock.fast_forward(15_000)

    network = page.context.new_cdp_session(page)
    slow = {"offline": False, "latency": 0, "downloadThroughput": 50_000, "uploadThroughput": -1}
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", slow)
    attempts = len(requests)
    requests[-1].continue_()
    hint = page.locator("[data-part=hint]")
    expect(hint).to_contain_text("0%")
    # Whenever more has come, ten more seconds pass.
    waited_s = 0
    while "%" in (text := hint.inner_text()):
        page.clock.fast_forward(10_000)
        waited_s += 10
        expect(hint).not_to_have_text(text)
    volunteer.reads("Move the slider")
    assert waited_s > 15
    assert len(requests) == attempts

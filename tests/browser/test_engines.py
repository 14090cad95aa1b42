"""Chromium, Firefox and WebKit, each playing into a real sound server."""

from contextlib import contextmanager

import numpy as np
import pytest
import soundfile
from scipy import signal

from app.store.models import Answer, Attempt, StoredSound, Visit
from tests.support.browser_volunteer import SPEED, Site, azimuth_for
from tests.support.engines.chromium import chromium
from tests.support.engines.desk import SINK_RATE_HZ, sound_card, wait_for
from tests.support.engines.firefox import BLOCK_ALL_COOKIES, firefox
from tests.support.engines.volunteer import EngineVolunteer
from tests.support.engines.webkit import webkit
from tests.support.labs import SMALL_TRIALS

ENGINES = {"blink": chromium, "gecko": firefox, "webkit": webkit}
RATE_HZ = 16_000
VOLUME_DB = -6
TAKES = 5


@contextmanager
def seated(engine, site, *, speed, **options):
    with sound_card() as card, ENGINES[engine](card, **options) as window:
        volunteer = EngineVolunteer(window, site, speed=speed)
        yield volunteer, card
        assert volunteer.faults == []


@pytest.mark.parametrize("engine", ENGINES)
def test_a_whole_study(engine, site):
    site.configure(headphone_check="huggins", ask_image=True)
    with seated(engine, site, speed=SPEED) as (volunteer, _):
        volunteer.start()
        volunteer.check()
        volunteer.huggins()
        volunteer.practice()
        volunteer.press("Begin")
        for trial in range(1, SMALL_TRIALS + 1):
            volunteer.sees(f"Sound {trial} of")
            volunteer.window.type("2")
            volunteer.trial(trial, azimuth_for(trial))
        volunteer.sees("Thank you")
    assert site.responses_deg == [azimuth_for(trial) for trial in range(1, SMALL_TRIALS + 1)]
    assert {(answer.plays, answer.response.get("image")) for answer in site.rows(Answer)} == {
        (1, "spread")
    }
    assert [attempt.fault for attempt in site.rows(Attempt)] == [None] * 4
    (row,) = site.rows(Visit)
    assert (row.engine, row.volume_db) == (engine, -30)


def test_firefox_with_all_cookies_blocked(site):
    with seated("gecko", site, speed=SPEED, preferences=BLOCK_ALL_COOKIES) as (volunteer, _):
        volunteer.start()
        volunteer.box("#fragile", "This browser cannot keep your place")
        volunteer.skip_to_trials()
        volunteer.trial(1, -45)
        volunteer.sees("Sound 2 of")
    assert site.responses_deg == [-45]


@pytest.fixture(scope="module")
def noise_on_the_left(tmp_path_factory):
    """A set of white noises with no ramp, 500 µs later and 6 dB softer in the right ear."""
    folder = tmp_path_factory.mktemp("noise")
    rows = ["file,stage,method"]
    for method in "AB":
        noise = 0.1 * np.random.default_rng(ord(method)).standard_normal(RATE_HZ)
        ears = np.column_stack([np.pad(noise, (0, 8)), np.pad(noise, (8, 0)) / 2])
        soundfile.write(folder / f"{method}.wav", ears, RATE_HZ, "PCM_16")
        rows.append(f"{method}.wav,testing,{method}")
    (folder / "manifest.csv").write_text("\n".join(rows))
    return folder


def delay_samples(later, earlier):
    return np.argmax(signal.correlate(later, earlier, method="fft")) - (len(earlier) - 1)


def interaural_delay_us(ears):
    """From the slope of the phase between the ears, which is finer than a sample."""
    frequencies_hz, cross = signal.csd(*ears.T, SINK_RATE_HZ, nperseg=2048)
    band = (frequencies_hz > 100) & (frequencies_hz < 7000)
    slope = np.polyfit(frequencies_hz[band], np.unwrap(np.angle(cross[band])), 1)[0]
    return -1e6 * slope / (2 * np.pi)


def level_db(samples):
    return 10 * np.log10(np.mean(samples**2, axis=0))


def aligned(recording, stored):
    """The part of `recording` that is `stored`, or None if the machine dropped samples in it."""
    part = SINK_RATE_HZ // 10
    starts = {
        delay_samples(recording[:, 0], stored[offset : offset + part, 0]) - offset
        for offset in range(part, len(stored) - part, part)
    }
    start = starts.pop()
    return None if starts else recording[start : start + len(stored)]


@pytest.mark.alone
@pytest.mark.parametrize("engine", ENGINES)
def test_what_comes_out_is_the_stored_sound(engine, shared_server, noise_on_the_left):
    site = Site(shared_server, noise_on_the_left, headphone_check="none", fixed_volume_db=VOLUME_DB)
    files = {
        path.name: signal.resample(audio, len(audio) * SINK_RATE_HZ // RATE_HZ)
        for path in noise_on_the_left.glob("*.wav")
        for audio in [soundfile.read(path)[0] * 10 ** (VOLUME_DB / 20)]
    }
    with seated(engine, site, speed=1) as (volunteer, card):
        volunteer.start()
        volunteer.skip_to_trials()
        for _ in range(TAKES):
            recording = card.record(volunteer.play)
            heard = {name: aligned(recording, audio) for name, audio in files.items()}
            if any(ears is not None for ears in heard.values()):
                break
        volunteer.point(-60)
        volunteer.press("Confirm")
        (answer,) = wait_for(lambda: site.rows(Answer), "the answer")
    with shared_server.lab.database.read() as session:
        file = session.get(StoredSound, answer.stimulus_id).file
    stored, heard = files[file], heard[file]
    assert heard is not None, f"None of {TAKES} takes holds all of {file}"

    left_db, right_db = level_db(heard)
    assert left_db - right_db == pytest.approx(6.02, abs=0.1)
    assert interaural_delay_us(heard) == pytest.approx(500, abs=10)
    frequencies_hz, heard_power = signal.welch(heard, SINK_RATE_HZ, nperseg=512, axis=0)
    _, stored_power = signal.welch(stored, SINK_RATE_HZ, nperseg=512, axis=0)
    response_db = 10 * np.log10(heard_power / stored_power)[frequencies_hz <= 7000][1:]
    assert np.abs(response_db).max() < 1
    # Of the first millisecond, and of the last.
    for end in (slice(None, SINK_RATE_HZ // 1000), slice(-SINK_RATE_HZ // 1000 - 24, None)):
        assert level_db(heard[end, 0]) == pytest.approx(level_db(stored[end, 0]), abs=2)

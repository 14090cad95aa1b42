import io
import re

import numpy as np
import pytest
import soundfile

from app.store.models import Answer, StoredSound
from tests.support.labs import configure, open_studies
from tests.support.snapshot import stored


def audio_of(reply):
    return soundfile.read(io.BytesIO(reply.raise_for_status().content))[0]


def sounds_of(listener):
    return [audio_of(listener.send("GET", url)) for url in listener.state["sounds"]]


def level_db(audio):
    return 10 * np.log10(np.mean(audio**2))


def test_each_trial_plays_the_sound_stored_with_its_answer(volunteer, lab, small_set):
    listener = volunteer().reach("testing")
    heard = sounds_of(listener)
    listener.reach("done")
    files = {row.id: row.file for row in stored(lab, StoredSound)}
    for answer, audio in zip(stored(lab, Answer), heard, strict=True):
        assert np.array_equal(audio, soundfile.read(small_set / files[answer.stimulus_id])[0])


def test_learning_sounds_are_where_they_are_shown(volunteer):
    listener = volunteer().reach("learning")
    positions_deg = listener.state["positions_deg"]
    assert positions_deg == list(range(-90, 91, 15))
    for azimuth_deg, audio in zip(positions_deg, sounds_of(listener), strict=True):
        right_over_left_db = level_db(audio[:, 1]) - level_db(audio[:, 0])
        assert np.sign(round(right_over_left_db, 1)) == np.sign(azimuth_deg)


@pytest.mark.parametrize("stage", ["sides", "huggins", "antiphase", "training", "testing"])
@pytest.mark.slow
def test_nothing_but_the_audio_tells_a_sound_apart(volunteer, lab, stage):
    configure(lab, "small", headphone_check="both")
    listeners = [volunteer().reach(stage) for _ in range(2)]
    states = [listener.state for listener in listeners]
    differing = {key for key in states[0] if states[0][key] != states[1][key]}
    assert differing == {"volunteer", "withdrawal_code"}
    assert not re.search("RAW|MWF|ANCHOR|wav", str(states[0]["sounds"]))
    replies = [listeners[0].send("GET", url) for url in states[0]["sounds"]]
    assert len({(tuple(reply.headers.items()), reply.content[:44]) for reply in replies}) == 1


def test_the_checks_sound_like_their_keys(volunteer, lab):
    configure(lab, "small", headphone_check="both")
    listener = volunteer().reach("sides")
    loud_ears = [("left", "right")[audio.std(axis=0).argmax()] for audio in sounds_of(listener)]
    assert loud_ears == listener.key

    def intervals(audio):
        spans_s = listener.state["intervals_s"]
        return [audio[round(16_000 * start) : round(16_000 * end)] for start, end in spans_s]

    listener.reach("huggins")
    example = audio_of(listener.send("GET", listener.state["example"]))
    trials = [example, *sounds_of(listener)]
    unequal_ears = [np.argmax([np.diff(part).std() for part in intervals(t)]) for t in trials]
    assert unequal_ears == [1, *listener.key]

    listener.reach("antiphase")
    quietest = [np.argmin([part.std() for part in intervals(t)]) for t in sounds_of(listener)]
    assert quietest == listener.key


def test_a_faint_set_has_a_faint_volume_sound_and_no_louder_checks(volunteer, lab, tmp_path):
    noise = np.random.default_rng(0).standard_normal((8_000, 2)) * 10 ** (-50 / 20)
    (tmp_path / "own").mkdir()
    soundfile.write(tmp_path / "own/a.wav", noise, 16_000)
    (tmp_path / "own/manifest.csv").write_text("file,stage,method\na.wav,testing,Ours\n")
    open_studies(lab, faint=tmp_path / "own")
    listener = volunteer("faint").reach("huggins")
    volume = audio_of(listener.send("GET", listener.state["volume_sound"]))
    assert level_db(volume) == pytest.approx(-50, abs=0.2)
    assert np.array_equal(*volume.T)
    assert level_db(sounds_of(listener)[0][:16_000]) == pytest.approx(-50, abs=0.5)
    listener.pass_stage()
    assert listener.state["stage"] == "testing"


def test_a_set_with_an_altered_file_is_not_served_until_mended(volunteer, lab):
    listener = volunteer().reach("testing")
    file = next(lab.settings.stimulus_folder.glob("*/testing/*.wav"))
    original = file.read_bytes()
    file.write_bytes(original[:-1] + bytes([original[-1] ^ 1]))
    assert 503 in [listener.send("GET", url).status_code for url in listener.state["sounds"]]
    assert {listener.send("GET", url).status_code for url in listener.state["sounds"]} == {503}
    assert volunteer().start().json()["code"] == "damaged"
    assert listener.answer(1, 0).is_success
    file.write_bytes(original)
    assert len(sounds_of(listener)) == 14

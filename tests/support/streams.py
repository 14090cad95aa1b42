"""Long scenes through the processor, judged by the model listener."""

from functools import cached_property

import numpy as np

from stimuli import Processor, locate
from stimuli.acoustics.heads import load_head
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.measures.hearing import listener_for
from stimuli.recipe import load_recipe
from stimuli.streaming.scenes import RISE_S, long_scene, rise

CAFETERIA_SEATS = {"B": -30, "C": -90, "D": 90}
SETTLING_S = 2


def kayser_settings(test_data):
    return {"head.hrir": test_data / "kayser", "speech.path": test_data / "speech"}


def cafeteria_settings(test_data, seat):
    """The talker opposite, and the noise at another seat."""
    room = {"head.hrir": test_data / "kayser/cafeteria", "noise.azimuth_deg": CAFETERIA_SEATS[seat]}
    return kayser_settings(test_data) | room


def run(processor, signals, sizes=None):
    """The whole output for signals fed in blocks of these sizes, and then the rest."""
    blocks = np.split(signals, np.cumsum(sizes or [], dtype=int), axis=-2)
    return np.concatenate([*map(processor.process, blocks), processor.flush()], axis=-2)


class Trial:
    """14 s of sentences, each after a pause of 1 s, by default in noise from -60°."""

    def __init__(self, settings=None, duration_s=RISE_S):
        self.recipe = load_recipe(None, settings)
        self.speech, self.noise = long_scene(self.recipe, duration_s, pause_s=1)

    @cached_property
    def listener(self):
        return listener_for(load_head(self.recipe.head), self.recipe.noise.distance_m)

    def settled(self, method):
        """The SNR gain at each ear after the first seconds, and where noise and talker are heard.

        The listener is the untaught one, since a room has too few directions to learn from.
        """
        signals = np.stack([self.speech + self.noise, self.noise, self.speech])
        mics, late = signals.shape[-1], slice(SETTLING_S * SAMPLE_RATE_HZ, None)
        _, noise, speech = run(Processor(mics, method=method), signals)[:, late]
        gain_db = snr(speech, noise) - snr(self.speech[late], self.noise[late])[:: mics // 2]
        return gain_db, locate(noise, SAMPLE_RATE_HZ), locate(speech, SAMPLE_RATE_HZ)

    def outcome(self, method, snr_db, *, rising=False, start_s=0, **options):
        """The SNR gain at each ear, and where the noise is heard in each second.

        The rise is taken out again before measuring, so that every second counts alike.
        """
        start = round(start_s * SAMPLE_RATE_HZ)
        speech, noise = 10 ** (snr_db / 20) * self.speech[start:], self.noise[start:]
        gain = rise(len(noise)) if rising else 1
        processor = Processor(noise.shape[1], method=method, **options)
        _, noise_out, speech_out = run(processor, gain * np.stack([speech + noise, noise, speech]))
        ears = [0, noise.shape[1] // 2]
        after = snr(speech_out / gain, noise_out / gain)
        seconds = np.array_split(noise_out, round(len(noise) / SAMPLE_RATE_HZ))
        heard_deg = np.array([self.listener.locate(second) for second in seconds])
        return after - snr(speech[:, ears], noise[:, ears]), heard_deg


def snr(speech, noise):
    return 10 * np.log10(np.sum(speech**2, 0) / np.sum(noise**2, 0))

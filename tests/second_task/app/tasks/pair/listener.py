"""A simulated listener who never errs."""

import numpy as np


class Meter:
    def attempt(self, state, sounds):
        return {"plays": [1]}

    def answer(self, state, sounds):
        powers = [np.mean(sound.audio**2) for sound in sounds]
        return {"louder": int(np.argmax(powers)) + 1, "response_time_s": 5.0}


def panel(seed):
    return lambda label: Meter()

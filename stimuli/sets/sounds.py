"""From what reaches the ears to a sound file and its row of the manifest.

What the manifest says of a sound is measured on the 16-bit samples that are written, and owes
nothing to the filters or the head.
"""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.audio import FULL_SCALE, at_level, ramp, wav_bytes
from stimuli.auditory.location import Location
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.manifest import Stimulus
from stimuli.measures.cues import measure_cues
from stimuli.measures.listener import ModelListener
from stimuli.recipe import SetSettings

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Ears:
    """The speech and the noise at the two ears, each (samples, 2), at their true ratio."""

    speech: Real
    noise: Real

    @property
    def mixture(self) -> Real:
        return self.speech + self.noise


class Remembered(Generic[_Result]):
    """A measure that ignores the level, taken once for each different sound.

    Most methods give one sound at every level, but for rounding.
    """

    def __init__(self, measure: Callable[[Real], _Result]) -> None:
        self._measure = measure
        self._results: dict[bytes, _Result] = {}

    def __call__(self, audio: Real) -> _Result:
        sketch = audio[::16]
        steps = np.rint(sketch * (1000 / (np.abs(sketch).max() or 1))).astype(np.int16)
        key = hashlib.sha256(steps.tobytes()).digest()
        if key not in self._results:
            self._results[key] = self._measure(audio)
        return self._results[key]


class SoundWriter:
    """Writes a set's sounds to `folder`, all ramped and at one level."""

    def __init__(self, folder: Path, settings: SetSettings, listener: ModelListener) -> None:
        self._folder, self._settings = folder, settings
        self._location = Remembered(lambda audio: listener.hear(self._samples(audio)))
        self._cues = Remembered(lambda audio: measure_cues(self._samples(audio), SAMPLE_RATE_HZ))

    def hear(self, audio: Real) -> Location:
        """Where the model listener would hear this, were it written."""
        return self._location(audio)

    def write(self, stimulus: Stimulus, audio: Real) -> Stimulus:
        """Write the sound, and return its row with the measurements."""
        samples = self._samples(audio)
        peak = np.abs(samples).max() / (FULL_SCALE - 2)
        played = self._settings.listen_to
        if peak == 0:
            raise InputError(
                f"{stimulus.file} would be silent: the filter lets no {played} through."
            )
        if peak > 1:
            safe_dbfs = np.floor(self._settings.level_dbfs - 20 * np.log10(peak)) - 3
            raise InputError(
                f"{stimulus.file} would clip, as the {played} has high peaks. "
                f"Try set.level_dbfs = {safe_dbfs:g}, or a steadier sound."
            )
        content = wav_bytes(samples.astype(np.int16), SAMPLE_RATE_HZ)
        path = self._folder / stimulus.file
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        measured = {**self.hear(audio).columns(), **asdict(self._cues(audio)), **stimulus.measured}
        return replace(
            stimulus,
            sha256=hashlib.sha256(content).hexdigest(),
            measured={name: round(value, 3) for name, value in measured.items()},
        )

    def _samples(self, audio: Real) -> Real:
        audio = ramp(audio, round(self._settings.ramp_ms / 1000 * SAMPLE_RATE_HZ))
        if not audio.any():
            return audio
        return np.rint(at_level(audio, self._settings.level_dbfs) * FULL_SCALE)

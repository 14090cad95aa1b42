"""An algorithm from outside as a method: a folder of its outputs, or a Python function.

A folder is only ever read as audio. Whatever is wrong with an output is refused by its name.
"""

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stimuli._labels import fold
from stimuli._overflow import OVERFLOW_ADVICE, has_overflowed
from stimuli.acoustics.scene import Scene
from stimuli.acoustics.stft import SAMPLE_RATE_HZ
from stimuli.audio import open_audio, read_blocks
from stimuli.errors import InputError
from stimuli.filters.arrays import Real
from stimuli.filters.methods import parse_method
from stimuli.folders import _SOUND_FILE, find_files, sha256
from stimuli.manifest import ANCHOR, METHOD_LIMIT_CHARACTERS
from stimuli.measures.sides import sides_swapped
from stimuli.sets import inversion
from stimuli.sets.microphones import SIGNS, Recorded
from stimuli.sets.sounds import Ears

Function = Callable[[Real, int], ArrayLike | tuple[ArrayLike, int]]
"""From (samples, mics) and their rate to (samples, 2), or to that and another rate."""
Algorithm = Function | PathLike[str] | str

RATE_LIMITS_HZ = (8_000, 384_000)
# Of each ear, in the part of an output that is used: a bound on memory.
_SAMPLE_LIMIT = 7_000_000
_USUAL_RATES_HZ = (16_000, 48_000, 44_100, 32_000, 24_000, 22_050, 8_000, 96_000)

_FILES_NAMED = 3
# One step of 16 bits is what dither leaves of silence.
_SILENCE = 2.0**-15
_ROUGH_SHARE = 0.5
_ASIDE_DEG = 10


def checked_names(names: Iterable[str]) -> list[str]:
    """Outside methods' names, trimmed. None may be taken for another method, or for a formula."""
    checked: dict[str, str] = {}
    for name in map(str.strip, names):
        if not (name[:1].isalnum() and name.isprintable() and len(name) <= METHOD_LIMIT_CHARACTERS):
            raise InputError(
                f"{name[:80]!r} cannot name a method. Use one line of at most "
                f"{METHOD_LIMIT_CHARACTERS} characters that starts with a letter or a digit."
            )
        if _built_in(name):
            raise InputError(f"{name} is a built-in method. Try another name, such as my-{name}.")
        if (key := fold(file_safe(name))) in checked:
            raise InputError(f"{checked[key]} and {name} are too alike to name two methods.")
        checked[key] = name
    return list(checked.values())


def file_safe(method: str) -> str:
    """A method's name as the start of a file's, on any system."""
    return re.sub(r"[^\w+-]", "_", method)[:48]


class Outside(ABC):
    """One algorithm. It keeps count of what it finds, for its `warnings` and `provenance`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._delays: list[int] = []
        self._linear_shares: list[float] = []
        self._swapped: list[bool] = []
        self._equal_peaks: list[bool] = []
        self._overflowed: list[str] = []

    def ears(self, scene: Scene, recorded: Recorded) -> Ears:
        """The speech and the noise that the algorithm gives, in time with the unprocessed."""
        outputs, evidence, names = [], [], []
        for sign in SIGNS:
            name, audio, rate_hz = self._output(recorded, sign)
            _require_sound(name, audio, _SILENCE if _on_16_bit_steps(audio) else 0)
            unprocessed = recorded.mixture(sign)[:, scene.head.reference]
            try:
                output, its_evidence = _matched(name, audio, rate_hz, unprocessed, recorded, sign)
            except InputError:
                _require_true_rate(name, audio, rate_hz, unprocessed, recorded)
                raise
            outputs.append(output)
            evidence.append(its_evidence)
            names.append((name, float(np.abs(audio).max())))
            if has_overflowed(audio):
                self._overflowed.append(recorded.stem(sign))
        (plus, plus_peak), (minus, minus_peak) = names
        delay = inversion.common_delay(*evidence)
        if delay is None:
            raise InputError(
                f"{plus} and {minus} are not equally late, so speech and noise cannot be parted. "
                "Process both from a fresh start, and from file to file."
            )
        kept = (_kept(*pair, recorded.kept, delay) for pair in zip((plus, minus), outputs))  # noqa: B905
        ears = inversion.separate(*kept)
        if not (ears.noise.any() and ears.speech.any()):
            raise InputError(f"{plus} and {minus} hold one sound. Process each of the two scenes.")
        self._delays.append(delay)
        self._linear_shares.append(
            inversion.linear_share(ears.noise, recorded.noise[recorded.kept])
        )
        self._equal_peaks.append(abs(plus_peak - minus_peak) <= 1e-6 * plus_peak)
        self._swapped += _mirrored(scene, ears)
        return ears

    def warnings(self) -> Iterator[str]:
        if self._overflowed:
            yield (
                f"These outputs of {self.name} show integer overflow: {_some(self._overflowed)}. "
                f"{OVERFLOW_ADVICE}"
            )
        if 2 * sum(self._swapped) > len(self._swapped):
            yield (
                f"Left and right seem swapped in the outputs of {self.name}: a source on one side "
                "comes out on the other. The left ear should be the first channel."
            )
        if 2 * sum(self._equal_peaks) > len(self._equal_peaks):
            yield (
                f"The two outputs of {self.name} for one scene reach the same peak, as if each "
                "were clipped or scaled to its own. That leaves speech in the noise: save them "
                "all with one gain, as floats."
            )
        if (share := fmean(self._linear_shares)) < _ROUGH_SHARE:
            yield (
                f"Phase inversion is rough for {self.name}: a fixed filter accounts for only "
                f"{share:.0%} of its noise, and the rest may be speech. Doubt its separate noise "
                "and speech, their cues and its SNR gain. Its mixture and its ESTOI are exact: "
                'try set.listen_to = "mixture", or a longer scene.lead_in_s.'
            )

    def provenance(self) -> dict[str, Any]:
        return {
            "delay_ms": round(float(np.median(self._delays)) * 1000 / SAMPLE_RATE_HZ, 3),
            "linear_share": round(fmean(self._linear_shares), 3),
        }

    @abstractmethod
    def _output(self, recorded: Recorded, sign: str) -> tuple[str, Real, int]:
        """What to call the output in a message, its samples and their rate."""


class OutputFolder(Outside):
    """Outputs under their scenes' names, as WAV or FLAC, in a folder or anywhere below it."""

    def __init__(self, name: str, folder: Path) -> None:
        super().__init__(name)
        if not folder.is_dir():
            problem = "is not a folder" if folder.exists() else "does not exist"
            raise InputError(f"{folder}, named for the outputs of {name}, {problem}.")
        self._folder = folder
        self._files: dict[str, list[Path]] = defaultdict(list)
        for path in find_files(folder, _SOUND_FILE):
            self._files[fold(path.stem)].append(path)
        self._sha256: dict[str, str] = {}

    def require(self, stems: list[str]) -> None:
        """Refuse at once what would be missed later."""
        missing = [stem for stem in stems if fold(stem) not in self._files]
        wanted = set(map(_without_fingerprint, missing))
        stale = [p[0].name for s, p in self._files.items() if _without_fingerprint(s) in wanted]
        if stale:
            raise InputError(
                f"The outputs of {self.name} are stale: {_some(stale)} came from other scenes than "
                f"this recipe's, such as {missing[0]}.wav. Use the recipe and options that wrote "
                "those scenes, or write the scenes again and process them."
            )
        if missing:
            hint = (
                " If the recipe has changed since the scenes were written, the outputs are stale."
                if self._files and len(missing) == len(stems)
                else ""
            )
            raise InputError(
                f"{len(missing):,} of the {len(stems):,} outputs of {self.name} "
                f"{'are' if missing[1:] else 'is'} missing: "
                f"{_some([f'{stem}.wav' for stem in missing])}. Save each under its scene's name."
                f"{hint}"
            )

    def provenance(self) -> dict[str, Any]:
        return {"kind": "files", **super().provenance(), "sha256": self._sha256}

    def _output(self, recorded: Recorded, sign: str) -> tuple[str, Real, int]:
        path, *rivals = sorted(self._files[fold(recorded.stem(sign))], key=_depth)
        relative = path.relative_to(self._folder).as_posix()
        name = f"{relative} (an output of {self.name})"
        if rivals and _depth(rivals[0]) == _depth(path):
            rival = rivals[0].relative_to(self._folder).as_posix()
            raise InputError(f"{name} has a namesake, {rival}. Keep only one.")
        with open_audio(path, name) as file:
            _check_layout(name, file.channels, file.samplerate)
            used = min(file.frames, _longest(recorded, file.samplerate))
            if used > _SAMPLE_LIMIT:
                raise InputError(
                    f"{name} is too long for its rate of {file.samplerate:,} Hz: the limit is "
                    f"{_SAMPLE_LIMIT:,} samples. Save the outputs at 96,000 Hz or less."
                )
            audio = next(read_blocks(file, used))
            self._sha256[relative] = sha256(path)
            return name, audio, file.samplerate


class OutputFunction(Outside):
    def __init__(self, name: str, function: Function) -> None:
        super().__init__(name)
        self._function = function

    def provenance(self) -> dict[str, Any]:
        return {"kind": "function", **super().provenance()}

    def _output(self, recorded: Recorded, sign: str) -> tuple[str, Real, int]:
        name = f"The output of {self.name} for {recorded.stem(sign)}"
        result: Any = self._function(recorded.mixture(sign), SAMPLE_RATE_HZ)
        with_rate = isinstance(result, tuple) and len(result) == 2 and np.isscalar(result[1])
        samples, rate_hz = result if with_rate else (result, SAMPLE_RATE_HZ)
        audio = np.asarray(samples)
        if audio.dtype.kind not in "fi" or audio.ndim not in (1, 2) or not audio.size:
            raise InputError(f"{name} is not an array of real samples, (samples, 2).")
        _check_layout(name, audio.shape[1] if audio.ndim == 2 else 1, rate_hz)
        if not np.isfinite(audio).all():
            raise InputError(f"{name} holds samples that are not finite.")
        return name, audio[: _longest(recorded, rate_hz)].astype(float), round(rate_hz)


def open_algorithms(processed: Mapping[str, Algorithm]) -> list[Outside]:
    return [
        OutputFunction(name, given) if callable(given) else OutputFolder(name, Path(given))
        for name, given in zip(checked_names(processed), processed.values(), strict=True)
    ]


def _built_in(name: str) -> bool:
    try:
        parse_method(name)
    except InputError:
        return name.upper() == ANCHOR
    return True


def _check_layout(name: str, channels: int, rate_hz: float) -> None:
    if channels != 2:
        count = "one channel" if channels == 1 else f"{channels:,} channels"
        raise InputError(f"{name} has {count}, and needs two: the left ear, then the right.")
    lowest, highest = RATE_LIMITS_HZ
    if not lowest <= rate_hz <= highest:
        raise InputError(f"{name} has a rate of {rate_hz} Hz, outside {lowest:,} to {highest:,}.")


def _longest(recorded: Recorded, rate_hz: float) -> int:
    """How many samples of an output can matter."""
    return round((len(recorded.noise) / SAMPLE_RATE_HZ + inversion.LONGEST_DELAY_S) * rate_hz)


def _matched(
    name: str, audio: Real, rate_hz: int, unprocessed: Real, recorded: Recorded, sign: str
) -> tuple[Real, Real]:
    """An output at the scene's rate, and the evidence of its delay, if it belongs to the scene."""
    audio = inversion.at_scene_rate(audio, rate_hz)
    if len(audio) < recorded.kept.stop + inversion.DELAYS[0]:
        raise _too_short(name, len(audio), recorded.kept.stop)
    evidence = inversion.delay_evidence(audio, unprocessed)
    if not inversion.follows_input(evidence):
        raise InputError(
            f"{name} is stale, or the output of another scene: it does not follow "
            f"{recorded.stem(sign)}.wav at any delay up to {inversion.LONGEST_DELAY_S:g} s. "
            "Process that file again."
        )
    return audio, evidence


def _require_true_rate(
    name: str, audio: Real, stated_hz: int, unprocessed: Real, recorded: Recorded
) -> None:
    """Refuse an output that would follow its scene if it were played at another rate."""
    for rate_hz in _USUAL_RATES_HZ:
        if rate_hz == stated_hz or len(audio) < rate_hz / 2:
            continue
        played = inversion.at_scene_rate(audio[: _longest(recorded, rate_hz)], rate_hz)
        if inversion.follows_input(inversion.delay_evidence(played, unprocessed)):
            raise InputError(
                f"{name} states a sample rate of {stated_hz:,} Hz, but its samples are at "
                f"{rate_hz:,} Hz. Save it again with that rate, and do not resample it."
            ) from None


def _kept(name: str, audio: Real, kept: slice, delay: int) -> Real:
    start, stop = kept.start + delay, kept.stop + delay
    if len(audio) < stop:
        raise _too_short(name, len(audio), stop)
    part = np.pad(audio[max(start, 0) : stop], [(max(-start, 0), 0), (0, 0)])
    _require_sound(f"After its lead-in, {name}", part, 0)
    return part


def _on_16_bit_steps(audio: Real) -> bool:
    return bool((audio[::97] % _SILENCE == 0).all())


def _require_sound(name: str, audio: Real, floor: float) -> None:
    left, right = np.ptp(audio, axis=0) > 2 * floor
    if not (left and right):
        where = " in the right ear" if left else " in the left ear" if right else ""
        raise InputError(f"{name} is silent{where}.")


def _too_short(name: str, samples: int, needed: int) -> InputError:
    return InputError(
        f"{name} is too short: it lasts {samples / SAMPLE_RATE_HZ:.2f} s, and "
        f"{needed / SAMPLE_RATE_HZ:.2f} s are needed. Keep the whole output, with its lead-in."
    )


def _mirrored(scene: Scene, ears: Ears) -> list[bool]:
    """No verdict, or one. A filter may pull the noise to the talker's side, but not beyond."""
    talker_deg, noise_deg = scene.placement
    if abs(talker_deg) >= _ASIDE_DEG:
        return [sides_swapped([(talker_deg, ears.speech)], SAMPLE_RATE_HZ)]
    if abs(noise_deg) >= _ASIDE_DEG and not scene.recipe.noise.diffuse:
        return [sides_swapped([(noise_deg, ears.noise)], SAMPLE_RATE_HZ)]
    return []


def _without_fingerprint(stem: str) -> str:
    return re.sub(r"_[0-9a-f]{8}_", "_", fold(stem))


def _depth(path: Path) -> int:
    return len(path.parts)


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _FILES_NAMED:,} more" if len(names) > _FILES_NAMED else ""
    return ", ".join(names[:_FILES_NAMED]) + more

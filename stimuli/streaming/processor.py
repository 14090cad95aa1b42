"""A causal binaural filter for audio that arrives in blocks.

It turns blocks into frames and back. `bands` follows the scene and filters the frames.
"""

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from stimuli.acoustics import stft
from stimuli.errors import InputError
from stimuli.filters.arrays import Complex, Real, squared
from stimuli.filters.covariance import apply_filters
from stimuli.filters.methods import DEFAULT_ETA, parse_method
from stimuli.filters.solver import checked_reference
from stimuli.streaming.bands import Band, FilterSettings
from stimuli.streaming.drift import Drift
from stimuli.streaming.tracking import outer_sum

MIC_LIMIT = 64
RATE_LIMITS_HZ = (1_000, 384_000)
SHORTEST_NOISE_SAMPLE_S = 0.25

DEFAULT_BETAS = {"itf": 0.016, "ild": 0.00016, "itd": 0.004, "ic": 0.05}
"""What Algorithm 1 chooses on the Kayser head, to two digits. A sum takes its smallest."""

# Samples, over all microphones, worked on together: a bound on memory, whatever a block's size.
BATCH_SAMPLES = 200_000
# No frame of any bin comes out more than 6 dB above the loudest microphone.
_MOST_GAIN = 2
# Far above any real sample, and still safe to square and sum.
_LARGEST_SAMPLE = 1e30


class Processor:
    """Filters a stream from microphones, the left ear's first, to two ears.

    Args:
        mics: How many microphones there are.
        sample_rate_hz: The rate of input and output.
        method: Any method's name, such as "MWF-CL", "BMVDR-N" or "MWF-ILD+ITD-R".
        beta: The weight's share of the noise power. The default is from Algorithm 1.
        noise_reference: Whether each block comes with its noise alone; see `process`. If not, the
            noise is estimated from the mixture.
        noise_sample: A stretch of noise alone, (samples, mics), to start that estimate from.
        reference: The microphones that the two ears hear. The default is each ear's first.
        eta: The share of the noise that a method such as BMVDR-N leaves, from 0 to 1.

    Raises:
        InputError: A setting is out of range.
    """

    def __init__(
        self,
        mics: int,
        sample_rate_hz: float = stft.SAMPLE_RATE_HZ,
        method: str = "MWF-ITF-R",
        beta: float | None = None,
        *,
        noise_reference: bool = False,
        noise_sample: ArrayLike | None = None,
        reference: tuple[int, int] | None = None,
        eta: float = DEFAULT_ETA,
    ) -> None:
        check_layout(mics, sample_rate_hz)
        self.method = parse_method(method)
        if beta is not None and not 0 <= beta <= 1e12:
            raise InputError(f"β must be a number from 0 to 1e12, not {beta}.")
        if not 0 <= eta <= 1:
            raise InputError(f"η must be a number from 0 to 1, not {eta}.")
        defaults = [DEFAULT_BETAS[penalty] for penalty in self.method.penalties]
        self.beta = min(defaults, default=0.0) if beta is None or not defaults else beta
        self.eta = eta
        self._mics, self._hop = mics, stft.hop_at(sample_rate_hz)
        reference = checked_reference(reference or (0, mics // 2), mics)
        self._tracked = 2 if noise_reference else 1
        if noise_reference and noise_sample is not None:
            raise InputError("Give a noise reference or a stretch of noise alone, not both.")
        settings = FilterSettings(self.method, self.beta, eta, mics, reference, noise_reference)
        sample = self._sample_cov(noise_sample, sample_rate_hz)
        frequencies_hz = np.fft.rfftfreq(4 * self._hop, 1 / sample_rate_hz)
        self._bands = [
            Band(slice(start, start + stft.BINS), frequencies_hz, settings, sample)
            for start in range(0, len(frequencies_hz), stft.BINS)
        ]
        self._batch = batch_samples(mics, sample_rate_hz)
        self._signals: tuple[int, ...] | None = None
        self._flushed = False

    def process(self, block: ArrayLike) -> Real:
        """Take the next samples, and return the output (samples, 2) that they complete.

        Output sample n belongs to input sample n, and comes at most 8 ms after it.

        A block is (samples, mics), or a stack (signals, samples, mics) that gives a stack back.
        The first signal is the mixture, and with `noise_reference` the second is its noise. All
        pass through the same filters, so further signals show what becomes of a mixture's parts.
        """
        audio = self._checked(block, "A block")
        if self._flushed:
            raise InputError("The stream has been flushed. Make a new Processor.")
        if self._signals is None:
            self._begin(audio.shape[:-2])
        if audio.shape[:-2] != self._signals:
            raise InputError("Every block must hold as many signals as the first.")
        stack = audio if self._signals else audio[None]
        starts = range(self._batch, stack.shape[1], self._batch)
        output = np.concatenate([self._run(part) for part in np.split(stack, starts, axis=1)], 1)
        return output if self._signals else output[0]

    def flush(self) -> Real:
        """End the stream, and return the samples that make the output as long as the input."""
        if self._signals is None:
            self._begin((self._tracked,) if self._tracked > 1 else ())
        owed = self._waiting.shape[1] - self._lead
        silence = np.zeros((*(self._signals or ()), 2 * self._hop, self._mics))
        output = self.process(silence)[..., :owed, :]
        self._flushed = True
        return output

    def noise_drift(self) -> Drift | None:
        """Where the model listener hears the noise before and after, if it has lost its cues."""
        return self._bands[0].watch.drift()

    def _begin(self, signals: tuple[int, ...]) -> None:
        (count,) = signals or (1,)
        if count < self._tracked:
            raise InputError("With a noise reference a block is a stack: [mixture, noise].")
        self._signals = signals
        # A hop of silence comes first, so that two frames cover the first sample too.
        self._lead = self._hop
        self._waiting: Real = np.zeros((count, self._hop, self._mics))
        self._overlap: Real = np.zeros((count, self._hop, 2))

    def _run(self, audio: Real) -> Real:
        hop = self._hop
        self._waiting = np.concatenate([self._waiting, audio], axis=1)
        if self._waiting.shape[1] < 2 * hop:
            return np.zeros((len(audio), 0, 2))
        spectra = stft.analyze_frames(self._waiting, hop)
        self._waiting = self._waiting[:, spectra.shape[2] * hop :]

        ears = np.concatenate([band.filter(spectra[:, band.bins]) for band in self._bands], axis=1)
        _limit(ears, spectra[0])
        output = stft.overlap_add(ears)
        output[:, :hop] += self._overlap
        self._overlap, lead, self._lead = output[:, -hop:], self._lead, 0
        return output[:, lead:-hop]

    def _sample_cov(self, sample: ArrayLike | None, sample_rate_hz: float) -> Complex | None:
        if sample is None:
            return None
        audio = self._checked(sample, "The stretch of noise alone")
        if audio.ndim > 2 or len(audio) < int(SHORTEST_NOISE_SAMPLE_S * sample_rate_hz):
            raise InputError(
                f"The stretch of noise alone must last at least {SHORTEST_NOISE_SAMPLE_S} s."
            )
        hop, at_once = self._hop, max(BATCH_SAMPLES // (self._hop * self._mics), 16)
        frames = len(audio) // hop - 1
        parts = (audio[at * hop : (at + at_once + 1) * hop] for at in range(0, frames, at_once))
        cov = reduce(np.add, (outer_sum(stft.analyze_frames(part, hop)) for part in parts)) / frames
        if not cov.any():
            raise InputError("The stretch of noise alone is digital silence.")
        return np.asarray(cov)

    def _checked(self, block: ArrayLike, name: str) -> Real:
        audio = np.asarray(block, float)
        if audio.ndim not in (2, 3) or audio.shape[-1] != self._mics:
            raise InputError(f"{name} must be (samples, {self._mics}), not {audio.shape}.")
        if not np.all(np.abs(audio) <= _LARGEST_SAMPLE):
            raise InputError(f"{name} holds samples that are NaN, infinite or absurdly large.")
        return audio


def _limit(ears: Complex, mixture: Complex) -> None:
    """Turn both ears down, in place, where the first signal's far exceed the loudest microphone.

    Just after a sudden onset the covariances rest on fewer frames than there are microphones, and
    filters fitted to those can amplify the next frames without limit.
    """
    loudest = np.maximum(squared(ears[0, ..., 0]), squared(ears[0, ..., 1])) / _MOST_GAIN**2
    # One microphone is enough to clear nearly all frames.
    bins, frames = np.nonzero(loudest > squared(mixture[..., 0]))
    allowed = squared(mixture[bins, frames]).max(-1) / loudest[bins, frames]
    ears[:, bins, frames] *= np.sqrt(np.minimum(allowed, 1))[:, None]


def batch_samples(mics: int, sample_rate_hz: float) -> int:
    """How long a block is worked on at once. It holds enough updates to hide NumPy's overhead."""
    return BATCH_SAMPLES * min(max(round(sample_rate_hz / stft.SAMPLE_RATE_HZ), 1), 3) // mics


def check_layout(mics: int, sample_rate_hz: float) -> None:
    """Refuse a channel count or a rate that cannot be processed."""
    if mics not in range(2, MIC_LIMIT + 1, 2):
        raise InputError(
            f"The number of channels is {mics}. It must be even, from 2 to {MIC_LIMIT}: "
            "the left ear's microphones, then as many of the right's."
        )
    lowest_hz, highest_hz = RATE_LIMITS_HZ
    if not lowest_hz <= sample_rate_hz <= highest_hz:
        raise InputError(
            f"The sample rate is {sample_rate_hz:,} Hz. It must be from {lowest_hz:,} to "
            f"{highest_hz:,} Hz."
        )


def glide(filters: list[Complex], spectra: Complex, frames: int, frames_in: int = 0) -> Complex:
    """Apply filters that move linearly from each in the list to the next over `frames` frames.

    The spectra begin `frames_in` frames into the first glide.
    """
    output = np.empty((*spectra.shape[:-1], 2), complex)
    progress = ((frames_in + np.arange(spectra.shape[-2])) % frames + 1)[:, None] / frames
    for index, start in enumerate(range(-frames_in, spectra.shape[-2], frames)):
        span = slice(max(start, 0), start + frames)
        ears = apply_filters(np.concatenate(filters[index : index + 2], -1), spectra[..., span, :])
        old, new = ears[..., :2], ears[..., 2:]
        output[..., span, :] = old + progress[span] * (new - old)
    return output

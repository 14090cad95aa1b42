"""Random draws from a volunteer's stored seed.

They rest on SHA-256 rather than on a library's generator, so that a seed gives the same order
under every later Python and NumPy: an upgrade in mid-session cannot repeat or miss a trial.
"""

from functools import lru_cache
from hashlib import sha256


def draw(seed: int, *purpose: object) -> int:
    """A uniform 64-bit number, independent for each seed and purpose."""
    text = "/".join(map(str, (seed, *purpose)))
    return int.from_bytes(sha256(text.encode()).digest()[:8], "big")


@lru_cache(maxsize=2048)
def permutation(count: int, seed: int, *purpose: object) -> tuple[int, ...]:
    """The numbers 0 .. count - 1 in a uniformly random order."""
    return tuple(sorted(range(count), key=lambda index: draw(seed, *purpose, index)))


def trial_order(count: int, seed: int, *purpose: object) -> tuple[int, ...]:
    """For each place in a volunteer's order, the index of the trial that stands there."""
    return permutation(count, seed, "testing", *purpose)


def training_order(count: int, seed: int, attempt: int) -> tuple[int, ...]:
    """The training sounds, shuffled anew for each attempt."""
    return permutation(count, seed, "training", attempt)

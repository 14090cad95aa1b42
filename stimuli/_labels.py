"""When two labels are the same: those of volunteers, groups, methods and the levels of a factor.

Letter case, runs of spaces and Unicode form make no difference. A label that looks like a number
or like a missing value is still text: sentence 1.10 is not 1.1, and NA may be a group.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from unicodedata import normalize

from stimuli.tables import parse_number

_SHOWN = 6
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_MARKS_OF_NO_VALUE = frozenset({"na", "n/a", "#n/a", "nan"})
# Digits that a number would not give back: 007, more than a float holds, 1e3; and 1.10.
_CODE = re.compile(r"0\d|\d{16}|\d+[eE]\d")
_PADDED_FRACTION = re.compile(r"\d+[.,]\d*[1-9]0+$")


def tidy(text: str) -> str:
    """As it is shown: accents composed, single plain spaces, and nothing invisible."""
    return " ".join(normalize("NFC", _INVISIBLE.sub("", text)).split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Without what tells letter case, spacing and Unicode form apart."""
    return normalize("NFKC", tidy(normalize("NFKC", text)).casefold())


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """Equal for labels that are the same. `5`, `+5` and `5.0` are, but not `05`."""
    folded = fold(text)
    number = parse_number(folded)
    if number is None or _CODE.match(folded) or _PADDED_FRACTION.match(folded):
        return folded
    return f"{number:z}"


def numbers_among(labels: Iterable[str]) -> dict[str, float]:
    """The labels of a column that are numbers. None is, if the column holds codes.

    It does if a number would lose something: `007`, or sentence `1.10`. Sentences count from 1, so
    the zero of `0.50` is only padding, unless `0.5` is there too.
    """
    numbers = {label: number for label in labels if (number := parse_number(label)) is not None}
    if (
        any(map(_CODE.match, numbers))
        or len(set(numbers.values())) < len(set(map(label_key, numbers)))
        or (any(map(_PADDED_FRACTION.match, numbers)) and min(numbers.values()) >= 1)
    ):
        return {}
    return numbers


def looks_missing(label: str) -> bool:
    """Whether R, pandas or a spreadsheet may have written this for an empty cell."""
    return fold(label) in _MARKS_OF_NO_VALUE


def label_order(label: str) -> tuple[float, str]:
    """Numbers first, rising, and then the alphabet."""
    number = parse_number(label)
    return float("inf") if number is None else number, label_key(label)


class Labels:
    """Gives each label one spelling: that among the `known` ones, or else the first that is met."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._spellings: dict[str, str] = {}
        self._met: dict[str, str] = {}
        for label in known:
            self._spellings.setdefault(label_key(label), label)

    def spell(self, text: str) -> str:
        if text not in self._met:
            self._met[text] = self._spellings.setdefault(label_key(text), tidy(text))
        return self._met[text]

    def notes(self, kind: str) -> list[str]:
        """A sentence on the labels met in several spellings, if any. `kind` is a plural."""
        spellings: dict[str, dict[str, None]] = defaultdict(dict)
        for text, label in self._met.items():
            spellings[label][f"“{tidy(text)}”"] = None
        merged = [" and ".join(each) for each in spellings.values() if len(each) > 1]
        if not merged:
            return []
        more = len(merged) - _SHOWN
        shown = "; ".join(merged[:_SHOWN]) + (f"; and {more} more" if more > 0 else "")
        return [
            f"These {kind} differ only in how they are written, and are taken as the same: {shown}."
        ]


def alike(labels: Iterable[str]) -> list[list[str]]:
    """The groups of different labels that may be meant as one, as `RAW.` and `RAW` may."""
    groups = defaultdict(list)
    for label in dict.fromkeys(labels):
        groups[_skeleton(label)].append(label)
    return [group for group in groups.values() if len(group) > 1]


def _skeleton(label: str) -> str:
    """Without spaces, punctuation and padding zeros, but for a number's own: 1.5 is not 15."""
    if (number := parse_number(label)) is not None and abs(number) < 1e15:
        return f"{number:z}"
    unpadded = re.sub(r"(?<![\d.,])0+(?=\d)", "", fold(label))
    return re.sub(r"(?<!\d)[\s._,;:'\"]|[\s._,;:'\"](?!\d)|[-–](?!\d)", "", unpadded)

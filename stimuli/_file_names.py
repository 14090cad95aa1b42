"""The numbers in the names of files, as labs write them: `az-45`, `m45deg`, `L45`, `snr5`, `rep2`.

Names are read together, because what one of them means may show only beside the others: whether a
hyphen is a minus sign, and which of two azimuths is the one that varies.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Self
from unicodedata import normalize

LETTER = r"[^\W\d_]"
START, END = rf"(?<!{LETTER})(?<!\d)", r"(?![^\W_])"
GAP = "_"
"""Stands where something has been read."""

_WORD, _WORD_END = rf"(?<!{LETTER})", rf"(?!{LETTER})"
_SIGN = r"(?P<sign>--|-\+|[-+]|(?:minus|neg|plus|pos)[ _-]?|[mnp])?"
_SIDE = r"(?P<sign>left|right|l|r)"
_DIGITS = r"(?P<digits>\d+(?:[.,p]\d+)?)(?!\d)"
_UNIT = rf"(?P<unit>(?:deg(?:rees?|s)?|rad(?:ians?)?){_WORD_END}|[°º])"
_AZIMUTH = r"(?:azimuth|azim|azi|az)"
_NEGATIVE = frozenset({"-", "--", "minus", "neg", "m", "n", "left", "l"})
_OWNER = re.compile(
    rf"{_WORD}(?P<owner>target|tgt|speech|talker|signal|source|src|noise|masker|interferer"
    r"|distractor|head)[ _=-]?$",
    re.IGNORECASE,
)
# Audiology's S0N90, for speech at 0° and noise at 90°.
_SPEECH_AND_NOISE = re.compile(
    rf"{START}s([-+]?\d+)(?:deg|°)?_?n([-+]?\d+)(?:deg|°)?{END}", re.IGNORECASE
)
AHEAD = rf"{START}(?:front|ahead|cent(?:re|er)|c0+){END}"


@dataclass(frozen=True)
class Quantity:
    """How a quantity is written, the surest spelling first.

    A `likely` spelling counts where no other is found, or after a word such as `noise`.
    """

    column: str
    sure: Sequence[str]
    likely: Sequence[str] = ()

    @property
    def pattern(self) -> str:
        """Matches any of the spellings, and has no groups."""
        return re.sub(r"\(\?P<\w+>", "(?:", "|".join((*self.sure, *self.likely)))


ELEVATION = Quantity(
    "elevation_deg",
    [
        rf"{_WORD}(?P<label>elevation|elev|ele|el)[ _=]?{_SIGN}{_DIGITS}"
        rf"(?:[ _]?{_UNIT}|{_WORD_END}|(?=az))",
        rf"{START}{_SIGN}{_DIGITS}[ _]?{_UNIT}[ _-]?(?P<label>elevation|elev|ele|el){END}"
        r"(?![ _=]?[-+mnp]?\d)",
    ],
)
AZIMUTH = Quantity(
    "azimuth_deg",
    [
        rf"{_WORD}{_AZIMUTH}[ _=]?{_DIGITS}(?:deg|°)?{_SIDE}{END}",
        rf"{_WORD}{_AZIMUTH}[ _=-]?{_SIDE}[ _]?{_DIGITS}{_UNIT}?",
        rf"{_WORD}{_AZIMUTH}[ _=]?{_SIGN}{_DIGITS}(?:[ _]?{_UNIT})?",
        rf"{START}(?:angle|doa|theta)[ _=]?{_SIGN}{_DIGITS}{_UNIT}?{END}",
        rf"{START}{_SIDE}[ _-]?{_DIGITS}[ _]?{_UNIT}{END}",
        rf"{START}{_DIGITS}(?:deg|°)(?P<sign>[ _-]?(?:left|right)|l|r){END}",
        rf"(?:(?:{START}|(?=[-+])){_SIGN}|(?<!\d)){_DIGITS}[ _]?{_UNIT}",
    ],
    [
        rf"{START}deg[ _=]?{_SIGN}{_DIGITS}{END}",
        rf"{START}{_DIGITS}[ _-]?(?P<sign>left|right){END}",
        rf"{START}(?P<sign>left|right)[ _-]?{_DIGITS}{END}",
        # Two digits, since r1 is more often a run.
        rf"{START}(?P<sign>[lr])(?P<digits>[1-9]\d|0\d\d){END}",
        rf"{START}(?P<digits>[1-9]\d)(?P<sign>[lr]){END}",
    ],
)
LEVEL = Quantity(
    "level_db",
    [rf"{START}(?:snr|level|lvl|gain)[ _=]?{_SIGN}{_DIGITS}(?:[ _]?db)?{END}"],
    [rf"(?:{START}|(?=[-+])){_SIGN}{_DIGITS}[ _]?db{END}"],
)
RUN = Quantity(
    "run", [], [rf"{START}(?:repetition|repeat|rep|run|take|trial|r)[ _=-]?(?P<digits>\d+){END}"]
)
BARE = re.compile(rf"(?:{START}|(?=[-+]))(?P<sign>--|-\+|[-+]|[mp](?=\d\d))?{_DIGITS}{END}")
"""A number that nothing labels."""


@dataclass
class Name:
    """A file: what is left to read of its path, and the cells that have been read from it.

    `numbers` has, by its `Quantity.column`, each quantity that the name gives.
    """

    path: str
    rest: str
    cells: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, float] = field(default_factory=dict)

    @classmethod
    def of(cls, path: PurePath) -> Self:
        text = normalize("NFC", path.with_suffix("").as_posix()).replace("−", "-")
        return cls(path.as_posix(), _SPEECH_AND_NOISE.sub(_spelt_out, text))

    def cut(self, start: int, end: int) -> None:
        """The rest keeps its length, so that other matches still point into it."""
        self.rest = f"{self.rest[:start]}{GAP * (end - start)}{self.rest[end:]}"

    def take(self, pattern: str) -> re.Match[str] | None:
        """Cut the first match out, in any letter case."""
        if found := re.search(pattern, self.rest, re.IGNORECASE):
            self.cut(*found.span())
        return found


@dataclass(frozen=True)
class _Mention:
    """One place in a name that gives a quantity. `owner` is a word such as `noise` before it."""

    found: re.Match[str]
    owner: re.Match[str] | None
    number: float

    @property
    def folder_depth(self) -> int:
        return self.found.string.count("/", 0, self.found.start())


def read(names: Sequence[Name], quantity: Quantity) -> list[str]:
    """Cut a quantity out of the names and into their cells. Returns notes on doubtful readings.

    Of several in one name it is the first that varies. The others get cells of their own.
    """
    places = [list(_find(name, quantity)) for name in names]
    matches = [found for each in places for found, _ in each]
    values = iter(numbers_of(matches))
    mentions = [_by_slot([_Mention(*place, next(values)) for place in each]) for each in places]
    notes = list(sign_notes(matches))
    several = [(name, each) for name, each in zip(names, mentions, strict=True) if len(each) > 1]
    chosen = None
    if several:
        chosen, note = _choose(several, quantity)
        notes.append(note)
    for name, each in zip(names, mentions, strict=True):
        _fill(name, each, chosen, quantity)
        if quantity.column == AZIMUTH.column and matches and not each and name.take(AHEAD):
            name.cells[quantity.column], name.numbers[quantity.column] = "0", 0.0
    return notes


def numbers_of(matches: Sequence[re.Match[str]]) -> list[float]:
    """The signed numbers, with radians turned into degrees."""
    parts_words = _shows_that_hyphens_part_words(matches) is not None
    numbers = []
    for found in matches:
        size = _size(found)
        if _group(found, "unit").startswith("rad"):
            size = round(math.degrees(size), 1)
        negative = _sign(found) in _NEGATIVE and not (parts_words and _is_hyphenated(found))
        numbers.append(-size if size and negative else size)
    return numbers


def sign_notes(matches: Sequence[re.Match[str]]) -> Iterator[str]:
    """Says how a sign was read that may have been meant otherwise."""
    if proof := _shows_that_hyphens_part_words(matches):
        if _sign(proof) == "-":
            yield (
                f"In names such as “{_word(proof)}”, the hyphen is taken to part words, and not "
                "as a minus sign."
            )
    elif matches and all(map(_is_hyphenated, matches)):
        first = matches[0]
        if "-" in first.string[max(0, first.start() - 1) : first.start() + 1]:
            yield f"In names such as “{_word(first)}”, the hyphen is taken as a minus sign."
    if lettered := next((found for found in matches if _sign(found) == "n"), None):
        yield f"In names such as “{_word(lettered)}”, the n is taken as a minus sign."


def _spelt_out(found: re.Match[str]) -> str:
    """Unless the numbers are more likely those of a sentence and a noise."""
    if any(int(digits) % 15 for digits in found.groups()):
        return found[0]
    return f"speech_az{found[1]}_noise_az{found[2]}"


def _find(name: Name, quantity: Quantity) -> Iterator[tuple[re.Match[str], re.Match[str] | None]]:
    """Cut out each place that gives the quantity, and yield it with its owner."""
    texts: set[str] = set()
    for spelling in (*quantity.sure, *quantity.likely):
        for found in re.finditer(spelling, name.rest, re.IGNORECASE):
            owner = _OWNER.search(name.rest, 0, found.start())
            if spelling in quantity.sure or owner or not texts or found[0] in texts:
                texts.add(found[0])
                name.cut(*found.span())
                yield found, owner


def _by_slot(mentions: list[_Mention]) -> dict[str, _Mention]:
    """By owner, or else by place. A number that a folder and its file both give counts once."""
    kept: list[_Mention] = []
    for mention in sorted(mentions, key=lambda mention: not mention.owner):
        if mention.owner or not any(
            mention.number == other.number and mention.folder_depth != other.folder_depth
            for other in kept
        ):
            kept.append(mention)
    slots: dict[str, _Mention] = {}
    for place, mention in enumerate((each for each in mentions if each in kept), start=1):
        owner = mention.owner["owner"].lower() if mention.owner else ""
        slots[owner if owner and owner not in slots else str(place)] = mention
    return slots


def _choose(several: list[tuple[Name, dict[str, _Mention]]], quantity: Quantity) -> tuple[str, str]:
    """The slot that gives the quantity, and a note that says so."""
    numbers: dict[str, set[float]] = {}
    for _, mentions in several:
        for slot, mention in mentions.items():
            numbers.setdefault(slot, set()).add(mention.number)
    varying = [slot for slot in numbers if len(numbers[slot]) > 1]
    chosen = (varying or list(numbers))[0]
    name, mentions = max(
        (each for each in several if chosen in each[1]),
        key=lambda each: len({mention.number for mention in each[1].values()}),
    )
    reasons = {0: "though none of them varies", 1: "which is the one that varies"}
    return chosen, (
        f"Names such as “{name.path}” have more than one number that could be {quantity.column}. "
        f"It is taken from “{mentions[chosen].found[0]}”, "
        f"{reasons.get(len(varying), 'though another varies too')}."
    )


def _fill(
    name: Name, mentions: dict[str, _Mention], chosen: str | None, quantity: Quantity
) -> None:
    """Write a name's cells and its number. An owner that tells no two apart is a word."""
    for slot, mention in mentions.items():
        column = _group(mention.found, "label") or quantity.column
        if chosen in (None, slot) or (len(mentions) == 1 and not mention.owner):
            name.numbers[quantity.column] = mention.number
        else:
            column = f"{column}_{slot}" if slot.isdigit() else f"{slot}_{column}"
        name.cells[column] = f"{mention.number:.15g}"
        if chosen and mention.owner:
            name.cut(*mention.owner.span())


def _shows_that_hyphens_part_words(matches: Sequence[re.Match[str]]) -> re.Match[str] | None:
    """`az--45` does. So do `az-0` and `az-270`, where no number is without a hyphen."""
    proofs = [found for found in matches if _sign(found) in ("--", "-+")]
    if all(map(_is_hyphenated, matches)):
        proofs += [found for found in matches if not 0 < _size(found) <= 180]
    return next(iter(proofs), None)


def _is_hyphenated(found: re.Match[str]) -> bool:
    """Whether a hyphen joins the number to a word, and so may be a sign or not."""
    return _sign(found) == "-" and found.string[: found.start("sign")][-1:].isalnum()


def _group(found: re.Match[str], group: str) -> str:
    return (found.groupdict().get(group) or "").lower()


def _sign(found: re.Match[str]) -> str:
    sign = _group(found, "sign")
    return sign.strip(" _-") if sign.strip(" _-+") else sign


def _size(found: re.Match[str]) -> float:
    return float(re.sub("[,pP]", ".", found["digits"]))


def _word(found: re.Match[str]) -> str:
    """The match, with the word that it hangs on."""
    return re.split("[/_ ]", found.string[: found.start()])[-1] + found[0]

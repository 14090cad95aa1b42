"""Guessing a manifest's columns from the names of folders and files.

A path such as `ours/female_az-45_rep2.wav` is cut into labelled numbers (`az-45`, `rep2`), bare
numbers and words. What a bare number or a word means shows only across all the files.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import PurePosixPath
from unicodedata import normalize

from app.sets.sides import UNPROCESSED
from stimuli.manifest import ANCHOR, METHOD_LIMIT_CHARACTERS

_LETTER = r"[^\W\d_]"
_START, _END = rf"(?<!{_LETTER})(?<!\d)", r"(?![^\W_])"
_SIGN = r"(?P<sign>--|-\+|[-+]|minus|neg|plus|pos|[mnp])?"
_DIGITS = r"(?P<digits>\d+(?:[.,p]\d+)?)"
_AZIMUTH = r"(?:azimuth|azim|azi|az|angle|doa|theta|deg)"
_DEGREES = r"(?:degrees|deg|°)"
_SIDE = r"(?P<sign>left|right|l|r)"
# For each column, the ways in which people write it, the surest first.
_LABELLED = {
    "azimuth_deg": (
        rf"{_START}{_AZIMUTH}[ _=]?{_SIGN}{_DIGITS}{_DEGREES}?{_END}",
        rf"{_START}{_SIDE}[ _-]?{_DIGITS}[ _]?{_DEGREES}{_END}",
        rf"{_START}{_DIGITS}{_DEGREES}?[ _-]?(?P<sign>left|right){_END}",
        rf"{_START}(?P<sign>left|right)[ _-]?{_DIGITS}{_END}",
        rf"(?:{_START}|(?=[-+])){_SIGN}{_DIGITS}[ _]?{_DEGREES}{_END}",
        # Two digits, since r1 is more often a run.
        rf"{_START}(?P<sign>[lr])(?P<digits>[1-9]\d|0\d\d){_END}",
        rf"{_START}(?P<digits>[1-9]\d)(?P<sign>[lr]){_END}",
    ),
    "level_db": (
        rf"{_START}(?:snr|level|lvl|gain)[ _=]?{_SIGN}{_DIGITS}(?:[ _]?db)?{_END}",
        rf"(?:{_START}|(?=[-+])){_SIGN}{_DIGITS}[ _]?db{_END}",
    ),
    "run": (rf"{_START}(?:repetition|repeat|rep|run|take|trial|r)[ _=-]?(?P<digits>\d+){_END}",),
}
_NEGATIVE = frozenset({"-", "--", "minus", "neg", "m", "n", "left", "l"})
_ITEM = re.compile(
    rf"{_START}(?P<column>talker|speaker|spk|sentence|sent|utt|item|token|room|scene|seg|segment"
    rf"|noise|elevation|elev|el|dist|rt|t60)[ _=]?(?P<value>-?\d+(?:\.\d+)?){_END}",
    re.IGNORECASE,
)
_BARE = re.compile(rf"(?:{_START}|(?=[-+]))(?P<sign>--|-\+|[-+]|[mp](?=\d\d))?{_DIGITS}{_END}")
_AHEAD = re.compile(rf"{_START}(?:front|ahead|cent(?:re|er)|c0+){_END}", re.IGNORECASE)
_STAGES = {
    "learning": re.compile(rf"{_START}(?:learn(?:ing)?|familiari[sz]ation){_END}", re.IGNORECASE),
    "training": re.compile(rf"{_START}(?:train(?:ing)?|practi[cs]e){_END}", re.IGNORECASE),
    "testing": re.compile(rf"{_START}test(?:ing)?{_END}", re.IGNORECASE),
}
_METHOD_WORDS = re.compile(
    "|".join([*(rf"\b{word}\b" for word in UNPROCESSED), "mwf|mvdr|lcmv|algo|method|ours|dnn"]),
    re.IGNORECASE,
)
_GAP = "_"


@dataclass
class _Name:
    """A file: what is left to read of its path, and the cells that have been read from it."""

    rest: str
    cells: dict[str, str] = field(default_factory=dict)

    def cut(self, found: re.Match[str]) -> None:
        self.rest = f"{self.rest[: found.start()]}{_GAP}{self.rest[found.end() :]}"


def guess_rows(paths: Sequence[PurePosixPath]) -> list[dict[str, str]]:
    """A manifest's row for each path. A cell that the names do not give is left out."""
    names = [
        _Name(normalize("NFC", str(path.with_suffix(""))).replace("−", "-"), {"file": str(path)})
        for path in paths
    ]
    for name in names:
        _read_stage(name)
    for column, patterns in _LABELLED.items():
        _read_labelled(names, column, patterns)
    for name in names:
        _read_items(name)
    by_stage = {stage: [n for n in names if n.cells["stage"] == stage] for stage in _STAGES}
    for stage_names in by_stage.values():
        _read_bare_numbers(stage_names)
    _read_words(by_stage["testing"])
    return [name.cells for name in names]


def _read_stage(name: _Name) -> None:
    name.cells["stage"] = "testing"
    for stage, pattern in _STAGES.items():
        if found := pattern.search(name.rest):
            name.cells["stage"] = stage
            name.cut(found)
            return


def _read_labelled(names: list[_Name], column: str, patterns: Sequence[str]) -> None:
    def first_match(name: _Name) -> re.Match[str] | None:
        matches = (re.search(pattern, name.rest, re.IGNORECASE) for pattern in patterns)
        return next(filter(None, matches), None)

    matched = [(name, found) for name in names if (found := first_match(name))]
    for (name, found), number in zip(matched, _numbers([m for _, m in matched]), strict=True):
        name.cells[column] = f"{number:g}"
        # A folder and the file in it may both say it.
        while again := re.search(re.escape(found[0]) + _END, name.rest):
            name.cut(again)
    if column == "azimuth_deg" and matched:
        for name in names:
            if column not in name.cells and (ahead := _AHEAD.search(name.rest)):
                name.cells[column] = "0"
                name.cut(ahead)


def _numbers(matches: Sequence[re.Match[str]]) -> list[float]:
    """A hyphen is a minus sign, unless `az--45`, `az-0` or `az-270` shows that it parts words."""
    signs = [(found.groupdict().get("sign") or "").lower() for found in matches]
    sizes = [float(re.sub("[,pP]", ".", found["digits"])) for found in matches]
    parts_words = any(
        sign in ("--", "-+") or (sign == "-" and not 0 < size <= 180)
        for sign, size in zip(signs, sizes, strict=True)
    )
    return [
        -size if size and sign in _NEGATIVE and not (sign == "-" and parts_words) else size
        for sign, size in zip(signs, sizes, strict=True)
    ]


def _read_items(name: _Name) -> None:
    while found := _ITEM.search(name.rest):
        name.cells.setdefault(found["column"].lower(), found["value"])
        name.cut(found)


def _read_bare_numbers(names: list[_Name]) -> None:
    """From the last, for as long as every name has one. The 2 of `mwf_2` alone is left to it."""
    while names:
        found = [list(_BARE.finditer(name.rest))[-1:] for name in names]
        if not all(found):
            return
        matches = [last for [last] in found]
        numbers = _numbers(matches)
        column = _column_of(numbers, {column for name in names for column in name.cells})
        for name, match, number in zip(names, matches, numbers, strict=True):
            name.cut(match)
            if column == "azimuth_deg":
                name.cells[column] = f"{number:g}"
            elif column:
                name.cells[column] = f"{_plain(match, number):.15g}"


def _plain(match: re.Match[str], number: float) -> float:
    """Of a number that is no azimuth, a hyphen straight after a word is not the sign: `take-1`."""
    return abs(number) if match.string[: match.start()][-1:].isalnum() else number


def _column_of(numbers: list[float], taken: set[str]) -> str | None:
    sizes = {abs(number) for number in numbers}
    in_steps = all(size % 5 == 0 or size % 7.5 == 0 for size in sizes)
    if "azimuth_deg" not in taken and in_steps and 30 <= max(sizes) <= 360:
        return "azimuth_deg"
    if len(set(numbers)) == 1:
        return None
    if "run" not in taken and sizes == set(range(int(min(sizes)), int(min(sizes)) + len(sizes))):
        return "run"
    return free_name("number", taken)


def _read_words(names: list[_Name]) -> None:
    """Of the folders and the name's words, one is the method and the rest further columns."""
    if not names:
        return
    paths = [[_tidy(part) for part in name.rest.split("/")] for name in names]
    folders = [[part for part in path[:-1] if part] for path in paths]
    depths = range(max(map(len, folders)))
    candidates = [["".join(path[depth : depth + 1]) for path in folders] for depth in depths]
    stems = [_without(path[-1], path[:-1]) for path in paths]
    candidates += _crossed(_without_shared_words(stems))
    columns: list[list[str]] = []
    for values in candidates:
        if len(set(values)) > 1 and not any(_follows(values, earlier) for earlier in columns):
            columns.append(values)
    named = [values for values in columns if any(_METHOD_WORDS.search(v) for v in set(values))]
    only_name = next(filter(None, [stems[0], *reversed(folders[0])]), "sound")
    methods = next(iter(named or columns), [only_name] * len(names))
    for name, method in zip(names, methods, strict=True):
        is_anchor = method.upper() in (ANCHOR, f"{ANCHOR}S")
        name.cells["method"] = ANCHOR if is_anchor else method[:METHOD_LIMIT_CHARACTERS]
    for values in columns:
        if values is not methods:
            column = free_name("name", {column for name in names for column in name.cells})
            for name, value in zip(names, values, strict=True):
                name.cells[column] = value


def _tidy(text: str) -> str:
    """Without the separators that were beside what has been cut out."""
    return re.sub(rf"[ _.-]*{_GAP}[ _.-]*", _GAP, text).lstrip(" _-+.=@").rstrip(" _-.")


def _without(stem: str, folders: list[str]) -> str:
    for folder in filter(None, folders):
        stem = re.sub(rf"{_START}{re.escape(folder)}{_END}", _GAP, stem, flags=re.IGNORECASE)
    return _tidy(stem)


def _without_shared_words(stems: list[str]) -> list[str]:
    """`exp_MWF` and `exp_RAW` lose `exp`. `MWF` and `MWF_N` keep `MWF`: each needs a name."""
    words = [re.split("[_ ]", stem) for stem in stems]
    for end in (0, -1):
        while all(len(each) > 1 and each[end] == words[0][end] for each in words):
            for each in words:
                each.pop(end)
    return ["_".join(each) for each in words]


def _crossed(stems: list[str]) -> list[list[str]]:
    """Part names in two where every beginning occurs with every ending, as method and talker do."""
    words = [stem.split("_") for stem in stems]
    for size in range(1, min(map(len, words))):
        for at in (-size, size):
            heads, tails = ["_".join(w[:at]) for w in words], ["_".join(w[at:]) for w in words]
            counts = len(set(heads)), len(set(tails))
            if min(counts) > 1 and len(set(stems)) == counts[0] * counts[1]:
                return [*_crossed(heads), *_crossed(tails)]
    return [stems]


def _follows(values: list[str], earlier: list[str]) -> bool:
    """Whether a column says no more than an earlier one."""
    return len(set(zip(earlier, values, strict=True))) == len(set(earlier))


def free_name(stem: str, taken: set[str]) -> str:
    names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if name not in taken)

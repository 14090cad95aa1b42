"""Guessing a manifest's columns from the names of folders and files.

A path such as `ours/female_az-45_rep2.wav` is cut into labelled numbers (`az-45`, `rep2`), bare
numbers and words. What a bare number or a word means shows only across all the files.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import PurePosixPath

from app.sets.sides import UNPROCESSED
from app.sets.stage_words import read_stages
from stimuli import _file_names
from stimuli._file_names import AZIMUTH, BARE, ELEVATION, END, GAP, LEVEL, RUN, START, Name
from stimuli._labels import Labels, fold
from stimuli.manifest import ANCHOR, METHOD_LIMIT_CHARACTERS, STAGES
from stimuli.tables import parse_number

_ITEM = (
    rf"{START}(?P<column>talker|speaker|spk|sentence|sent|utt|item|token|room|scene|seg|segment"
    rf"|noise|dist|rt|t60)[ _=]?(?P<value>-?\d+(?:\.\d+)?){END}"
)
_METHOD_WORDS = re.compile(
    "|".join([*(rf"\b{word}\b" for word in UNPROCESSED), "mwf|mvdr|lcmv|algo|method|ours|dnn"]),
    re.IGNORECASE,
)


def guess_rows(paths: Sequence[PurePosixPath]) -> tuple[list[dict[str, str]], list[str]]:
    """A manifest's row for each path, and notes on the names that could be read in two ways.

    A cell that the names do not give is left out.
    """
    names = [Name.of(path) for path in paths]
    notes = []
    # The elevation comes first, or the 30deg of el_30deg would be an azimuth.
    for quantity in (ELEVATION, AZIMUTH, LEVEL, RUN):
        notes += _file_names.read(names, quantity)
    for name in names:
        while found := name.take(_ITEM):
            name.cells.setdefault(found["column"].lower(), found["value"])
    notes += read_stages(names)
    by_stage = {stage: [n for n in names if n.cells["stage"] == stage] for stage in STAGES}
    for stage_names in by_stage.values():
        notes += _read_bare_numbers(stage_names)
    notes += _other_angles(by_stage["testing"])
    _read_words(by_stage["testing"])
    return [{"file": name.path} | name.cells for name in names], list(dict.fromkeys(notes))


def _read_bare_numbers(names: list[Name]) -> Iterator[str]:
    """From the last, for as long as every name has one. The 2 of `mwf_2` alone is left to it."""
    columns = []
    while names and all(found := [list(BARE.finditer(name.rest))[-1:] for name in names]):
        matches = [last for [last] in found]
        columns.append((matches, _file_names.numbers_of(matches)))
        for name, match in zip(names, matches, strict=True):
            name.cut(*match.span())
    taken = {column for name in names for column in name.cells}
    angles = [each for each in columns if AZIMUTH.column not in taken and _are_angles(each[1])]
    azimuths = max(angles, key=lambda each: len(set(each[1])) > 1, default=None)
    if azimuths:
        yield from _file_names.sign_notes(azimuths[0])
    if azimuths and sum(len(set(numbers)) > 1 for _, numbers in angles) > 1:
        yield (
            f"Names such as “{names[0].path}” have more than one number that could be "
            f"{AZIMUTH.column}. It is taken from the last of them, “{azimuths[0][0][0]}”."
        )
    for each in columns:
        column = AZIMUTH.column if each is azimuths else _column_of(each[1], taken)
        if column:
            taken.add(column)
            for name, match, number in zip(names, *each, strict=True):
                name.cells[column] = f"{number:g}" if each is azimuths else _plain(match, number)


def _other_angles(names: list[Name]) -> Iterator[str]:
    """Where the azimuth never varies, names the columns that vary as one would."""
    if len({name.cells.get(AZIMUTH.column) for name in names}) > 1:
        return
    for column in dict.fromkeys(column for name in names for column in name.cells):
        cells = {name.cells[column] for name in names if column in name.cells}
        numbers = [number for number in map(parse_number, cells) if number is not None]
        if column != LEVEL.column and len(numbers) > 1 and _are_angles(numbers):
            yield (
                f"The column {column} varies as an azimuth would, but is not taken as one. "
                f"If it is the source's direction, name it {AZIMUTH.column}."
            )


def _are_angles(numbers: list[float]) -> bool:
    sizes = {abs(number) for number in numbers}
    return all(size % 5 == 0 or size % 7.5 == 0 for size in sizes) and 30 <= max(sizes) <= 360


def _plain(match: re.Match[str], number: float) -> str:
    """A number that is no azimuth. The hyphen of `take-1` is no sign, and 1.10 is not 1.1."""
    after_word = match.string[: match.start()][-1:].isalnum()
    sign = "-" if number < 0 and not after_word else ""
    digits = re.sub("[,p]", ".", match["digits"])
    return sign + (digits if "." in digits.rstrip("0")[:-1] else f"{abs(number):.15g}")


def _column_of(numbers: list[float], taken: set[str]) -> str | None:
    sizes = {abs(number) for number in numbers}
    if len(set(numbers)) == 1:
        return None
    if "run" not in taken and sizes == set(range(int(min(sizes)), int(min(sizes)) + len(sizes))):
        return "run"
    return free_column("number", taken)


def _read_words(names: list[Name]) -> None:
    """Of the folders and the name's words, one is the method and the rest further columns."""
    if not names:
        return
    paths = [[_tidy(part) for part in name.rest.split("/")] for name in names]
    folders = [[part for part in path[:-1] if part] for path in paths]
    depths = range(max(map(len, folders)))
    candidates = [["".join(path[depth : depth + 1]) for path in folders] for depth in depths]
    stems = [_without(path[-1], path[:-1]) for path in paths]
    candidates += _crossed(_without_shared_words(list(map(Labels().spell, stems))))
    columns: list[list[str]] = []
    for spellings in candidates:
        values = list(map(Labels().spell, spellings))
        if len(set(values)) > 1 and not any(_follows(values, earlier) for earlier in columns):
            columns.append(values)
    named = [values for values in columns if any(_METHOD_WORDS.search(v) for v in set(values))]
    only_name = next(filter(None, [stems[0], *reversed(folders[0])]), "sound")
    methods = next(iter(named or columns), [only_name] * len(names))
    short = {method: method[:METHOD_LIMIT_CHARACTERS] for method in methods}
    stay_apart = len(set(short.values())) == len(short)
    for name, method in zip(names, methods, strict=True):
        is_anchor = fold(method) in ("anchor", "anchors")
        name.cells["method"] = ANCHOR if is_anchor else short[method] if stay_apart else method
    for values in columns:
        if values is not methods:
            column = free_column("name", {column for name in names for column in name.cells})
            for name, value in zip(names, values, strict=True):
                name.cells[column] = value


def _tidy(text: str) -> str:
    """Without the separators that were beside what has been cut out."""
    return re.sub(rf"[ _.-]*{GAP}[ _.-]*", GAP, text).lstrip(" _-+.=@").rstrip(" _-.")


def _without(stem: str, folders: list[str]) -> str:
    for folder in filter(None, folders):
        stem = re.sub(rf"{START}{re.escape(folder)}{END}", GAP, stem, flags=re.IGNORECASE)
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


def free_column(stem: str, taken: set[str]) -> str:
    names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if name not in taken)

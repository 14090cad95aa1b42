"""Whose answers a table holds, told from its name: `S1.csv`, `S1/visit2.csv`, `loc_S1_run3.csv`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from app.analysis.wording import some
from stimuli._file_names import END, GAP, START, Name
from stimuli._labels import fold

_VISIT = rf"{START}(?:visit|session|sess|ses|day)[ _-]?0*(\d+){END}"
_PART = rf"{START}(?:block|run|part|repetition|rep)[ _-]?\d+{END}"
_DATE_AND_TIME = rf"{START}20\d\d([-_]?)(?:[01]\d|[a-z]{{3}})\1[0-3]\d(?:[ _T-]\d[\dh_.:-]*)?{END}"
_CODE = re.compile(rf"{START}(?:subject|subj|sub|participant|listener|vp|[spl])[ _-]?\d+{END}")


def cells_of(paths: Sequence[PurePath]) -> list[dict[str, str]]:
    """For each table, its volunteer and any visit. Words that all names share are no part of it."""
    names = [Name.of(path) for path in paths]
    for name in names:
        name.take(_DATE_AND_TIME)
        name.take(_PART)
        if visit := name.take(_VISIT):
            name.cells["visit"] = visit[1]
    words = [list(dict.fromkeys(re.findall(f"[^/ {GAP}]+", name.rest))) for name in names]
    words = [[word.strip("-") for word in each if word.strip("-")] for each in words]
    shared = set.intersection(*(set(map(fold, each)) for each in words)) if words else set()
    for name, path, each in zip(names, paths, words, strict=True):
        own = [word for word in each if fold(word) not in shared]
        name.cells["volunteer"] = GAP.join(own or each) or path.with_suffix("").as_posix()
    return [name.cells for name in names]


def notes_on(labels: Sequence[str]) -> Iterator[str]:
    """Says that these volunteers were named by their files, and which of them may be one person."""
    yield f"Tables without a column volunteer are told apart by their files' names: {some(labels)}."
    by_code = defaultdict(list)
    for label in labels:
        if code := _CODE.search(fold(label)):
            by_code[code[0]].append(label)
    if same := next((each for each in by_code.values() if len(each) > 1), None):
        yield (
            f"{some(same)} count as different volunteers. If they are one person, give each table "
            "a column volunteer."
        )

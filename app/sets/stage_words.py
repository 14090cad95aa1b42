"""Telling a stage in a file's name from a word of a method's: `learning/`, `deep_learning/`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from app.sets.sides import UNPROCESSED
from stimuli._file_names import AZIMUTH, END, LETTER, START, Name
from stimuli._labels import fold

_STAGE_WORDS = {
    "learning": rf"{START}(?:learn(?:ing)?|familiari[sz]ation){END}",
    "training": rf"{START}(?:train(?:ing)?|practi[cs]e){END}",
}
_TEST_WORD = rf"{START}test(?:ing)?{END}"
# Beside a stage's word, these do not make a name of it.
_PLAIN_WORDS = UNPROCESSED | {
    *("stage", "phase", "block", "session", "part", "set", "trial", "trials", "data", "files"),
    *("sound", "sounds", "stimulus", "stimuli", "stim", "audio", "wav", "wavs", "examples"),
    *("learn", "learning", "train", "training", "practice", "practise", "familiarisation"),
    *("familiarization", "anchor", "noise", "speech", "and", "for", "m", "p"),
}


def read_stages(names: Sequence[Name]) -> Iterator[str]:
    """Give each name its stage, after its numbers have been read. Yields notes on doubtful ones."""
    phrases: dict[tuple[str, frozenset[str], bool], list[Name]] = defaultdict(list)
    everywhere = set.intersection(*(_words(name.rest) for name in names)) if names else set()
    tests = []
    for name in names:
        name.cells["stage"] = "testing"
        if mentions := list(_mentions(name, everywhere)):
            phrases[min(mentions, key=lambda mention: len(mention[1]))].append(name)
        else:
            tests.append(name)
    test_words = {word for name in tests for word in _words(name.rest)}
    for (stage, beside, in_folder), members in phrases.items():
        # A file's own name may well say who speaks, as those of the test sounds do.
        own_words = beside if in_folder else beside - test_words
        if _is_a_method(members, tests) if own_words else len(members) == len(names):
            yield f"Sounds such as “{members[0].path}” are taken as test sounds, not {stage}."
            continue
        if beside:
            yield f"Sounds such as “{members[0].path}” are taken as {stage} sounds."
        for name in members:
            name.cells["stage"] = stage
            name.take(_STAGE_WORDS[stage])
    for name in names:
        # In test_az30.wav beside ref_az30.wav, the word is all the name that a method has.
        if name.cells["stage"] == "testing" and len(_words(name.rest)) > 1:
            name.take(_TEST_WORD)


def _mentions(name: Name, everywhere: set[str]) -> Iterator[tuple[str, frozenset[str], bool]]:
    """Each stage that a part of the path names, the words beside it, and whether it is a folder."""
    parts = name.rest.split("/")
    for stage, pattern in _STAGE_WORDS.items():
        for place, part in enumerate(parts, start=1):
            if re.search(pattern, part, re.IGNORECASE):
                beside = _words(part) - _PLAIN_WORDS - everywhere
                yield stage, frozenset(beside), place < len(parts)


def _is_a_method(members: Sequence[Name], tests: Sequence[Name]) -> bool:
    """Methods are tested at much the same azimuths, and directions are learnt at more."""
    own, theirs = ({name.cells.get(AZIMUTH.column) for name in each} for each in (members, tests))
    return not tests or 2 * len(own & theirs) > len(own)


def _words(text: str) -> set[str]:
    return set(re.findall(f"{LETTER}+", fold(text)))

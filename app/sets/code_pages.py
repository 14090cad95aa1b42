"""File names that are not Unicode, as Windows Explorer zips them: in the system's OEM code page.

The zip does not say which page. Under the right one, the names are words of one language.
"""

import re
from collections.abc import Iterable
from itertools import pairwise

# Each page, with the letters beyond ASCII of each language that uses it. The first that fits wins.
_WESTERN = ("áàâãçéêíóôõú", "áéíñóúü", "àâçèéêëîïôùûü", "äöüß", "àèéìòù", "åäæéöø")
_LATIN = {
    "cp850": _WESTERN,
    "cp1252": _WESTERN,  # Not in zips, but in the folders that old programs leave on Linux.
    "cp852": ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp857": ("çğıöşü",),
    "cp775": ("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
}
# Hebrew's bytes are those of Russian's capitals, and names are seldom all in capitals.
_OTHER = {"cp862": "[\u05d0-\u05ea]", "cp866": "[а-яёєії]", "cp737": "[ά-ώ]"}
_ASIAN = {
    # The commonest characters of each standard, by their bytes.
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
}
CODE_PAGES = (*_LATIN, *_OTHER, *_ASIAN, "cp437", "cp720", "cp874")
_WORD = re.compile(r"(?:[A-Za-z]|[^\0-\x7f°º])+")


def is_utf8(name: bytes) -> bool:
    """macOS and Info-ZIP write UTF-8 without saying so, which hardly anything else passes for."""
    return name.decode(errors="ignore").encode() == name


def decoded(name: bytes, page: str | None) -> str:
    return name.decode(page, "replace") if page and not is_utf8(name) else name.decode()


def likeliest_page(names: Iterable[bytes]) -> str | None:
    """None if all the names are UTF-8."""
    legacy = b"/".join({name for name in names if not is_utf8(name)})
    if not legacy:
        return None
    return next((page for page in CODE_PAGES if _fits(legacy, page)), "cp437")


def _fits(names: bytes, page: str) -> bool:
    if page in _ASIAN:
        return bool(re.fullmatch(rb"(?:[\0-\x7f]|%b)*+" % _ASIAN[page], names))
    words = {word for word in _WORD.findall(names.decode(page, "replace")) if not word.isascii()}
    if any(map(_changes_case_midway, words)):
        return False
    if page in _OTHER:
        return all(re.fullmatch(f"{_OTHER[page]}+", word.lower()) for word in words)
    accented = set(re.findall("[^\0-\x7f]", "".join(words).lower()))
    return any(accented <= set(letters) for letters in _LATIN.get(page, ())) and all(
        len(word) == 1 or re.search("[A-Za-z]", word) for word in words
    )


def _changes_case_midway(word: str) -> bool:
    """Whether a capital beyond ASCII follows a small letter, as in `cafÚ`."""
    return any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))

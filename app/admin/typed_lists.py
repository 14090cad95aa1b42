"""Lists of numbers as people type them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable

from stimuli.errors import InputError
from stimuli.tables import parse_number

_TENTHS = re.compile(r"([-+−]?\d+),(\d)")
_UNIT = re.compile(r"[°º]|(?<=\d) ?(?:dB|m)\b", re.IGNORECASE)


def read_numbers(text: str, noun: str) -> list[float]:
    """The numbers in `text`, each of which is a `noun`.

    Commas, semicolons and spaces all separate. A comma is a decimal mark where semicolons do the
    separating, or where spaces do and every comma inside an item precedes one digit: `-22,5, 45`.
    """
    items = [item.strip(",") for item in re.split(r"[\s;]+", _UNIT.sub(" ", text))]
    items = list(filter(None, items))
    tight = [item for item in items if "," in item]
    decimal = ";" in text or (len(items) > 1 and all(map(_TENTHS.fullmatch, tight)))
    if not decimal:
        if len(items) == 1 and noun == "azimuth" and (halves := _TENTHS.fullmatch(items[0])):
            whole, part = halves.groups()
            raise InputError(f"Write {whole}.{part} for one azimuth, or {whole}, {part} for two.")
        items = [part for item in items for part in item.split(",") if part]
    return [_number(item, f" Separate {noun}s with commas.") for item in items]


def read_number(text: str) -> float:
    return _number(_UNIT.sub("", text).strip(), "")


def as_typed(numbers: Iterable[float]) -> str:
    """Text that `read_numbers` reads as exactly these."""
    return ", ".join(repr(number).removesuffix(".0") for number in numbers)


def _number(item: str, advice: str) -> float:
    number = parse_number(item)
    if number is None:
        raise InputError(f"{item[:40]!r} is not a number.{advice}")
    return number

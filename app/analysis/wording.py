"""Numbers and lists as a paper prints them."""

import re
from collections.abc import Iterable, Sequence

from app.analysis.model.outcomes import CONDITIONS


def number(value: float | None, decimals: int = 1) -> str:
    """With a true minus sign, and a dash for no value."""
    return "–" if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def short(value: float) -> str:
    """A setting, with only the digits that it needs."""
    return f"{value:zg}".replace("-", "−")


def p_value(p: float | None) -> str:
    """`.046`, or `< .001`."""
    return "< .001" if p is not None and p < 0.001 else number(p, 3).removeprefix("0")


def p_equals(p: float) -> str:
    return f"p {p_value(p)}" if p < 0.001 else f"p = {p_value(p)}"


def share(value: float) -> str:
    """A measure that cannot exceed one, without its leading zero."""
    return number(value, 3).removeprefix("0")


def freedom(df: float) -> str:
    return f"{df:.2f}".removesuffix(".00")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str]) -> str:
    """`a, b and c`."""
    *others, last = list(items) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def some(items: Sequence[object], most: int = 8) -> str:
    """As `listed`, but a long list ends in `and 12 more`."""
    rest = [f"{len(items) - most:,} more"] if len(items) > most else []
    return listed([*map(str, items[:most]), *rest])


def factor_title(column: str) -> str:
    condition = CONDITIONS.get(column)
    return f"{condition.title} ({condition.unit.symbol})" if condition else column


def level_text(level: str) -> str:
    """A factor's level; a negative number with a true minus sign."""
    return re.sub(r"^-(?=\d)", "−", level)

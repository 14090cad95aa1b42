"""What stands in for a result that the data cannot give."""

from dataclasses import dataclass

NO_SPREAD = 1e-9
"""Spread below this, in degrees, is rounding error."""


@dataclass(frozen=True)
class Missing:
    reason: str

"""Numbers and times as people read them, on the dashboard and in the terminal."""

from datetime import datetime
from typing import Any

from app.store.columns import now

MISSING = "–"


def number(value: float | None, decimals: int = 0, unit: str = "") -> str:
    """With a true minus sign, and never a negative zero."""
    if value is None:
        return MISSING
    return f"{value:z.{decimals}f}{unit}".replace("-", "−")


def degrees(value: float | None) -> str:
    return number(value, unit="°")


def cell(value: Any, units: str | None) -> str:
    """A value of an exported column. One that has units is a number."""
    if units:
        return number(value, unit="°" if units == "deg" else f" {units}")
    return MISSING if value is None else str(value)


def moment(time: datetime | None) -> str:
    return f"{time:%Y-%m-%d %H:%M} UTC" if time else MISSING


def ago(time: datetime) -> str:
    minutes = int((now() - time).total_seconds() // 60)
    if minutes < 1:
        return "just now"
    if minutes < 60:
        return f"{minutes} min ago"
    return f"{minutes // 60} h ago" if minutes < 48 * 60 else f"{minutes // (24 * 60)} days ago"

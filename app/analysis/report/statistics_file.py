"""The results as `statistics.json`."""

import json
from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from app.analysis.classical.anova import Anova
from app.analysis.model.estimates import Missing
from app.analysis.model.outcomes import Outcome, Unit
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from stimuli.version import __version__


def statistics_json(results: Results, info: StudyInfo, figures: Sequence[str] = ()) -> str:
    """What the data cannot give is null, with its reason under `missing`."""
    missing: dict[str, str] = {}
    unit = results.outcome.unit

    def plain(value: object, path: str) -> Any:
        if isinstance(value, Missing):
            missing[path] = value.reason
            return None
        if isinstance(value, Outcome):
            return value.name
        if is_dataclass(value):
            value = _public_fields(value, unit)
        if isinstance(value, dict):
            return {key: plain(item, f"{path}.{key}") for key, item in value.items()}
        return [plain(item, path) for item in value] if isinstance(value, list) else value

    content: dict[str, Any] = {
        "version": __version__,
        "study": info.name,
        "experiment": info.experiment,
        "simulated": info.simulated,
        "exclusions": [{"volunteer": name, "reason": why} for name, why in info.exclusions],
        "turnout": info.turnout,
        "notes": list(info.notes),
        "unused_columns": [*results.design.unused_columns, *info.unread_columns],
        "figures": list(figures),
    }
    content |= {name: plain(value, name) for name, value in _public_fields(results, unit).items()}
    if effects := content["effects"]:
        untested = dict.fromkeys(item.name for item in fields(Anova))
        content["effects"] = [
            {"term": term, **(each or untested)} for term, each in effects.items()
        ]
    return json.dumps(content | {"missing": missing}, indent=2, allow_nan=False) + "\n"


def _public_fields(record: Any, unit: Unit) -> dict[str, object]:
    """A field's metadata may give its `key`, or put what it holds `inline`, in its own place."""
    found: dict[str, object] = {}
    for item in (each for each in fields(record) if each.repr):
        value = getattr(record, item.name)
        if item.metadata.get("inline"):
            found |= _public_fields(value, unit) if is_dataclass(value) else value
        else:
            found[item.metadata.get("key", item.name).format(unit=unit.suffix)] = value
    return found

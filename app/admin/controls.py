"""The fields of the Settings form, from the settings' declarations."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Any

from app.protocol.fields import Setting
from app.protocol.markup import TextFormat
from app.protocol.options import SETTINGS, StudyOptions, Texts
from app.protocol.tasks import Task, tasks


@dataclass(frozen=True)
class Control:
    name: str
    setting: Setting

    @property
    def help(self) -> str:
        return " ".join((StudyOptions.model_fields[self.name].description or "").split())

    @property
    def narrow(self) -> bool:
        return not (self.setting.wide or self.setting.rows)

    @property
    def translated(self) -> bool:
        return self.name in Texts.model_fields

    @property
    def choices(self) -> Mapping[Any, str] | None:
        kind = StudyOptions.model_fields[self.name].annotation
        if isinstance(kind, type) and issubclass(kind, StrEnum):
            return self.setting.choices or {each: each.capitalize() for each in kind}
        return self.setting.choices or ({False: "No", True: "Yes"} if kind is bool else None)

    @property
    def attributes(self) -> dict[str, Any]:
        """Of its `input`, so that the browser knows the limits too."""
        schema = _schemas()[self.name]
        schema = schema | schema.get("anyOf", [{}])[0]
        required = "" if schema["default"] not in ("", None) else None
        if schema["type"] == "string":
            suggestions = f"{self.name}-suggestions" if self.setting.suggests else None
            return {"dir": "auto", "list": suggestions, "required": required}
        step = "any" if schema["type"] == "number" else None
        limits = {"min": schema.get("minimum"), "max": schema.get("maximum")}
        return {"type": "number", "step": step, "required": required} | limits


def controls(options: StudyOptions, used: Collection[Task], see_personal: bool) -> list[Control]:
    """Those that apply to a study with these tasks."""
    idle = (task for task in tasks().values() if task not in used)
    hidden = {name for task in idle if task.settings for name in task.settings.model_fields}
    if options.text_format is TextFormat.MARKDOWN:  # Only an earlier version made plain ones.
        hidden.add("text_format")
    return [
        Control(name, setting)
        for name, setting in SETTINGS.items()
        if name not in hidden and (see_personal or not setting.hidden_from_viewers)
    ]


@cache
def _schemas() -> dict[str, dict[str, Any]]:
    return dict(StudyOptions.model_json_schema()["properties"])

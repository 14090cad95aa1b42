"""How a study's setting is declared, and the kinds of value that settings are made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class FaultIn(ValueError):
    """For a rule over several fields, which pydantic lays on none: the field to correct."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field


def _plain(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not contain a NUL character")
    return text.replace("\r\n", "\n")


def _blank_is_none(value: object) -> object:
    """A form or a command has only text, in which people also write −7,5."""
    if not isinstance(value, str):
        return value
    return value.strip().replace("−", "-").replace(",", ".") or None


PlainText = Annotated[str, AfterValidator(_plain)]
OptionalNumber = Annotated[float | None, BeforeValidator(_blank_is_none)]
LanguageTag = Annotated[str, Field(pattern=r"^[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$")]


class Typed(BaseModel):
    """Values as an experimenter types them, in a form, a command or a file."""

    model_config = ConfigDict(
        extra="forbid",
        str_strip_whitespace=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )


@dataclass(frozen=True, eq=False)
class Setting:
    """Whether a setting freezes, and how the form shows it."""

    label: str
    freezes: bool = True
    """When the first real volunteer starts, so that all take the same study."""
    section: Literal["welcome", "protocol", "recruiting"] | None = "protocol"
    """Where the form shows it. None for a setting that has pages of its own."""
    choices: Mapping[Any, str] | None = None
    """The wording of each value that the form offers."""
    translated_as: str = ""
    """The label of its translations, if that is another."""
    suggests: Sequence[str] = ()
    rows: int = 0
    """Of the form's field, for a text of several lines."""
    wide: bool = False
    hidden_from_viewers: bool = False


def setting(default: Any, label: str, **keywords: Any) -> Any:
    """A field of `StudyOptions`. The form, `study edit`, freezing and storage follow from it.

    `keywords` are the rest of its `Setting`, and pydantic's limits, such as `ge` or `max_length`.
    The field's docstring is its help, in which `{name}` stands for the value of that setting.
    """
    ours = {each.name: keywords.pop(each.name) for each in fields(Setting) if each.name in keywords}
    declared = Field(default, **keywords)
    declared.metadata.append(Setting(label, **ours))
    return declared

"""The kinds of value that an experimenter's settings are made of."""

from typing import Annotated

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


class Setting(BaseModel):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True, allow_inf_nan=False)

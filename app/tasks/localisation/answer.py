"""What a volunteer is asked in a trial, and what they send."""

from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, Field, field_validator

from app.protocol.fields import Typed, setting
from app.protocol.tasks import TrialAnswer

ANSWER_STEPS_DEG = (1, 2, 3, 5, 6, 9, 10, 15, 18, 30, 45)
"""The steps that reach 0° and both ends of the arc."""


class ImageAnswer(StrEnum):
    """The answer to a trial's second question: one clear place, spread out, or two places."""

    ONE = "one"
    SPREAD = "spread"
    TWO = "two"


class Pointed(TrialAnswer):
    response_deg: int = Field(ge=-90, le=90)
    image: Annotated[ImageAnswer, Field(strict=False)] | None = Field(
        None, description="Given if, and only if, the session's `ask_image` is true."
    )


class ToldOfPointing(BaseModel):
    positions_deg: list[float] = []
    answer_step_deg: int
    ask_image: bool = False


class PointingSettings(Typed):
    answer_step_deg: int = setting(1, "Answer step", choices={s: f"{s}°" for s in ANSWER_STEPS_DEG})
    ask_image: bool = setting(
        False,
        "Second question on each trial",
        choices={False: "None", True: "One place, spread out or two places?"},
    )

    @field_validator("answer_step_deg")
    @classmethod
    def _reaches_the_ends(cls, step_deg: int) -> int:
        if step_deg not in ANSWER_STEPS_DEG:
            raise ValueError(f"must be one of {', '.join(map(str, ANSWER_STEPS_DEG))}")
        return step_deg

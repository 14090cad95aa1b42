"""What an experimenter chooses about localisation."""

from pydantic import field_validator

from app.protocol.fields import Typed, setting

ANSWER_STEPS_DEG = (1, 2, 3, 5, 6, 9, 10, 15, 18, 30, 45)
"""The steps that reach 0° and both ends of the arc."""


class LocalisationSettings(Typed):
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

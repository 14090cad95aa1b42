"""The stages that any study may have. A task can bring more, so a stage is passed as text."""

from dataclasses import dataclass
from enum import StrEnum


class Stage(StrEnum):
    ABOUT = "about"
    QUESTIONS_BEFORE = "questions_before"
    VOLUME = "volume"
    SIDES = "sides"
    HUGGINS = "huggins"
    ANTIPHASE = "antiphase"
    TESTING = "testing"
    QUESTIONS_AFTER = "questions_after"
    DONE = "done"
    SCREENED_OUT = "screened_out"


class HeadphoneCheck(StrEnum):
    NONE = "none"
    HUGGINS = "huggins"
    ANTIPHASE = "antiphase"
    BOTH = "both"

    @property
    def stages(self) -> tuple[Stage, ...]:
        return tuple(each for each in (Stage.HUGGINS, Stage.ANTIPHASE) if self in (each, "both"))


FINAL_STAGES = (Stage.DONE, Stage.SCREENED_OUT)
STAGES_AFTER_LISTENING = (Stage.QUESTIONS_AFTER, *FINAL_STAGES)


@dataclass(frozen=True)
class Step:
    """Where a volunteer stands, and what to tell them about the attempt before."""

    stage: str
    attempt: int = 1
    feedback: str | None = None

"""A volunteer's way through a study: which stage follows which."""

from dataclasses import dataclass
from enum import StrEnum


class Stage(StrEnum):
    """In order. Consent comes before them all: giving it is what starts a session."""

    ABOUT = "about"
    QUESTIONS_BEFORE = "questions_before"
    VOLUME = "volume"
    SIDES = "sides"
    HUGGINS = "huggins"
    ANTIPHASE = "antiphase"
    LEARNING = "learning"
    TRAINING = "training"
    TESTING = "testing"
    QUESTIONS_AFTER = "questions_after"
    DONE = "done"
    SCREENED_OUT = "screened_out"


class Image(StrEnum):
    """The answer to a trial's second question: one clear place, spread out, or two places."""

    ONE = "one"
    SPREAD = "spread"
    TWO = "two"


class HeadphoneCheck(StrEnum):
    NONE = "none"
    HUGGINS = "huggins"
    ANTIPHASE = "antiphase"
    BOTH = "both"

    @property
    def stages(self) -> tuple[Stage, ...]:
        return tuple(stage for stage in HEADPHONE_STAGES if self in (stage.value, "both"))


HEADPHONE_STAGES = (Stage.HUGGINS, Stage.ANTIPHASE)
FINAL_STAGES = (Stage.DONE, Stage.SCREENED_OUT)
STAGES_AFTER_LISTENING = (Stage.QUESTIONS_AFTER, *FINAL_STAGES)
MAX_ATTEMPTS = {Stage.SIDES: 10, Stage.HUGGINS: 2, Stage.ANTIPHASE: 2, Stage.TRAINING: 3}


@dataclass(frozen=True)
class Position:
    """Where a volunteer stands, and what to tell them about the attempt before."""

    stage: Stage
    attempt: int = 1
    feedback: str | None = None


@dataclass(frozen=True)
class Route:
    """The stages that one study has. A lab's own set may lack learning or training sounds.

    Saving the last trial's answer decides whether questions follow it.
    """

    headphone_check: HeadphoneCheck
    stop_on_failed_check: bool
    has_learning: bool = True
    has_training: bool = True
    asks_before: bool = False

    @property
    def stages(self) -> tuple[Stage, ...]:
        return (
            Stage.ABOUT,
            *([Stage.QUESTIONS_BEFORE] if self.asks_before else []),
            Stage.VOLUME,
            Stage.SIDES,
            *self.headphone_check.stages,
            *([Stage.LEARNING] if self.has_learning else []),
            *([Stage.TRAINING] if self.has_training else []),
            Stage.TESTING,
            Stage.DONE,
        )

    def after(self, position: Position, fault: str | None = None) -> Position:
        """Where finishing the present stage leads. `fault` says how an attempt failed."""
        stage, attempt = position.stage, position.attempt
        if fault and stage is Stage.QUESTIONS_BEFORE:
            return Position(Stage.SCREENED_OUT, feedback=fault)
        if fault and attempt < MAX_ATTEMPTS[stage]:
            relearn = stage is Stage.TRAINING and self.has_learning
            return Position(Stage.LEARNING if relearn else stage, attempt + 1, fault)
        # Answers given with the sides swapped, or in mono, are worthless whatever the study says.
        screens = stage is Stage.SIDES or (stage in HEADPHONE_STAGES and self.stop_on_failed_check)
        if fault and screens:
            return Position(Stage.SCREENED_OUT)
        order = list(Stage)
        following = next(later for later in order[order.index(stage) + 1 :] if later in self.stages)
        # Learning and training alternate, and count their attempts together.
        paired = (stage, following) == (Stage.LEARNING, Stage.TRAINING)
        return Position(following, attempt if paired else 1)

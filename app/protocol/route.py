"""A volunteer's way through a study: which stage follows which."""

from dataclasses import dataclass

from app.protocol.catalogue import Catalogue
from app.protocol.checks import AntiphaseCheck, HugginsCheck, SidesCheck
from app.protocol.exercises import Exercise
from app.protocol.options import StudyOptions
from app.protocol.stages import Stage, Step
from app.protocol.tasks import tasks

CHECKS = (SidesCheck(), HugginsCheck(), AntiphaseCheck())
_OF_TASKS = [exercise for task in tasks().values() for exercise in task.exercises]
EXERCISES: dict[str, Exercise] = {each.name: each for each in (*CHECKS, *_OF_TASKS)}

STAGES: dict[str, str] = {
    Stage.ABOUT: "About you",
    Stage.QUESTIONS_BEFORE: "Questions before",
    Stage.VOLUME: "Volume",
    **{name: exercise.title for name, exercise in EXERCISES.items()},
    Stage.TESTING: "Testing",
    Stage.QUESTIONS_AFTER: "Questions after",
    Stage.DONE: "Done",
    Stage.SCREENED_OUT: "Screened out",
}
"""In order, with their titles. Consent comes before them all: giving it starts a session."""


@dataclass(frozen=True)
class Route:
    """The stages of one visit. A study may lack any check, and a lab's set any exercise."""

    options: StudyOptions
    catalogue: Catalogue
    visit: int = 1

    def has(self, stage: str | None) -> bool:
        if stage in (Stage.QUESTIONS_BEFORE, Stage.QUESTIONS_AFTER):
            return bool(self.options.questions_at(stage, self.visit))
        if stage in EXERCISES:
            return EXERCISES[stage].applies(self.options, self.catalogue)
        return stage in STAGES

    def after(self, step: Step, fault: str | None = None) -> Step:
        """Where finishing the present stage leads. `fault` says how it was failed."""
        stage, attempt = step.stage, step.attempt
        if fault:
            exercise = EXERCISES.get(stage)
            if exercise is None:
                return Step(Stage.SCREENED_OUT, feedback=fault)
            if attempt < exercise.attempts:
                back = exercise.retry_from
                return Step(back if back and self.has(back) else stage, attempt + 1, fault)
            if exercise.screens_out(self.options):
                return Step(Stage.SCREENED_OUT)
        order = list(STAGES)
        following = next(filter(self.has, order[order.index(stage) + 1 :]))
        paired = following in EXERCISES and EXERCISES[following].retry_from == stage
        return Step(following, attempt if paired else 1)

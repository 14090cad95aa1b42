"""Learning, with the positions shown, and training, in which they are matched to sounds."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from app.protocol.catalogue import Catalogue, Sound
from app.protocol.columns import Cells
from app.protocol.exercises import Body, Exercise, Plays, Score, Taker, count_correct
from app.protocol.order import training_order
from app.protocol.refusals import Reason, Refusal
from app.tasks.localisation.columns import TRAINING_TABLE

if TYPE_CHECKING:
    from app.protocol.options import StudyOptions


class PlayCounts(Body):
    plays: list[Plays]


class Matches(Body):
    answers: list[Annotated[float, Field(ge=-90, le=90)]]


class _Practice(Exercise):
    """Its sounds are those to which the manifest gives this stage, and an azimuth."""

    def applies(self, options: "StudyOptions", catalogue: Catalogue) -> bool:
        return bool(self._listed(catalogue))

    def key(self, taker: Taker, catalogue: Catalogue) -> list[float | None]:
        return [sound.azimuth_deg for sound in self._offered(taker, catalogue)]

    def sound(self, taker: Taker, catalogue: Catalogue, number: int) -> Sound:
        return self._offered(taker, catalogue)[number - 1]

    def told(self, key: Sequence[float]) -> dict[str, Any]:
        """Sorting matches the learning sounds' order, and hides that of the training sounds."""
        return {"positions_deg": sorted(key)}

    def _listed(self, catalogue: Catalogue) -> list[Sound]:
        return catalogue.of(self.name, "localisation")

    def _offered(self, taker: Taker, catalogue: Catalogue) -> list[Sound]:
        return sorted(self._listed(catalogue), key=lambda sound: sound.azimuth_deg or 0)


class Learning(_Practice):
    name, title, body = "learning", "Learning", PlayCounts

    def score(self, answers: Sequence[int], key: Sequence[float]) -> Score:
        """Learning cannot be failed, only left unfinished."""
        if len(answers) != len(key):
            detail = f"Each of the {len(key)} sounds must be heard at least once."
            raise Refusal(Reason.INVALID, detail)
        return Score(len(key), None)


class Training(_Practice):
    name, title, body = "training", "Training", Matches
    attempts, retry_from, flag, table = 3, Learning.name, "missed the training", TRAINING_TABLE

    def score(self, answers: Sequence[float], key: Sequence[float]) -> Score:
        if sorted(answers) != sorted(key):
            raise Refusal(Reason.INVALID, "Each position must be given to exactly one sound.")
        correct = count_correct(answers, key)
        return Score(correct, None if correct == len(key) else "missed")

    def cells(self, right: float, answer: float) -> Cells:
        return {"azimuth_deg": right, "response_deg": answer}

    def _offered(self, taker: Taker, catalogue: Catalogue) -> list[Sound]:
        sounds = self._listed(catalogue)
        return [sounds[index] for index in training_order(len(sounds), taker.seed, taker.attempt)]

"""Which of two sounds is louder? Rows of the manifest with the same `pair` make one trial."""

from itertools import groupby

from pydantic import Field

from app.protocol.columns import BidsTask, Column
from app.protocol.exercises import Body, Exercise, Score
from app.protocol.fields import Typed, setting
from app.protocol.refusals import Reason, Refusal
from app.protocol.tasks import Task, TrialAnswer
from stimuli.errors import InputError


class Chosen(TrialAnswer):
    louder: int = Field(ge=0, le=2, description="0 if they are equally loud.")


class PairSettings(Typed):
    allow_ties: bool = setting(False, "Allow ties")
    """Whether both may be called equally loud."""


class Heard(Body):
    plays: list[int]


class WarmUp(Exercise):
    name, title, body = "warm_up", "Warm-up", Heard

    def applies(self, options, catalogue):
        return TASK in catalogue.tasks

    def key(self, taker, catalogue):
        return [None]

    def sound(self, taker, catalogue, number):
        return catalogue.of("testing", "pair")[0]

    def score(self, answers, key):
        return Score(1, None)


class Pair(Task):
    name = "pair"
    answer = Chosen
    settings = PairSettings
    exercises = (WarmUp(),)
    columns = (Column("chosen", "Whether this sound was called the louder.", heading="Chosen"),)
    bids = BidsTask("loudness", "Choose the louder of two sounds.", subject="loudness")

    def trials(self, sounds):
        pairs = [list(pair) for _, pair in groupby(sounds, lambda sound: sound.extra.get("pair"))]
        if any(len(pair) != 2 for pair in pairs):
            raise InputError("Each pair needs two sounds.")
        return pairs

    def check(self, answer, options, sounds):
        if not (answer.louder or options.allow_ties):
            raise Refusal(Reason.INVALID, "One of the two must be chosen.")

    def cells(self, response, sounds):
        return [{"chosen": response["louder"] == place} for place in (1, 2)]


TASK = Pair()

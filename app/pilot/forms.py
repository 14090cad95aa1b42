"""What a simulated listener puts on forms. All of it is made up, and none of it moves an answer."""

import math
import random
from collections.abc import Sequence

from app.protocol.questions import Asked, QuestionKind, Reply

ABOUT = {"age": None, "sex": None, "hearing_loss": "no", "hearing_note": ""}
# Where a question sets no limit, numbers come from a range this wide.
_OPEN_RANGE = 10


def replies(questions: Sequence[Asked], seed: int, name: str) -> dict[str, Reply]:
    """At random, so that a pilot's results have factors; and the same at every visit."""
    return {q.name: _reply(q, random.Random(f"{seed}/{name}/{q.name}")) for q in questions}


def _reply(question: Asked, rng: random.Random) -> Reply:
    if question.kind is QuestionKind.TEXT:
        return "Simulated answer"
    if question.kind is QuestionKind.CHOICE:
        return rng.choice(question.choices).value
    lowest, highest = question.minimum, question.maximum
    if lowest is None:
        lowest = 0 if highest is None else min(0, highest - _OPEN_RANGE)
    if highest is None:
        highest = lowest + _OPEN_RANGE
    whole = math.ceil(lowest), math.floor(highest)
    return rng.randint(*whole) if whole[0] <= whole[1] else rng.uniform(lowest, highest)

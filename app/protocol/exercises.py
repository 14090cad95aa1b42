"""A stage that is taken in attempts, against a key that stays on the server.

The checks of sides and headphones are exercises, and so are the stages that a task brings.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Protocol

from pydantic import BaseModel, ConfigDict, Field

from app.protocol.columns import Cells, Column
from app.protocol.refusals import Reason, Refusal

if TYPE_CHECKING:
    from app.protocol.catalogue import Catalogue, Sound
    from app.protocol.options import StudyOptions
    from stimuli.filters.arrays import Real

Plays = Annotated[int, Field(ge=1, le=100_000)]
EXAMPLE_NUMBER = 0


class Body(BaseModel):
    """Of a volunteer's request."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class Taker(Protocol):
    """What an attempt's sounds are drawn from."""

    @property
    def seed(self) -> int: ...
    @property
    def attempt(self) -> int: ...
    @property
    def four_sides(self) -> bool: ...


class MadeSound(NamedTuple):
    """A sound that is in no set. `samples` is (frames, 2), left then right."""

    samples: "Real"
    sample_rate_hz: int
    bit_depth: int = 16


@dataclass(frozen=True)
class Score:
    correct: int
    fault: str | None
    """None for a pass; otherwise the word by which the page chooses its advice."""


@dataclass(frozen=True)
class AttemptTable:
    """An exported table with a row for each sound of each attempt."""

    name: str
    description: str
    columns: Sequence[Column]


class Exercise(ABC):
    name: str
    """The stage's, of at most 20 characters. It stands in addresses and exports."""
    title: str
    body: type[Body]
    """Its one field has an answer for each sound."""
    attempts = 1
    retry_from: str | None = None
    """The stage to which a failed attempt returns first. The two count their attempts together."""
    flag: str | None = None
    """Raised when the last attempt fails."""
    has_example = False
    table: AttemptTable | None = None
    """None if it cannot be failed, and so is not worth showing."""

    @abstractmethod
    def key(self, taker: Taker, catalogue: "Catalogue") -> list[Any]:
        """The right answer to each sound of the present attempt."""

    @abstractmethod
    def sound(self, taker: Taker, catalogue: "Catalogue", number: int) -> "Sound | MadeSound":
        """Counted from 1. An example has `EXAMPLE_NUMBER`."""

    @abstractmethod
    def score(self, answers: Sequence[Any], key: Sequence[Any]) -> Score: ...

    def applies(self, options: "StudyOptions", catalogue: "Catalogue") -> bool:
        return True

    def screens_out(self, options: "StudyOptions") -> bool:
        """Whether failing the last attempt ends the visit."""
        return False

    def told(self, key: Sequence[Any]) -> dict[str, Any]:
        """What the session's state tells the page at this stage. It must not give the key away."""
        return {}

    def cells(self, right: Any, answer: Any) -> Cells:
        """One sound's part of its row in `table`."""
        return {"expected": right, "answer": answer}


def count_correct(answers: Sequence[object], key: Sequence[object]) -> int:
    if len(answers) != len(key):
        raise Refusal(Reason.INVALID, f"There must be {len(key)} answers, not {len(answers)}.")
    return sum(answer == right for answer, right in zip(answers, key, strict=True))

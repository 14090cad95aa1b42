"""The bodies of the volunteer's API. No reply has a field that could unblind a sound."""

from datetime import datetime
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BaseModel, Field

from app.protocol.checks import Interval
from app.protocol.exercises import Body
from app.protocol.fields import PlainText
from app.protocol.questions import MAX_REPLY_CHARACTERS, Asked, OfferedBox
from app.protocol.route import STAGES
from app.protocol.tasks import TrialAnswer, extended, tasks
from app.store.models import ChangeReason, Kind

SampleRate = Annotated[int, Field(ge=1_000, le=1_000_000)]
Engine = Literal["blink", "gecko", "webkit", "other"]
VolumeDb = Annotated[float, Field(ge=-100, le=0, description="Relative to the stored level.")]
ShortName = Annotated[str, Field(max_length=30)]
Written = Annotated[PlainText, Field(max_length=MAX_REPLY_CHARACTERS)]
Number = Annotated[float, Field(ge=-1e12, le=1e12)]

if TYPE_CHECKING:
    StageName = str
    AnyAnswer = TrialAnswer
else:
    StageName = Literal[tuple(map(str, STAGES))]
    AnyAnswer = reduce(or_, (task.answer for task in tasks().values()))


class Link(Body):
    link: dict[str, Annotated[str, Field(max_length=2_000)]] = Field(
        default_factory=dict, description="The query parameters of the study's link."
    )


class Start(Link):
    consent_version: str = Field(max_length=40)
    language: str = Field("en", max_length=35)
    simulated: bool = False
    ticks: list[ShortName] = Field(
        [], max_length=20, description="The consent boxes that are ticked."
    )
    engine: Engine | None = None


class About(Body):
    age: int | None = Field(ge=1, le=120)
    sex: Literal["female", "male", "other"] | None
    hearing_loss: Literal["no", "yes", "unsure"]
    hearing_note: PlainText = Field("", max_length=500)


class Replies(Body):
    answers: dict[ShortName, Written | Number | None] = Field(
        description="By question: a choice's value, a number or a text. Null skips it."
    )


class Volume(Body):
    sample_rate_hz: SampleRate
    volume_db: VolumeDb | None = None
    engine: Engine | None = None


class CheckAnswer(Body):
    answer: Interval


class Device(Volume):
    reason: Annotated[ChangeReason, Field(strict=False)]
    answered: int = Field(
        0, ge=0, le=1_000_000, description="The trials answered so far, sent or still waiting."
    )


class Withdrawal(Body):
    code: str = Field(max_length=100)


class StudyOfCode(BaseModel):
    name: str
    title: str


class StudyFacts(BaseModel):
    name: str
    consent_version: str
    availability: str
    consent_boxes: list[OfferedBox]


class Saved(BaseModel):
    """Sent only after the commit."""

    trial: int
    next_trial: int | None


class TrialSounds(BaseModel):
    task: str
    sounds: list[str]


class State(BaseModel):
    """All that a page needs to show the present step. Addresses are relative to the API."""

    volunteer: str
    kind: Kind
    stage: StageName
    attempt: int
    feedback: str | None
    sounds: list[str] = Field(description="Of the stage; in the test, the first of each trial.")
    test: list[TrialSounds] = Field(description="In the stage testing, its trials in order.")
    example: str | None
    intervals_s: list[tuple[float, float]] = []
    next_trial: int
    trials: int
    rest_every: int
    volume_sound: str
    side_sounds: dict[str, str]
    withdrawal_code: str
    return_url: str | None
    questions: list[Asked]
    fixed_volume_db: float | None
    calibration_sound: str | None
    visit: int
    visits: int
    next_visit_at: datetime | None
    volume_db: float | None = Field(description="The last volume that a page has reported.")
    one_play: bool = Field(description="Whether a headphone check's trials play only once.")
    check_trials: dict[str, int | None] = Field(
        description="By number, the trials of this check that have been played, and any answer."
    )


if not TYPE_CHECKING:
    State = extended(State, (task.told for task in tasks().values()))

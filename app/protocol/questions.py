"""The experimenter's own questions and consent boxes, and what counts as an answer to them."""

import re
from collections.abc import Collection, Mapping, Sequence
from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator

from app.protocol.fields import FaultIn, LanguageTag, OptionalNumber, PlainText, Typed
from app.protocol.refusals import Reason, Refusal
from app.protocol.stages import Stage

MAX_REPLY_CHARACTERS = 2_000
MAX_SCALE_POINTS = 11
Reply = str | int | float | None


def _column_name(name: str) -> str:
    name = re.sub(r"[\s-]+", "_", name.lower())
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,29}", name):
        raise ValueError("takes 1 to 30 letters (a-z), digits or underscores, a letter first")
    return name


ColumnName = Annotated[str, AfterValidator(_column_name)]
Label = Annotated[PlainText, Field(min_length=1, max_length=200)]


class QuestionKind(StrEnum):
    CHOICE = "choice"
    NUMBER = "number"
    TEXT = "text"
    SCALE = "scale"


class Wording(Typed):
    """What a volunteer reads of a question. In a translation, an empty part is not translated."""

    text: PlainText = Field("", max_length=1_000)
    choices: list[Label] = Field([], max_length=30)
    low_label: PlainText = Field("", max_length=200)
    high_label: PlainText = Field("", max_length=200)


class Choice(BaseModel):
    value: str
    label: str


class Asked(BaseModel):
    """A question as a volunteer gets it: in their language, and without what screens out."""

    name: str
    kind: QuestionKind
    text: str
    required: bool
    choices: list[Choice]
    minimum: int | float | None
    maximum: int | float | None
    low_label: str
    high_label: str


class Question(Wording):
    name: ColumnName
    kind: QuestionKind
    when: Literal["before", "after"] = "before"
    required: bool = True
    once: bool = False
    """Asked on the first visit only; the answer then holds for every visit."""
    minimum: OptionalNumber = None
    maximum: OptionalNumber = None
    screen_out: list[Label] = Field([], max_length=30)
    screen_out_below: OptionalNumber = None
    screen_out_above: OptionalNumber = None
    translations: dict[LanguageTag, Wording] = Field({})

    @property
    def column(self) -> str:
        return f"q_{self.name}"

    @property
    def stage(self) -> Stage:
        return Stage.QUESTIONS_BEFORE if self.when == "before" else Stage.QUESTIONS_AFTER

    @property
    def screens(self) -> bool:
        limits = (self.screen_out_below, self.screen_out_above)
        return bool(self.screen_out) or limits != (None, None)

    def asked(self, language: str) -> Asked:
        own = self.translations.get(language, Wording())
        labels = zip(self.choices, own.choices or self.choices, strict=True)
        return Asked(
            name=self.name,
            kind=self.kind,
            text=own.text or self.text,
            required=self.required,
            choices=[Choice(value=value, label=label) for value, label in labels],
            minimum=whole_if_possible(self.minimum),
            maximum=whole_if_possible(self.maximum),
            low_label=own.low_label or self.low_label,
            high_label=own.high_label or self.high_label,
        )

    def checked(self, reply: Reply) -> Reply:
        """The reply as it is stored; None if the question was skipped."""
        reply = (reply.strip() or None) if isinstance(reply, str) else whole_if_possible(reply)
        if reply is None and self.required:
            raise Refusal(Reason.INVALID, f"The question {self.name} needs an answer.")
        if reply is not None and not self._takes(reply):
            raise Refusal(Reason.INVALID, f"That is no possible answer to {self.name}.")
        return reply

    def screens_out(self, reply: Reply) -> bool:
        if isinstance(reply, int | float):
            return not _within(reply, self.screen_out_below, self.screen_out_above)
        return reply in self.screen_out

    def _takes(self, reply: str | float) -> bool:
        if isinstance(reply, str):
            return self.kind is QuestionKind.TEXT or reply in self.choices
        on_scale = self.kind is QuestionKind.SCALE and isinstance(reply, int)
        numeric = self.kind is QuestionKind.NUMBER or on_scale
        return numeric and _within(reply, self.minimum, self.maximum)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.text:
            raise FaultIn("text", "needs its text")
        for field, kinds in FIELDS_OF_SOME_KINDS.items():
            if self.kind not in kinds and getattr(self, field) not in (None, "", []):
                raise FaultIn(field, f"a {self.kind} question has no {field}")
        if self.kind is QuestionKind.SCALE:
            self.minimum = 1.0 if self.minimum is None else self.minimum
            self.maximum = 5.0 if self.maximum is None else self.maximum
            whole = self.minimum.is_integer() and self.maximum.is_integer()
            if not (whole and 1 <= self.maximum - self.minimum < MAX_SCALE_POINTS):
                raise FaultIn("maximum", f"a scale takes 2 to {MAX_SCALE_POINTS} whole numbers")
        if self.minimum is not None and not _within(self.minimum, None, self.maximum):
            raise FaultIn("minimum", "its minimum is above its maximum")
        return self

    @model_validator(mode="after")
    def _choices_agree(self) -> Self:
        if self.kind is QuestionKind.CHOICE and len(self.choices) < 2:
            raise FaultIn("choices", "needs at least two choices")
        if len(set(self.choices)) < len(self.choices):
            raise FaultIn("choices", "has the same choice twice")
        for language, wording in self.translations.items():
            if wording.choices and len(wording.choices) != len(self.choices):
                raise FaultIn(
                    f"choices.{language}",
                    f"needs its {len(self.choices)} choices in {language} too",
                )
        return self

    @model_validator(mode="after")
    def _screens_fairly(self) -> Self:
        if self.screens and (self.when == "after" or not self.required):
            raise FaultIn(
                "when" if self.required else "required",
                "only a required question before the test can screen out",
            )
        if unknown := [choice for choice in self.screen_out if choice not in self.choices]:
            raise FaultIn(
                "screen_out", f"screens out {unknown[0]!r}, which is not one of its choices"
            )
        lows = [low for low in (self.minimum, self.screen_out_below) if low is not None]
        highs = [high for high in (self.maximum, self.screen_out_above) if high is not None]
        no_number_passes = bool(lows and highs) and max(lows) > min(highs)
        if no_number_passes or (self.choices and set(self.screen_out) == set(self.choices)):
            raise FaultIn(
                "screen_out" if self.choices else "screen_out_below", "screens out every answer"
            )
        return self


_NUMERIC = (QuestionKind.NUMBER, QuestionKind.SCALE)
FIELDS_OF_SOME_KINDS: dict[str, tuple[QuestionKind, ...]] = {
    **dict.fromkeys(("choices", "screen_out"), (QuestionKind.CHOICE,)),
    **dict.fromkeys(("minimum", "maximum", "screen_out_below", "screen_out_above"), _NUMERIC),
    **dict.fromkeys(("low_label", "high_label"), (QuestionKind.SCALE,)),
}


class BoxWording(Typed):
    text: PlainText = Field("", max_length=1_000)


class OfferedBox(BaseModel):
    name: str
    text: str
    required: bool


class ConsentBox(BoxWording):
    """A statement under the consent text, to tick."""

    name: ColumnName
    required: bool = True
    translations: dict[LanguageTag, BoxWording] = Field({})

    @property
    def column(self) -> str:
        return f"consent_{self.name}"

    def offered(self, language: str) -> OfferedBox:
        text = self.translations.get(language, self).text or self.text
        return OfferedBox(name=self.name, text=text, required=self.required)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.text:
            raise FaultIn("text", "needs its text")
        if self.name == "version":
            raise FaultIn("name", "needs another name: the exports have a consent_version already")
        return self


def checked_replies(questions: Sequence[Question], given: Mapping[str, Reply]) -> dict[str, Reply]:
    if given.keys() - {question.name for question in questions}:
        raise Refusal(Reason.INVALID, "An answer belongs to no question of this step.")
    return {question.name: question.checked(given.get(question.name)) for question in questions}


def checked_ticks(boxes: Sequence[ConsentBox], ticked: Collection[str]) -> dict[str, bool]:
    """The state of every box, the unticked too."""
    if set(ticked) - {box.name for box in boxes}:
        raise Refusal(Reason.INVALID, "A tick belongs to no box of this consent.")
    if missing := [box.name for box in boxes if box.required and box.name not in ticked]:
        raise Refusal(Reason.INVALID, f"Taking part needs a tick for: {', '.join(missing)}.")
    return {box.name: box.name in ticked for box in boxes}


def whole_if_possible(number: float | None) -> int | float | None:
    """So that 3 and 3.0 are one answer, and one level of a factor."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


def _within(number: float, lowest: float | None, highest: float | None) -> bool:
    return (lowest is None or number >= lowest) and (highest is None or number <= highest)

"""What an experimenter chooses about a study, validated once for the form and the command."""

import json
import re
from enum import StrEnum
from hashlib import sha256
from typing import Any, Self
from urllib.parse import urlsplit

from pydantic import ConfigDict, Field, field_validator, model_validator

from app.protocol.fields import FaultIn, LanguageTag, OptionalNumber, PlainText, Setting
from app.protocol.markup import TextFormat
from app.protocol.questions import ConsentBox, Question
from app.protocol.recruiting import PROLIFIC_COMPLETION, Recruiting
from app.protocol.stages import HeadphoneCheck
from stimuli.errors import InputError

ANSWER_STEPS_DEG = (1, 2, 3, 5, 6, 9, 10, 15, 18, 30, 45)
"""The steps that reach 0° and both ends of the arc."""
STUDY_NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,39}")
SAMPLE_CONSENT_VERSION = "sample-2"
"""Stored with consent to the built-in text. Raise it when that text changes."""
EARLIER_SAMPLE_VERSIONS = ("sample-1",)
"""A page opened before an upgrade shows one of these, and sends only what that text names."""
DEFAULT_SOUND_WORD = "noise"


class StudyState(StrEnum):
    DRAFT = "draft"
    OPEN = "open"
    PAUSED = "paused"
    CLOSED = "closed"


class Texts(Setting):
    """What volunteers read. An empty text is the built-in one; in a translation, the main one."""

    title: PlainText = Field("", max_length=200)
    consent: PlainText = Field("", max_length=20_000)
    instructions: PlainText = Field("", max_length=5_000)
    contact: PlainText = Field("", max_length=1_000)
    trial_question: PlainText = Field("", max_length=100)
    sound_word: PlainText = Field("", max_length=40)


class StudyOptions(Texts):
    model_config = ConfigDict(from_attributes=True)

    sound_word: PlainText = Field(DEFAULT_SOUND_WORD, max_length=40)
    text_format: TextFormat = TextFormat.MARKDOWN
    translations: dict[LanguageTag, Texts] = Field({})
    consent_boxes: list[ConsentBox] = Field([], max_length=20)
    questions: list[Question] = Field([], max_length=50)
    ask_image: bool = False
    fixed_volume_db: OptionalNumber = None
    answer_step_deg: int = 1
    rest_every: int = Field(30, ge=0, le=1_000)
    volunteers_wanted: int | None = Field(None, ge=1, le=1_000_000)
    headphone_check: HeadphoneCheck = HeadphoneCheck.HUGGINS
    stop_on_failed_check: bool = False
    recruiting: Recruiting = Recruiting.OPEN
    sona_parameter: str = Field("id", pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")
    completion_url: PlainText = Field("", max_length=1_000)
    screened_out_url: PlainText = Field("", max_length=1_000)
    visits: int = Field(1, ge=1, le=20)
    hours_between_visits: int = Field(0, ge=0, le=10_000)

    def texts(self, language: str) -> Texts:
        own = self.translations.get(language, Texts())
        return Texts(**{name: text or getattr(self, name) for name, text in own})

    @property
    def consent_version(self) -> str:
        """A hash of all that a volunteer may be agreeing to, in every language."""
        further: list[Any] = [box.model_dump() for box in self.consent_boxes]
        further += sorted((tag, t.consent) for tag, t in self.translations.items() if t.consent)
        text = self.consent
        if further:
            text = json.dumps([text or SAMPLE_CONSENT_VERSION, *further], sort_keys=True)
        return sha256(text.encode()).hexdigest()[:12] if text else SAMPLE_CONSENT_VERSION

    def differences(self, other: Self) -> list[str]:
        """The settings that differ. A translation counts as the setting that it translates."""
        languages = self.translations.keys() | other.translations.keys()
        pairs: list[tuple[Texts, Texts]] = [(self, other)]
        pairs += [
            (self.translations.get(tag, Texts()), other.translations.get(tag, Texts()))
            for tag in sorted(languages)
        ]
        names = (
            name
            for ours, theirs in pairs
            for name, value in ours
            if name != "translations" and value != getattr(theirs, name)
        )
        return list(dict.fromkeys(names))

    @model_validator(mode="after")
    def _visits_need_a_known_person(self) -> Self:
        if self.visits > 1 and self.recruiting is not Recruiting.PERSONAL:
            raise FaultIn(
                "visits", "Several visits need personal links: choose those for recruiting"
            )
        return self

    @field_validator("sound_word")
    @classmethod
    def _blank_is_the_default(cls, word: str) -> str:
        return word or DEFAULT_SOUND_WORD

    @field_validator("translations")
    @classmethod
    def _without_empty_ones(cls, translations: dict[str, Texts]) -> dict[str, Texts]:
        return {language: texts for language, texts in translations.items() if texts != Texts()}

    @field_validator("consent_boxes", "questions")
    @classmethod
    def _names_differ(cls, items: list[Any]) -> list[Any]:
        names = [item.name for item in items]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two are named {twice[0]}")
        return items

    @field_validator("answer_step_deg")
    @classmethod
    def _reaches_the_ends(cls, step_deg: int) -> int:
        if step_deg not in ANSWER_STEPS_DEG:
            raise ValueError(f"must be one of {', '.join(map(str, ANSWER_STEPS_DEG))}")
        return step_deg

    @field_validator("fixed_volume_db")
    @classmethod
    def _cannot_clip(cls, volume_db: float | None) -> float | None:
        if volume_db is not None and not -60 <= volume_db <= 0:
            raise ValueError("must lie between -60 and 0 dB, the sounds' stored level")
        return volume_db

    @field_validator("volunteers_wanted", mode="before")
    @classmethod
    def _blank_is_no_limit(cls, wanted: object) -> object:
        return None if wanted in ("", "0", 0) else wanted

    @field_validator("completion_url", "screened_out_url")
    @classmethod
    def _address_or_prolific_code(cls, value: str) -> str:
        if re.fullmatch(r"[A-Za-z0-9]+", value):
            return PROLIFIC_COMPLETION + value
        parts = urlsplit(value)
        if value and (parts.scheme not in ("http", "https") or not parts.netloc):
            raise ValueError("must be an http(s) address, or a Prolific completion code")
        return value


PROTOCOL_OPTIONS = (
    "consent",
    "instructions",
    "text_format",
    "consent_boxes",
    "questions",
    "trial_question",
    "sound_word",
    "ask_image",
    "fixed_volume_db",
    "visits",
    "answer_step_deg",
    "rest_every",
    "headphone_check",
    "stop_on_failed_check",
)
"""The options that freeze when the first real volunteer starts."""


def checked_name(name: str) -> str:
    """A study's name as it appears in its link."""
    name = name.strip().lower()
    if not STUDY_NAME.fullmatch(name):
        raise InputError(
            "A study's name takes 1 to 40 letters (a-z), digits, hyphens or underscores, "
            "and starts with a letter or digit."
        )
    return name

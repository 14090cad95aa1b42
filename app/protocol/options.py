"""What an experimenter chooses about a study. Each setting is declared here, or by its task.

The text under a setting is its help on the form.
"""

import json
import re
from enum import StrEnum
from functools import partial
from hashlib import sha256
from typing import TYPE_CHECKING, Any, Self
from urllib.parse import urlsplit

from pydantic import ConfigDict, Field, field_validator, model_validator

from app.protocol.fields import (
    FaultIn,
    LanguageTag,
    OptionalNumber,
    PlainText,
    Setting,
    Typed,
    setting,
)
from app.protocol.markup import TextFormat
from app.protocol.questions import ConsentBox, Question
from app.protocol.recruiting import PROLIFIC_COMPLETION, Recruiting
from app.protocol.stages import HeadphoneCheck
from app.protocol.tasks import extended, tasks
from stimuli.errors import InputError

STUDY_NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,39}")
SAMPLE_CONSENT_VERSION = "sample-2"
"""Stored with consent to the built-in text. Raise it when that text changes."""
EARLIER_SAMPLE_VERSIONS = ("sample-1",)
"""A page opened before an upgrade shows one of these, and sends only what that text names."""
DEFAULT_SOUND_WORD = "noise"

_QUIETEST_DB = -60
_PARAMETER = r"^[A-Za-z][A-Za-z0-9_]{0,39}$"
_WORDS = ("noise", "talker", "sound")
_FORMATS = {"plain": "Plain text", "markdown": "Markdown"}
_ON_FAILING = {False: "Goes on, flagged", True: "Is screened out"}
_CHECKS = {
    "huggins": "Huggins pitch",
    "antiphase": "Antiphase tones",
    "both": "Both",
    "none": "None",
}
_WAYS_TO_RECRUIT = {
    "open": "Anyone with the link",
    "personal": "Personal links only",
    "prolific": "From Prolific",
    "sona": "From SONA",
}
_welcome = partial(setting, section="welcome", freezes=False, wide=True)
_recruiting = partial(setting, section="recruiting", freezes=False)
_way_back = partial(_recruiting, wide=True, hidden_from_viewers=True, max_length=1_000)


class StudyState(StrEnum):
    DRAFT = "draft"
    OPEN = "open"
    PAUSED = "paused"
    CLOSED = "closed"


class Texts(Typed):
    """What volunteers read. An empty text is the built-in one; in a translation, the main one."""

    title: PlainText = _welcome("", "Title", max_length=200)
    """Volunteers see it, so it should not give the hypothesis away."""
    contact: PlainText = _welcome("", "Contact", rows=2, max_length=1_000)
    """Whom volunteers can ask, and how."""
    consent: PlainText = setting(
        "", "Consent text", translated_as="Consent", rows=8, max_length=20_000
    )
    """Markdown: # Heading, **bold**, - list, [a link](https://…). Left empty, a text marked as a
    sample is shown."""
    instructions: PlainText = setting(
        "", "Instructions for the test", translated_as="Instructions", rows=4, max_length=5_000
    )
    """Written likewise. Left empty, the built-in ones are shown in the volunteer’s language."""
    sound_word: PlainText = setting(
        "", "Word for the sound", translated_as="The sound’s word", suggests=_WORDS, max_length=40
    )
    """Noise, talker and sound are translated for you; any other word is shown as typed."""
    trial_question: PlainText = setting(
        "", "Question on each trial", translated_as="The trial’s question", max_length=100
    )
    """Left empty: “Where is the {sound_word}?”"""


if TYPE_CHECKING:  # Shared code must not read a task's settings, and so mypy does not know them.
    _WithTasks = Texts
else:
    _WithTasks = extended(Texts, (task.settings for task in tasks().values()))


class StudyOptions(_WithTasks):
    """In the order of the form. A study that was stored without a setting has its default."""

    model_config = ConfigDict(frozen=True, validate_default=True)

    text_format: TextFormat = setting("markdown", "Format of the long texts", choices=_FORMATS)
    headphone_check: HeadphoneCheck = setting("huggins", "Headphone check", choices=_CHECKS)
    """Each trial of the check can be played once, as its authors specify."""
    stop_on_failed_check: bool = setting(False, "A volunteer who fails it", choices=_ON_FAILING)
    rest_every: int = setting(30, "Trials between rests", ge=0, le=1_000)
    """0 offers none."""
    fixed_volume_db: OptionalNumber = setting(
        None, "Fixed volume in dB", json_schema_extra={"minimum": _QUIETEST_DB, "maximum": 0}
    )
    """For a calibrated booth: 0 plays the sounds as they are stored. Left empty, each volunteer
    sets their own."""
    consent_boxes: list[ConsentBox] = setting([], "Tick boxes", section=None, max_length=20)
    questions: list[Question] = setting([], "Your own questions", section=None, max_length=50)

    recruiting: Recruiting = _recruiting("open", "Who may take part", choices=_WAYS_TO_RECRUIT)
    volunteers_wanted: int | None = _recruiting(None, "Volunteers wanted", ge=1, le=1_000_000)
    """Nobody new starts once there are enough. Empty for no limit."""
    visits: int = _recruiting(1, "Visits per person", freezes=True, ge=1, le=20)
    """More than one needs personal links. It freezes with the protocol."""
    hours_between_visits: int = _recruiting(0, "Hours between visits", ge=0, le=10_000)
    """At least this long after one visit, the same link opens the next."""
    completion_url: PlainText = _way_back("", "Return on completion")
    """A Prolific completion code, SONA’s client-side completion address, or any address."""
    screened_out_url: PlainText = _way_back("", "Return when screened out")
    """Likewise, for those who cannot take the test."""
    sona_parameter: str = _recruiting("id", "SONA’s parameter", wide=True, pattern=_PARAMETER)
    """The name under which the link carries the survey code: letters, digits and underscores."""

    translations: dict[LanguageTag, Texts] = Field({})

    def questions_at(self, stage: str, visit: int) -> list[Question]:
        return [q for q in self.questions if q.stage == stage and (visit == 1 or not q.once)]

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

    @field_validator("fixed_volume_db")
    @classmethod
    def _cannot_clip(cls, volume_db: float | None) -> float | None:
        if volume_db is not None and not _QUIETEST_DB <= volume_db <= 0:
            raise ValueError(f"must lie between {_QUIETEST_DB} and 0 dB, the sounds' stored level")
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


SETTINGS: dict[str, Setting] = {
    name: declared
    for name, field in StudyOptions.model_fields.items()
    for declared in field.metadata
    if isinstance(declared, Setting)
}


def checked_name(name: str) -> str:
    """A study's name as it appears in its link."""
    name = name.strip().lower()
    if not STUDY_NAME.fullmatch(name):
        raise InputError(
            "A study's name takes 1 to 40 letters (a-z), digits, hyphens or underscores, "
            "and starts with a letter or digit."
        )
    return name

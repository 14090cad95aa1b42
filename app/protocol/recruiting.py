"""Who a link says its reader is, and where to send them afterwards."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from urllib.parse import parse_qsl, urlencode, urlsplit

from app.protocol.refusals import Reason, Refusal

PROLIFIC_COMPLETION = "https://app.prolific.com/submissions/complete?cc="
INVITATION_PARAMETER = "invite"
PREVIEW_PARAMETER = "preview"
LISTENER_PARAMETER = "listener"
_ID = re.compile(r"[A-Za-z0-9_.-]{1,64}")
_PUNCTUATION = " \t\r\n\u00a0\u200b.,;:!?)]>\"'’”»"


class Recruiting(StrEnum):
    OPEN = "open"
    """Anyone with the link. Personal links and Prolific's ids are honoured if present."""
    PERSONAL = "personal"
    PROLIFIC = "prolific"
    SONA = "sona"


@dataclass(frozen=True)
class Recruit:
    """One identity, which gets one session."""

    source: Recruiting
    id: str
    platform_study: str | None = None
    platform_session: str | None = None


def without_punctuation(text: str) -> str:
    """Mail programs take the end of the sentence for part of the link."""
    return text.rstrip(_PUNCTUATION)


def mended(link: Mapping[str, str]) -> dict[str, str]:
    """A link's parameters as they were meant, before mail programs and platforms had them.

    Besides punctuation at the end, these escape `&` as `&amp;`, and add their own `?` to a link
    that has one.
    """
    pairs = []
    for name, value in link.items():
        value, *joined = value.split("?")
        pairs += [(name, value), *(pair for query in joined for pair in parse_qsl(query))]
    return {
        re.sub(r"^(amp;|#38;|\?)+", "", name): without_punctuation(value).strip()
        for name, value in pairs
    }


def identify(
    link: Mapping[str, str], recruiting: Recruiting, sona_parameter: str
) -> Recruit | None:
    """The identity in a link's query parameters; None where a study takes anonymous visitors."""
    values = {name.lower(): value.strip() for name, value in link.items()}

    def read(parameter: str) -> str | None:
        value = values.get(parameter.lower())
        # An unfilled placeholder, such as {{%PROLIFIC_PID%}}, would give everyone one session.
        if value and not _ID.fullmatch(value):
            raise Refusal(Reason.BAD_LINK, f"The link's {parameter} is not a valid id.")
        return value or None

    if invitation := read(INVITATION_PARAMETER):
        return Recruit(Recruiting.PERSONAL, invitation.lower())
    if recruiting is Recruiting.SONA and (code := read(sona_parameter)):
        return Recruit(Recruiting.SONA, code)
    if recruiting in (Recruiting.OPEN, Recruiting.PROLIFIC) and (pid := read("PROLIFIC_PID")):
        return Recruit(Recruiting.PROLIFIC, pid, read("STUDY_ID"), read("SESSION_ID"))
    if recruiting is not Recruiting.OPEN:
        raise Refusal(Reason.ID_MISSING)
    return None


def simulated_identity(link: Mapping[str, str]) -> Recruit | None:
    """The id that a pilot makes up for a listener, in place of a personal link, to come back by."""
    made_up = link.get(LISTENER_PARAMETER, "")
    return Recruit(Recruiting.PERSONAL, made_up) if _ID.fullmatch(made_up) else None


def link_template(recruiting: Recruiting, sona_parameter: str) -> str:
    """The query to give the platform, with the placeholders that it fills in."""
    if recruiting is Recruiting.PROLIFIC:
        names = ("PROLIFIC_PID", "STUDY_ID", "SESSION_ID")
        return "?" + "&".join(f"{name}={{{{%{name}%}}}}" for name in names)
    return f"?{sona_parameter}=%SURVEY_CODE%" if recruiting is Recruiting.SONA else ""


def return_address(url: str, source: Recruiting | None, recruit_id: str | None) -> str | None:
    """Where a volunteer goes at the end. SONA's credit address takes their survey code."""
    if not url or source is not Recruiting.SONA:
        return url or None
    parts = urlsplit(url)
    query = [pair for pair in parse_qsl(parts.query) if pair[0] != "survey_code"]
    return parts._replace(query=urlencode([*query, ("survey_code", recruit_id)])).geturl()

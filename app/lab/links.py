"""The addresses that lead into a study, and out of it."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import segno

from app.exports.cells import cell_text
from app.protocol.recruiting import (
    INVITATION_PARAMETER,
    PREVIEW_PARAMETER,
    Recruiting,
    link_template,
    return_address,
)
from app.protocol.stages import Stage
from app.store.invitations import PersonalLink
from app.store.models import Kind, Study, Visit


@dataclass(frozen=True)
class StudyLinks:
    public: str
    platform: str
    """The public link with the placeholders of Prolific or SONA, if the study recruits there."""
    preview: str
    for_volunteers: str | None
    """The one link to give out. None if each volunteer needs a personal link."""

    @classmethod
    def of(cls, study: Study, base_url: str) -> Self:
        public = f"{base_url}/s/{study.name}"
        platform = public + link_template(study.options.recruiting, study.options.sona_parameter)
        return cls(
            public,
            platform,
            preview=f"{public}?{PREVIEW_PARAMETER}={study.preview_key}",
            for_volunteers=None if study.options.recruiting is Recruiting.PERSONAL else platform,
        )

    @property
    def in_words(self) -> str:
        """For a terminal: the link to give out, or how volunteers come instead."""
        if self.for_volunteers is None:
            return "personal links only; see `lateralize study links`"
        return self.for_volunteers

    @property
    def round_trip(self) -> str:
        """For a platform's own preview: it takes the platform's id, and makes no volunteer."""
        return self.preview + self.platform.removeprefix(self.public).replace("?", "&")

    @property
    def sample_trip(self) -> str:
        """As a platform would fill `round_trip` in."""
        return re.sub(r"(\{\{)?%[A-Z_]+%(\}\})?", "12345", self.round_trip)

    def personal(self, code: str) -> str:
        return f"{self.public}?{INVITATION_PARAMETER}={code}"


def return_url(visit: Visit) -> str | None:
    """The address earns payment or credit, so it is given only at the end of the last visit.

    A preview gets it too, to try the way back: its key is the experimenter's own.
    """
    study = visit.study
    urls: dict[str, str] = {
        Stage.DONE: "" if visit.number < visit.last_number else study.options.completion_url,
        Stage.SCREENED_OUT: study.options.screened_out_url,
    }
    url = "" if visit.kind is Kind.SIMULATED else urls.get(visit.stage, "")
    return return_address(url, visit.recruit_source, visit.recruit_id)


def links_csv(links: StudyLinks, personal: Iterable[PersonalLink]) -> bytes:
    """For a mail merge. The byte-order mark tells a spreadsheet that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(("participant", "group", "link", "volunteer"))
    for each in personal:
        cells = (each.participant, each.group, links.personal(each.code), each.used_by)
        writer.writerow(map(cell_text, cells))
    return text.getvalue().encode("utf-8-sig")


def qr_code(link: str) -> bytes:
    """As a PNG large enough to print."""
    image = io.BytesIO()
    segno.make_qr(link, error="m").save(image, kind="png", scale=12)
    return image.getvalue()

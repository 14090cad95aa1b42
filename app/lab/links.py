"""The addresses that lead into a study."""

import io
from dataclasses import dataclass
from typing import Self

import segno

from app.protocol.recruiting import INVITATION_PARAMETER, PREVIEW_PARAMETER, link_template
from app.store.models import Study


@dataclass(frozen=True)
class StudyLinks:
    public: str
    platform: str
    """The public link with the placeholders of Prolific or SONA, if the study recruits there."""
    preview: str

    @classmethod
    def of(cls, study: Study, base_url: str) -> Self:
        public = f"{base_url}/s/{study.name}"
        return cls(
            public,
            platform=public + link_template(study.recruiting, study.sona_parameter),
            preview=f"{public}?{PREVIEW_PARAMETER}={study.preview_key}",
        )

    def personal(self, code: str) -> str:
        return f"{self.public}?{INVITATION_PARAMETER}={code}"


def qr_code(link: str) -> bytes:
    """As a PNG large enough to print."""
    image = io.BytesIO()
    segno.make_qr(link, error="m").save(image, kind="png", scale=12)
    return image.getvalue()

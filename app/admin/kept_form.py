"""A form with files, kept as it was sent, so that a refusal or a failed job leads back to it.

No page can choose a file. So beside a file field `X.upload`, a page names the file chosen earlier
in the hidden field `X.kept`, as `TOKEN/NAME`. The tick `X.without` gives that file up, and the text
field `X` takes a path on the server instead.
"""

import os
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fastapi import Request
from starlette.datastructures import FormData, UploadFile

from app.admin.forms import texts_of
from app.admin.pages import comes_from
from app.lab.problems import FieldError, about
from app.lab.uploads import Uploads
from app.sets.paths import inside_path
from app.web.dependencies import lab_of
from stimuli.errors import InputError

OF_THE_STUDY = "study"
"""In place of a token, for a file that was kept with a study's sounds."""


@dataclass(frozen=True)
class KeptForm:
    typed: dict[str, str]
    uploads: Uploads

    def path(self, field: str) -> Path | None:
        """A field's one file, the folder of its several, or else the path typed beside it."""
        if uploaded := self.uploads.path(field):
            return uploaded
        if kept := self.typed.get(f"{field}.kept"):
            name = kept.partition("/")[2]
            problem = f"The server no longer has {name}. Choose it again, or tick to do without it."
            raise FieldError({f"{field}.upload": problem})
        typed = self.typed.get(field, "").strip().strip('"').replace("\0", "")
        return Path(os.path.expanduser(typed)) if typed else None  # noqa: PTH111 (never raises)

    def address(self, page: str) -> str:
        """Where `page` shows this form as it was sent."""
        return f"{page}?kept={self.uploads.token}"


def keep_form(
    request: Request, form: FormData, page: str, fields: Iterable[str], own: Uploads | None = None
) -> KeptForm:
    """Store the text, and the files of these `fields`. `own` are those kept with the study."""
    kept = read_form(request, form, Uploads.new_folder(lab_of(request).settings), fields, own)
    kept.uploads.save(**kept.typed)
    comes_from(request, kept.address(page), always=True)
    return kept


def read_form(
    request: Request,
    form: FormData,
    folder: Path,
    fields: Iterable[str],
    own: Uploads | None = None,
) -> KeptForm:
    """Of a new file, a newly typed path and an earlier file, a field has the first there is."""
    uploads = Uploads(folder=folder)
    # Ticks that share a name become one list.
    typed = dict.fromkeys(texts_of(form), "")
    for field, text in form.multi_items():
        if field in typed and isinstance(text, str):
            typed[field] += f", {text}" if typed[field] else text
    for field in fields:
        kept = typed.pop(f"{field}.kept", "")
        token, _, name = kept.partition("/")
        earlier = own if token == OF_THE_STUDY else Uploads.find(lab_of(request).settings, token)
        path_before = earlier.typed().get(field, "") if earlier else ""
        retyped = typed.get(field, "").strip() not in ("", path_before.strip())
        given_up = typed.pop(f"{field}.without", None) is not None
        with about(f"{field}.upload"):
            _save(form.getlist(f"{field}.upload"), folder / field)
        if kept and not (uploads.files(field) or retyped or given_up):
            typed[f"{field}.kept"] = kept
            if earlier and earlier.name(field) == name:
                uploads.take(field, earlier)
        if name := uploads.name(field):
            typed[f"{field}.kept"] = f"{uploads.token}/{name}"
    return KeptForm(typed, uploads)


def typed_before(request: Request) -> dict[str, str] | None:
    """The form that the page's address names: None if it names none, and empty if that is gone."""
    token = request.query_params.get("kept")
    if token is None:
        return None
    uploads = Uploads.find(lab_of(request).settings, token)
    return uploads.typed() if uploads else {}


def _save(sent: Iterable[UploadFile | str], folder: Path) -> None:
    for file in sent:
        if isinstance(file, UploadFile) and file.filename:
            path = folder / inside_path(file.filename, "The upload")
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("wb") as saved:
                    shutil.copyfileobj(file.file, saved)
            except OSError as error:
                raise InputError(f"{file.filename} cannot be saved: {error.strerror}.") from None

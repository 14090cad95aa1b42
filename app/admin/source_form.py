"""The study form: its page, and from its fields and uploads to the source of a stimulus set."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Self

from fastapi import Request, Response
from starlette.datastructures import FormData

from app.admin import recipe_fields
from app.admin.background import start_job
from app.admin.kept_form import OF_THE_STUDY, KeptForm, keep_form, typed_before
from app.admin.pages import page, viewing
from app.admin.recipe_fields import LABELS, paper_recipe, unlisted_settings, values_of
from app.analysis.wording import counted
from app.lab.inputs import INPUTS, TOLERANCE, Origin, input_name, recipe_settings
from app.lab.installation import Lab
from app.lab.preparing import SoundOrder, prepare_sounds
from app.lab.problems import FieldError, about
from app.lab.scenes import WrittenScenes
from app.lab.studies import SetSource
from app.lab.uploads import named_as_uploaded
from app.protocol.options import checked_name
from app.sets.archive import MAX_SET_MB
from app.sets.forecast import study_size
from app.store.studies import require_free_name, require_unfrozen
from app.web.dependencies import lab_of
from stimuli.errors import InputError
from stimuli.filters._registry import METHODS, OFFERED, WITH_ETA, WITH_ETA_IN_WORDS
from stimuli.recipe import Recipe, load_recipe

_FILE_FIELDS = (*INPUTS, "recipe", "folder")
_START = "start"
"""The field that says which sounds the page started from. A script leaves it out."""


@dataclass(frozen=True)
class StudyForm:
    """The form for a new study, or for the one whose sounds it is `replacing`."""

    request: Request
    replacing: str | None = None
    origin: Origin | None = None

    @classmethod
    def of(cls, request: Request, replacing: str | None) -> Self:
        if not replacing:
            return cls(request)
        with viewing(request, replacing) as view:
            require_unfrozen(view.study, "its stimuli")
            return cls(request, view.study.name, Origin.of(view.lab, view.catalogue))

    @property
    def address(self) -> str:
        return f"/studies/{self.replacing}/stimuli/replace" if self.replacing else "/new"

    def page(self) -> Response:
        settings, usual = lab_of(self.request).settings, values_of(paper_recipe())
        typed, own = typed_before(self.request), self._own_recipe
        values = {"name": "", "folder": "", "source": "generate"} | usual
        if typed:
            values |= ({"methods": ""} if _START in typed else {}) | typed
        else:
            values |= self._present_values()
        # The order of the list becomes that of the methods, so the study's own come first.
        first_methods = (own or paper_recipe()).methods
        return page(
            self.request,
            "new_study.html",
            form=self,
            values=values | {_START: self._start},
            usual=usual,
            labels=LABELS,
            changed=[key for key in usual if values[key] != usual[key] or f"{key}.kept" in values],
            gone=[key for key in INPUTS if self._is_gone(key, values)],
            first_methods=first_methods,
            forgotten=typed == {},
            methods={name: METHODS[name] for name in [*first_methods, *OFFERED]},
            with_eta=WITH_ETA,
            with_eta_in_words=WITH_ETA_IN_WORDS,
            ticked=recipe_fields.words_of(values["methods"].upper()),
            unlisted=[
                f"{key} = {json.dumps(value)}"
                for key, value in (unlisted_settings(own) if own else {}).items()
            ],
            forecast=self.forecast(values),
            waiting=WrittenScenes.newest_first(settings),
            max_upload_mb=settings.max_upload_mb,
            max_set_mb=MAX_SET_MB,
        )

    def keep(self, form: FormData) -> KeptForm:
        own = self.origin.inputs if self.origin else None
        return keep_form(self.request, form, self.address, _FILE_FIELDS, own)

    def order(self, kept: KeptForm, *, outside_methods: int = 0) -> SoundOrder:
        """What the form asks for. With `outside_methods` to come, that can only be a recipe."""
        name = self.replacing or free_name(lab_of(self.request), kept.typed.get("name", ""))
        if kept.typed.get(_START, self._start) != self._start:
            raise InputError(
                f"The sounds of {name} were changed after this form was opened. "
                "Send it again to replace those too."
            )
        choice = kept.typed.get("source")
        material: Recipe | Path
        if choice == "own" and not outside_methods:
            material = _required(
                kept, "folder", "Choose a zip or a folder, or name one on the server."
            )
        elif choice == "recipe":
            material = recipe_file(kept)
        else:
            material = self._spelled_out(kept.typed, {key: kept.path(key) for key in INPUTS})
        if isinstance(material, Recipe):
            study_size(material, outside_methods)
        source = SetSource(material, uploads=kept.uploads)
        labels = {} if choice in ("own", "recipe") else LABELS
        return SoundOrder(name, bool(self.replacing), source, (kept.uploads.folder,), labels=labels)

    def forecast(self, typed: Mapping[str, str]) -> dict[str, Any]:
        """The size of the set that the fields spell out, and how their lists were `read`."""
        try:
            size = size_in_words(self._spelled_out(typed, {}))
        except FieldError as error:
            said = (f"{LABELS.get(key, key)}: {words}" for key, words in error.problems.items())
            size = {"total": "", "detail": " ".join(said)}
        return size | {"read": recipe_fields.readings(typed)}

    @property
    def _own_recipe(self) -> Recipe | None:
        return self.origin.recipe if self.origin else None

    @property
    def _start(self) -> str:
        return str(self.origin.set_id) if self.origin else "paper"

    def _present_values(self) -> dict[str, str]:
        """The fields for the sounds that are to be replaced."""
        if not self.origin:
            return {}
        if not self.origin.recipe:
            return {"source": "own"}
        values = values_of(self.origin.recipe)
        for key in INPUTS:
            path, name = values[key], self.origin.inputs.name(key)
            if path and (name or not os.path.exists(path)):  # noqa: PTH110 (never raises)
                kept = f"{OF_THE_STUDY}/{name or input_name(key, Path(path))}"
                values |= {key: "", f"{key}.kept": kept}
        return values

    def _is_gone(self, key: str, values: Mapping[str, str]) -> bool:
        wanted = values.get(f"{key}.kept", "").startswith(f"{OF_THE_STUDY}/")
        return wanted and not (self.origin and self.origin.inputs.files(key))

    def _spelled_out(self, typed: Mapping[str, str], paths: Mapping[str, Path | None]) -> Recipe:
        """A script gets the default for what it leaves out or empty, but the study's tolerance."""
        own, inherited = self._own_recipe, {}
        if own:
            inherited[TOLERANCE] = recipe_settings(own)[TOLERANCE]
        if _START in typed:
            recipe_fields.require_lists(typed)
            if own and not typed.get("reset"):
                inherited |= unlisted_settings(own)
        return recipe_fields.recipe_of(typed, paths, inherited)


def start_preparing(request: Request, order: SoundOrder, retry: str) -> Response:
    """`retry` is the page that shows the form again, should the job fail."""
    title, destination = f"Preparing the sounds of {order.name}", f"/studies/{order.name}/stimuli"
    return start_job(request, title, destination, partial(prepare_sounds, order), retry=retry)


def free_name(lab: Lab, typed: str) -> str:
    with about("name"), lab.database.read() as session:
        name = checked_name(typed)
        require_free_name(session, name)
    return name


def recipe_file(kept: KeptForm) -> Recipe:
    path = _required(kept, "recipe", "Choose a recipe file.")
    with about("recipe.upload"), named_as_uploaded(kept.uploads.folder):
        return load_recipe(path)


def size_in_words(recipe: Recipe, processed: int = 0) -> dict[str, str]:
    """The `total` of trials and minutes, and in `detail` how it comes about or why it cannot."""
    try:
        total = study_size(recipe, processed)
    except InputError as error:
        return {"total": "", "detail": str(error)}
    factors = {
        "method": len(recipe.methods) + processed,
        "level": len(recipe.levels_db),
        "run": recipe.set.runs,
        "noise azimuth": len(recipe.noise.azimuths_deg),
        "speech azimuth": len(recipe.speech.azimuths_deg),
    }
    crossed = " × ".join(
        counted(count, noun)
        for noun, count in factors.items()
        if count > 1 or "azimuth" not in noun
    )
    anchors = counted(len(recipe.set.anchor_azimuths_deg), "anchor")
    return {"total": f"{total}.", "detail": f"{crossed}, and {anchors}."}


def _required(kept: KeptForm, field: str, plea: str) -> Path:
    if path := kept.path(field):
        return path
    raise FieldError({f"{field}.upload": plea})

"""Localisation: the volunteer hears one sound, and points at where it is."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app.protocol.catalogue import Sound
from app.protocol.columns import Cells, Column
from app.protocol.refusals import Reason, Refusal
from app.protocol.tasks import Task
from app.tasks.localisation.answer import Pointed, PointingSettings, ToldOfPointing
from app.tasks.localisation.columns import BIDS, MEASURES, RESPONSES
from app.tasks.localisation.practice import Learning, Training
from app.tasks.localisation.sounds import unfit_sounds
from stimuli.manifest import Stimulus

_IMAGE_S = 2


class Localisation(Task):
    name = "localisation"
    answer = Pointed
    settings = PointingSettings
    told = ToldOfPointing
    exercises = (Learning(), Training())
    measures = MEASURES
    columns = RESPONSES
    bids = BIDS

    def check(self, answer: Pointed, options: PointingSettings, sounds: Sequence[Sound]) -> None:
        if answer.response_deg % options.answer_step_deg:
            raise Refusal(Reason.INVALID, f"Answers go in steps of {options.answer_step_deg}°.")
        if options.ask_image != (answer.image is not None):
            raise Refusal(Reason.INVALID, "An answer has an image if, and only if, the study asks.")

    def cells(self, response: Mapping[str, Any], sounds: Sequence[Sound]) -> list[Cells]:
        predicted_deg = sounds[0].measured.get("predicted_azimuth_deg")
        return [{**response, "predicted_azimuth_deg": predicted_deg}]

    def shown(self, options: PointingSettings) -> list[Column]:
        return [c for c in super().shown(options) if options.ask_image or c.name != "image"]

    def further_s(self, options: PointingSettings) -> float:
        return _IMAGE_S * options.ask_image

    def warnings(self, rows: Sequence[Stimulus]) -> Iterator[str]:
        return unfit_sounds(rows)


TASK = Localisation()

"""Hearing what each method does. Behind sign-in, since it would unblind a volunteer.

The generator is imported on use, so that only work processes load it.
"""

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Literal

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import JSONResponse
from pydantic import ValidationError
from starlette.background import BackgroundTask

from app.admin.pages import page
from app.admin.slow import slow
from stimuli.filters._registry import METHODS, OFFERED

if TYPE_CHECKING:
    from stimuli.auditory.location import Location
    from stimuli.demo import Demonstration

router = APIRouter(prefix="/demo")


@router.get("")
@slow()
def demo_page(request: Request) -> Response:
    from stimuli import demo
    from stimuli.streaming.scenes import RISE_DB, RISE_S

    response = page(
        request,
        "demo.html",
        recipe=demo.RECIPE,
        methods={name: METHODS[name] for name in OFFERED if METHODS[name].caption},
        log_beta=round(math.log10(demo.designed_beta()), 1),
        rise_db=RISE_DB,
        rise_s=RISE_S,
    )
    response.background = BackgroundTask(demo.prepare)
    return response


def _demonstration(request: Request) -> "Demonstration":
    """The demonstration whose settings are in the query."""
    from stimuli.demo import Settings, demonstrate

    try:
        settings = Settings.model_validate(dict(request.query_params))
    except ValidationError as error:
        problem = error.errors()[0]
        raise HTTPException(422, f"{problem['loc'][0]}: {problem['msg']}.") from None
    return demonstrate(settings)


@router.get("/outcome")
@slow()
def outcome(request: Request) -> Response:
    shown = _demonstration(request)
    readings = {
        "speech_deg": shown.speech_deg,
        "noise_deg": shown.noise_deg,
        "snr_gain_db": list(shown.snr_gain_db),
        "speech_heard": list(map(_described, shown.speech_heard)),
        "noise_heard": list(map(_described, shown.noise_heard)),
    }
    return JSONResponse(readings)


def _described(heard: "Location") -> dict[str, object]:
    return asdict(heard) | {"image": heard.image, "has_direction": heard.has_direction}


@router.get("/{part}.wav")
@slow()
def sound(part: Literal["speech", "noise", "mixture"], request: Request) -> Response:
    from stimuli.acoustics.stft import SAMPLE_RATE_HZ
    from stimuli.audio import FULL_SCALE, wav_bytes

    samples = (_demonstration(request).audio(part) * FULL_SCALE).round().astype("int16")
    return Response(wav_bytes(samples, SAMPLE_RATE_HZ), media_type="audio/wav")

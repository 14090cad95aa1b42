"""The scene, the task and the outcome, for the methods paragraph."""

from collections.abc import Iterator

from app.analysis.contract import Sentences
from app.analysis.model.design import StudyDesign
from app.analysis.study import Procedure, StudyInfo
from app.analysis.wording import counted, listed, short
from app.tasks.localisation.analysis import ERROR, paper

_PLAYED = {
    "noise": "only the noise was played",
    "speech": "only the speech was played",
    "mixture": "both were played together",
}
_TOLERANCES = {
    "noise_ild_error_db": ("ild_tolerance_db", "{} dB in ILD"),
    "noise_itd_error_ms": ("itd_tolerance_ms", "{} ms in ITD"),
    "noise_ic_error": ("ic_tolerance", "{} in interaural coherence"),
}


def sentences(design: StudyDesign, info: StudyInfo, folded: bool) -> Sentences:
    return Sentences(
        stimuli=_scene(info) if paper.has_scene(info) else (),
        sources_clause=_sources(design.sources, info),
        procedure=_task(info.procedure) if info.procedure else (),
        outcome=_outcome(design, folded),
    )


def _scene(info: StudyInfo) -> Iterator[str]:
    speech_deg = info.recorded_numbers("recipe.speech.azimuth_deg")
    noise_deg = info.recorded_numbers("recipe.noise.azimuth_deg")
    speech = "recorded" if info.recorded("recipe.speech.path") else "synthetic"
    noise = "recorded" if info.recorded("recipe.noise.path") else "speech-shaped"
    place = (
        "from all round" if info.recorded("recipe.noise.diffuse") else f"at {_angles(noise_deg)}"
    )
    head, room = paper.head(info), paper.room(info)
    rendered = "rendered" + (f" with {head}" if head else "") + (f" in {room}" if room else "")
    talker = f"{speech} speech at {_angles(speech_deg)}" if speech_deg else f"{speech} speech"
    played = _PLAYED.get(str(info.recorded("recipe.set.listen_to")), _PLAYED["noise"])
    yield (
        f"A scene with {talker} and {noise} noise {place} (negative is left) was {rendered}; "
        f"{played}."
    )
    if (diffuse_db := info.recorded_number("recipe.noise.diffuse_db")) is not None:
        yield f"Diffuse noise was added at {short(diffuse_db)} dB relative to that noise."
    if isinstance(outside := info.recorded("processed"), dict) and outside:
        yield f"{listed(outside)} processed the scene outside Lateralize."
    yield from _weight(info)
    yield "All sounds were brought to the same power over both ears."


def _weight(info: StudyInfo) -> Iterator[str]:
    """How β was chosen. The provenance has a design for each penalty that a method uses."""
    if not isinstance(designs := info.recorded("design"), dict) or not designs:
        return
    # A design holds the error of each cue that its penalty answers for.
    limits = {
        cue: form.format(short(limit))
        for cue, (setting, form) in _TOLERANCES.items()
        if any(info.recorded(f"design.{penalty}.{cue}") is not None for penalty in designs)
        and (limit := info.recorded_number(f"recipe.weight.{setting}")) is not None
    }
    if (beta := info.recorded_number("recipe.weight.beta")) is not None:
        yield f"The weight of the cue penalty was set by β = {short(beta)}."
    elif limits:
        per_bin = " for each frequency bin" if info.recorded("recipe.weight.per_bin") else ""
        yield (
            f"The weight of the cue penalty, β, was designed{per_bin} by Algorithm 1 of Carmo, "
            f"Borsoi and Costa, with a tolerance for the noise of {listed(limits.values())}."
        )
        if "noise_itd_error_ms" in limits and paper.calibrated(info):
            yield "That ITD tolerance is a calibration, made with their published result in view."
    if (alpha := info.recorded_number("recipe.weight.fixed_alpha")) is not None:
        yield f"Methods with a fixed weight had α = {short(alpha)} instead."


def _angles(azimuths_deg: list[float]) -> str:
    return listed(f"{short(azimuth_deg)}°" for azimuth_deg in azimuths_deg)


def _sources(sources_deg: list[float], info: StudyInfo) -> str:
    if len(sources_deg) > 1:
        span = f"from {short(sources_deg[0])}° to {short(sources_deg[-1])}°"
        return f", with sources at {len(sources_deg):,} azimuths {span} (negative is left)"
    if sources_deg and not paper.has_scene(info):
        return f", with the source at {_angles(sources_deg)} (negative is left)"
    return ""


def _task(procedure: Procedure) -> Iterator[str]:
    settings = dict(procedure.options)
    if procedure.learning_sounds:
        yield f"They heard {counted(procedure.learning_sounds, 'example')} with the position shown."
    if procedure.training_sounds:
        sounds = counted(procedure.training_sounds, "unlabelled sound")
        yield f"They had up to three attempts to match {sounds} to positions."
    yield (
        f"The test had {counted(procedure.trials, 'trial')} in an order drawn for each listener, "
        "with free replay and no feedback; the heard azimuth was marked on an arc from −90° to 90° "
        f"in steps of {settings['answer_step_deg']}°."
    )
    if settings["ask_image"]:
        yield "They also said whether the sound was in one clear place, spread out, or in two."


def _outcome(design: StudyDesign, folded: bool) -> Iterator[str]:
    if folded:
        yield (
            "Answers and sources behind the head were folded to the front, and front-back "
            "reversals were counted apart."
        )
    meaning = ", the distance of the heard from the true azimuth"
    yield f"The outcome was the {design.outcome.words}{meaning if design.outcome is ERROR else ''}."
    if len(design.sources) > 1:
        yield (
            "Mean absolute error, RMS error, bias (the mean signed error) and gain (the slope "
            "of heard on true azimuth) were computed for each listener and then averaged."
        )

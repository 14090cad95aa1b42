"""The methods paragraph. It states only what the study's own records say."""

from collections import Counter
from collections.abc import Iterator
from statistics import median

from app.analysis import paper
from app.analysis.comparisons import Comparison
from app.analysis.factorial import Crossing
from app.analysis.inference import Anova, Estimate
from app.analysis.plan import Outcome
from app.analysis.results import Results
from app.analysis.study import Procedure, StudyInfo
from app.analysis.wording import counted, listed, short, some
from stimuli.version import __version__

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
_LEVELS = {"Lombard gain": "Lombard gains", "Input SNR": "input SNRs"}
_CHECKS = {
    "huggins": "a Huggins-pitch headphone test (Milne et al., 2021)",
    "antiphase": "an antiphase headphone test (Woods et al., 2017)",
}


def methods_paragraph(results: Results, info: StudyInfo) -> str:
    """Listeners, stimuli, procedure and analysis, ready to paste into a paper."""
    sentences = [
        *_listeners(results, info),
        *_scene(info),
        *_conditions(results, info),
        *(_procedure(info.procedure) if info.procedure else ()),
        *_outcome(results),
        *_tests(results),
        f"The analysis used Lateralize {__version__}.",
    ]
    return " ".join(sentences)


def _listeners(results: Results, info: StudyInfo) -> Iterator[str]:
    if info.simulated:
        yield (
            f"The answers come from {counted(results.volunteers, 'simulated listener')}, not from "
            "people: a model of binaural hearing with random bias and noise added."
        )
    else:
        people = [info.people[name] for name in results.quality if name in info.people]
        details = _demographics(people)
        yield f"Answers from {counted(results.volunteers, 'volunteer')}{details} were analysed."
    if info.exclusions:
        yield f"The experimenter excluded another {len(info.exclusions):,}."
    if info.procedure and info.procedure.screened_out:
        yield f"The screening turned away another {info.procedure.screened_out:,}."


def _demographics(people: list[tuple[int | None, str | None]]) -> str:
    sexes = Counter(sex or "not stated" for _, sex in people)
    ages = [age for age, _ in people if age is not None]
    parts = []
    if set(sexes) - {"not stated"}:
        parts.append(", ".join(f"{count:,} {sex}" for sex, count in sexes.most_common()))
    if len(set(ages)) > 1:
        parts.append(f"aged {min(ages)} to {max(ages)} years, median {short(median(ages))}")
    elif ages:
        parts.append(f"aged {ages[0]} years")
    return f" ({'; '.join(parts)})" if parts else ""


def _scene(info: StudyInfo) -> Iterator[str]:
    speech_deg = info.recorded_numbers("recipe.speech.azimuth_deg")
    noise_deg = info.recorded_numbers("recipe.noise.azimuth_deg")
    if not paper.has_scene(info):
        return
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


def _conditions(results: Results, info: StudyInfo) -> Iterator[str]:
    levels_db, sources_deg = results.levels_db, results.source_azimuths_deg
    names = ["RAW (unprocessed)" if name == "RAW" else name for name in results.methods]
    conditions = f"The condition{'s were' if len(names) > 1 else ' was'} {some(names, 20)}"
    if len(levels_db) > 1:
        quantity = _LEVELS.get(info.level_name, "levels")
        span = f"from {short(levels_db[0])} to {short(levels_db[-1])} dB"
        conditions += f", at {len(levels_db)} {quantity} {span}"
    if len(sources_deg) > 1:
        span = f"from {short(sources_deg[0])}° to {short(sources_deg[-1])}°"
        conditions += f", with sources at {len(sources_deg):,} azimuths {span} (negative is left)"
    elif sources_deg and not paper.has_scene(info):
        conditions += f", with the source at {_angles(sources_deg)} (negative is left)"
    if names:
        yield f"{conditions}."
    durations_s = info.durations_s or info.recorded_numbers("recipe.scene.duration_s")
    lengths = list(dict.fromkeys(short(round(duration_s, 2)) for duration_s in durations_s))
    if len(lengths) > 1:
        yield f"The sounds lasted from {lengths[0]} to {lengths[-1]} s."
    elif lengths:
        yield f"Each sound lasted {lengths[0]} s."


def _procedure(procedure: Procedure) -> Iterator[str]:
    checks = ["a left-right test", *(_CHECKS[check] for check in procedure.headphone_checks)]
    volume = "listened at a fixed volume" if procedure.fixed_volume else "set a comfortable volume"
    yield f"Listeners {volume} and took {listed(checks)}."
    if procedure.headphone_checks:
        yield (
            "Each trial of a headphone test could be played once, as its authors specify."
            if procedure.one_play_in_checks
            else "Each trial of a headphone test could be played any number of times, whereas its "
            "authors allow one play."
        )
        outcome = "ended" if procedure.stop_on_failed_check else "was recorded but did not end"
        yield f"Failing a headphone test twice {outcome} the session."
    if procedure.learning_sounds:
        yield f"They heard {counted(procedure.learning_sounds, 'example')} with the position shown."
    if procedure.training_sounds:
        sounds = counted(procedure.training_sounds, "unlabelled sound")
        yield f"They had up to three attempts to match {sounds} to positions."
    yield (
        f"The test had {counted(procedure.trials, 'trial')} in an order drawn for each listener, "
        "with free replay and no feedback; the heard azimuth was marked on an arc from −90° to 90° "
        f"in steps of {procedure.answer_step_deg}°."
    )
    if procedure.asks_image:
        yield "They also said whether the sound was in one clear place, spread out, or in two."
    if procedure.visits > 1:
        yield f"The study had {procedure.visits} visits, each with the whole test in its own order."


def _outcome(results: Results) -> Iterator[str]:
    if results.front_back:
        yield (
            "Answers and sources behind the head were folded to the front, and front-back "
            "reversals were counted apart."
        )
    if results.outcome is Outcome.ERROR:
        yield "The outcome was the absolute error, the distance of the heard from the true azimuth."
    else:
        yield "The outcome was the heard azimuth."
    if results.several_sources:
        yield (
            "Mean absolute error, RMS error, bias (the mean signed error) and gain (the slope of "
            "heard on true azimuth) were computed for each listener and then averaged."
        )


def _tests(results: Results) -> Iterator[str]:
    sample, by_volunteer = results.sample, results.by_volunteer
    units = [
        f"{name} (n = {comparison.n:,})"
        for name, comparison in (
            ("each listener's means", by_volunteer),
            ("the means over listeners of each stimulus", results.by_stimulus),
        )
        if isinstance(comparison, Comparison)
    ]
    if units:
        yield (
            f"{some(results.compared, 20)} were compared by one-way repeated-measures ANOVA with "
            "the Greenhouse-Geisser correction and by Friedman's test, and in pairs by t tests "
            "and Wilcoxon's signed-rank tests with Bonferroni's correction, "
            f"on {' and on '.join(units)}."
        )
        if sample.unshared:
            yield f"The tests left out {some(sample.unshared)}, which not every condition had."
        if sample.own_sources:
            yield "Each condition had its own source azimuths."
    if isinstance(by_volunteer, Comparison) and by_volunteer.left_out:
        unfinished = counted(by_volunteer.left_out, "listener")
        yield f"The tests on listeners' means left out {unfinished} with incomplete answers."
    if results.crossing:
        yield from _factorial(results.crossing)
    if any(isinstance(slope, Estimate) and slope.n > 1 for slope in results.slopes.values()):
        yield (
            f"The slope of the {results.outcome.words} on level was fitted by least squares for "
            "each listener and condition, and averaged with a 95 % t interval."
        )
    if isinstance(results.interaction, Anova):
        yield "The condition-by-level interaction was tested by two-way repeated-measures ANOVA."


def _factorial(crossing: Crossing) -> Iterator[str]:
    repeated = [*(["condition"] if len(crossing.methods) > 1 else []), *crossing.within]
    factors = [
        f"{listed(names)} {where} listeners"
        for names, where in ((repeated, "within"), (list(crossing.between), "between"))
        if names
    ]
    kind = "mixed" if len(factors) > 1 else "repeated-measures" if repeated else "between-subjects"
    yield (
        f"A {kind} ANOVA (n = {len(crossing.table):,}; sums of squares of type III, "
        f"Greenhouse-Geisser correction) had the factors {', and '.join(factors)}."
    )
    if crossing.filled:
        yield f"Stray empty cells of {counted(len(crossing.filled), 'listener')} were estimated."

"""The methods paragraph. It states only what the study's own records say."""

from collections import Counter
from collections.abc import Iterable, Iterator
from statistics import median

from app.analysis.classical.anova import Anova
from app.analysis.classical.comparisons import MethodTests
from app.analysis.classical.factorial import Crossing
from app.analysis.model.estimates import Estimate
from app.analysis.results import Results
from app.analysis.study import Procedure, StudyInfo
from app.analysis.wording import counted, listed, short, some
from stimuli.version import __version__

_LEVELS = {"Lombard gain": "Lombard gains", "Input SNR": "input SNRs"}
_CHECKS = {
    "huggins": "a Huggins-pitch headphone test (Milne et al., 2021)",
    "antiphase": "an antiphase headphone test (Woods et al., 2017)",
}


def methods_paragraph(results: Results, info: StudyInfo) -> str:
    """Listeners, stimuli, procedure and analysis, ready to paste into a paper."""
    own = results.description.sentences(info)
    sentences = [
        *_listeners(results, info),
        *own.stimuli,
        *_conditions(results, info, own.sources_clause),
        *(_procedure(info.procedure, own.procedure) if info.procedure else ()),
        *own.outcome,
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


def _conditions(results: Results, info: StudyInfo, sources_clause: str) -> Iterator[str]:
    levels_db = results.design.levels_db
    names = ["RAW (unprocessed)" if name == "RAW" else name for name in results.methods]
    conditions = f"The condition{'s were' if len(names) > 1 else ' was'} {some(names, 20)}"
    if len(levels_db) > 1:
        quantity = _LEVELS.get(info.level_name, "levels")
        span = f"from {short(levels_db[0])} to {short(levels_db[-1])} dB"
        conditions += f", at {len(levels_db)} {quantity} {span}"
    if names:
        yield f"{conditions}{sources_clause}."
    durations_s = info.durations_s or info.recorded_numbers("recipe.scene.duration_s")
    lengths = list(dict.fromkeys(short(round(duration_s, 2)) for duration_s in durations_s))
    if len(lengths) > 1:
        yield f"The sounds lasted from {lengths[0]} to {lengths[-1]} s."
    elif lengths:
        yield f"Each sound lasted {lengths[0]} s."


def _procedure(procedure: Procedure, of_task: Iterable[str]) -> Iterator[str]:
    options = procedure.options
    checks = [_CHECKS[check] for check in options.headphone_check.stages]
    fixed = options.fixed_volume_db is not None
    volume = "listened at a fixed volume" if fixed else "set a comfortable volume"
    yield f"Listeners {volume} and took {listed(['a left-right test', *checks])}."
    if checks:
        yield (
            "Each trial of a headphone test could be played once, as its authors specify."
            if procedure.one_play_in_checks
            else "Each trial of a headphone test could be played any number of times, whereas its "
            "authors allow one play."
        )
        outcome = "ended" if options.stop_on_failed_check else "was recorded but did not end"
        yield f"Failing a headphone test twice {outcome} the session."
    yield from of_task
    if options.visits > 1:
        yield f"The study had {options.visits} visits, each with the whole test in its own order."


def _tests(results: Results) -> Iterator[str]:
    sample, by_volunteer = results.sample, results.by_volunteer
    units = [
        f"{name} (n = {comparison.n:,})"
        for name, comparison in (
            ("each listener's means", by_volunteer),
            ("the means over listeners of each stimulus", results.by_stimulus),
        )
        if isinstance(comparison, MethodTests)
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
    if isinstance(by_volunteer, MethodTests) and by_volunteer.left_out:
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

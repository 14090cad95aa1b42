"""The check of a lab's own set: what would spoil a study, although every file can be played."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean, median

from app.protocol.catalogue import TESTING, Finding, Remedy
from app.sets.facts import Facts
from app.sets.paths import name_some
from app.sets.task_column import by_task
from stimuli._overflow import OVERFLOW_ADVICE
from stimuli.manifest import Stimulus, lookalikes

TELLTALE_DB = 3.0
"""Between methods. Other conditions get twice this, as a head alone makes 3 dB between azimuths."""

_OUTLIER_DB = 10.0
_TELLTALE_LENGTH = 1.2
# A source nearer than this to the median plane may well be the same in both ears.
_AHEAD_DEG = 5


def check_sounds(rows: list[Stimulus], facts: dict[str, Facts]) -> list[Finding]:
    """`rows` have their cues measured."""
    testing = [row for row in rows if row.stage == TESTING]
    others = [
        *_channels(rows, facts),
        *_distortion(facts),
        *_lengths(testing, facts),
        *lookalikes(row.method for row in testing),
        *(text for task, own in by_task(rows).items() for text in task.warnings(own)),
    ]
    levels = next(_levels(rows, testing, facts), None)
    return [
        *([Finding(levels, warning=True, remedy=Remedy.EQUALISE)] if levels else []),
        *(Finding(text, warning=True) for text in others),
    ]


def _levels(
    rows: list[Stimulus], testing: list[Stimulus], facts: dict[str, Facts]
) -> Iterator[str]:
    """The plainest way to say it comes first."""
    for column, names in _conditions(testing).items():
        levels = defaultdict(list)
        for row, name in zip(testing, names, strict=True):
            if name:
                levels[name].append(facts[row.file].level_dbfs)
        means = sorted((fmean(levels_dbfs), name) for name, levels_dbfs in levels.items())
        least_db = TELLTALE_DB if column == "method" else 2 * TELLTALE_DB
        if means and (gap_db := means[-1][0] - means[0][0]) >= least_db:
            yield (
                f"The level gives the {column} away: {means[0][1]} is {gap_db:.0f} dB quieter "
                f"than {means[-1][1]}. Equalise the levels, unless that is part of the design."
            )
    usual_dbfs = median(facts[row.file].level_dbfs for row in testing)
    gaps_db = {row.file: facts[row.file].level_dbfs - usual_dbfs for row in rows}
    if odd := [
        f"{file} ({gap:+.0f} dB)" for file, gap in gaps_db.items() if abs(gap) >= _OUTLIER_DB
    ]:
        yield (
            f"These sounds are much louder or quieter than the rest: {name_some(odd)}. "
            "Equalise the levels, unless that is part of the design."
        )


def _conditions(testing: list[Stimulus]) -> dict[str, list[str]]:
    """For each column of the design, the name of each sound's value in it, or an empty one."""
    names = {"method": [row.method for row in testing]}
    for column in ("azimuth_deg", "level_db"):
        numbers = [getattr(row, column) for row in testing]
        names[column] = ["" if number is None else f"{column} {number:g}" for number in numbers]
    for column in dict.fromkeys(column for row in testing for column in row.extra):
        values = [row.extra.get(column) for row in testing]
        # A column with a value for nearly every sound is a remark, not a condition.
        if 2 * len(set(values) - {None}) <= len(testing):
            names[column] = [f"{column} {value}" if value else "" for value in values]
    return names


def _lengths(testing: list[Stimulus], facts: dict[str, Facts]) -> Iterator[str]:
    by_method = defaultdict(list)
    for row in testing:
        by_method[row.method].append(facts[row.file].heard_s)
    # One sound of a method says nothing of the method.
    lengths_s = {name: each_s for name, each_s in by_method.items() if len(each_s) > 1}
    short = min(lengths_s, key=lambda method: max(lengths_s[method]), default=None)
    long = max(lengths_s, key=lambda method: min(lengths_s[method]), default=None)
    if short and long and min(lengths_s[long]) >= _TELLTALE_LENGTH * max(lengths_s[short]):
        yield (
            f"The length gives the method away: sounds of {short} last at most "
            f"{max(lengths_s[short]):.1f} s, and those of {long} at least "
            f"{min(lengths_s[long]):.1f} s."
        )


def _channels(rows: list[Stimulus], facts: dict[str, Facts]) -> Iterator[str]:
    def is_ahead(row: Stimulus) -> bool:
        return row.azimuth_deg is not None and abs(abs(row.azimuth_deg) - 90) > 90 - _AHEAD_DEG

    if mono := [
        row.file for row in rows if facts[row.file].same_in_both_ears and not is_ahead(row)
    ]:
        yield (
            "These sounds are mono, the same in both ears, and will be heard in the middle "
            f"wherever their source is: {name_some(mono)}."
        )
    if one_eared := [file for file, fact in facts.items() if fact.one_ear_silent]:
        yield f"These sounds are mono, with one ear silent: {name_some(one_eared)}."


def _distortion(facts: dict[str, Facts]) -> Iterator[str]:
    if clipped := [file for file, fact in facts.items() if fact.clipped]:
        yield (
            f"These sounds are clipped: {name_some(clipped)}. Clipping can be heard, and changes "
            "the level difference between the ears. Make them again at a lower level."
        )
    if overflowed := [file for file, fact in facts.items() if fact.overflowed]:
        yield f"These sounds show integer overflow: {name_some(overflowed)}. {OVERFLOW_ADVICE}"

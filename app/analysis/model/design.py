"""A study's design: its outcome, the methods compared, and the factors beside them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from app.analysis.model.grouping import distinct, encode
from app.analysis.model.outcomes import Outcome
from app.analysis.model.plan import Plan, factor_name
from app.analysis.responses import UNKNOWN, Factor, Floats, Integers, Responses
from app.analysis.wording import some
from stimuli._labels import fold
from stimuli.errors import InputError
from stimuli.manifest import ANCHOR, METHOD_LIMIT
from stimuli.tables import parse_number

_MOST_LEVELS = 2_000
_MOST_MEANS = 5_000_000
_MOST_FACTORS = 5


@dataclass(frozen=True, eq=False)
class StudyDesign:
    """The answers without the anchors, the paper's methods first, and what to ask of them."""

    answers: Responses
    outcome: Outcome
    values: Floats
    """Each answer's outcome; NaN where it has none."""
    compared: list[int]
    within: dict[str, Factor]
    between: dict[str, Factor]
    """Indexed by volunteer, not by answer."""

    @classmethod
    def of(cls, responses: Responses, plan: Plan) -> Self:
        answers = responses.without_anchors()
        _check_size(answers)
        outcome = answers.task.outcome(plan.outcome, answers)
        values = outcome.values(answers)
        if len(values) and np.isnan(values).all():
            raise InputError(outcome.lacking)
        wanted = _match_methods(plan.methods, responses.methods) or set(answers.methods)
        measured = np.flatnonzero(np.bincount(answers.method_index[~np.isnan(values)]))
        compared = [index for index in measured.tolist() if answers.methods[index] in wanted]
        return cls(answers, outcome, values, compared, *_factors(answers, plan))

    @cached_property
    def levels_db(self) -> list[float]:
        return distinct(self.answers.level_db)

    @cached_property
    def sources(self) -> list[float]:
        return distinct(self.answers.source)

    @cached_property
    def level_index(self) -> Integers:
        """Each answer's place among the levels. Those without one share the last."""
        return encode(self.answers.level_db)[1]

    @cached_property
    def source_index(self) -> Integers:
        return encode(self.answers.source)[1]

    @property
    def unused_columns(self) -> list[str]:
        used = {*self.answers.task.further_columns, *self.within, *self.between}
        return [
            name
            for name, column in self.answers.columns.items()
            if name not in used
            and (column.index != UNKNOWN).any()
            and not self.repeats_source(name)
        ]

    def repeats_source(self, name: str) -> bool:
        """Whether a column gives the source again, as that of a generated set's noise may."""
        if not (column := self.answers.columns.get(name)):
            return False
        numbers = np.array([*map(parse_number, column.levels), None], float)
        return bool(self.sources) and np.array_equal(
            numbers[column.index], self.answers.source, equal_nan=True
        )

    def varies_within_volunteers(self, name: str) -> bool:
        return bool(_by_volunteer(self.answers, self.answers.columns[name])[1])

    @property
    def compared_names(self) -> list[str]:
        return [self.answers.methods[index] for index in self.compared]


def number_factor(values: Floats) -> Factor:
    numbers, index = encode(values)
    return Factor.of(None if np.isnan(value) else f"{value:z.10g}" for value in numbers).at(index)


def possible_outcomes(answers: Responses) -> list[Outcome]:
    return [each for each in answers.task.outcomes if not np.isnan(each.values(answers)).all()]


def possible_factors(design: StudyDesign) -> tuple[list[str], list[str]]:
    """The columns that vary within volunteers, and those that vary only between them."""
    answers = design.answers
    within: list[str] = []
    between: list[str] = []
    for name in _column_names(answers):
        if name in answers.task.further_columns or design.repeats_source(name):
            continue
        if (factor := _column(answers, name)).varies:
            (within if _by_volunteer(answers, factor)[1] else between).append(name)
    return within, between


def _factors(answers: Responses, plan: Plan) -> tuple[dict[str, Factor], dict[str, Factor]]:
    within = {
        name: _column(answers, name) for name in map(factor_name, plan.within) if name != "method"
    }
    between = {name: _column(answers, name) for name in map(factor_name, plan.between)}
    if twice := within.keys() & between.keys():
        raise InputError(f"{twice.pop()} cannot be a factor both within and between volunteers.")
    if len(within) + len(between) > _MOST_FACTORS:
        raise InputError(f"The analysis takes {_MOST_FACTORS} factors beside the method.")
    for name, factor in within.items():
        if factor.varies and not _by_volunteer(answers, factor)[1]:
            raise InputError(
                f"No volunteer has more than one {name}, so it is a factor between volunteers "
                f"(--between {name})."
            )
    for name, factor in between.items():
        between[name], mixed = _by_volunteer(answers, factor)
        if mixed:
            raise InputError(
                f"There is more than one {name} for {some(mixed)}. Either it is a factor within "
                f"volunteers (--within {name}), or two people have one label."
            )
    return within, between


def _column_names(answers: Responses) -> list[str]:
    return [*answers.conditions, *answers.columns]


def _column(answers: Responses, name: str) -> Factor:
    if name in answers.conditions:
        return number_factor(answers.conditions[name])
    if name not in answers.columns:
        choices = ", ".join(_column_names(answers))
        raise InputError(f"{name!r} is not a column that can be a factor. There are: {choices}.")
    return answers.columns[name]


def _by_volunteer(answers: Responses, factor: Factor) -> tuple[Factor, list[str]]:
    """A level for each volunteer, and the names of those who have more than one."""
    given = factor.index != UNKNOWN
    volunteer, index = answers.volunteer_index[given], factor.index[given]
    own = np.full(len(answers.volunteers), UNKNOWN, index.dtype)
    own[volunteer] = index
    mixed = np.flatnonzero(np.bincount(volunteer[own[volunteer] != index]))
    return Factor(factor.levels, own), [answers.volunteers[each] for each in mixed]


def _match_methods(lists: Iterable[str], known: Sequence[str]) -> set[str]:
    """The methods in lists that are parted by commas, which a name may itself contain."""

    def parts(text: str) -> tuple[str, ...]:
        return tuple(filter(None, map(fold, text.split(","))))

    by_parts = {parts(name): name for name in known if name != ANCHOR}
    matched = set()
    for text in lists:
        if text in by_parts.values():
            matched.add(text)
            continue
        rest = parts(text)
        while rest:
            longest = max((key for key in by_parts if rest[: len(key)] == key), key=len, default=())
            if not longest:
                typed = [part.strip() for part in text.split(",") if part.strip()][-len(rest)]
                choices = "; ".join(by_parts.values()) or "none"
                raise InputError(
                    f"{typed!r} is not a method that can be compared. There are: {choices}."
                )
            matched.add(by_parts[longest])
            rest = rest[len(longest) :]
    return matched


def _check_size(answers: Responses) -> None:
    """Refuse a column that holds something else, such as a different method on every row."""
    methods = len(answers.methods)
    for count, limit, what in (
        (methods, METHOD_LIMIT, "different methods"),
        (len(distinct(answers.level_db)), _MOST_LEVELS, "different values of level_db"),
        (methods * len(answers.volunteers), _MOST_MEANS, "combinations of method and volunteer"),
    ):
        if count > limit:
            raise InputError(f"The answers have {count:,} {what}; the analysis takes {limit:,}.")

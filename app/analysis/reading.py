"""Read a file of responses: this program's own export, or any table with the same column names.

One analysis takes one study, and either real volunteers or simulated listeners, never both.
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from app.analysis.responses import Answer, Responses
from app.analysis.study import PUBLISHED, StudyInfo
from app.analysis.wording import counted, listed
from app.exports.cells import unguard
from stimuli.errors import InputError
from stimuli.manifest import ANCHOR, PAPER_METHODS, MethodNames
from stimuli.tables import Row, read_rows

RESPONSES_LIMIT_MB = 400
_REQUIRED = ("volunteer", "method", "response_deg")
# Excel writes truth values in the language of its menus.
_TRUE = {"true", "yes", "y", "1", "wahr", "verdadeiro", "verdadero", "vrai", "vero"}
_FALSE = {"false", "no", "n", "0", "falsch", "falso", "faux", "", "n/a", "na"}


@dataclass
class _Group:
    """The rows of one study and one kind of listener."""

    code: int
    duration_s: float | None = None
    exclusions: dict[str, str] = field(default_factory=dict)
    unanswered_rows: list[int] = field(default_factory=list)
    trials: "array[int]" = field(default_factory=lambda: array("q"))


def read_responses(
    path: Path, *, study: str | None = None, simulated: bool = False
) -> tuple[Responses, StudyInfo]:
    """The answers to analyse, and what the file says about them.

    `study` chooses among several. `simulated` takes the simulated listeners of a file that also
    holds real volunteers.
    """
    groups: dict[tuple[str, str], _Group] = {}
    codes = array("l")
    everything = Responses.from_answers(_answers(path, groups, codes))
    name = _choose_study(path, list(dict.fromkeys(name for name, _ in groups)), study)
    kinds = {kind: group for (of_study, kind), group in groups.items() if of_study == name}
    if simulated and "simulated" not in kinds:
        raise InputError(f"{path} has no rows whose kind is simulated.")
    simulated = simulated or ("simulated" in kinds and "real" not in kinds)
    group = kinds.pop("simulated" if simulated else "real", _Group(code=-1))
    # An exclusion marked on any of a volunteer's rows holds for them all.
    excluded = np.array([name in group.exclusions for name in everything.volunteers], bool)
    responses = everything.select(
        np.equal(codes, group.code) & ~excluded[everything.volunteer_index]
    )
    return responses, StudyInfo(
        name=name or path.stem,
        experiment=_experiment(name, responses),
        simulated=simulated,
        exclusions=list(group.exclusions.items()),
        duration_s=group.duration_s,
        notes=list(_notes(responses, group, other_kinds=list(kinds))),
    )


def _answers(
    path: Path, groups: dict[tuple[str, str], _Group], codes: "array[int]"
) -> Iterator[Answer]:
    """Yield each answer, noting its group in `codes` and what else the rows say in `groups`."""
    methods = MethodNames()
    for row in read_rows(path, _REQUIRED, limit_mb=RESPONSES_LIMIT_MB):
        kind = row.text("kind").casefold()
        key = (row.text("study").lower(), kind if kind in ("simulated", "preview") else "real")
        group = groups.get(key) or groups.setdefault(
            key, _Group(len(groups), row.number("duration_s", 0))
        )
        volunteer = unguard(row.name("volunteer"))
        if _is_excluded(row):
            group.exclusions.setdefault(volunteer, unguard(row.text("exclusion_reason")))
        response_deg = row.number("response_deg", -90, 90)
        if response_deg is None:
            group.unanswered_rows.append(row.position)
            continue
        if trial := row.text("trial"):
            group.trials.append(hash((volunteer, trial)))
        codes.append(group.code)
        yield (
            volunteer,
            unguard(methods.read(row)),
            row.number("level_db", -1000, 1000),
            row.whole_number("run"),
            row.number("azimuth_deg", -180, 180),
            response_deg,
            row.number("response_time_s", 0),
        )


def _is_excluded(row: Row) -> bool:
    mark = row.text("excluded").casefold()
    if mark not in _FALSE and mark not in _TRUE:
        raise row.error("excluded", "is neither true nor false")
    return mark in _TRUE


def _choose_study(path: Path, names: list[str], wanted: str | None) -> str:
    choices = listed(repr(name) for name in names[:10])
    if wanted is None:
        if len(names) > 1:
            raise InputError(f"{path} holds several studies: {choices}. Choose one with --study.")
        return names[0] if names else ""
    wanted = wanted.strip().lower()
    if wanted not in names:
        found = f"It holds {choices}." if any(names) else "It names no study."
        raise InputError(f"{path} has no rows of the study {wanted!r}. {found}")
    return wanted


def _experiment(study: str, responses: Responses) -> str | None:
    """The paper's experiment that has this study's name, or else its methods and levels."""
    if study in PUBLISHED:
        return study
    if not set(responses.methods) <= {*PAPER_METHODS, ANCHOR}:
        return None
    given = ~responses.of_method(ANCHOR) & ~np.isnan(responses.level_db)
    levels_db = tuple(np.unique(responses.level_db[given]))
    return next((name for name, paper in PUBLISHED.items() if paper.levels_db == levels_db), None)


def _notes(responses: Responses, group: _Group, other_kinds: list[str]) -> Iterator[str]:
    if other_kinds:
        yield f"The file's {listed(other_kinds)} rows are left out."
    if rows := group.unanswered_rows:
        yield (
            f"Left out: {counted(len(rows), 'row')} with no answer, "
            f"the first at row {rows[0]}, column response_deg."
        )
    no_level = np.isnan(responses.level_db[~responses.of_method(ANCHOR)])
    if no_level.any() and not no_level.all():
        yield f"Not in the curves and slopes: {counted(no_level.sum(), 'row')} with no level_db."
    if repeats := len(group.trials) - len(np.unique(group.trials)):
        yield (
            f"A volunteer's trial number is repeated in {counted(repeats, 'row')}. "
            "All are counted: check that no answers were pasted twice."
        )

"""All that shared code knows of a task's answers.

A task's part `analysis` has `ANALYSIS`, a `TaskAnalysis`. The server loads it to judge volunteers,
so it imports SciPy and Matplotlib only inside `describe`, `chart` and `draw_volunteer`.

Its templates lie in `templates/tasks/NAME/`, and each may be left out: `report/sections.html` opens
the report, `report/provenance.html` opens its last section, `facts.html` shows the quality measures
on a volunteer's page, and `chart.html` is the overview's chart.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from app.analysis.model.design import StudyDesign
from app.analysis.model.outcomes import Outcome
from app.analysis.quality import QualityMeasure
from app.analysis.responses import Responses
from app.analysis.study import StudyInfo
from app.protocol.catalogue import Catalogue
from app.protocol.tasks import Task
from stimuli.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from app.analysis.report.figures import Draw


class TaskAnalysis:
    """As it stands, that of a task with nothing to analyse."""

    title = "results"
    """Of the report. It may name the `{sound}`."""
    response_column = ""
    """Of the task's `cells`, the one that holds an answer's number."""
    response_limit = 1e12
    further_columns: Sequence[str] = ()
    """Those that hold further parts of an answer, as text."""
    outcomes: Sequence[Outcome] = ()
    measures: Sequence[QualityMeasure] = ()

    def __init__(self, task: Task) -> None:
        self.name, self.columns, self.bids_label = task.name, task.columns, task.bids.label

    def outcome(self, name: str | None, answers: Responses) -> Outcome:
        """Without a name, the one that suits these answers."""
        for each in self.outcomes:
            if name in (each.name, None):
                return each
        raise InputError(f"There is nothing to analyse: no task here has {name or 'an outcome'}.")

    def normalised(self, responses: Responses, positive_left: bool) -> Responses:
        """A file's answers in this program's conventions."""
        return responses

    def recognise(self, study: str, responses: Responses) -> str | None:
        """The published experiment that a file's answers look like."""
        return None

    def describe(self, design: StudyDesign) -> "Description":
        return Description(design)

    def chart(self, catalogue: Catalogue, responses: Responses) -> object:
        """What `chart.html` shows, or None if there is nothing yet."""
        return None

    def draw_volunteer(self, responses: Responses) -> "Figure | None":
        return None


@dataclass(frozen=True)
class Description:
    """What a task adds to the results. A subclass's fields are keys of `statistics.json`."""

    design: StudyDesign = field(repr=False, compare=False)

    def doubts_of_input(self) -> Iterable[str]:
        """Signs that the answers do not mean what they are taken to mean."""
        return ()

    def doubts_of_findings(self) -> Iterable[str]:
        return ()

    def figures(self) -> Mapping[str, "Draw | str | None"]:
        """Every figure that the task can have, as `app.analysis.report.figures` describes."""
        return {}

    def shows_levels(self) -> bool:
        """Whether one of those shows the outcome against level."""
        return False

    def published(self, info: StudyInfo) -> object:
        """The paper's values, if the study repeats its experiment."""
        return None

    def terminal_columns(self) -> Iterable[tuple[str, Sequence[float | None], int]]:
        """For each, a heading, a value for every method, and the decimals."""
        return ()

    def terminal_lines(self) -> Iterable[str]:
        return ()

    def sentences(self, info: StudyInfo) -> "Sentences":
        return Sentences(outcome=[f"The outcome was the {self.design.outcome.words}."])


class Sentences(NamedTuple):
    """A task's parts of the methods paragraph, in their order."""

    stimuli: Iterable[str] = ()
    sources_clause: str = ""
    procedure: Iterable[str] = ()
    outcome: Iterable[str] = ()


def analysis_of(task: Task) -> TaskAnalysis:
    part = task.part("analysis")
    return part.ANALYSIS if part else TaskAnalysis(task)


def outcomes_of(tasks: Iterable[Task]) -> dict[str, TaskAnalysis]:
    """The names of these tasks' outcomes, each with its task."""
    return {each.name: task for task in map(analysis_of, tasks) for each in task.outcomes}


def main_task(tasks: Sequence[Task], outcome: str | None = None) -> TaskAnalysis:
    """The one to report on: the first that has this outcome, or else any; or else the first."""
    owners = outcomes_of(tasks)
    return owners.get(outcome or "") or next(iter(owners.values()), analysis_of(tasks[0]))

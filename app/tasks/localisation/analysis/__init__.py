"""Where sounds were heard. A response is an azimuth, like the source that it is compared with."""

from dataclasses import replace
from typing import TYPE_CHECKING

from app.analysis.contract import Description, TaskAnalysis
from app.analysis.model.design import StudyDesign
from app.analysis.model.grouping import distinct
from app.analysis.model.outcomes import DEGREES, Outcome
from app.analysis.responses import Responses
from app.protocol.catalogue import Catalogue
from app.tasks.localisation import TASK
from app.tasks.localisation.analysis import paper, quality
from app.tasks.localisation.analysis.angles import error_deg, folded, wrapped

if TYPE_CHECKING:
    from matplotlib.figure import Figure


IMAGE = "image"
"""The column of the second question."""

AZIMUTH = Outcome(
    "azimuth",
    "heard azimuth",
    DEGREES,
    lambda answers: folded(answers.response),
    axis="Heard azimuth (°), left negative",
    level_effect="move the {sound}",
)
ERROR = Outcome(
    "error",
    "absolute error",
    DEGREES,
    error_deg,
    axis="Mean absolute error (°)",
    level_effect="change the error",
    lacking="An error needs each source's azimuth_deg, and none is given.",
)


class LocalisationAnalysis(TaskAnalysis):
    title = "where the {sound} was heard"
    response_column = "response_deg"
    response_limit = 360
    further_columns = (IMAGE,)
    outcomes = (AZIMUTH, ERROR)
    measures = quality.MEASURES

    def outcome(self, name: str | None, answers: Responses) -> Outcome:
        """Over several sources, left and right would cancel in a mean azimuth."""
        usual = ERROR if len(distinct(answers.source)) > 1 else AZIMUTH
        return super().outcome(name or usual.name, answers)

    def normalised(self, responses: Responses, positive_left: bool) -> Responses:
        sign = -1 if positive_left else 1
        source, response = wrapped(sign * responses.source), wrapped(sign * responses.response)
        return replace(responses, source=source, response=response)

    def recognise(self, study: str, responses: Responses) -> str | None:
        return paper.recognise(study, responses)

    def describe(self, design: StudyDesign) -> Description:
        from app.tasks.localisation.analysis.description import describe

        return describe(design)

    def chart(self, catalogue: Catalogue, responses: Responses) -> object:
        from app.tasks.localisation.analysis.chart import result_chart

        return result_chart(catalogue, responses)

    def draw_volunteer(self, responses: Responses) -> "Figure":
        from app.tasks.localisation.analysis.figures import answers_of_one

        return answers_of_one(responses)


ANALYSIS = LocalisationAnalysis(TASK)

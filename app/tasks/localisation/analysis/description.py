"""What localisation adds to the results, the report and the terminal."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from app.analysis.contract import Description, Sentences
from app.analysis.model.design import StudyDesign
from app.analysis.report.figures import Draw
from app.analysis.study import StudyInfo
from app.tasks.localisation.analysis import (
    AZIMUTH,
    ERROR,
    accuracy,
    descriptives,
    doubts,
    figures,
    paper,
    paragraph,
)
from app.tasks.localisation.analysis.paper_figure import heard_by_level

_ERROR_COLUMNS = {
    "mean_abs_deg": ("Abs. error (deg)", 1),
    "rms_deg": ("RMS (deg)", 1),
    "bias_deg": ("Bias (deg)", 1),
    "gain": ("Gain", 2),
}


@dataclass(frozen=True)
class HeardPlaces(Description):
    methods: dict[str, descriptives.MethodSummary]
    errors: dict[str, accuracy.MethodAccuracy]
    front_back: accuracy.FrontBack | None
    images: dict[str, descriptives.Images]

    # For the templates.
    citation, image_names = paper.CITATION, descriptives.IMAGES
    most_sources, bin_deg = accuracy.MOST_SOURCES, accuracy.BIN_DEG

    @property
    def several_sources(self) -> bool:
        return len(self.design.sources) > 1

    def doubts_of_input(self) -> Iterator[str]:
        for find in (doubts.of_units, doubts.of_angles, doubts.of_outcome):
            yield from find(self.design)

    def doubts_of_findings(self) -> Iterator[str]:
        return doubts.of_images(self.images)

    def figures(self) -> Mapping[str, Draw | str | None]:
        heard: Draw = partial(heard_by_level, self.methods)
        if self.several_sources:
            heard = partial(figures.heard_against_true, self.errors)
        of_errors = self.errors and (self.several_sources or self.design.outcome is ERROR)
        return {
            "azimuth": heard if self.methods else "No answers yet",
            "errors": partial(figures.errors_by_method, self.errors) if of_errors else None,
            "images": partial(figures.image_shares, self.images) if self.images else None,
        }

    def shows_levels(self) -> bool:
        return self.design.outcome is AZIMUTH and not self.several_sources

    def published(self, info: StudyInfo) -> paper.Published | None:
        return paper.published(info, self.design.sources, list(self.methods))

    def departures(self, info: StudyInfo) -> list[str] | None:
        """None unless the record shows the paper's scene."""
        if not (published := self.published(info)) or not paper.has_scene(info):
            return None
        return list(paper.departures(published, info, list(self.methods), self.design.levels_db))

    def terminal_columns(self) -> Iterator[tuple[str, Sequence[float | None], int]]:
        if self.design.outcome is AZIMUTH:
            yield "Mean (deg)", [each.mean_deg for each in self.methods.values()], 1
            yield "Median (deg)", [each.median_deg for each in self.methods.values()], 1
            return
        accuracies = [self.errors.get(name) for name in self.methods]
        for measure, (heading, decimals) in _ERROR_COLUMNS.items():
            yield heading, [getattr(each, measure, None) for each in accuracies], decimals

    def terminal_lines(self) -> Iterator[str]:
        if self.front_back and (rate := self.front_back.reversals):
            yield f"Front-back reversals: {100 * rate.mean:.1f} %. Answers are folded to the front."

    def sentences(self, info: StudyInfo) -> Sentences:
        return paragraph.sentences(self.design, info, folded=self.front_back is not None)


def describe(design: StudyDesign) -> HeardPlaces:
    answers = design.answers
    return HeardPlaces(
        design,
        descriptives.summarize(answers),
        accuracy.accuracies(answers),
        accuracy.front_back(answers),
        descriptives.images(answers),
    )

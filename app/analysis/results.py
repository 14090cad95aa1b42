"""The whole analysis of a study's answers."""

from dataclasses import dataclass, field

from app.analysis.classical import comparisons, slopes
from app.analysis.classical.anova import Anova
from app.analysis.classical.comparisons import MethodTests
from app.analysis.classical.factorial import Crossing, FactorSummary, cross
from app.analysis.classical.pairs import Pair
from app.analysis.classical.sample import Incomplete, Sample
from app.analysis.contract import Description
from app.analysis.doubts import Doubt, all_doubts
from app.analysis.model.design import StudyDesign
from app.analysis.model.estimates import Estimate, Missing
from app.analysis.model.grouping import known
from app.analysis.model.outcomes import Outcome
from app.analysis.model.plan import Plan
from app.analysis.quality import Assessment, Quality
from app.analysis.responses import Floats, Responses

_NO_ANSWERS = Missing("There are no answers to compare yet.")
_ONE_METHOD = Missing("A comparison needs answers to at least two methods.")


@dataclass(frozen=True)
class Results:
    """Its fields are the keys of `statistics.json`, but for those left out of its `repr`."""

    volunteers: int
    answers: int
    """Anchors included."""
    source_azimuths_deg: list[float]
    outcome: Outcome
    doubts: list[Doubt]
    description: Description = field(metadata={"inline": True})
    compared: list[str]
    incomplete: list[Incomplete]
    by_volunteer: MethodTests | Missing
    by_stimulus: MethodTests | Missing
    effects: dict[str, Anova | Missing] | Missing
    factors: dict[str, FactorSummary]
    slopes: dict[str, Estimate | Missing]
    """Of the outcome, per dB, over volunteers."""
    slope_differences: list[Pair] | Missing
    interaction: Anova | Missing
    quality: dict[str, Quality]
    quality_by_visit: dict[str, dict[str, Quality]]
    flagged_elsewhere: dict[str, tuple[str, ...]]
    """Those who have a flag, but no answers in these results."""
    flags_on_record: bool
    """If not, only the answers could be judged, and a failed check would not show."""
    design: StudyDesign = field(repr=False, compare=False)
    sample: Sample = field(repr=False, compare=False)
    crossing: Crossing | None = field(repr=False, compare=False)
    volunteer_slopes: dict[str, Floats] = field(repr=False, compare=False)

    @property
    def methods(self) -> tuple[str, ...]:
        """All that have answers, compared or not."""
        return self.design.answers.methods

    @property
    def has_slopes(self) -> bool:
        return any(isinstance(slope, Estimate) for slope in self.slopes.values())


def analyze(responses: Responses, plan: Plan | None = None) -> Results:
    """Describe every method, and test what the plan asks for."""
    design = StudyDesign.of(responses, plan or Plan())
    sample, answers = Sample.of(design), design.answers
    too_few = None if len(design.compared) >= 2 else _ONE_METHOD if len(answers) else _NO_ANSWERS
    by_volunteer = too_few or comparisons.by_volunteer(design, sample)

    crossing = None
    effects: dict[str, Anova | Missing] | Missing
    if design.compared and (design.within or design.between):
        crossed = cross(design, sample, design.within, design.between)
        crossing = None if isinstance(crossed, Missing) else crossed
        effects = crossed if isinstance(crossed, Missing) else crossed.effects()
    elif isinstance(by_volunteer, Missing):
        effects = by_volunteer
    else:
        effects = {"method": by_volunteer.anova}

    own_slopes = slopes.volunteer_slopes(design, sample.complete).T
    volunteer_slopes = dict(zip(answers.methods, map(known, own_slopes), strict=True))
    assessment = Assessment.of(responses)
    description = answers.task.describe(design)
    return Results(
        volunteers=len(assessment.volunteers),
        answers=len(responses),
        source_azimuths_deg=design.sources,
        outcome=design.outcome,
        doubts=list(all_doubts(description, sample, assessment.volunteers, by_volunteer, crossing)),
        description=description,
        compared=design.compared_names,
        incomplete=sample.incomplete,
        by_volunteer=by_volunteer,
        by_stimulus=too_few or comparisons.by_stimulus(design, sample),
        effects=effects,
        factors=crossing.summaries() if crossing else {},
        slopes={name: slopes.mean_slope(values) for name, values in volunteer_slopes.items()},
        slope_differences=too_few or slopes.slope_differences(design, sample),
        interaction=too_few or slopes.level_interaction(design, sample),
        quality=assessment.volunteers,
        quality_by_visit=assessment.visits,
        flagged_elsewhere=assessment.flagged_elsewhere,
        flags_on_record=responses.flags is not None,
        design=design,
        sample=sample,
        crossing=crossing,
        volunteer_slopes=volunteer_slopes,
    )

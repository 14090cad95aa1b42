"""The figures that fit a study's design."""

from collections.abc import Callable, Iterable

from matplotlib.figure import Figure

from app.analysis.figures import effects, one_source, sources
from app.analysis.figures.parts import Names, notice
from app.analysis.figures.volunteer import answers_of_one
from app.analysis.plan import Outcome
from app.analysis.responses import Responses
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.analysis.wording import factor_title, level_text, listed
from stimuli.plotting import Format, figure_bytes, fix_layout

Draw = Callable[[Results, StudyInfo, Names], Figure]

ALWAYS_WRITTEN = {
    "azimuth": "No answers yet",
    "slopes": "No slopes: they need answers at two levels or more",
}
"""Scripts count on these files, so they say why where there is nothing to draw."""


def fitting_figures(results: Results) -> dict[str, Draw]:
    several = results.several_sources
    candidates: dict[str, tuple[object, Draw]] = {
        "azimuth": (
            results.methods,
            sources.heard_against_true if several else one_source.heard_by_level,
        ),
        "errors": (
            results.errors and (several or results.outcome is Outcome.ERROR),
            sources.errors_by_method,
        ),
        "images": (results.images, effects.images),
        "factors": (results.factors, effects.factors),
        "slopes": (results.has_slopes, effects.slopes),
    }
    return {name: draw for name, (fits, draw) in candidates.items() if fits}


def render_figure(
    name: str, results: Results, info: StudyInfo, formats: Iterable[Format]
) -> dict[Format, bytes]:
    """One of `fitting_figures` or `ALWAYS_WRITTEN`, laid out once for all the formats."""
    draw = fitting_figures(results).get(name)
    figure = draw(results, info, _names(results)) if draw else notice(ALWAYS_WRITTEN[name])
    if info.simulated:
        figure.suptitle("Simulated listeners, not people", fontsize=9, fontstyle="italic")
    fix_layout(figure)
    return {format: figure_bytes(figure, format) for format in formats}


def render_volunteer(responses: Responses, format: Format) -> bytes:
    figure = answers_of_one(responses)
    fix_layout(figure)
    return figure_bytes(figure, format)


def font_notice(results: Results) -> str | None:
    """What the figures show in place of the names that no installed font can draw."""
    if not (replaced := _names(results).stand_ins):
        return None
    key = listed(f"{stand_in} for {name}" for name, stand_in in replaced.items())
    return f"No installed font has the letters of some names, so the figures show {key}."


def _names(results: Results) -> Names:
    others = [
        text
        for name, each in results.factors.items()
        for text in (factor_title(name), *map(level_text, each.levels))
    ]
    return Names(list(results.methods), others)

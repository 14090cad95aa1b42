"""An analysis in the terminal, in ASCII where possible: a Windows pipe takes little else."""

from collections.abc import Iterator

from rich.table import Table

from app.analysis.classical.anova import Anova
from app.analysis.model.estimates import Missing
from app.analysis.report.figures import font_notice
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.analysis.wording import some
from app.cli.console import errors, output


def print_summary(results: Results, info: StudyInfo) -> None:
    """Doubts come first, and in the results' own stream, so that a pipe cannot part them."""
    for note in filter(None, [*info.notes, font_notice(results)]):
        errors.print(f"Note: {note}")
    for doubt in results.doubts:
        output.print(f"Warning: {doubt.text}".replace("−", "-"))
    output.print(
        f"Answers: {results.answers}; {info.listener}s: {results.volunteers}; "
        f"excluded: {len(info.exclusions)}."
    )
    if results.quality:
        flagged = sum(bool(each.flags) for each in results.quality.values())
        basis = "" if results.flags_on_record else ", judged by their answers alone"
        output.print(f"Flagged: {flagged} of {results.volunteers}{basis}.")
    if results.flagged_elsewhere:
        output.print(
            f"Flagged, but not in these results: {some(sorted(results.flagged_elsewhere))}."
        )
    if unused := [*results.design.unused_columns, *info.unread_columns]:
        output.print(f"Columns not used: {', '.join(unused)}.")
    if not results.methods:
        output.print("There are no answers to analyse.")
        return
    output.print(_table(results))
    for line in results.description.terminal_lines():
        output.print(line)
    output.print(f"The tests are on the {results.outcome.words}.")
    for title, effect in _effects(results):
        if isinstance(effect, Missing):
            output.print(f"{title}: {effect.reason}")
        else:
            statistic = f"F({effect.df1}, {effect.df2}) = {effect.f:.2f}"
            output.print(f"{title}: {statistic}, Greenhouse-Geisser p = {effect.p_gg:.3g}")


def _effects(results: Results) -> Iterator[tuple[str, Anova | Missing]]:
    for unit, tests in (("volunteer", results.by_volunteer), ("stimulus", results.by_stimulus)):
        yield f"Methods, by {unit}", tests if isinstance(tests, Missing) else tests.anova
    if len(results.design.levels_db) > 1:
        yield "Method by level", results.interaction
    if results.design.within or results.design.between:
        effects = results.effects
        terms = {"the factors": effects} if isinstance(effects, Missing) else effects
        yield from ((f"Effect of {term}", effect) for term, effect in terms.items())


def _table(results: Results) -> Table:
    slopes = [None if isinstance(each, Missing) else each.mean for each in results.slopes.values()]
    columns = {
        heading: ["-" if value is None else f"{value:z.{decimals}f}" for value in values]
        for heading, values, decimals in (
            *results.description.terminal_columns(),
            (f"Slope ({results.outcome.unit.suffix}/dB)", slopes, 2),
        )
        if any(value is not None for value in values)
    }
    table = Table(box=None, pad_edge=False)
    table.add_column("Method", overflow="fold")
    for heading in columns:
        table.add_column(heading, justify="right")
    for row in zip(results.methods, *columns.values(), strict=True):
        table.add_row(*row)
    return table

"""Results as HTML: a fragment for the dashboard, a self-contained report, and a folder of files."""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from app.analysis import quality, wording
from app.analysis.model.estimates import Missing
from app.analysis.report.figures import all_figures, fitting_figures, font_notice, render_figure
from app.analysis.report.paragraph import methods_paragraph
from app.analysis.report.statistics_file import statistics_json
from app.analysis.results import Results
from app.analysis.study import StudyInfo
from app.resources import STATIC, TEMPLATES
from stimuli.version import __version__


def render_results(
    results: Results, info: StudyInfo, drawings: Mapping[str, bytes] | None = None
) -> Markup:
    """Sections that start at `h2`. Figures are inline; there is no script and no style.

    `drawings` are the figures as SVG, if the caller has them already.
    """
    drawings = drawings or {
        name: render_figure(name, results, info, ["svg"])["svg"]
        for name in fitting_figures(results)
    }
    measures = quality.measures_of(results.design.answers)
    fragment = _templates().get_template("report/results.html")
    return Markup(
        fragment.render(
            results=results,
            task=results.design.answers.task,
            info=info,
            listener=info.listener,
            figures={
                name: f"data:image/svg+xml;base64,{b64encode(drawing).decode()}"
                for name, drawing in drawings.items()
            },
            font_notice=font_notice(results),
            published=results.description.published(info),
            visits=_flagged_first(results),
            all_measures=measures,
            measures=[
                measure
                for measure in measures
                if any(each.measures[measure.name] is not None for each in results.quality.values())
            ],
            paragraph=methods_paragraph(results, info),
            provenance=list(_flattened(info.provenance)),
        )
    )


def render_report(
    results: Results, info: StudyInfo, drawings: Mapping[str, bytes] | None = None
) -> str:
    """One HTML page that needs no other file."""
    page = _templates().get_template("report/report.html")
    return page.render(
        info=info,
        title=results.design.answers.task.title.format(sound=info.sound),
        fragment=render_results(results, info, drawings),
        shared_style=Markup((STATIC / "base.css").read_text("utf-8")),
        written=datetime.now(UTC),
    )


def write_analysis(results: Results, info: StudyInfo, out: Path) -> None:
    """Write `statistics.json`, `report.html`, and each figure as PDF and PNG."""
    figures = all_figures(results)
    files: dict[str, bytes] = {}
    drawings = {}
    for name in filter(figures.get, figures):
        drawn = render_figure(name, results, info, ["png", "svg", "pdf"])
        files |= {f"{name}.pdf": drawn["pdf"], f"{name}.png": drawn["png"]}
        drawings[name] = drawn["svg"]
    files["report.html"] = render_report(results, info, drawings).encode()
    files["statistics.json"] = statistics_json(results, info, fitting_figures(results)).encode()
    out.mkdir(parents=True, exist_ok=True)
    for name in _earlier_figures(out, figures):
        for format in ("pdf", "png"):
            (out / f"{name}.{format}").unlink(missing_ok=True)
    for name, content in files.items():
        (out / name).write_bytes(content)


def _earlier_figures(out: Path, possible: Iterable[str]) -> list[str]:
    """Those that an earlier analysis left here, which would pass for this one's."""
    try:
        written = json.loads((out / "statistics.json").read_bytes())["figures"]
        return [name for name in possible if name in written]
    except (OSError, ValueError, LookupError, TypeError):
        return []


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(words=wording, version=__version__)
    environment.tests["missing"] = lambda value: isinstance(value, Missing)
    return environment


def _flagged_first(results: Results) -> list[tuple[str, str, quality.Quality]]:
    """Each visit's volunteer, number and quality. Those with the most flags come first."""
    names = sorted(results.quality, key=lambda name: -len(results.quality[name].flags))
    return [(name, *visit) for name in names for visit in results.quality_by_visit[name].items()]


def _flattened(record: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Nested settings as dotted names with their values."""
    for key, value in record.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            yield f"{prefix}{key}", text

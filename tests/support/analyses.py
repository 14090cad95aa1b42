"""`lateralize analyze` without its figures, which take most of its time."""

import csv
import json
import re
from html import unescape
from pathlib import Path

from app.analysis.model.plan import Plan
from app.analysis.reading.rows import read_responses
from app.analysis.report.pages import render_results
from app.analysis.report.statistics_file import statistics_json
from app.analysis.results import analyze
from app.tasks.localisation.analysis import ANALYSIS

REFERENCE = Path(__file__).parents[1] / "app/analysis/reference"


class Analysis:
    def __init__(self, path, layout=None, **plan):
        plan = Plan(**plan)
        responses, self.info = read_responses(
            REFERENCE / path, ANALYSIS, layout, factors=plan.factors
        )
        self.results = analyze(responses, plan)
        self.statistics = json.loads(statistics_json(self.results, self.info))
        self.doubts = " ".join(doubt.text for doubt in self.results.doubts)

    @property
    def effects(self):
        return {effect["term"]: effect for effect in self.statistics["effects"]}

    @property
    def page(self):
        """The report's words."""
        figures = dict.fromkeys(["azimuth", "errors", "images", "factors", "slopes"], b"")
        return visible_text(render_results(self.results, self.info, figures))


def five_azimuths():
    with (REFERENCE / "five_azimuths.csv").open(encoding="utf-8") as file:
        return [
            (row["volunteer"], row["method"], int(row["azimuth_deg"]), int(row["response_deg"]))
            for row in csv.DictReader(file)
        ]


def visible_text(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def write_rows(path, header, rows):
    lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    path.write_text("\n".join([header, *lines]), "utf-8")
    return path

"""One study in every place that reports on it. The figures come from the script that ran it."""

import csv
import io
import json
import re
from base64 import b64decode
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from statistics import fmean

import openpyxl
import pytest
from fastapi.testclient import TestClient
from sqlalchemy import update

from app.analysis.report.pages import render_results
from app.cli.console import output
from app.factory import create_app
from app.lab.installation import open_lab
from app.settings import Settings
from app.store.columns import now
from app.store.enrolment import find_visit
from app.store.models import DeviceChange, Visit
from tests.support.analyses import Analysis, visible_text
from tests.support.dashboard import Experimenter
from tests.support.labs import configure, open_studies
from tests.support.own_sounds import heard_from, write_sound
from tests.support.pages import words
from tests.support.protocols import personal_link
from tests.support.volunteer import ABOUT, ScriptedVolunteer, preview_link

pytestmark = pytest.mark.slow

HERE = "/studies/small"
ERRORS_DEG = {"theirs": 14, "ours": 10, "MWF": 20}
SOURCES_DEG, ANCHORS_DEG = (-45, 45), (-60, 30, 60)
FAILED, LOSS, FAR = "failed the Huggins check", "reports hearing loss", "far off on the anchors"
DEVICE, VOLUME = "changed device during the test", "changed the volume during the test"


@dataclass
class Sitting:
    flags: list[str] = field(default_factory=list)
    """Those that the visit's conduct should raise."""
    trials: int = 9
    status: str = "finished"


PEOPLE = {
    "v001": ("finished", [Sitting(), Sitting()]),
    "v002": ("finished", [Sitting([FAILED]), Sitting()]),
    "v003": ("finished", [Sitting([LOSS]), Sitting([LOSS])]),
    "v004": ("finished", [Sitting(), Sitting([FAR])]),
    "v005": ("excluded", [Sitting([FAR], status="excluded"), Sitting(status="excluded")]),
    "v006": ("between visits", [Sitting([VOLUME])]),
    "v007": ("listening", [Sitting(), Sitting([DEVICE], 4, "listening")]),
    "v008": ("stalled", [Sitting([], 7, "stalled")]),
    "v009": (
        "screened out",
        [Sitting(["took 10 attempts at the left-right check"], 0, "screened out")],
    ),
    "v010": ("excluded", [Sitting([], 0, "excluded")]),
}
TALLY = Counter(status for status, _ in PEOPLE.values())
VISITS = {
    (label, number): visit
    for label, (_, visits) in PEOPLE.items()
    for number, visit in enumerate(visits, start=1)
}
ANALYSED = ["v001", "v002", "v003", "v004", "v006", "v007", "v008"]


def flags_of(label):
    return list(dict.fromkeys(flag for visit in PEOPLE[label][1] for flag in visit.flags))


def write_set(folder):
    rows = [(method, deg) for method in ERRORS_DEG for deg in SOURCES_DEG]
    rows += [("ANCHOR", deg) for deg in ANCHORS_DEG]
    for seed, (method, deg) in enumerate(rows):
        write_sound(folder / f"{method}{deg}.wav", heard_from(deg, seed, duration_s=0.2))
    lines = [f"{method}{deg}.wav,{method},{deg}" for method, deg in rows]
    (folder / "manifest.csv").write_text("\n".join(["file,method,azimuth_deg", *lines]))
    return folder


def take(listener, link, label, visit):
    """Makes the visit, and yields each answer as (method, source, response)."""
    listener.start(link=link).raise_for_status()
    if listener.state["stage"] == "about":
        loss = "yes" if LOSS in visit.flags else "no"
        listener.send("PUT", "session/about", ABOUT | {"hearing_loss": loss}).raise_for_status()
    if visit.status == "screened out":
        for _ in range(10):
            listener.attempt(["both"] * len(listener.reach("sides").key))
    if FAILED in visit.flags:
        for _ in range(2):
            listener.attempt([(right + 1) % 3 for right in listener.reach("huggins").key])
    if not visit.trials:
        return
    listener.reach("testing")
    with listener.lab.database.write() as session:
        row = find_visit(session, "small", listener.token)
        catalogue, seed = listener.lab.catalogue(session, row.study), row.seed
        # Everyone checks the sound during the test, which alone is no reason for a flag.
        reason = {VOLUME: "volume", DEVICE: "changed"}.get("".join(visit.flags), "checked")
        change = {"key": "a-change", "reason": reason, "sample_rate_hz": 48_000, "answered": 1}
        session.add(DeviceChange(visit_id=row.id, **change))
    for trial in range(1, visit.trials + 1):
        sound = catalogue.trial(seed, trial).sounds[0]
        if sound.method == "ANCHOR":
            # Over both visits that would be 20°, which is within the limit.
            error_deg = 40 if FAR in visit.flags else 0
        else:
            # One who is far off, and has few answers, weighs more in a mean over people.
            error_deg = ERRORS_DEG[sound.method] + trial + 60 * (label == "v008")
        heard_deg = int(sound.azimuth_deg + (error_deg if sound.azimuth_deg < 0 else -error_deg))
        listener.answer(trial, heard_deg).raise_for_status()
        yield sound.method, sound.azimuth_deg, heard_deg


@dataclass
class Study:
    settings: Settings
    experimenter: Experimenter
    answers: dict
    """By label, as (method, source, response)."""

    def mean_error_deg(self, method):
        own = (
            [abs(heard - true) for name, true, heard in self.answers[label] if name == method]
            for label in ANALYSED
        )
        return fmean(fmean(errors) for errors in own if errors)

    def get(self, path="", **query):
        return self.experimenter.get(HERE + path, **query).raise_for_status()


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def study(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("same")
    url = request.getfixturevalue("postgres").new_database() if request.param != "sqlite" else None
    with (
        open_lab(Settings(data=folder / "data", database_url=url), create=True) as lab,
        TestClient(create_app(lab.settings), follow_redirects=False) as client,
    ):
        open_studies(lab, small=write_set(folder / "own"))
        configure(lab, "small", recruiting="personal", visits=2, volunteers_wanted=12)
        links = {label: personal_link(lab, f"P-{label}", None) for label in PEOPLE}
        answers = defaultdict(list)
        for (label, _), visit in sorted(VISITS.items(), key=lambda item: item[0][1]):
            answers[label] += take(ScriptedVolunteer(client, lab), links[label], label, visit)
        ScriptedVolunteer(client, lab).reach("done", simulated=True, link=preview_link(lab))
        with lab.database.write() as session:
            # However long these tests take, v007 goes on listening.
            for label, hours in {"v007": 1, "v008": -1}.items():
                seen = update(Visit).filter_by(label=label)
                session.execute(seen.values(last_seen_at=now() + timedelta(hours=hours)))
        experimenter = Experimenter(client, lab)
        for label in ("v005", "v010"):
            experimenter.post(f"{HERE}/volunteers/{label}/exclude", {"reason": "Unwell"})
        yield Study(lab.settings, experimenter, answers)


def table_rows(html):
    """The text of each cell of each row that has a row heading."""
    rows = re.findall(r'<tr>\s*(<th scope="row".*?)</tr>', html, re.DOTALL)
    return [list(map(visible_text, re.split(r"</t[hd]>", row)[:-1])) for row in rows]


def assert_statistics(study, statistics, *, on_record=True):
    def kept(flags):
        return [flag for flag in flags if on_record or flag == FAR]

    assert statistics["volunteers"] == len(ANALYSED)
    assert statistics["answers"] == sum(len(study.answers[label]) for label in ANALYSED)
    excluded = [each["volunteer"] for each in statistics["exclusions"]]
    assert excluded == ["v005", "v010"][: 1 + on_record]  # v010 has no row among the answers.
    for method in ERRORS_DEG:
        heard = [deg for who in ANALYSED for name, _, deg in study.answers[who] if name == method]
        assert statistics["methods"][method]["mean_deg"] == pytest.approx(fmean(heard))
        error_deg = statistics["errors"][method]["mean_abs_deg"]
        assert error_deg == pytest.approx(study.mean_error_deg(method))
    assert statistics["flags_on_record"] is on_record
    assert {label: each["flags"] for label, each in statistics["quality"].items()} == {
        label: kept(flags_of(label)) for label in ANALYSED
    }
    assert {
        (label, int(number)): each["flags"]
        for label, visits in statistics["quality_by_visit"].items()
        for number, each in visits.items()
    } == {key: kept(visit.flags) for key, visit in VISITS.items() if key[0] in ANALYSED}
    assert statistics["quality"]["v004"]["anchor_error_deg"] == 20
    assert statistics["quality_by_visit"]["v004"]["2"]["anchor_error_deg"] == 40
    elsewhere = {label: flags_of(label) for label in ("v005", "v009") if on_record}
    assert statistics["flagged_elsewhere"] == elsewhere


def assert_report(study, html):
    text, rows = visible_text(html), table_rows(html)
    assert "Flagged: 5 of 7 volunteers. Flagged, but not in these results: 2 more." in text
    assert "Flagged, but not excluded: v002, v003, v004, v006 and v007." in text
    assert {row[0]: row[-1] for row in rows if ", visit" in row[0]} == {
        f"{label}, visit {number}": "; ".join(visit.flags) or "none"
        for (label, number), visit in VISITS.items()
        if label in ANALYSED
    }
    for label in ("v005", "v009"):
        assert [label, "; ".join(flags_of(label))] in rows
    for method in ERRORS_DEG:
        errors = next(row for row in rows if row[0] == method)
        assert float(errors[2].split()[0]) == pytest.approx(study.mean_error_deg(method), abs=0.051)
    assert "Answers from 7 volunteers" in text
    assert "The experimenter excluded another 2." in text


def test_the_overview_and_the_list_of_studies_count_people(study):
    overview = words(study.get())
    assert "Volunteers (10) Simulated listeners (1)" in overview
    assert (
        "Listening 1 Stalled 1 Between visits 1 Finished 4 of 12 Screened out 1 Excluded 2"
    ) in overview
    assert "Finished 4 of 12" in words(study.experimenter.get(""))
    for status, count in TALLY.items():
        listed = [row[0].partition(",")[0] for row in table_rows(study.get(show=status).text)]
        assert len(listed) == count
        assert {PEOPLE[label][0] for label in listed} == {status}


def test_the_overview_has_each_visit_s_flags_and_the_mean_errors(study):
    page = study.get()
    assert {row[0]: (row[1].lower(), row[-1]) for row in table_rows(page.text)} == {
        f"{label}, visit {number}": (visit.status, " ".join(visit.flags) or "None")
        for (label, number), visit in VISITS.items()
    }
    assert {row[0] for row in table_rows(study.get(show="flagged").text)} == {
        f"{label}, visit {number}" for (label, number), visit in VISITS.items() if visit.flags
    }
    assert "Done; visit 2 to come" in words(page)
    for method in ERRORS_DEG:
        shown_deg = int(re.search(rf"{method} (\d+)°", words(page))[1])
        assert shown_deg == pytest.approx(study.mean_error_deg(method), abs=0.501)


def test_results_the_report_and_the_statistics_agree(study):
    results = study.get("/results")
    assert "Volunteers (10)" in words(results)
    for page in (results, study.get("/results/report.html")):
        assert_report(study, page.text)
        assert (
            "10 volunteers started: 4 finished, 1 between visits, 2 unfinished, 1 screened out "
            "and 2 excluded."
        ) in words(page)
        assert "The screening turned away another 1." in words(page)
        assert "could be played once" in words(page)
    statistics = study.get("/results/statistics.json").json()
    assert_statistics(study, statistics)
    turnout = {"finished": 4, "between_visits": 1, "unfinished": 2, "screened_out": 1}
    assert statistics["turnout"] == turnout | {"excluded": 2}


def test_a_method_has_one_colour_in_the_overview_and_in_results(study):
    legend = re.findall(r'stroke="(#\w+)" viewBox.*?<bdi>(.*?)<', study.get().text, re.DOTALL)
    figure = b64decode(re.search(r'base64,([^"]+)', study.get("/results").text)[1]).decode()
    # Matplotlib draws a legend's line, and then names its label in a comment.
    entries = re.findall(
        r"stroke: (#\w+).*?<!-- (.*?) -->", figure.split('"legend_1"')[1], re.DOTALL
    )
    assert [(colour.lower(), method) for colour, method in legend] == entries[: len(ERRORS_DEG)]


def test_the_commands_agree(study, lateralize, tmp_path, monkeypatch):
    monkeypatch.setattr(output, "width", 200)

    def run(*arguments):
        ran = lateralize("study", *arguments, settings=study.settings)
        return ran, [re.split(r"\s{2,}", line.strip()) for line in ran.out.splitlines()]

    _, (header, _, counts) = run("list")
    assert dict(zip(header[2:], map(int, counts[2:]), strict=True)) == TALLY
    ran, rows = run("status", "small")
    assert {row[0]: (row[1], row[4:]) for row in rows[2:]} == {
        f"{label}, visit {number}": (visit.status, visit.flags)
        for (label, number), visit in VISITS.items()
    }
    assert "People: 10 (" in ran.err
    assert all(f"{count} {status}" in ran.err for status, count in TALLY.items())
    ran, rows = run("results", "small", "--out", tmp_path)
    assert "volunteers: 7; excluded: 2.\nFlagged: 5 of 7.\n" in ran.out
    assert "Flagged, but not in these results: v005 and v009." in ran.out
    for row in (row for row in rows if row[0] in ERRORS_DEG):
        assert float(row[1]) == pytest.approx(study.mean_error_deg(row[0]), abs=0.051)
    assert_statistics(study, json.loads((tmp_path / "statistics.json").read_bytes()))
    assert_report(study, (tmp_path / "report.html").read_text("utf-8"))


def records(text, delimiter=","):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff")), delimiter=delimiter))


def exported_flags(study, format, path):
    """By label and visit, read without the program's own reader."""
    if format == "csv":
        rows = records(study.get("/export/volunteers.csv").text)
    elif format == "xlsx":
        header, *cells = openpyxl.load_workbook(path)["volunteers"].values
        rows = [dict(zip(header, row, strict=True)) for row in cells]
    else:
        rows = [
            row | {"volunteer": file.parent.name.removeprefix("sub-")}
            for file in path.glob("sub-*/*_sessions.tsv")
            for row in records(file.read_text("utf-8").replace("n/a", ""), "\t")
        ]
    return {(row["volunteer"], int(row["visit"])): row["flags"] or "" for row in rows}


@pytest.mark.parametrize("format", ["csv", "xlsx", "bids"])
def test_each_export_and_its_analysis_agree(study, lateralize, tmp_path, format):
    path = tmp_path / f"export.{format}"
    options = ["--study", "small", "--format", format, "--out", path, "--include-simulated"]
    assert lateralize("export", *options, settings=study.settings).status == 0
    flags = {key: own for key, own in exported_flags(study, format, path).items() if key in VISITS}
    assert flags == {key: "; ".join(visit.flags) for key, visit in VISITS.items()}

    analysis = Analysis(path)
    assert_statistics(study, analysis.statistics, on_record=format != "csv")
    html = render_results(analysis.results, analysis.info, {"azimuth": b"", "errors": b""})
    if format == "csv":
        assert "Flagged: 1 of 7 volunteers, judged by their answers alone." in analysis.page
        assert "do not say who failed a check" in analysis.page
        assert {row[-1] for row in table_rows(html) if ", visit" in row[0]} == {FAR, ""}
    else:
        assert_report(study, html)


@pytest.mark.parametrize("format", ["xlsx", "bids"])
def test_the_export_of_a_study_of_one_visit_has_its_flags(
    volunteer, lab, lateralize, tmp_path, format
):
    for hearing_loss in ("yes", "no"):
        listener = volunteer().reach("about")
        listener.send("PUT", "session/about", ABOUT | {"hearing_loss": hearing_loss})
        listener.reach("testing").answer(1, 0)
    path = tmp_path / f"export.{format}"
    lateralize(
        "export", "--study", "small", "--format", format, "--out", path, settings=lab.settings
    )
    quality = Analysis(path).statistics["quality"]
    assert {label: each["flags"] for label, each in quality.items()} == {"v001": [LOSS], "v002": []}

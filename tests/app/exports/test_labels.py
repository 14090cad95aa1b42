"""Labels that look like numbers or missing values, from a study through its exports and back."""

import json
from itertools import product

import numpy as np
import pytest
from fastapi.testclient import TestClient

from app.analysis.model.plan import Plan
from app.analysis.report.statistics_file import statistics_json
from app.exports.files import write_export
from app.exports.formats import ExportFormat
from app.factory import create_app
from app.lab.exporting import study_tables
from app.lab.installation import open_lab
from app.lab.reporting import study_results
from app.settings import Settings
from app.store.models import Kind
from app.store.studies import find_study
from tests.support.analyses import Analysis, write_rows
from tests.support.labs import configure, open_studies
from tests.support.own_sounds import heard_from, write_sound
from tests.support.protocols import personal_link
from tests.support.volunteer import ScriptedVolunteer

SNRS = {"1.1": "-5.0", "1.10": "+2,5", "1.2": "NA"}
"""By sentence."""
GROUPS = ("NA", "EU", "n/a")
FACTORS = {"within": ["sentence"], "between": ["group"]}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The lab, and the statistics of its six scripted volunteers."""
    folder, random = tmp_path_factory.mktemp("labels"), np.random.default_rng(0)
    rows = [(f"{m}{s}.wav", m, 45, s, f'"{SNRS[s]}"', SNRS[s][0]) for m, s in product("AB", SNRS)]
    for file, *_ in rows:
        write_sound(folder / "own" / file, heard_from(45, duration_s=0.1))
    write_rows(folder / "own/manifest.csv", "file,method,azimuth_deg,sentence,snr,q_factor", rows)
    with (
        open_lab(Settings(data=folder / "data", database_url=None), create=True) as lab,
        TestClient(create_app(lab.settings)) as client,
    ):
        open_studies(lab, small=folder / "own")
        configure(lab, "small", headphone_check="none", recruiting="personal")
        for number, group in enumerate(2 * GROUPS):
            link = personal_link(lab, f"P{number}", group)
            volunteer = ScriptedVolunteer(client, lab).reach("testing", link=link)
            for trial in range(1, len(rows) + 1):
                volunteer.answer(trial, 15 * int(random.integers(7))).raise_for_status()
        with lab.database.read() as session:
            found = find_study(session, "small")
            catalogue = lab.catalogue(session, found)
            results, info = study_results(session, found, catalogue, Kind.REAL, Plan(**FACTORS))
        yield lab, results, json.loads(statistics_json(results, info))


def test_a_study_keeps_its_labels_apart(study):
    _, results, statistics = study
    assert statistics["factors"]["sentence"]["levels"] == ["1.1", "1.10", "1.2"]
    assert statistics["factors"]["group"]["levels"] == ["EU", "n/a", "NA"]
    assert results.design.answers.columns["snr"].levels == ("-5", "2.5")
    assert any("Not used: snr and sound_q_factor" in doubt.text for doubt in results.doubts)


@pytest.mark.parametrize("format", list(ExportFormat))
def test_an_export_gives_its_study_s_statistics(study, tmp_path, format):
    lab, results, statistics = study
    [path, *_] = write_export(study_tables(lab, "small"), "small", format, tmp_path / f"a.{format}")
    analysis = Analysis(path, **FACTORS)
    effects = {effect["term"]: effect for effect in statistics["effects"]}
    assert (effects["group"]["df1"], effects["sentence"]["df1"]) == (2, 2)
    for term, effect in effects.items():
        assert analysis.effects[term] == pytest.approx(effect)
    for name in ("sentence", "snr"):
        ours, theirs = (each.design.answers.columns[name] for each in (results, analysis.results))
        assert ours.levels == theirs.levels
